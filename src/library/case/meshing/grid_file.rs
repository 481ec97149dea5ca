//! `mesh.file`: a mesh, with its boundaries from the file itself, a neutral map file or `[[mesh.patch]]`.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use super::layout::{Layout, sides};
use super::refinement::Division;
use super::zones::ZoneTables;
use crate::case::item::Item;
use rans2d_input::{Result, choices};
use rans2d_mesh::resample::resample;
use rans2d_mesh::unstructured::Border;
use rans2d_mesh::{
    Geometry, Mesh, MeshError, MeshFile, NamedSide, NodeBlock, Side, Spacing, UnnamedRun, neutral_map, plane,
};

pub struct GridFile<'a> {
    file: Item<'a>,
    blocks: Vec<NodeBlock>,
    /// Each with the item that names it.
    sides: Vec<(NamedSide, Item<'a>)>,
    zones: Vec<Option<String>>,
    /// The names of its groups of cells.
    pub groups: Vec<String>,
    is_wedge: bool,
    is_unstructured: bool,
}

impl<'a> GridFile<'a> {
    pub fn read(mesh: Item<'a>, file: Item<'a>, is_defined: &dyn Fn(&str) -> bool, tables: ZoneTables) -> Result<Self> {
        let read = |path: &Path| match MeshFile::read(path, is_defined, &|name| tables.has(name)) {
            Err(error) if is_outline(path) => {
                let name = toml::Value::from(file.name()?);
                Err(error.help(format!(
                    "to mesh its outline anew, write under [mesh], in place of `file`: outline = [{{ file = {name} }}]"
                )))
            }
            outcome => outcome.map(Arc::new),
        };
        let content = file.file(|path| file.scope.kept.borrow_mut().content(path, || read(path)))?;
        let MeshFile { blocks, sides: own, zones, groups, unused_names, is_wedge, is_unstructured, parts } =
            MeshFile::clone(&content);
        file.scope.files.borrow_mut().extend(parts);
        if !unused_names.is_empty() {
            let names = choices(unused_names.iter().map(String::as_str));
            file.warn(format!("these names of the mesh count only if [boundary] defines them: {names}"));
        }
        if is_unstructured {
            mesh.forbid(&["map"], "unless the file is a PLOT3D grid")?;
        }
        let patches = mesh.elements("patch").into_iter().map(|patch| read_patch(patch, &blocks));
        let mut sides = patches.collect::<Result<Vec<_>>>()?;
        if let Some(map) = mesh.get("map") {
            let mapped = map.file(|path| neutral_map::parse(&map.scope.kept.borrow_mut().text(path)?, &blocks))?;
            let rest = uncovered(mapped, &sides, &blocks);
            sides.extend(rest.into_iter().map(|side| (side, map)));
        }
        let rest = uncovered(own, &sides, &blocks);
        sides.extend(rest.into_iter().map(|side| (side, file)));
        Ok(Self { file, blocks, sides, zones, groups, is_wedge, is_unstructured })
    }
}

fn read_patch<'a>(patch: Item<'a>, blocks: &[NodeBlock]) -> Result<(NamedSide, Item<'a>)> {
    let name = patch.require("name", "\"wall\"")?;
    let block = patch.require("block", "1")?.count_up_to(blocks.len())? - 1;
    let side = patch.require("side", "\"south\"")?.choice(&sides())?;
    let nodes = blocks[block].cells[side.direction()] + 1;
    let faces = patch.read("range", |range| match range.array("[1, 25]", |node| node.count_up_to(nodes))? {
        [first, last] if first == last => {
            Err(range.error("this range holds no face", "give the first and the last node"))
        }
        [first, last] => Ok(first.min(last) - 1..first.max(last) - 1),
    })?;
    Ok((NamedSide { name: name.name()?.into(), block, side, faces }, name))
}

/// The parts of `mapped` that no patch renames.
fn uncovered(mapped: Vec<NamedSide>, patches: &[(NamedSide, Item)], blocks: &[NodeBlock]) -> Vec<NamedSide> {
    let mut covered = BTreeMap::new();
    for (patch, _) in patches {
        let flags = covered
            .entry((patch.block, patch.side))
            .or_insert_with(|| vec![false; blocks[patch.block].cells[patch.side.direction()]]);
        let faces = patch.faces.clone().unwrap_or(0..flags.len());
        flags[faces].fill(true);
    }
    let mut rest = Vec::new();
    for side in mapped {
        let Some(flags) = covered.get(&(side.block, side.side)) else {
            rest.push(side);
            continue;
        };
        let faces = side.faces.clone().unwrap_or(0..flags.len());
        let mut start = faces.start;
        for run in flags[faces].chunk_by(|a, b| a == b) {
            if !run[0] {
                rest.push(NamedSide { faces: Some(start..start + run.len()), ..side.clone() });
            }
            start += run.len();
        }
    }
    rest
}

/// The block at these places, which count its own nodes; bilinear between them.
fn bilinear(block: &NodeBlock, [along_i, along_j]: &[Vec<f64>; 2]) -> NodeBlock {
    let blend = |place: f64, node: &dyn Fn(usize) -> _| match place.fract() {
        0.0 => node(place as usize),
        fraction => plane::between(node(place as usize), node(place as usize + 1), fraction),
    };
    NodeBlock::from_indices([along_i.len() - 1, along_j.len() - 1], |i, j| {
        blend(along_j[j], &|row| blend(along_i[i], &|column| block.node(column, row)))
    })
}

