//! One grid with its boundary conditions.

use super::conditions::{Condition, Kind};
use super::correction::PlacedCorrection;
use super::physics::Physics;
use super::time::TimeDerivative;
use crate::discrete::seams::Across;
use crate::problem::statement::{Drive, Problem};
use crate::problem::unknowns::PRESSURE;
use rans2d_base::order::Order;
use rans2d_mesh::plane::{add, cross, dot};
use rans2d_numerics::fv::{Transfer, WallDistance, sublayer_error};
use rans2d_numerics::grid::{BoundaryFace, Grid, Placement, Seam, Strip};

/// Nothing changes once it is built, but from one time step to the next.
pub struct Domain<'a> {
    pub physics: &'a Physics<'a>,
    pub grid: Grid,
    /// One for each boundary face.
    pub conditions: Vec<Condition>,
    pub nearest_wall: WallDistance,
    /// See [`sublayer_error`], if the closure asks for it.
    pub sublayer_error: Option<Vec<f64>>,
    pub body_force: Option<[Vec<f64>; 3]>,
    pub drive: Option<Drive>,
    pub time: TimeDerivative,
    pub correction: PlacedCorrection,
    pub volume: f64,
    /// No boundary holds the level of the pressure.
    pub is_closed: bool,
    /// The flux that carries a field which is not convected, if the closure has any.
    pub no_flux: [Vec<f64>; 2],
    /// The numbers of the wall faces, in the order of their cells.
    walls: Vec<usize>,
    /// The numbers of the faces of each patch that has any, in order along it; and those of the outlets alone.
    patches: Vec<Vec<usize>>,
    outlets: Vec<Vec<usize>>,
    metered_outlets: Vec<Vec<usize>>,
    /// An outlet at this pressure only drains the flow.
    drain_pressure: f64,
}

impl<'a> Domain<'a> {
    pub fn new(physics: &'a Physics<'a>, grid: Grid, conditions: Vec<Condition>) -> Self {
        let of_kind = |kind| (0..conditions.len()).filter(|&face| conditions[face].kind == kind).collect::<Vec<_>>();
        let mut walls = of_kind(Kind::Wall);
        walls.order_by_key(|&face| grid.boundary[face].cell);
        let ends: Vec<_> = walls.iter().map(|&face| grid.boundary[face].ends).collect();
        let nearest_wall = WallDistance::new(&grid, &ends, physics.needs.wall_distance);
        let has_still_field =
            physics.needs.turbulent_transport.is_some() || physics.fields.iter().any(|field| !field.is_convected);
        Self {
            physics,
            sublayer_error: physics.needs.sublayer_error.then(|| sublayer_error(&grid, &nearest_wall.distance)),
            nearest_wall,
            body_force: body_force(physics.problem, &grid),
            drive: physics.problem.drive,
            time: TimeDerivative::default(),
            correction: PlacedCorrection::default(),
            volume: grid.volume.iter().sum(),
            is_closed: !conditions.iter().any(|condition| condition.kind.holds_pressure()),
            no_flux: [(); 2].map(|()| if has_still_field { grid.zeros() } else { vec![] }),
            walls,
            patches: along_each_patch(&grid, (0..conditions.len()).collect()),
            outlets: along_each_patch(&grid, of_kind(Kind::Outlet)),
            metered_outlets: along_each_patch(&grid, of_kind(Kind::Metered)),
            drain_pressure: drain_pressure(&grid, &conditions),
            grid,
            conditions,
        }
    }

    /// With the problem's corrections, on the finest grid.
    pub fn corrected_on(self, placement: &Placement) -> Self {
        Self { correction: PlacedCorrection::new(&self.physics.problem.correction, &self.grid, placement), ..self }
    }

    /// With those of the next finer one.
    pub fn corrected_as(self, fine: &Self, transfer: &Transfer) -> Self {
        Self { correction: fine.correction.restricted(&fine.grid, &self.grid, transfer), ..self }
    }

    /// Takes the conditions and the forces that the `problem` has at another time.
    pub fn pose(&mut self, problem: &Problem) {
        self.take_values(&Condition::on(problem, &self.grid));
        (self.body_force, self.drive) = (body_force(problem, &self.grid), problem.drive);
    }

    /// Each face stays of its kind.
    pub fn take_values(&mut self, conditions: &[Condition]) {
        self.conditions.iter_mut().zip(conditions).for_each(|(own, new)| *own = Condition { kind: own.kind, ..*new });
        self.drain_pressure = drain_pressure(&self.grid, &self.conditions);
    }

