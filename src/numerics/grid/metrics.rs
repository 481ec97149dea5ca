//! The volumes, areas and distances of one grid level. The radius lives here.

use super::edge::{BoundaryFace, Link, Seam};
use super::layout::{Beyond, Edge, Layout};
use super::shape::{Shape, Sheet};
use super::strip::Strip;
use super::weights::even_out;
use rans2d_base::order::Order;
use rans2d_base::parallel;
use rans2d_base::parallel::Arrays;
use rans2d_mesh::plane::{self, add, cross, dot, length, scale, signed_area, subtract};
use rans2d_mesh::{Geometry, Motion, Side, Xy};

/// The faces that cross one axis. Each points from its low cell to its high cell.
#[derive(Clone, Debug)]
pub struct Faces {
    /// The area vector S, for a unit depth or one radian.
    pub area: [Vec<f64>; 2],
    /// The vector from the low cell's centre to the face's.
    pub from_low: [Vec<f64>; 2],
    /// The weight of the high cell in an interpolation: see [`even_out`].
    pub weight: Vec<f64>,
    /// S.S / S.d, with d from the low cell's centre to the high cell's, so that
    /// grad(phi).S = conductance jump(phi) + grad(phi).(S - conductance d).
    pub conductance: Vec<f64>,
}

/// The fluid's cells on one level. Every other place is blank here, whether it is empty or holds a solid: it has no volume,
/// and faces between such places have no area.
#[derive(Clone, Debug)]
pub struct Grid {
    pub geometry: Geometry,
    pub shape: Shape,
    pub cell_count: usize,
    /// The mean of the corners. The centroids of thin, tapering cells stand apart by far more than their thickness.
    pub centres: [Vec<f64>; 2],
    pub volume: Vec<f64>,
    /// 1/r if axisymmetric, else zero.
    pub inverse_radius: Vec<f64>,
    /// grad(phi) = dual[0] (phi_east - phi_west) + dual[1] (phi_north - phi_south), with the values
    /// on the faces. Exact for a linear field on any grid.
    pub dual: [[Vec<f64>; 2]; 2],
    pub faces: [Faces; 2],
    /// Sorted by axis and face.
    pub boundary: Vec<BoundaryFace>,
    /// Likewise.
    pub links: Vec<Link>,
    /// The motion of each periodic pair.
    pub periods: Vec<Motion>,
    pub strips: Vec<Strip>,
}

/// The centre, the unit normal out of the cell, and the length of a side with these ends.
#[inline]
pub fn side_geometry([first, second]: [Xy; 2]) -> (Xy, Xy, f64) {
    let along = subtract(second, first);
    let size = length(along);
    (scale(add(first, second), 0.5), scale([along[1], -along[0]], 1.0 / size), size)
}

/// x and y of a vector at each place.
type Vectors = [Vec<f64>; 2];

#[inline(always)]
fn at([x, y]: &Vectors, cell: usize) -> Xy {
    [x[cell], y[cell]]
}

/// What turns a length in the plane into an area, for a unit depth or one radian.
#[inline]
pub fn depth(geometry: Geometry, point: Xy) -> f64 {
    if geometry == Geometry::Axisymmetric { point[1] } else { 1.0 }
}

impl Faces {
    fn new(layout: &Layout, points: &[Xy], geometry: Geometry, centres: &Vectors, axis: usize) -> Self {
        let (zeros, centre) = (|| vec![0.0; layout.shape.places()], |cell| at(centres, cell));
        let pair = || [zeros(), zeros()];
        let mut faces = Self { area: pair(), from_low: pair(), weight: zeros(), conductance: zeros() };
        // `other` is the centre beyond the side, or none at a boundary.
        let mut set = |cell: usize, side: Side, other: Option<Xy>| {
            let (middle, normal, size) = side_geometry(layout.ends(points, cell, side));
            let (area, beyond) = (size * depth(geometry, middle), other.unwrap_or(middle));
            let (low, high, normal) = if side.is_far() {
                (centre(cell), beyond, normal)
            } else {
                (beyond, centre(cell), scale(normal, -1.0))
            };
            let (span, from_low, face) = (subtract(high, low), subtract(middle, low), layout.shape.face(cell, side));
            let distance = normal_distance(span, normal);
            for component in 0..2 {
                faces.area[component][face] = area * normal[component];
                faces.from_low[component][face] = from_low[component];
            }
            faces.conductance[face] = area / distance;
            faces.weight[face] = match other {
                Some(_) => (dot(from_low, normal) / distance).clamp(0.02, 0.98),
                None => f64::from(!side.is_far()),
            };
        };
        for cell in layout.cells() {
            let low = layout.shape.neighbour(cell, Side::across(axis, false));
            if layout.holds_cell(low) {
                set(cell, Side::across(axis, false), Some(centre(low)));
            }
        }
        for edge in layout.edges.iter().filter(|edge| edge.side.axis() == axis) {
            let other = match edge.beyond {
                Beyond::Link { cell, motion, .. } => Some(motion.of(centre(cell))),
                Beyond::Patch(_) => None,
            };
            set(edge.cell, edge.side, other);
        }
        faces
    }
}

