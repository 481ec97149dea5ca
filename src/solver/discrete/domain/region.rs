//! One grid with its boundary conditions.

use std::collections::BTreeSet;

use super::conditions::{Condition, Kind};
use super::correction::PlacedCorrection;
use super::heating::Heating;
use super::obstacles::Obstacles;
use super::physics::Physics;
use super::solids::{Facet, Neighbour, Solids};
use super::time::TimeDerivative;
use super::wall_layers::{Transition, roughness_below};
use crate::discrete::seams::Across;
use crate::problem::statement::{Boundary, Drive, Problem};
use crate::problem::unknowns::{PRESSURE, SCALAR};
use rans2d_base::order::Order;
use rans2d_mesh::plane::{add, cross, dot};
use rans2d_numerics::fv::{Transfer, WallDistance, corners, sublayer_error};
use rans2d_numerics::grid::{BoundaryFace, Grid, Layout, Placement, Seam, Strip, sudden_faces};

/// The grid of those cells of a layout that are not solid.
pub fn fluid_grid(problem: &Problem, layout: &Layout) -> Grid {
    let of_fluid = problem.has_solids().then(|| layout.without(|zone| problem.zones[zone].solid().is_some()));
    Grid::new(of_fluid.as_ref().unwrap_or(layout), &problem.mesh.points, problem.mesh.geometry)
}

/// Nothing changes once it is built, but from one time step to the next.
pub struct Domain<'a> {
    pub physics: &'a Physics<'a>,
    /// Of the fluid, with any porous zones.
    pub grid: Grid,
    pub solids: Solids,
    pub obstacles: Obstacles,
    /// For each axis, the faces on which the convection of momentum is bounded; sorted.
    pub steep_faces: [Vec<usize>; 2],
    pub heating: Heating,
    /// One for each boundary face.
    pub conditions: Vec<Condition>,
    pub nearest_wall: WallDistance,
    /// See [`corners`], if the closure asks for them.
    pub corners: Option<[Vec<f64>; 2]>,
    /// See [`sublayer_error`], if the closure asks for it.
    pub sublayer_error: Option<Vec<f64>>,
    /// That of the wall below each place, if the closure asks for it and there is any.
    pub roughness: Option<Vec<f64>>,
    pub transition: Option<Transition>,
    pub body_force: Option<[Vec<f64>; 3]>,
    pub drive: Option<Drive>,
    /// The problem's, at the present time.
    pub boundaries: Vec<Boundary>,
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
    pub fn new(physics: &'a Physics<'a>, layout: &Layout, grid: Grid, conditions: Vec<Condition>) -> Self {
        let solids = Solids::new(physics.problem, layout, &grid);
        let of_kind = |kind| (0..conditions.len()).filter(|&face| conditions[face].kind == kind).collect::<Vec<_>>();
        let mut walls = of_kind(Kind::Wall);
        walls.order_by_key(|&face| grid.boundary[face].cell);
        let ends: Vec<_> = walls.iter().map(|&face| grid.boundary[face].ends).collect();
        let nearest_wall = WallDistance::new(&grid, &ends, physics.needs.wall_distance);
        let has_still_field =
            physics.needs.turbulent_transport.is_some() || physics.fields.iter().any(|field| !field.is_convected);
        let obstacles = Obstacles::new(physics.problem, layout, &grid);
        // From a large cell into a small one, a linear scheme takes nearly the downwind value, and is unstable.
        let mut steep_faces = grid.faces.each_ref().map(|faces| BTreeSet::from_iter(sudden_faces(&faces.weight)));
        for (cell, side) in obstacles.steep_sides(physics.problem, layout, &grid) {
            steep_faces[side.axis()].insert(grid.shape.face(cell, side));
        }
        Self {
            physics,
            obstacles,
            steep_faces: steep_faces.map(Vec::from_iter),
            heating: Heating::new(physics.problem, layout, &grid, &solids),
            solids,
            sublayer_error: physics.needs.sublayer_error.then(|| sublayer_error(&grid, &nearest_wall.distance)),
            corners: physics.needs.corner.then(|| corners(&grid, &ends, &nearest_wall)),
            nearest_wall,
            roughness: physics.needs.roughness.then(|| roughness_below(&grid, &conditions, &walls)).flatten(),
            transition: Transition::new(physics, &grid, &conditions, &walls),
            body_force: body_force(physics.problem, &grid),
            drive: physics.problem.drive,
            boundaries: physics.problem.boundaries.clone(),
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
        self.solids.pose(problem);
        self.heating.pose(problem);
        self.boundaries.clone_from(&problem.boundaries);
    }

    /// Fluid and solid.
    pub fn cell_count(&self) -> usize {
        self.grid.cell_count + self.solids.cells().len()
    }

    /// The places of all of them, in order.
    pub fn cells(&self) -> impl Iterator<Item = usize> {
        (0..self.grid.shape.places()).filter(|&place| self.grid.holds_fluid(place) || self.solids.cell(place).is_some())
    }

    /// The cell beyond a side of a solid one, unless that side is on the boundary.
    pub fn beyond(&self, facet: &Facet) -> Option<usize> {
        match facet.beyond {
            Neighbour::Solid(path) => Some(path.cell),
            Neighbour::Fluid(number) => Some(self.grid.boundary[number].cell),
            Neighbour::Outside(_) => None,
        }
    }

    /// Each solid cell with each of its neighbours.
    pub fn solid_pairs(&self) -> impl Iterator<Item = [usize; 2]> {
        self.solids
            .cells()
            .iter()
            .flat_map(|cell| cell.facets.iter().filter_map(|facet| Some([cell.place, self.beyond(facet)?])))
    }

    /// The resistance between a wall of the fluid and the temperature behind it; `None` if the wall gives the flux.
    #[inline]
    pub fn resistance_behind(&self, number: usize) -> Option<f64> {
        self.solids.behind(number).map(|path| path.resistance).or(self.conditions[number].thermal_resistance())
    }

    /// That temperature, with this field in the cells.
    #[inline]
    pub fn scalar_behind(&self, number: usize, scalar: &[f64]) -> f64 {
        self.solids.behind(number).map_or(self.conditions[number].given[SCALAR], |path| path.start(scalar))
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
        &self.walls[strip.range_in(&self.walls, |&face| self.grid.boundary[face].cell)]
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

    /// Whether the boundaries hold different pressures.
    pub fn has_head(&self) -> bool {
        let mut held = self.conditions.iter().filter(|own| own.kind.holds_pressure()).map(|own| own.given[PRESSURE]);
        held.next().is_some_and(|first| held.any(|other| other != first))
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
