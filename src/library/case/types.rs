//! A checked case: the problem for the solver, and what the reports need.

use std::path::PathBuf;
use std::sync::Arc;

use super::fluid::Units;
use super::kept::KeptFiles;
use rans2d_closure::Model;
use rans2d_input::Place;
use rans2d_mesh::{Motion, Xy};
use rans2d_outline::Design;
use rans2d_solver::march::Timing;
use rans2d_solver::{Correction, Problem, Snapshot};

/// Changes to a case, made as it is loaded.
#[derive(Clone, Debug, Default)]
pub struct Overrides {
    /// A closure in place of the case's.
    #[doc(hidden)]
    pub model: Option<String>,
    /// Multiplies every cell count.
    #[doc(hidden)]
    pub refine: Option<f64>,
    /// Each is `KEY=VALUE`, such as `fluid.viscosity=1e-5` or `parameters.angle=6`.
    #[doc(hidden)]
    pub set: Vec<String>,
    /// Likewise: the values of a sweep's middle run. Those that are dimensions become `mesh.drawn_at`.
    #[doc(hidden)]
    pub usual: Vec<String>,
    /// Whether to size the cells of an outline by its shape alone, without a coarse solve.
    #[doc(hidden)]
    pub solves_nothing: bool,
}

/// A checked case, ready to solve.
#[derive(Clone)]
pub struct Case {
    /// The file's name without its extension.
    #[doc(hidden)]
    pub name: String,
    /// The name, if the case gives no title.
    #[doc(hidden)]
    pub title: String,
    /// Its fully developed inlets are uniform until a solve has developed them, so solve the case and not this.
    #[doc(hidden)]
    pub problem: Problem,
    /// If the case is unsteady. The `problem` is then that of a typical time.
    #[doc(hidden)]
    pub time: Option<Time>,
    pub(crate) developed_inlets: Vec<DevelopedInlet>,
    /// Whether a solve has failed to develop one of them.
    pub(crate) has_failed_inlet: bool,
    /// Those of its corrections that came as arrays, and so are not in `resolved`.
    pub(crate) attached: Correction,
    pub(crate) units: Units,
    /// The closure's name and the coefficients in use.
    #[doc(hidden)]
    pub model: Model,
    /// That of the closure, if it has one.
    #[doc(hidden)]
    pub network: Option<super::network::CaseNetwork>,
    #[doc(hidden)]
    pub parameters: Vec<(String, f64)>,
    /// One for each of the mesh's patches, in their order.
    pub(crate) boundary_kinds: Vec<BoundaryKind>,
    /// Likewise: the point about which a wall turns, if it does. On the axis, any will do.
    pub(crate) pivots: Vec<Option<Xy>>,
    #[doc(hidden)]
    pub reference: Reference,
    pub(crate) lines: Vec<SampleLine>,
    pub(crate) probes: Vec<Probe>,
    pub(crate) own_quantities: Vec<super::OwnQuantity>,
    /// Those that hold for the closure and the parameters in use.
    #[doc(hidden)]
    pub published: Vec<Published>,
    #[doc(hidden)]
    pub all_published: Vec<Published>,
    #[doc(hidden)]
    pub measured: Vec<Measured>,
    /// The inputs that are assumed, in the words of the case.
    #[doc(hidden)]
    pub assumed: Vec<String>,
    /// The lower left and upper right corners of the region to picture.
    pub(crate) view: Option<[Xy; 2]>,
    pub(crate) look: Look,
    #[doc(hidden)]
    pub warnings: Vec<String>,
    /// The case with its overrides and defaults written out. It loads from any folder.
    #[doc(hidden)]
    pub resolved: String,
    /// The tables and grids that were read.
    #[doc(hidden)]
    pub files: Vec<PathBuf>,
    /// What they held then.
    pub(crate) kept: KeptFiles,
    /// If its mesh was made from an outline.
    pub(crate) outlined: Option<Outlined>,
}

/// How pictures show the mesh.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Look {
    /// The length of a unit along y, over that of one along x.
    pub stretch: f64,
    /// The coordinate that a mirror image reverses, and its value on the mirror.
    pub mirror: Option<(usize, f64)>,
    /// The period of a passage, and how many are shown.
    pub repeat: Option<(Motion, usize)>,
}

