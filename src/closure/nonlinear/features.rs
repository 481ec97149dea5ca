//! The numbers on which a correction to SST may depend. None changes with the units, with the orientation of the axes,
//! or with the speed of the observer.
//!
//! With T = 1/(beta* omega) and L = T sqrt(k), s = T S and w = T W. n is the unit vector away from the nearest wall.

use super::basis::Invariants;
use super::custom::higher_invariants;
use crate::baseline::{Baseline, nearness_to_wall};
use crate::rows::{BLOCK, Block, map_block};
use crate::two_equation::BETA_STAR;
use crate::{Needs, Point, Row};
use rans2d_base::tensor::dot;

pub const FEATURES: usize = 16;

/// In four groups: [`of_velocity`], [`of_walls`], [`of_k`] and [`of_pressure`].
#[rustfmt::skip]
pub const FEATURE_NAMES: [&str; FEATURES] = [
    "eta", "xi", "re_t", "re_y", "l_y", "s3", "sw2", "s2w2",
    "corner", "s_nn", "g_tn",
    "grad_k", "grad_k_n",
    "grad_p", "grad_p_n", "grad_p_t",
];
pub const OF_WALLS: usize = 8;
const OF_K: usize = 11;
const OF_PRESSURE: usize = 13;

/// The groups that are worked out beyond the first. The features of the others read as zero.
#[derive(Clone, Copy)]
pub struct Features {
    of_walls: bool,
    of_k: bool,
    of_pressure: bool,
    corner: bool,
}

impl Features {
    /// Those that it takes for the places in [`FEATURE_NAMES`] that are used.
    pub fn used(is_used: impl Fn(usize) -> bool) -> Self {
        Self {
            of_walls: (OF_WALLS..OF_K).any(&is_used),
            of_k: (OF_K..OF_PRESSURE).any(&is_used),
            of_pressure: (OF_PRESSURE..FEATURES).any(&is_used),
            corner: is_used(OF_WALLS),
        }
    }

    /// With those of SST.
    pub fn needs(self) -> Needs {
        Needs {
            corner: self.corner,
            field_gradient: self.of_k.then_some(0),
            pressure_gradient: self.of_pressure,
            ..Baseline::needs()
        }
    }

    /// In a block of cells whose first fields are k and omega.
    pub fn along(self, cells: &Row) -> Block<FEATURES> {
        let mut block = [[0.0; BLOCK]; FEATURES];
        macro_rules! fill_from {
            ($start:expr, $group:ident) => {
                let group = map_block(
                    cells,
                    #[inline(always)]
                    |_, point, &[k, omega, ..]| $group(point, k, omega),
                );
                block[$start..][..group.len()].copy_from_slice(&group);
            };
        }
        fill_from!(0, of_velocity);
        if self.of_walls {
            fill_from!(OF_WALLS, of_walls);
        }
        if self.of_k {
            fill_from!(OF_K, of_k);
        }
        if self.of_pressure {
            fill_from!(OF_PRESSURE, of_pressure);
        }
        block
    }
}

/// All the features at one point.
pub fn features_at(point: &Point, k: f64, omega: f64) -> [f64; FEATURES] {
    let mut features = [0.0; FEATURES];
    features[..OF_WALLS].copy_from_slice(&of_velocity(point, k, omega));
    features[OF_WALLS..OF_K].copy_from_slice(&of_walls(point, k, omega));
    features[OF_K..OF_PRESSURE].copy_from_slice(&of_k(point, k, omega));
    features[OF_PRESSURE..].copy_from_slice(&of_pressure(point, k, omega));
    features
}

/// The [`Invariants`], L over the wall distance, {s^3}, {s w^2} and {s^2 w^2}.
#[inline(always)]
fn of_velocity(point: &Point, k: f64, omega: f64) -> [f64; 8] {
    let Invariants { eta, xi, re_t, re_y } = Invariants::at(point, k, BETA_STAR * k * omega, 1.0);
    let ([l_y, _], [s3, sw2, s2w2]) =
        (nearness_to_wall(point, k, omega), higher_invariants(point, 1.0 / (BETA_STAR * omega), 1.0));
    [eta, xi, re_t, re_y, l_y, s3, sw2, s2w2]
}

/// The nearness to a corner, n . s n, and the shear along the wall: the length of the part of T G n that is normal to n.
#[inline(always)]
fn of_walls(point: &Point, _: f64, omega: f64) -> [f64; 3] {
    let (time, normal) = (1.0 / (BETA_STAR * omega), point.wall_normal);
    let shear = shear_along_wall(point);
    [
        dot(point.corner, point.corner).sqrt(),
        time * dot(normal, point.gradient * normal),
        time * dot(shear, shear).sqrt(),
    ]
}

/// The length of (L/k) grad k, and its part along n.
#[inline(always)]
fn of_k(point: &Point, k: f64, omega: f64) -> [f64; 2] {
    let (scale, slope) = (1.0 / (BETA_STAR * omega * k.sqrt()), point.field_gradient);
    [scale * dot(slope, slope).sqrt(), scale * dot(slope, point.wall_normal)]
}

/// The length of (L/k) grad p, and its products with n and with the shear along the wall. The last is positive where
/// the pressure rises along an attached layer.
#[inline(always)]
fn of_pressure(point: &Point, k: f64, omega: f64) -> [f64; 3] {
    let (time, slope) = (1.0 / (BETA_STAR * omega), point.pressure_gradient);
    let scale = time / k.sqrt();
    let adverse = time * dot(slope, shear_along_wall(point));
    [scale * dot(slope, slope).sqrt(), scale * dot(slope, point.wall_normal), scale * adverse]
}

/// G n - (n . G n) n.
#[inline(always)]
fn shear_along_wall(point: &Point) -> [f64; 3] {
    let (normal @ [n_x, n_y, n_z], slope @ [x, y, z]) = (point.wall_normal, point.gradient * point.wall_normal);
    let across = dot(normal, slope);
    [x - across * n_x, y - across * n_y, z - across * n_z]
}
