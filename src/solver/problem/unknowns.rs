//! The table of the unknowns.

use std::ops::{Deref, Index, Range};

use super::statement::Problem;
use rans2d_base::slots::Slots;
use rans2d_closure::{AtWall, Bounds, Field, MAX_FIELDS, Rank, WallTreatment};

/// Every unknown has a slot: the three velocity components, the pressure, the closure's fields,
/// then the three components of the scalar's flux, its variance, and the scalar.
pub const PRESSURE: usize = 3;
pub const TURBULENCE: usize = 4;
pub const FLUX: usize = TURBULENCE + MAX_FIELDS;
pub const VARIANCE: usize = FLUX + 3;
pub const SCALAR: usize = VARIANCE + 1;
pub const SLOTS: usize = SCALAR + 1;

/// The slots of the fields that have a diffusivity, a source and a sink from a closure.
pub const MODELLED: Range<usize> = TURBULENCE..SCALAR;

/// A field that is solved for.
#[derive(Clone, Copy, Debug)]
pub struct Unknown {
    pub slot: usize,
    field: Field,
    /// In this flow.
    pub typical_size: f64,
    /// The least value of a positive field in this flow.
    pub floor: f64,
}

impl Deref for Unknown {
    type Target = Field;
    fn deref(&self) -> &Field {
        &self.field
    }
}

/// The sizes of a flow, known before it is solved.
#[derive(Clone, Copy)]
pub struct Sizes {
    pub speed: f64,
    pub width: f64,
    /// Of the changes in the scalar.
    pub spread: f64,
}

/// Those of the fields from which an unsteady flow starts, which may be all that sets it going.
#[derive(Clone, Copy, Default)]
pub struct StartSizes {
    pub speed: f64,
    pub has_third_component: bool,
    /// The least and the greatest value of the scalar.
    pub scalar: Option<[f64; 2]>,
}

pub struct Unknowns(Vec<Unknown>);

impl Unknowns {
    pub fn new(problem: &Problem, components: usize, Sizes { speed, width, spread }: Sizes) -> Self {
        let unknown = |slot, field: Field, typical_size: f64| Unknown {
            slot,
            field,
            typical_size,
            floor: field.floor * typical_size,
        };
        let velocity = (0..components).map(|slot| unknown(slot, Field::plain(["u", "v", "w"][slot]), speed));
        let mut all: Vec<_> = velocity.chain([unknown(PRESSURE, Field::plain("p"), speed * speed)]).collect();

        let (closure, fields) = (&problem.closure, problem.closure.fields());
        for (slot, &field) in (TURBULENCE..).zip(&fields) {
            // Without a third velocity component, the shear stresses that involve it stay zero.
            if components == 3 || !matches!(field.rank, Rank::Stress(4..)) {
                all.push(unknown(slot, field, (field.size)(speed, width)));
            }
        }

        let Some(scalar) = &problem.scalar else { return Self(all) };
        all.push(unknown(SCALAR, Field::plain("T"), spread));
        if scalar.flux.is_some() && !fields.is_empty() {
            let at_wall =
                if closure.wall_treatment() == WallTreatment::Resolved { AtWall::VALUE } else { AtWall::NoFlux };
            for (component, name) in ["uT", "vT", "wT"].into_iter().enumerate().take(components) {
                let flux = Field { rank: Rank::Vector(component), at_wall, ..Field::plain(name) };
                all.push(unknown(FLUX + component, flux, 0.1 * speed * spread));
            }
            let variance = Field { bounds: Bounds::Positive, at_wall, ..Field::plain("TT") };
            all.push(unknown(VARIANCE, variance, 0.01 * spread * spread));
        }
        Self(all)
    }

    pub fn iter(&self) -> std::slice::Iter<'_, Unknown> {
        self.0.iter()
    }

    pub fn within(&self, slots: Range<usize>) -> impl Iterator<Item = &Unknown> {
        self.iter().filter(move |unknown| slots.contains(&unknown.slot))
    }

    pub fn get(&self, slot: usize) -> Option<&Unknown> {
        self.iter().find(|unknown| unknown.slot == slot)
    }

    pub fn has_stresses(&self) -> bool {
        self.get(TURBULENCE).is_some_and(|first| matches!(first.rank, Rank::Stress(_)))
    }

    /// One value for each unknown.
    pub fn each<T>(&self, value: impl Fn(&Unknown) -> T) -> PerSlot<T> {
        PerSlot::from_fn(|slot| self.get(slot).map(&value))
    }
}

impl Index<usize> for Unknowns {
    type Output = Unknown;
    fn index(&self, slot: usize) -> &Unknown {
        self.get(slot).expect("the slot is in use")
    }
}

pub type PerSlot<T> = Slots<T, SLOTS>;

/// An array over the places of a grid for each unknown.
pub type Fields = PerSlot<Vec<f64>>;
