//! Everything that is worked out from a solution, once.

use std::sync::{Arc, OnceLock};

use super::realizability::Realizability;
use super::record::Record;
use super::{Columns, Features, Flow, SCALAR_FLUXES, STRESSES, Wall, profile, runaway, stream};
use crate::case::{BoundaryKind, Case, MeasuredAlong};
use rans2d_base::order::Order;
use rans2d_base::parallel;
use rans2d_solver::{Solution, Status};

/// The outcome of solving a case, converged or not. Those of an unsteady case are means over time.
pub struct Results {
    #[doc(hidden)]
    pub flow: Flow,
    /// If not, the run has run away, and `flow` is a fluid at rest.
    #[doc(hidden)]
    pub has_solution: bool,
    #[doc(hidden)]
    pub walls: Vec<Wall>,
    /// One for each of the case's lines.
    #[doc(hidden)]
    pub profiles: Vec<Columns>,
    /// At each point of the mesh.
    pub(crate) stream_function: Vec<f64>,
    #[doc(hidden)]
    pub realizability: Option<Realizability>,
    /// Of an unsteady run: its steps, and the flow at the last.
    #[doc(hidden)]
    pub record: Option<Record>,
    last: Option<Box<Self>>,
    /// Found when they are first asked for.
    pub(super) warnings: OnceLock<Vec<String>>,
    features: OnceLock<Arc<Features>>,
    /// What its gradients share.
    pub(crate) kept: super::kept::Kept,
}

fn walls(flow: &Flow) -> Vec<Wall> {
    let kinds = &flow.case.boundary_kinds;
    let patches: Vec<usize> = (0..kinds.len()).filter(|&patch| kinds[patch] == BoundaryKind::Wall).collect();
    parallel::map(&patches, |&patch| Wall::new(flow, patch))
}

fn profiles(flow: &Flow) -> Vec<Columns> {
    parallel::map(&flow.case.lines, |line| profile::sample(flow, line))
}

impl Results {
    #[doc(hidden)]
    pub fn new(case: &Case, mut solution: Solution) -> Self {
        let has_solution = solution.has_state;
        if !has_solution {
            runaway::discard_state(&mut solution);
        }
        let flow = Flow::new(case.clone(), solution);
        let (walls, ((profiles, stream_function), realizability)) = parallel::join(
            || walls(&flow),
            || parallel::join(|| (profiles(&flow), stream::stream_function(&flow)), || Realizability::of(&flow)),
        );
        Self { has_solution, stream_function, realizability, ..Self::bare(flow, walls, profiles) }
    }

    pub(crate) fn with_record(self, record: Record, last: Self) -> Self {
        Self { record: Some(record), last: Some(Box::new(last)), ..self }
    }

    /// Takes the flow at another time, and works out as much as the quantities with these `names` need.
    pub(crate) fn move_on(&mut self, solution: Solution, names: &[String]) {
        let is_of_line = |name: &str| self.case().lines.iter().any(|line| name.starts_with(&line.name));
        let sources: Vec<&str> = names.iter().flat_map(|name| self.case().sources_of(name)).collect();
        if sources
            .into_iter()
            .any(|name| is_of_line(name) || name.starts_with("stream_function") || name.ends_with("_share"))
        {
            return *self = Self::new(self.case(), solution);
        }
        self.flow.replace(solution);
        self.features = OnceLock::new();
        self.walls = parallel::map(&self.walls, |wall| Wall::new(&self.flow, wall.patch));
    }

    /// The flow at the end of an unsteady run, in place of its mean. A steady run is its own.
    pub fn last(&self) -> &Self {
        self.last.as_deref().unwrap_or(self)
    }

    /// The value of a quantity after each step of an unsteady run, or with `t` the times; `None` if it was not
    /// recorded. It is NaN where the flow had no such figure.
    pub fn history(&self, name: &str) -> Option<Vec<f64>> {
        let (history, mut values) = (self.record.as_ref()?.history(), Vec::new());
        let column = if name == "t" { 0 } else { history.column(name)? };
        let mut take = |row: &[f64]| {
            values.push(row[column]);
            Ok(())
        };
        history.try_for_rows(&mut take).ok().map(|()| values)
    }

    /// How the run ended. Trust the rest only if it is [`Status::Converged`].
    pub fn status(&self) -> Status {
        self.flow.solution.status
    }

    /// The run's own estimate of the largest relative error that iteration has left in its forces, flows and wall
    /// values. It says nothing of the grid or the closure, and is infinite after a run that diverged. In an unsteady run
    /// it is that of the means against those of an endless run; of a transient, that of the iteration alone.
    pub fn error(&self) -> f64 {
        self.flow.solution.error
    }

    /// The table of the wall with this name, as in `walls/NAME.csv`.
    pub fn wall(&self, name: &str) -> Option<&Columns> {
        self.walls.iter().map(|wall| &wall.table).find(|table| table.name() == name)
    }