/// The places of the new nodes, counted in old ones.
fn places(division: Division) -> Vec<f64> {
    let fractions = division.fractions(Spacing::default(), 1.0).unwrap_or_default().into_iter();
    let places = fractions.map(|fraction| fraction * division.cells as f64);
    places.map(|place| if (place - place.round()).abs() < 1e-7 { place.round() } else { place }).collect()
}

impl GridFile<'_> {
    pub fn border(&self) -> Result<Border> {
        let (mesh, unnamed) = super::faults::with_unnamed_patches(
            Geometry::Planar,
            &self.blocks,
            self.sides.iter().map(|(side, _)| side.clone()).collect(),
        )
        .map_err(|error| super::faults::explain(&error, self, |_| None, 1.0))?;
        let named = mesh.patches.len() - unnamed.len();
        let edges = mesh.patches.iter().enumerate().flat_map(|(number, patch)| {
            patch.faces.iter().map(move |face| (face.ends, vec![(number < named).then(|| patch.name.clone())]))
        });
        Ok(Border { edges: edges.collect(), points: mesh.points, is_wedge: self.is_wedge })
    }

    /// The blocks at these `places`, where any is a new node and the curves through the old ones give a sound mesh.
    fn on_curves(&self, places: &[[Vec<f64>; 2]], new_sides: &[NamedSide]) -> Option<Vec<NodeBlock>> {
        places.as_flattened().iter().flatten().find(|place| place.fract() != 0.0)?;
        let sides: Vec<NamedSide> = self.sides.iter().map(|(side, _)| side.clone()).collect();
        let given = Mesh::assemble(Geometry::Planar, &self.blocks, &sides, &[]).ok()?;
        let blocks = given.blocks.iter().zip(places).map(|(block, places)| resample(block, &given.points, places));
        let blocks: Vec<NodeBlock> = blocks.collect();
        if let Err(error) = Mesh::assemble(Geometry::Planar, &blocks, new_sides, &[]) {
            self.file.warn(format!("refining leaves curved walls faceted, because on smooth curves {error}"));
            return None;
        }
        Some(blocks)
    }
}

impl Layout for GridFile<'_> {
    fn cells(&self) -> Vec<[usize; 2]> {
        self.blocks.iter().map(|block| block.cells).collect()
    }

    fn divide(&self, divisions: &[[Division; 2]]) -> Result<(Vec<NodeBlock>, Vec<NamedSide>)> {
        let places: Vec<[Vec<f64>; 2]> = divisions.iter().map(|divisions| divisions.map(places)).collect();
        let renumber = |(side, item): &(NamedSide, Item)| {
            let node = |old: usize| {
                places[side.block][side.side.direction()]
                    .binary_search_by(|place| place.total_cmp(&(old as f64)))
                    .map_err(|_| {
                        let cause = format!(
                            "`{}` ends at node {} of block {}, which this refinement drops",
                            side.name,
                            old + 1,
                            side.block + 1
                        );
                        item.error(
                            cause,
                            "refine by a whole number, or by 0.5 where the ends of the boundaries are odd nodes",
                        )
                    })
            };
            let faces = side.faces.as_ref().map(|faces| Ok(node(faces.start)?..node(faces.end)?)).transpose()?;
            Ok(NamedSide { faces, ..side.clone() })
        };
        let sides: Vec<NamedSide> = self.sides.iter().map(renumber).collect::<Result<_>>()?;
        let straight = || self.blocks.iter().zip(&places).map(|(block, places)| bilinear(block, places)).collect();
        Ok((self.on_curves(&places, &sides).unwrap_or_else(straight), sides))
    }

    fn names(&self) -> Vec<(&str, Item<'_>)> {
        self.sides.iter().map(|(side, item)| (side.name.as_str(), *item)).collect()
    }

    fn zones(&self) -> Vec<Option<&str>> {
        self.zones.iter().map(Option::as_deref).collect()
    }

    fn item(&self, block: usize, side: Option<Side>) -> Item<'_> {
        self.sides
            .iter()
            .rfind(|(named, _)| (named.block, Some(named.side)) == (block, side))
            .map_or(self.file, |found| found.1)
    }

    fn how_to_name(&self, run: &UnnamedRun) -> String {
        let (block, side, first, last) = (run.block + 1, run.side.name(), run.faces.start + 1, run.faces.end + 1);
        format!("add a [[mesh.patch]] with a `name`, block = {block}, side = \"{side}\" and range = [{first}, {last}]")
    }

    fn how_to_mend(&self, error: &MeshError) -> Option<&'static str> {
        match error {
            _ if !self.is_unstructured => None,
            MeshError::Unnamed(_) => Some("or name it in the file: in Gmsh, with a `Physical Curve`"),
            MeshError::Folded { .. } => Some("mend the cell there: none of its corners may point inwards"),
            MeshError::Mismatch { .. } => Some("the cells must meet node to node: mesh both sides from one curve"),
            _ => None,
        }
    }

    fn is_wedge(&self) -> bool {
        self.is_wedge
    }
}

/// Whether the file has an outline to take, though it is no mesh of blocks.
fn is_outline(path: &Path) -> bool {
    let has_border =
        || MeshFile::elements(path).ok().flatten().is_some_and(|found| found.0.border("", &|_| false).is_ok());
    MeshFile::is_drawing(path) || has_border()
}
