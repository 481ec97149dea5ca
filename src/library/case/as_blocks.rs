//! A case of an outline, written again with `[[mesh.block]]` for those who go on by hand.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use super::Case;
use rans2d_input::{InputError, Result};
use rans2d_mesh::{Block, Curve, EdgeFace, Mesh, Side, Xy, plane};

const OUTLINE_KEYS: [&str; 7] = ["outline", "cells", "y_plus", "wall_cell", "far_field", "drawn_at", "scale"];
/// About so many points stand for a side between two blocks.
const INNER_POINTS: usize = 12;

/// One direction of a part of a block, which is one band wide.
#[derive(Clone, Copy)]
struct Span {
    first: usize,
    cells: usize,
    band: usize,
    is_backwards: bool,
}

struct Writer<'a> {
    mesh: &'a Mesh,
    /// The boundary of each face that has one, by its ends.
    names: BTreeMap<[u32; 2], &'a str>,
    /// The ends of each face on which a zone ends.
    zone_borders: BTreeSet<[u32; 2]>,
    /// The shares of its width that the end cells of each band take. All its blocks have them, and so their nodes match.
    end_cells: BTreeMap<usize, [f64; 2]>,
    text: String,
}

impl Case {
    /// The blocks have the same sides and counts, but are filled as drawn blocks are.
    #[doc(hidden)]
    pub fn as_blocks(&self) -> Result<String> {
        let Some(outlined) = self.outlined.as_ref().filter(|own| own.design.cells() == self.blocks()) else {
            let cause = "only the mesh of an outline can be written as blocks, and only as it is before refining";
            return Err(InputError::new(cause).help("leave out --blocks, or the refinement"));
        };
        let mut document = self.document()?;
        document.retain(&["mesh"], &|node| !OUTLINE_KEYS.contains(&&*node.key));
        let mesh = &*self.problem.mesh;
        // The surface of a solid is found again from its zone.
        let drawn = mesh.patches.iter().filter(|patch| outlined.design.has_side(&patch.name));
        let faces = drawn.flat_map(|patch| patch.faces.iter().map(|face| (face.ends, &*patch.name)));
        let names = faces.flat_map(|([a, b], name)| [([a, b], name), ([b, a], name)]).collect();
        let ends = |face: EdgeFace| {
            let block = &mesh.blocks[face.block];
            let [a, b] = [0, 1].map(|end| block.node(face.side.node(block.cells, face.index + end)));
            [[a, b], [b, a]]
        };
        let zone_borders = (0..mesh.zones.len()).flat_map(|zone| mesh.zone_border(zone)).flat_map(ends).collect();
        let mut writer = Writer { mesh, names, zone_borders, end_cells: BTreeMap::new(), text: document.to_string() };
        for (block, bands) in mesh.blocks.iter().zip(outlined.design.bands()) {
            let [along_i, along_j] = bands.map(|bands| {
                let span = |first: &mut usize, (band, cells, is_backwards)| {
                    Some(Span { first: std::mem::replace(first, *first + cells), cells, band, is_backwards })
                };
                bands.into_iter().scan(0, span).collect::<Vec<_>>()
            });
            along_j
                .iter()
                .flat_map(|&j| along_i.iter().map(move |&i| [i, j]))
                .for_each(|spans| writer.add(block, spans));
        }
        Ok(writer.text)
    }
}

impl Writer<'_> {
    fn add(&mut self, block: &Block, spans: [Span; 2]) {
        let cells = spans.map(|span| span.cells);
        let nodes = Side::ALL.map(|side| {
            let node =
                |index| block.node([0, 1].map(|direction| spans[direction].first + side.node(cells, index)[direction]));
            (0..=cells[side.direction()]).map(node).collect::<Vec<u32>>()
        });
        let points =
            nodes.each_ref().map(|side| side.iter().map(|&node| self.mesh.points[node as usize]).collect::<Vec<Xy>>());
        let corners = [points[0][0], points[1][0], points[2][cells[0]], points[2][0]];
        _ = writeln!(self.text, "\n[[mesh.block]]\ncorners = {corners:?}\ncells = {cells:?}");
        if let Some(zone) = block.zone {
            _ = writeln!(self.text, "zone = {}", toml::Value::from(&*self.mesh.zones[zone]));
        }
        for (side, (nodes, points)) in Side::ALL.into_iter().zip(nodes.iter().zip(&points)) {
            let name = self.names.get(&[nodes[0], nodes[1]]).copied();
            let kept = kept_points(points, name.is_some() || self.zone_borders.contains(&[nodes[0], nodes[1]]));
            if let Some(name) = name {
                _ = writeln!(self.text, "{} = {}", side.name(), toml::Value::from(name));
            }
            if kept.len() > 2 {
                _ = writeln!(self.text, "curves.{}.points = {:?}", side.name(), &kept[1..kept.len() - 1]);
            }
            if !side.is_far() {
                self.add_spacing(
                    ["i", "j"][side.direction()],
                    spans[side.direction()],
                    points,
                    Curve::spline(kept).length(),
                );
            }
        }
    }

    fn add_spacing(&mut self, key: &str, span: Span, points: &[Xy], length: f64) {
        let turned = |[first, last]: [f64; 2]| if span.is_backwards { [last, first] } else { [first, last] };
        let own = [0, span.cells - 1].map(|cell| plane::distance(points[cell], points[cell + 1]) / length);
        let [first, last] = turned(*self.end_cells.entry(span.band).or_insert(turned(own))).map(|share| share * length);
        if span.cells > 2 {
            _ = writeln!(self.text, "spacing_{key} = {{ first = {first:.7e}, last = {last:.7e} }}");
        }
    }
}

/// The ends of a straight side; all points of a boundary or a zone's border; or else some, the same from either end.
fn kept_points(points: &[Xy], is_boundary: bool) -> Vec<Xy> {
    let (last, chord) = (points.len() - 1, plane::subtract(points[points.len() - 1], points[0]));
    let is_straight = points
        .iter()
        .all(|&point| plane::cross(chord, plane::subtract(point, points[0])).abs() < 1e-9 * plane::dot(chord, chord));
    let stride = if is_straight {
        last
    } else if is_boundary {
        1
    } else {
        last.div_ceil(INNER_POINTS)
    };
    (0..=last).filter(|&point| point.min(last - point) % stride == 0).map(|point| points[point]).collect()
}