    /// The table of the case's line with this name, as in `profiles/NAME.csv`.
    pub fn profile(&self, name: &str) -> Option<&Columns> {
        self.profiles.iter().find(|table| table.name() == name)
    }

    /// The centre of each cell, in the order of [`Results::field`].
    pub fn cell_centres(&self) -> &[[f64; 2]] {
        &self.flow.cells.centres
    }

    /// The volume of each cell: for a unit depth, or of the whole ring.
    pub fn cell_volumes(&self) -> Vec<f64> {
        (0..self.cell_centres().len()).map(|cell| self.flow.volume(cell)).collect()
    }

    /// The value in each cell of `u`, `v`, `p`, `k`, `nut`, `uv` or another column of a profile. `U` has the three
    /// components of each cell in turn, and `R` the six stresses.
    ///
    /// There is also what a closure can see: `grad_U` as dU_i/dx_j with j fastest, `wall_distance`, `wall_normal`, and
    /// features such as `eta`.
    pub fn field(&self, name: &str) -> Option<Vec<f64>> {
        if Features::names(&self.flow).any(|own| own == name) {
            return self.features().get(name).map(Vec::from);
        }
        let components: Vec<_> = components_of(name).iter().map(|name| self.flow.field(name)).collect::<Option<_>>()?;
        Some((0..self.cell_centres().len()).flat_map(|cell| components.iter().map(move |own| own.at(cell))).collect())
    }

    /// All that [`Results::field`] has.
    pub fn field_names(&self) -> Vec<&str> {
        let own = self.flow.unknowns().map(|(name, _)| name);
        let mut names: Vec<&str> = own.chain(["U", "R", "nut"]).chain(STRESSES).chain(SCALAR_FLUXES).collect();
        names.retain(|name| self.flow.field(components_of(name)[0]).is_some());
        names.extend(Features::names(&self.flow).map(|name| -> &str { name }));
        names.order_by(Ord::cmp);
        names.dedup();
        names
    }

    /// No work is done under the lock, for which a thread of the pool might wait.
    pub(crate) fn features(&self) -> Arc<Features> {
        let features = self.features.get().cloned().unwrap_or_else(|| Arc::new(Features::of(&self.flow)));
        Arc::clone(self.features.get_or_init(|| features))
    }

    /// With the tables of its lines, but with nothing else that follows from the flow.
    pub(super) fn with_flow_alone(&self) -> Self {
        Self::bare(self.flow.clone(), Vec::new(), self.profiles.clone())
    }

    /// With all that can have a gradient: the flow, and the tables of its walls and lines.
    pub(crate) fn with_tables_alone(case: &Case, solution: Solution) -> Self {
        let flow = Flow::new(case.clone(), solution);
        let (walls, profiles) = parallel::join(|| walls(&flow), || profiles(&flow));
        Self::bare(flow, walls, profiles)
    }

    fn bare(flow: Flow, walls: Vec<Wall>, profiles: Vec<Columns>) -> Self {
        Self {
            flow,
            has_solution: true,
            walls,
            profiles,
            stream_function: Vec::new(),
            realizability: None,
            record: None,
            last: None,
            warnings: OnceLock::new(),
            features: OnceLock::new(),
            kept: Default::default(),
        }
    }

    #[doc(hidden)]
    pub fn case(&self) -> &Case {
        &self.flow.case
    }

    pub(crate) fn wall_at(&self, patch: usize) -> Option<&Wall> {
        self.walls.iter().find(|wall| wall.patch == patch)
    }

    /// All but those that only solids touch.
    pub(crate) fn wetted_walls(&self) -> impl Iterator<Item = &Wall> {
        self.walls.iter().filter(|wall| self.case().is_wetted(wall.patch))
    }

    /// All but the small walls that no stream runs along, like the face of a step.
    pub(crate) fn main_walls(&self) -> impl Iterator<Item = &Wall> {
        let area = |wall: &Wall| self.flow.patches[wall.patch].iter().map(|face| face.area).sum::<f64>();
        let total: f64 = self.wetted_walls().map(area).sum();
        self.wetted_walls().filter(move |wall| wall.is_streamwise || area(wall) > 0.1 * total)
    }

    #[doc(hidden)]
    pub fn table_of(&self, along: MeasuredAlong) -> Option<&Columns> {
        match along {
            MeasuredAlong::Wall(patch) => self.wall_at(patch).map(|wall| &wall.table),
            MeasuredAlong::Line(line) => self.profiles.get(line),
        }
    }
}

/// The fields that a name stands for.
pub(super) fn components_of(name: &str) -> Vec<&str> {
    match name {
        "U" => vec!["u", "v", "w"],
        "R" => STRESSES.into(),
        _ => vec![name],
    }
}
