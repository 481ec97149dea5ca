//! All that the boundaries of a case depend on.

use std::rc::Rc;

use crate::import::folder::FoamCase;
use crate::import::mesh::PlaneMesh;
use crate::import::physics::{Argument, Clock, Fluid, Frame, Scalar, Turbulence};
use rans2d_input::foam::{Entry, Term};

pub struct Setting<'a> {
    pub case: &'a FoamCase,
    pub mesh: &'a PlaneMesh,
    pub clock: &'a Clock,
    pub fluid: &'a Fluid,
    pub turbulence: &'a Turbulence,
    pub frame: Option<&'a Frame>,
    pub scalar: Option<&'a Scalar>,
    pub velocity: &'a Entry,
    /// None if the solver has none.
    pub pressure: Option<&'a Entry>,
    /// The model's fields, and `nut`, as far as the case has them.
    pub turbulent_fields: &'a [Rc<Entry>],
    pub eddy_viscosity: Option<&'a Entry>,
}

impl Setting<'_> {
    pub fn time(&self) -> Argument<'_> {
        Argument::Time(self.case, self.clock)
    }

    pub fn differs(&self, how: impl AsRef<str>) {
        self.case.notes.differs(how);
    }

    pub fn is_turbulent(&self) -> bool {
        self.turbulence.model != "laminar"
    }

    /// Our x and y, as the variables of a formula.
    pub fn place(&self) -> [Term; 2] {
        ["x", "y"].map(Term::variable)
    }

    /// The distance along a direction in space, as a formula.
    pub fn along(&self, direction: [f64; 3]) -> Term {
        let direction = crate::import::mesh::unit(direction);
        self.mesh
            .in_space(self.place())
            .into_iter()
            .zip(direction)
            .fold(Term::ZERO, |sum, (part, share)| sum + part * share)
    }
}
