//! The cells of the solid zones on one grid, with what each side conducts to.
//!
//! They lie in the fluid's index space, in places that its grid leaves blank, and have only a temperature.

use super::conditions::Condition;
use crate::problem::statement::Problem;
use rans2d_base::tensor::Tensor;
use rans2d_mesh::plane::{cross, dot, middle, signed_area, subtract};
use rans2d_mesh::{Side, Xy};
use rans2d_numerics::grid::{Beyond, Grid, Layout, Strip, depth, side_geometry};

/// The way from a cell to one of its faces.
///
/// With K the conductivity, the flux out through the face is (T* - T_face) / resistance, where T* lies at
/// x_face - resistance K n. That point is taken on the line of centres along the face, within the cell's own material.
/// So the flux is exact if T is linear in each material, whatever the skew, the anisotropy and the jump in K.
#[derive(Clone, Copy)]
pub struct Path {
    pub cell: usize,
    /// The cells before and after along the face, and the weight of their difference.
    along: ([usize; 2], f64),
    pub resistance: f64,
}

impl Path {
    fn new(layout: &Layout, points: &[Xy], conductivity: Tensor, cell: usize, side: Side) -> Self {
        let centre = |cell: usize| centre_of(layout, points, cell);
        let (on_face, normal @ [x, y], _) = side_geometry(layout.ends(points, cell, side));
        let [flux_x, flux_y, _] = conductivity * [x, y, 0.0];
        let (offset, conormal) = (subtract(on_face, centre(cell)), [flux_x, flux_y]);
        let ends = [false, true].map(|high| layout.next_to(cell, Side::across(1 - side.axis(), high)).unwrap_or(cell));
        let (line, straight) =
            (subtract(centre(ends[1]), centre(ends[0])), dot(offset, normal) / dot(conormal, normal));
        // offset = weight line + resistance conormal, unless those two are nearly parallel or there is no line.
        let [weight, resistance] =
            [cross(offset, conormal), cross(line, offset)].map(|part| part / cross(line, conormal));
        match (0.5 * straight..2.0 * straight).contains(&resistance) {
            true => Self { cell, along: (ends, weight), resistance },
            false => Self { cell, along: (ends, 0.0), resistance: straight },
        }
    }

    /// T*.
    pub fn start(&self, temperature: &[f64]) -> f64 {
        let ([before, after], weight) = self.along;
        temperature[self.cell] + weight * (temperature[after] - temperature[before])
    }
}

/// What lies beyond a side of a solid cell.
#[derive(Clone, Copy)]
pub enum Neighbour {
    /// Its resistance includes that of the contact.
    Solid(Path),
    /// With the number of the wall face on the fluid's grid.
    Fluid(usize),
    /// With its number among [`Solids::outside`].
    Outside(usize),
}

#[derive(Clone, Copy)]
pub struct Facet {
    pub area: f64,
    pub path: Path,
    pub beyond: Neighbour,
}

pub struct SolidCell {
    pub place: usize,
    pub volume: f64,
    /// The heat that it stores for a unit rise of T.
    pub capacity: f64,
    pub centre: Xy,
    /// In the order of [`Side::ALL`].
    pub facets: [Facet; 4],
}

#[derive(Default)]
pub struct Solids {
    /// Sorted by their place.
    cells: Vec<SolidCell>,
    /// The patch, the centre and the condition of each face on the boundary of the mesh.
    outside: Vec<(usize, Xy, Condition)>,
    /// For each boundary face of the fluid, the way to it from a solid. Empty if there are no solids.
    contacts: Vec<Option<Path>>,
}

impl Solids {
    /// `layout` holds all cells, and `grid` those of the fluid.
    pub fn new(problem: &Problem, layout: &Layout, grid: &Grid) -> Self {
        let points = &problem.mesh.points;
        let solid_at =
            |cell: usize| layout.zoning.zone(cell).and_then(|zone| Some((zone, problem.zones[zone].solid()?)));
        let mut solids = Self::default();
        solids.contacts.resize(if problem.has_solids() { grid.boundary.len() } else { 0 }, None);
        for (place, solid) in layout.zoning.cells().filter_map(|(cell, _)| Some((cell, solid_at(cell)?.1))) {
            let facets = Side::ALL.map(|side| {
                let path = Path::new(layout, points, solid.conductivity, place, side);
                let (centre, _, length) = side_geometry(layout.ends(points, place, side));
                let beyond = match (layout.edge(place, side).map(|edge| edge.beyond), layout.facing(place, side)) {
                    (Some(Beyond::Patch(patch)), _) => {
                        solids.outside.push((patch, centre, Condition::of_heat(problem, patch, centre)));
                        Neighbour::Outside(solids.outside.len() - 1)
                    }
                    (_, facing) => {
                        let (other, its_side) = facing.expect("the side is on no boundary");
                        if let Some((zone, other_solid)) = solid_at(other) {
                            let back = Path::new(layout, points, other_solid.conductivity, other, its_side);
                            Neighbour::Solid(Path {
                                resistance: back.resistance + solid.contact_resistance[zone],
                                ..back
                            })
                        } else {
                            let (axis, face, _) = grid.face_of(other, its_side);
                            let number = grid.boundary_number(axis, face).expect("a solid is a wall to the fluid");
                            solids.contacts[number] = Some(path);
                            Neighbour::Fluid(number)
                        }
                    }
                };
                Facet { area: length * depth(grid.geometry, centre), path, beyond }
            });
            let centre = centre_of(layout, points, place);
            let volume = signed_area(corners_of(layout, points, place)) * depth(grid.geometry, centre);
            solids.cells.push(SolidCell { place, volume, capacity: solid.capacity * volume, centre, facets });
        }
        solids
    }

    /// Takes the conditions that the `problem` has at another time.
    pub fn pose(&mut self, problem: &Problem) {
        self.outside.iter_mut().for_each(|(patch, centre, own)| *own = Condition::of_heat(problem, *patch, *centre));
    }

    pub fn cells(&self) -> &[SolidCell] {
        &self.cells
    }

    pub fn cells_in(&self, strip: &Strip) -> &[SolidCell] {
        &self.cells[strip.range_in(&self.cells, |cell| cell.place)]
    }

    pub fn cell(&self, place: usize) -> Option<&SolidCell> {
        self.cells.binary_search_by_key(&place, |cell| cell.place).ok().map(|at| &self.cells[at])
    }

    pub fn outside(&self, number: usize) -> &Condition {
        &self.outside[number].2
    }

    /// The facets on the boundary of the mesh.
    pub fn outer_facets(&self) -> impl Iterator<Item = &Facet> {
        self.cells.iter().flat_map(|cell| &cell.facets).filter(|facet| matches!(facet.beyond, Neighbour::Outside(_)))
    }

    /// The way from a solid to a boundary face of the fluid, if one lies behind it.
    #[inline]
    pub fn behind(&self, number: usize) -> Option<&Path> {
        self.contacts.get(number)?.as_ref()
    }
}

fn corners_of(layout: &Layout, points: &[Xy], cell: usize) -> [Xy; 4] {
    layout.corners[cell].map(|point| points[point as usize])
}

fn centre_of(layout: &Layout, points: &[Xy], cell: usize) -> Xy {
    middle(corners_of(layout, points, cell))
}
