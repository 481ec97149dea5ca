//! The derivatives of the residual within each neighbourhood, by differences.

use std::ops::Range;

use super::differences::{Differences, Effect};
use super::numbering::{Family, NOWHERE, Numbering};
use super::system::System;
use crate::problem::statement::{Drive, DrivenBy};
use crate::problem::unknowns::PRESSURE;
use rans2d_base::simd::max;
use rans2d_numerics::sparse::Matrix;

/// Each unknown is measured by its size, and each equation by its largest derivative.
pub struct Jacobian {
    /// A row for each unknown, and a column for each equation.
    pub transposed: Matrix,
    /// Zero for an equation that no unknown moves.
    pub scales: Vec<f64>,
}

/// What some unknowns do to the equations, one after another.
#[derive(Default)]
struct Effects {
    /// Each unknown, and its part of the entries.
    unknowns: Vec<(usize, Range<usize>)>,
    entries: Vec<(u32, f64)>,
}

impl Jacobian {
    pub fn new(differences @ Differences { system, .. }: &Differences) -> Self {
        let numbering = &system.numbering;
        let note = |Effects { unknowns, entries }: &mut Effects, Effect { unknown, change, places, factor }: Effect| {
            let first = entries.len();
            let mut add = |equation: usize, slope: f64| {
                if slope != 0.0 {
                    entries.push((equation as u32, slope));
                }
            };
            for drive in numbering.fields_at(NOWHERE) {
                add(drive, differences.size(unknown) * slope_of_drive(system, unknown));
            }
            for at in [Numbering::fields_at, Numbering::fluxes_at] {
                places.iter().for_each(|&place| at(numbering, place).for_each(|row| add(row, factor * change[row])));
            }
            unknowns.push((unknown, first..entries.len()));
        };
        Self::of(numbering.unknowns.len(), &differences.effects(|trial| system.rows(trial), note))
    }

    fn of(count: usize, shares: &[Effects]) -> Self {
        let (mut rows, mut scales) = (vec![&[][..]; count], vec![0.0; count]);
        for Effects { unknowns, entries } in shares {
            for (unknown, part) in unknowns {
                rows[*unknown] = &entries[part.clone()];
            }
            for &(equation, slope) in entries {
                scales[equation as usize] = max(slope.abs(), scales[equation as usize]);
            }
        }
        let total = rows.iter().map(|row| row.len()).sum();
        let (mut ends, mut equations, mut slopes) = (vec![0], Vec::with_capacity(total), Vec::with_capacity(total));
        for row in rows {
            equations.extend(row.iter().map(|&(equation, _)| equation));
            slopes.extend(row.iter().map(|&(equation, slope)| slope / scales[equation as usize]));
            ends.push(slopes.len());
        }
        Self { transposed: Matrix::new((count, count), ends, equations, slopes), scales }
    }
}

/// The drive's equation is a sum over all cells, whose terms no probe could tell apart. But it is linear.
fn slope_of_drive(System { domain, numbering, .. }: &System, unknown: usize) -> f64 {
    match (domain.physics.problem.drive, numbering.unknowns[unknown]) {
        (Some(Drive { by: DrivenBy::Force(_), .. }), (Family::Drive, _)) => -1.0,
        (Some(Drive { by: DrivenBy::BulkVelocity(_), direction }), (Family::Field(slot @ ..PRESSURE), cell)) => {
            -direction[slot] * domain.grid.volume[cell] / domain.volume
        }
        _ => 0.0,
    }
}