/// The part of `span` along `normal`, kept away from zero beyond a skew of 89.4 degrees. Where it is more than twice the
/// true part, the explicit diffusion outweighs the implicit one.
#[inline]
fn normal_distance(span: Xy, normal: Xy) -> f64 {
    let distance = dot(span, normal);
    if 1e4 * distance * distance.abs() > dot(span, span) { distance } else { 0.01 * length(span) }
}

impl Grid {
    pub fn new(layout: &Layout, points: &[Xy], geometry: Geometry) -> Self {
        let shape = layout.shape.clone();
        let zeros = || vec![0.0; shape.places()];
        let (mut centres, mut volume, mut inverse_radius) = ([zeros(), zeros()], zeros(), zeros());
        for cell in layout.cells() {
            let quad = layout.corners[cell].map(|point| points[point as usize]);
            let centre @ [x, y] = plane::middle(quad);
            (centres[0][cell], centres[1][cell]) = (x, y);
            volume[cell] = signed_area(quad) * depth(geometry, centre);
            if geometry == Geometry::Axisymmetric {
                inverse_radius[cell] = 1.0 / y;
            }
        }
        let faces_across = |axis| Faces::new(layout, points, geometry, &centres, axis);
        let mut faces: [Faces; 2] = parallel::join(|| faces_across(0), || faces_across(1)).into();
        even_out(layout, faces.each_mut().map(|faces| &mut faces.weight));

        let (mut boundary, mut links) = (vec![], vec![]);
        for edge in &layout.edges {
            match edge.beyond {
                Beyond::Patch(patch) => boundary.push(boundary_face(layout, points, geometry, &centres, edge, patch)),
                Beyond::Link { cell, side, motion } => {
                    let (own, beyond) = ((edge.cell, edge.side.axis()), (cell, side.axis()));
                    let [(low, low_axis), (high, high_axis)] =
                        if edge.side.is_far() { [own, beyond] } else { [beyond, own] };
                    let seam = motion.turns().then_some(Seam { beyond: cell, rotation: motion.rotation });
                    let outward = subtract(motion.of(at(&centres, cell)), at(&centres, edge.cell));
                    links.push(Link {
                        span: scale(outward, if edge.side.is_far() { 1.0 } else { -1.0 }),
                        axis: edge.side.axis(),
                        face: shape.face(edge.cell, edge.side),
                        low,
                        high,
                        axes: [low_axis, high_axis],
                        seam,
                    });
                }
            }
        }
        boundary.order_by_key(|face| (face.axis, face.face));
        links.order_by_key(|link| (link.axis, link.face));
        let strips = Strip::divide(&shape, &boundary, &links);
        let (mut dual, cell_count) = ([(); 2].map(|()| [zeros(), zeros()]), layout.cells().count());
        let grid = Self {
            geometry,
            shape,
            cell_count,
            centres,
            volume,
            inverse_radius,
            dual: Default::default(),
            faces,
            boundary,
            links,
            periods: layout.periods(),
            strips,
        };
        grid.for_strips(dual.parts(), |strip, [[ix, iy], [jx, jy]]| {
            let sheet = layout.shape.sheets()[strip.sheet];
            for cell in (0..strip.len).filter(|cell| layout.holds_cell(strip.start + cell)) {
                [[ix[cell], iy[cell]], [jx[cell], jy[cell]]] =
                    grid.dual_basis(layout, points, sheet, strip.start + cell);
            }
        });
        let mut grid = Self { dual, ..grid };
        let awkward = parallel::map(&grid.strips, |strip| (grid.skewed_cells(strip), grid.rings(strip)));
        grid.strips.iter_mut().zip(awkward).for_each(|(strip, own)| (strip.skewed, strip.rings) = own);
        grid
    }

