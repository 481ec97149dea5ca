//! Where the porous zones, the screens and the fans lie on one grid.

use crate::problem::statement::{Boundary, Problem};
use rans2d_base::order::Order;
use rans2d_mesh::plane::{dot, length, scale, subtract};
use rans2d_mesh::{Side, Xy};
use rans2d_numerics::grid::{Divide, Grid, Layout, Link, Strip};

pub struct PorousCell {
    pub place: usize,
    pub zone: usize,
}

/// A face at which the pressure has a kink or a jump: on the border of a porous zone, on a screen or on a fan.
pub struct Gate {
    pub link: Link,
    /// From the low cell to the high one.
    pub normal: Xy,
    pub area: f64,
    /// From the centre of the low cell to that of the face, and on to that of the high cell.
    pub legs: [Xy; 2],
    /// Their lengths along the normal.
    pub distances: [f64; 2],
    /// That of the screen or the fan.
    pub patch: Option<usize>,
}

impl Gate {
    fn new(grid: &Grid, axis: usize, face: usize, patch: Option<usize>) -> Self {
        let (link, faces) = (grid.between_cells(axis, face), &grid.faces[axis]);
        let [vector, from_low] = [&faces.area, &faces.from_low].map(|[x, y]| [x[face], y[face]]);
        let area = length(vector);
        let (normal, distance) = (scale(vector, 1.0 / area), area / faces.conductance[face]);
        let share = (dot(from_low, normal) / distance).clamp(0.02, 0.98);
        let legs = [from_low, subtract(link.span, from_low)];
        Self { link, normal, area, legs, distances: [share * distance, (1.0 - share) * distance], patch }
    }

    pub fn cells(&self) -> [usize; 2] {
        [self.link.low, self.link.high]
    }

    /// Those of them whose face this is. Across a link each cell has a gate of its own.
    pub fn sides(&self, grid: &Grid) -> [Option<usize>; 2] {
        let Link { axis, face, low, high, .. } = self.link;
        [(low, face - grid.shape.sheet_of(face).step(axis)), (high, face)]
            .map(|(cell, beside)| (cell == beside).then_some(cell))
    }
}

#[derive(Default)]
pub struct Obstacles {
    /// Sorted by their place.
    pub porous: Vec<PorousCell>,
    /// Sorted by axis and face.
    pub gates: Vec<Gate>,
    /// The cells that touch a gate, if only with a corner; sorted.
    pub beside_gates: Vec<usize>,
}

impl Obstacles {
    /// `layout` holds all cells, and `grid` those of the fluid.
    pub fn new(problem: &Problem, layout: &Layout, grid: &Grid) -> Self {
        let divides = || gate_divides(problem, layout, grid);
        let gate = |divide: &Divide| {
            Gate::new(grid, divide.side.axis(), grid.shape.face(divide.cell, divide.side), thin_patch(problem, divide))
        };
        let mut gates: Vec<Gate> = divides().map(gate).collect();
        gates.order_by_key(|gate| (gate.link.axis, gate.link.face));
        gates.dedup_by_key(|gate| (gate.link.axis, gate.link.face));
        let sides = divides().map(|divide| (divide.cell, divide.side));
        let mut beside_gates =
            if gates.is_empty() { vec![] } else { layout.cells_touching(sides, &problem.mesh.points) };
        beside_gates.retain(|&cell| grid.holds_fluid(cell));
        let porous = layout.zoning.cells().filter(|&(_, zone)| problem.zones[zone].porous().is_some());
        let porous: Vec<_> = porous.map(|(place, zone)| PorousCell { place, zone }).collect();
        Self { porous, gates, beside_gates }
    }

    /// The sides of the cells in porous zones that have a border, and the next ones beyond it. The velocity along such a
    /// border can fall to nothing from one cell to the next.
    pub fn steep_sides(&self, problem: &Problem, layout: &Layout, grid: &Grid) -> Vec<(usize, Side)> {
        let borders = gate_divides(problem, layout, grid).filter(|divide| thin_patch(problem, divide).is_none());
        let next = borders.flat_map(|&Divide { cell, side, .. }| {
            [(cell, side), (cell, side.reverse())].into_iter().chain(layout.facing(cell, side.reverse()))
        });
        let inner = self.porous.iter().filter(|_| !self.gates.is_empty());
        next.chain(inner.flat_map(|cell| Side::ALL.map(|side| (cell.place, side)))).collect()
    }

    pub fn is_empty(&self) -> bool {
        self.porous.is_empty() && self.gates.is_empty()
    }

    /// The porous cells of a strip: the number of each among all, and in the strip.
    pub fn porous_in(&self, strip: &Strip) -> impl Iterator<Item = (usize, usize)> {
        let start = strip.start;
        strip.range_in(&self.porous, |cell| cell.place).map(move |number| (number, self.porous[number].place - start))
    }

    pub fn porous_number(&self, place: usize) -> Option<usize> {
        self.porous.binary_search_by_key(&place, |cell| cell.place).ok()
    }

    /// The gates among a strip's faces across `axis`: the number of each among all, and its place among those faces.
    pub fn gates_in(&self, strip: &Strip, axis: usize) -> impl Iterator<Item = (usize, usize)> {
        let (start, before) =
            (strip.start, |face| self.gates.partition_point(|gate| (gate.link.axis, gate.link.face) < (axis, face)));
        (before(start)..before(start + strip.all_faces(axis).len))
            .map(move |number| (number, self.gates[number].link.face - start))
    }

    pub fn gate_number(&self, axis: usize, face: usize) -> Option<usize> {
        self.gates.binary_search_by_key(&(axis, face), |gate| (gate.link.axis, gate.link.face)).ok()
    }

    pub fn beside_gates_in(&self, strip: &Strip) -> &[usize] {
        &self.beside_gates[strip.range_in(&self.beside_gates, |&cell| cell)]
    }
}

/// The patch of a divide, if it is a screen or a fan.
fn thin_patch(problem: &Problem, divide: &Divide) -> Option<usize> {
    divide.patch.filter(|&patch| matches!(problem.boundaries[patch], Boundary::Screen { .. } | Boundary::Fan(_)))
}

/// Those in the fluid that are thin patches, or borders of a porous zone.
fn gate_divides<'a>(problem: &Problem, layout: &'a Layout, grid: &Grid) -> impl Iterator<Item = &'a Divide> {
    let is_porous = |&cell: &usize| layout.zoning.zone(cell).is_some_and(|zone| problem.zones[zone].porous().is_some());
    layout.zoning.divides().iter().filter(move |divide @ &&Divide { cell, side, .. }| {
        let cells = [cell, layout.facing(cell, side).map_or(cell, |(other, _)| other)];
        cells.iter().all(|&cell| grid.holds_fluid(cell))
            && (thin_patch(problem, divide).is_some() || cells.iter().any(is_porous))
    })
}