    #[inline(always)]
    pub fn face(&self, number: usize) -> (&BoundaryFace, &Condition) {
        (&self.grid.boundary[number], &self.conditions[number])
    }

    /// The wall faces, with their numbers.
    pub fn walls(&self) -> impl Iterator<Item = (usize, &BoundaryFace)> {
        self.walls.iter().map(|&number| (number, &self.grid.boundary[number]))
    }

    /// The wall faces of a strip's cells: the number of each, and of its cell in the strip.
    pub fn walls_in(&self, strip: &Strip) -> impl Iterator<Item = (usize, &BoundaryFace, usize)> {
        let (start, faces) = (strip.start, &self.grid.boundary);
        self.wall_numbers_in(strip).iter().map(move |&number| (number, &faces[number], faces[number].cell - start))
    }

    /// The cells that touch a wall, each with the numbers of its wall faces.
    pub fn wall_cells(&self) -> impl Iterator<Item = (usize, &[usize])> {
        self.by_cell(&self.walls)
    }

    pub fn wall_cells_in(&self, strip: &Strip) -> impl Iterator<Item = (usize, &[usize])> {
        self.by_cell(self.wall_numbers_in(strip))
    }

    fn wall_numbers_in(&self, strip: &Strip) -> &[usize] {
        let before = |place: usize| self.walls.partition_point(|&face| self.grid.boundary[face].cell < place);
        &self.walls[before(strip.start)..before(strip.start + strip.len)]
    }

    fn by_cell<'s>(&'s self, faces: &'s [usize]) -> impl Iterator<Item = (usize, &'s [usize])> {
        let cell = |face: usize| self.grid.boundary[face].cell;
        faces.chunk_by(move |&a, &b| cell(a) == cell(b)).map(move |faces| (cell(faces[0]), faces))
    }

    pub fn patches(&self) -> &[Vec<usize>] {
        &self.patches
    }

    pub fn outlets(&self) -> &[Vec<usize>] {
        &self.outlets
    }

    /// Those that may be the source of the flow.
    pub fn supplying_outlets(&self) -> impl Iterator<Item = &Vec<usize>> {
        self.outlets.iter().filter(|faces| self.conditions[faces[0]].given[PRESSURE] > self.drain_pressure)
    }

    pub fn metered_outlets(&self) -> &[Vec<usize>] {
        &self.metered_outlets
    }

    pub fn across(&self, seam: Seam) -> Across<'_> {
        Across { seam, unknowns: &self.physics.unknowns }
    }

    pub fn is_on_axis(&self, face: &BoundaryFace) -> bool {
        self.physics.is_axisymmetric() && face.area == 0.0
    }
}

fn body_force(problem: &Problem, grid: &Grid) -> Option<[Vec<f64>; 3]> {
    let (force, mut parts) = (problem.body_force.as_ref()?, [(); 3].map(|()| grid.zeros()));
    for cell in grid.cells() {
        parts.iter_mut().zip(force(grid.centre(cell))).for_each(|(part, value)| part[cell] = value);
    }
    Some(parts)
}

/// The lowest that a boundary holds, if an inlet or an open boundary feeds the flow.
fn drain_pressure(grid: &Grid, conditions: &[Condition]) -> f64 {
    let feeds = |(face, Condition { kind, given: [u, v, ..], .. }): (&BoundaryFace, &Condition)| {
        *kind == Kind::Open || *kind == Kind::Inlet && dot([*u, *v], face.normal) < 0.0
    };
    let held = conditions.iter().filter(|condition| condition.kind.holds_pressure());
    let lowest = held.map(|condition| condition.given[PRESSURE]).fold(f64::MAX, f64::min);
    if grid.boundary.iter().zip(conditions).any(feeds) { lowest } else { f64::MIN }
}

/// Groups boundary faces by their patch, and sorts each group across the way that it faces.
fn along_each_patch(grid: &Grid, mut faces: Vec<usize>) -> Vec<Vec<usize>> {
    faces.order_by_key(|&face| grid.boundary[face].patch);
    let in_order = |faces: &[usize]| {
        let facing = faces.iter().map(|&face| grid.boundary[face].normal).fold([0.0; 2], add);
        let (mut faces, position) = (faces.to_vec(), |face: usize| cross(facing, grid.boundary[face].centre));
        faces.order_by_number(|&item| position(item));
        faces
    };
    faces.chunk_by(|&a, &b| grid.boundary[a].patch == grid.boundary[b].patch).map(in_order).collect()
}
