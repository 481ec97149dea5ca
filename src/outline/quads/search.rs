//! Trying layouts until one gives a good coarse mesh.

use super::{Map, Quads};
use crate::background::{CrossField, Triangles};
use crate::fault::{Fault, FaultKind};
use crate::layout::{Patches, Rows};
use crate::region::{Region, Upright};
use rans2d_mesh::Xy;

/// The fineness of the triangles, the inertia of the cross field, whether it wraps round blunt edges, and the size of a
/// coarse cell in triangles. They are tried in turn, until one gives a good mesh. Wrapping is the way out where a wall
/// layer that leaves an edge would spiral round another body for ever.
const ATTEMPTS: [(f64, f64, bool, f64); 9] = [
    (1.0, 0.01, false, 2.0),
    (1.25, 0.003, false, 2.0),
    (1.0, 0.1, false, 1.6),
    (1.25, 0.5, false, 2.0),
    (1.0, 0.01, true, 2.0),
    (1.5, 0.03, false, 2.4),
    (1.25, 0.1, true, 1.6),
    (1.75, 0.001, false, 2.0),
    (2.25, 2.0, true, 2.4),
];
/// After so many attempts, any mesh that is sound will do.
const FASTIDIOUS: usize = 3;
/// In degrees: the skew that a good mesh has in next to no coarse cell, and that which a sound one has in none.
const POOR_SKEW: f64 = 42.0;
const FOLDED: f64 = 89.0;
/// The share of poor cells in a good mesh.
const FEW: f64 = 0.01;
/// Chords are not fanned out unless one would grow wider by this factor.
const WORTH_FANNING: f64 = 3.0;
/// The conformal maps on the two sides of a zone's border may be too unlike to meet. The cells then keep their sizes,
/// if there are no more than this.
const MOST_KEPT_CELLS: usize = 600;

impl Quads {
    pub fn of(region: &Region) -> Result<Self, Fault> {
        let (mut best, mut trouble, upright) = (None::<(f64, Self)>, region.sides[0].start, Upright::of(region));
        let drawn = upright.as_ref().map_or(region, |upright| &upright.region);
        let has_zones = region.sides.iter().any(|side| side.zone.is_some());
        for (number, (fineness, inertia, wraps, size)) in ATTEMPTS.into_iter().enumerate() {
            if best.as_ref().is_some_and(|best| best.0 <= FEW || number >= FASTIDIOUS) {
                break;
            }
            let field = CrossField::new(drawn, Triangles::of(drawn, fineness)?, inertia, wraps);
            let quads = Patches::new(drawn, &field).and_then(|patches| {
                Self::new(drawn, &field.quarters, Rows::within_budget(&patches, size, number < FASTIDIOUS))
            });
            let smoothed =
                quads.and_then(|quads| match quads.clone().finished(region, upright.as_ref(), Self::smooth) {
                    Err(_) if has_zones && best.is_none() && quads.cells().len() <= MOST_KEPT_CELLS => {
                        quads.finished(region, upright.as_ref(), Self::even_out)
                    }
                    conformal => conformal,
                });
            match smoothed {
                Ok(found) => best = best.filter(|best| best.0 <= found.0).or(Some(found)),
                Err(place) => trouble = place,
            }
        }
        best.map(|best| best.1).ok_or_else(|| region.fault(FaultKind::NoBlocks, trouble))
    }

    /// After its poor share. `smooth` acts on the region as it was drawn.
    fn finished(
        mut self,
        region: &Region,
        upright: Option<&Upright>,
        smooth: fn(&mut Self, &Region),
    ) -> Result<(f64, Self), Xy> {
        let drawn = upright.map_or(region, |upright| &upright.region);
        smooth(&mut self, drawn);
        let lengths = self.fanned_lengths(drawn);
        let fans_out = self.halves().any(|half| lengths[half] > WORTH_FANNING * self.length(half));
        upright.iter().for_each(|upright| self.stagger(upright));
        if fans_out || upright.is_some() {
            self.square(region, &lengths, if upright.is_some() { 0.2 } else { 4.0 });
        }
        Ok((self.poor_share(region)?, self))
    }

    /// Whether it suits its `region` about as well as an `other` mesh suits its own.
    pub fn is_nearly_as_good(&self, region: &Region, other: &Self, others_region: &Region) -> bool {
        self.poor_share(region).is_ok_and(|own| own <= other.poor_share(others_region).unwrap_or(0.0) + 2.0 * FEW)
    }

    /// The share of the coarse cells that are poor. The error is the place of one that is folded.
    fn poor_share(&self, region: &Region) -> Result<f64, Xy> {
        let (map, mut poor) = (Map::new(self, region), 0.0);
        for cell in self.cells() {
            match map.skew(cell) {
                FOLDED.. => return Err(self.points[self.tails[4 * cell]]),
                skew => poor += ((skew - POOR_SKEW) / 10.0).clamp(0.0, 3.0),
            }
        }
        Ok(poor / self.cells().len() as f64)
    }
}