/// What makes a case unsteady.
#[derive(Clone)]
pub struct Time {
    pub timing: Timing,
    /// The fields at the time 0; `None` for the steady flow, disturbed.
    pub start: Option<Arc<Snapshot>>,
    /// The further quantities that the history holds, and where the case names each.
    pub recorded: Vec<(String, Place)>,
    /// Of all that sets the flow but the mesh. A march goes on only in a case that has the same.
    pub fingerprint: u32,
}

/// A point whose values are quantities.
#[derive(Clone, Debug)]
pub struct Probe {
    pub name: String,
    pub at: Xy,
    /// The number of the cell round it.
    pub cell: usize,
}

/// An inlet whose profile a solve has to find first.
#[derive(Clone)]
pub(crate) struct DevelopedInlet {
    pub patch: usize,
    pub flow_rate: f64,
    /// With the case's closure and the inlet's own cells.
    pub duct: Problem,
    /// Where the case asks for it.
    pub place: Place,
}

/// The `type` of a boundary.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BoundaryKind {
    Inlet,
    Outlet,
    Open,
    FarField,
    Wall,
    Symmetry,
    Axis,
    Periodic,
    Screen,
    Fan,
}

/// The scales of the results: cp = (p - p_ref) / (rho U^2 / 2) and cf = shear / (rho U^2 / 2).
#[derive(Clone, Debug)]
pub struct Reference {
    /// U. If `None`, nothing in the case sets a speed (a force drives the flow): take the mean speed
    /// at the fastest of the `driven_inlets`, or else the volume average of the solution's speed.
    pub velocity: Option<f64>,
    /// The patches of the inlets whose speed follows from a total pressure.
    pub driven_inlets: Vec<usize>,
    /// What U is, in words, unless the case gives it.
    pub velocity_origin: Option<String>,
    pub length: f64,
    /// If not, the length is 1.
    pub is_length_given: bool,
    pub pressure: ReferencePressure,
    /// The direction of drag, if a stream passes.
    pub stream: Option<Xy>,
    /// The point about which pitching moments are taken.
    pub moment_centre: Xy,
    /// That of `mesh.aerofoil`.
    pub flap: Option<rans2d_mesh::aerofoil::Flap>,
}

/// Where p_ref comes from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ReferencePressure {
    Value(f64),
    /// The pressure at this point, or in the nearest cell.
    At(Xy),
    /// The area-weighted mean on this patch.
    Patch(usize),
}

/// A straight line along which profiles are written. Parts of it may lie outside the mesh.
#[derive(Clone, Debug)]
pub struct SampleLine {
    pub name: String,
    pub from: Xy,
    pub to: Xy,
    /// Evenly spaced points; if `None`, one for each cell that the line crosses.
    pub points: Option<usize>,
}

/// A figure from the literature, to print beside the run's own.
#[derive(Clone, Debug)]
pub struct Published {
    /// The name of one of the run's quantities.
    pub quantity: String,
    /// Where the case names the quantity.
    pub place: Place,
    pub value: f64,
    pub uncertainty: Option<f64>,
    /// Whose figure it is, in a word or two, such as "measured".
    pub label: String,
    pub citation: String,
    /// The closure that gave it, if it was computed.
    pub model: Option<String>,
    /// The values of the parameters at which it holds.
    pub at: Vec<(String, f64)>,
}

impl Published {
    pub fn holds_for(&self, model: &str, parameters: &[(String, f64)]) -> bool {
        let is_met = |(name, wanted): &(String, f64)| {
            parameters
                .iter()
                .any(|(other, value)| other == name && (value - wanted).abs() <= 1e-9 * wanted.abs().max(1e-3))
        };
        self.model.as_ref().is_none_or(|name| name == model) && self.at.iter().all(is_met)
    }
}

/// The user's own points, to plot on a wall curve or a profile.
#[derive(Clone, Debug)]
pub struct Measured {
    pub along: MeasuredAlong,
    /// The column of the wall or profile table that gives the position: `x`, `y` or `s`.
    pub coordinate: String,
    /// The column that is compared, such as `cf` or `u`.
    pub quantity: String,
    /// Where the case names the quantity.
    pub place: Place,
    pub label: String,
    /// Position and value.
    pub points: Vec<[f64; 2]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MeasuredAlong {
    /// By its place among the mesh's patches.
    Wall(usize),
    /// By its place in [`Case::lines`].
    Line(usize),
}

/// What a case keeps of how its mesh was made.
#[derive(Clone)]
pub struct Outlined {
    pub design: Arc<Design>,
    /// The centre of each wall face of the pilot solve, and nu / u_tau there. Empty if none was solved.
    pub viscous_lengths: Arc<[(Xy, f64)]>,
}