    /// Round a ring of cells that are not thin it is convection that couples, and an exact solve would let a wake swing.
    fn rings(&self, strip: &Strip) -> Vec<[usize; 2]> {
        const THIN: f64 = 4.0;
        let fineness = |axis: usize, cell| length(at(&self.dual[axis], cell));
        let ring = |link: &Link| {
            let [lower, upper] = [strip.local(link.high)?, strip.local(link.low)?];
            let is_upwards = link.face == link.low + 1 && link.axes == [1, 1] && link.seam.is_none();
            let is_closed = lower < upper && lower / strip.stride == upper / strip.stride;
            (is_upwards && is_closed && fineness(1, link.high) > THIN * fineness(0, link.high))
                .then_some([lower, upper])
        };
        let across_rows = &self.links[self.links.partition_point(|link| link.axis == 0)..];
        across_rows[strip.range_in(across_rows, |link| link.face)].iter().filter_map(ring).collect()
    }

    fn skewed_cells(&self, strip: &Strip) -> Vec<(usize, f64)> {
        let [[ix, iy], [jx, jy]] = self.dual_of(strip);
        let with_skew = |cell: usize| {
            let (i, j) = ([ix[cell], iy[cell]], [jx[cell], jy[cell]]);
            let (product, squares) = (dot(i, j).powi(2), dot(i, i) * dot(j, j));
            (product > 0.5 * squares).then(|| (cell, product / squares))
        };
        (0..strip.len).filter_map(with_skew).collect()
    }

    #[inline(always)]
    pub fn dual_of(&self, strip: &Strip) -> [[&[f64]; 2]; 2] {
        self.dual.each_ref().map(|vector| vector.each_ref().map(|part| strip.of(part)))
    }

    #[inline(always)]
    pub fn centre(&self, cell: usize) -> Xy {
        at(&self.centres, cell)
    }

    /// The link at this place in the face arrays, if there is one.
    pub fn link(&self, axis: usize, face: usize) -> Option<&Link> {
        self.links.binary_search_by_key(&(axis, face), |link| (link.axis, link.face)).ok().map(|at| &self.links[at])
    }

    /// An interior face with its two cells, whether or not they lie side by side.
    pub fn between_cells(&self, axis: usize, face: usize) -> Link {
        self.link(axis, face).copied().unwrap_or_else(|| {
            let (low, high) = (face - self.shape.sheet_of(face).step(axis), face);
            Link {
                axis,
                face,
                low,
                high,
                axes: [axis; 2],
                span: subtract(self.centre(high), self.centre(low)),
                seam: None,
            }
        })
    }

    /// The velocity of a cell that has this flux out of each side: the mean flux across an axis is V dual.u.
    pub fn velocity_in(&self, cell: usize, outflow: impl Fn(Side) -> f64) -> Xy {
        let [i, j] = [0, 1].map(|axis| 0.5 * (outflow(Side::across(axis, true)) - outflow(Side::across(axis, false))));
        let [[ix, iy], [jx, jy]] = self.dual.each_ref().map(|dual| at(dual, cell));
        [i * jy - j * iy, j * ix - i * jx].map(|part| part / (self.volume[cell] * (ix * jy - iy * jx)))
    }

    pub fn zeros(&self) -> Vec<f64> {
        vec![0.0; self.shape.places()]
    }

    #[inline(always)]
    pub fn holds_fluid(&self, place: usize) -> bool {
        self.volume[place] > 0.0
    }

