//! All that an equation reads.

use crate::discrete::derived::Terms;
use crate::discrete::{Derived, Domain, State};
use crate::problem::unknowns::Unknown;
use rans2d_base::tensor::Vector;
use rans2d_numerics::fv::{Carried, Convection, Exchange, Image, Rows, Transport};
use rans2d_numerics::grid::{Seam, Strip};

#[derive(Clone, Copy)]
pub struct Flow<'a> {
    pub domain: &'a Domain<'a>,
    pub state: &'a State,
    pub derived: &'a Derived,
}

impl<'a> Flow<'a> {
    pub fn terms(self, strip: &Strip, slot: usize) -> Terms<'a> {
        self.derived.balances.terms(self.state, strip, slot)
    }

    /// The stress that the fluid puts on a wall face.
    pub fn wall_shear(self, number: usize) -> Vector {
        self.derived.walls.shear(self.domain, self.state, number)
    }

    pub fn scalar_influx(self, number: usize) -> f64 {
        self.derived.scalar_influx(self.domain, self.state, number)
    }

    pub(super) fn carried(self, unknown: &Unknown, scheme: Convection) -> Carried<'a> {
        Carried {
            values: &self.state.fields[unknown.slot],
            gradient: self.derived.gradients.of(unknown.slot),
            scheme,
            flat: self.domain.physics.flat_share * if unknown.is_positive() { 1.0 } else { unknown.typical_size },
            is_positive: unknown.is_positive(),
            further_flux: None,
            further_factor: None,
        }
    }

    /// The rows of the change in time, convection and diffusion. `carried` is also asked for the other components of a
    /// vector or a stress.
    pub(super) fn transported(
        self,
        strip: &Strip,
        transport: &Transport,
        unknown: &Unknown,
        carried: impl Fn(&Unknown) -> Carried<'a>,
        exchange: impl Fn(usize) -> Exchange,
    ) -> Rows {
        let mut rows = transport
            .rows(carried(unknown), &|number, _| exchange(number), &|seam| self.image(seam, unknown, &carried));
        if self.domain.time.rate > 0.0 && unknown.is_convected {
            let [volume, values] =
                [&self.domain.grid.volume, &self.state.fields[unknown.slot]].map(|all| strip.of(all));
            self.domain.time.subtract(strip, unknown.slot, volume, values, &mut rows.residual);
        }
        rows
    }

    pub(super) fn image(self, seam: Seam, unknown: &Unknown, carried: impl Fn(&Unknown) -> Carried<'a>) -> Image {
        let across = self.domain.across(seam);
        let further_flux = |own| across.vector(unknown, |part| carried(part).further_flux.unwrap_or(own));
        Image {
            value: across.value(unknown, |part| carried(part).values),
            gradient: across.vector(unknown, |part| carried(part).gradient),
            further_flux: carried(unknown).further_flux.map_or([0.0; 2], further_flux),
        }
    }
}