    pub fn cells(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.volume.len()).filter(|&place| self.holds_fluid(place))
    }

    /// The boundary faces that a strip holds across `axis`, with their numbers.
    #[inline(always)]
    pub fn boundary_of(&self, strip: &Strip, axis: usize) -> impl Iterator<Item = (usize, &BoundaryFace)> {
        strip.boundary[axis].clone().zip(&self.boundary[strip.boundary[axis].clone()])
    }

    /// The boundary faces of the cells of a strip: the number of each, and of its cell in the strip.
    #[inline(always)]
    pub fn boundary_cells<'a>(&'a self, strip: &'a Strip) -> impl Iterator<Item = (usize, &'a BoundaryFace, usize)> {
        let faces = self.boundary_of(strip, 0).chain(self.boundary_of(strip, 1));
        faces.filter_map(|(number, face)| Some((number, face, strip.local(face.cell)?)))
    }

    /// The number of the boundary face at this place in the face arrays, if there is one.
    pub fn boundary_number(&self, axis: usize, face: usize) -> Option<usize> {
        self.boundary.binary_search_by_key(&(axis, face), |other| (other.axis, other.face)).ok()
    }

    /// The axis and the place in the face arrays of a side of a cell, and 1 if it points outwards.
    pub fn face_of(&self, cell: usize, side: Side) -> (usize, usize, f64) {
        (side.axis(), self.shape.face(cell, side), if side.is_far() { 1.0 } else { -1.0 })
    }
}

fn boundary_face(
    layout: &Layout,
    points: &[Xy],
    geometry: Geometry,
    centres: &Vectors,
    &Edge { cell, side, .. }: &Edge,
    patch: usize,
) -> BoundaryFace {
    let ends = layout.ends(points, cell, side);
    let (centre, normal, size) = side_geometry(ends);
    let (offset, tangent) = (subtract(centre, at(centres, cell)), [-normal[1], normal[0]]);
    let distance = normal_distance(offset, normal);
    let neighbour = |side| layout.next_to(cell, side);

    let behind = neighbour(side.reverse()).map_or((cell, 0.0), |behind| {
        (behind, (distance / normal_distance(subtract(at(centres, cell), at(centres, behind)), normal)).min(1.0))
    });
    let [before, after] = [false, true].map(|high| neighbour(Side::across(1 - side.axis(), high)).unwrap_or(cell));
    let reach = dot(subtract(at(centres, after), at(centres, before)), tangent);
    let slide = if reach == 0.0 { 0.0 } else { (dot(offset, tangent) / reach).clamp(-1.0, 1.0) };
    BoundaryFace {
        patch,
        axis: side.axis(),
        face: layout.shape.face(cell, side),
        cell,
        outward: if side.is_far() { 1.0 } else { -1.0 },
        ends,
        centre,
        normal,
        area: size * depth(geometry, centre),
        distance,
        behind,
        along: ([before, after], slide),
    }
}

impl Grid {
    /// Inverts the two vectors between the points at which a cell's face values are known.
    ///
    /// Such a point lies where the line between two centres crosses the face. Where thin cells turn a
    /// corner that is far beyond the face's end, and the steep gradient across them would leak into the
    /// one along them. The fields follow the cells there, so the point is kept on the face.
    fn dual_basis(&self, layout: &Layout, points: &[Xy], sheet: Sheet, cell: usize) -> [Xy; 2] {
        let known_at = |side: Side| {
            let (faces, face, [first, second]) =
                (&self.faces[side.axis()], sheet.face(cell, side), layout.ends(points, cell, side));
            let (middle, along, weight) = (scale(add(first, second), 0.5), subtract(second, first), faces.weight[face]);
            // On a boundary the cell has all the weight.
            if weight == 0.0 || weight == 1.0 {
                return middle;
            }
            let span = match layout.holds_cell(sheet.neighbour(cell, side)) {
                true => subtract(self.centre(face), self.centre(face - sheet.step(side.axis()))),
                false => self.link(side.axis(), face).expect("the face is no boundary").span,
            };
            let offset = subtract(scale(span, weight), at(&faces.from_low, face));
            let beyond = dot(offset, along) / dot(along, along);
            add(add(middle, offset), scale(along, beyond.clamp(-0.5, 0.5) - beyond))
        };
        let along_i = subtract(known_at(Side::East), known_at(Side::West));
        let along_j = subtract(known_at(Side::North), known_at(Side::South));
        let inverse = 1.0 / cross(along_i, along_j);
        [scale([along_j[1], -along_j[0]], inverse), scale([-along_i[1], along_i[0]], inverse)]
    }
}
