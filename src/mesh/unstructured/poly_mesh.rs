//! OpenFOAM's `polyMesh` folder. In a mesh that is one cell thick, the faces on the boundary tell all.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::elements::Elements;
use crate::section::Xyz;
use rans2d_base::order::Order;
use rans2d_input::foam::{self, Entry, Lexer};
use rans2d_input::scanner::RawFile;
use rans2d_input::{InputError, Result};

pub struct PolyMesh {
    pub points: Vec<Xyz>,
    /// The dictionary of each patch.
    pub boundary: Entry,
    /// The faces of each.
    pub patches: Vec<Vec<Face>>,
    /// The name and the cells of each cell zone.
    pub zones: Vec<(String, Vec<u32>)>,
    /// Those that were read.
    pub files: Vec<PathBuf>,
}

pub struct Face {
    pub nodes: Vec<u32>,
    /// 0 if the mesh does not say.
    pub cell: u32,
}

/// The name, the type and the faces of a patch.
type Patch<'a> = (&'a str, &'a str, &'a [Face]);

/// `folder` is the `polyMesh`, or the case that holds it.
pub fn read(folder: &Path) -> Result<PolyMesh> {
    let inside = ["constant/polyMesh", "polyMesh"].map(|inner| folder.join(inner));
    let folder = inside.iter().find(|inner| inner.is_dir()).map_or(folder, PathBuf::as_path);
    let find = |name| {
        foam::find(folder, name).ok_or_else(|| {
            InputError::new(format!("`{}` holds no OpenFOAM mesh: there is no file `{name}`", folder.display())).help(
                "make the mesh first, as with `blockMesh`; put a decomposed one together with `reconstructParMesh`",
            )
        })
    };
    let mut files = vec![find("points")?, find("faces")?, find("boundary")?];
    let points = read_points(&files[0])?;
    let (starts, corners) = read_faces(&files[1], points.len())?;
    let boundary = foam::read_named_list(&files[2])?;
    let (mut owners, mut zones) = (Vec::new(), Vec::new());
    if let Ok(path) = find("owner") {
        owners = foam::open_list(&RawFile::read(&path)?)?.1.list(Lexer::label)?;
        files.push(path);
        if let Ok(path) = find("cellZones") {
            zones = foam::read_named_list(&path)?.entries().iter().map(read_zone).collect::<Result<_>>()?;
            files.push(path);
        }
    }

    let (mut patches, mut ranges) = (Vec::new(), Vec::new());
    for entry in boundary.entries() {
        let (first, count) = (entry.require("startFace")?.count()?, entry.require("nFaces")?.count()?);
        let starts = starts.get(first..=first + count).ok_or_else(|| misfit(entry))?;
        let face = |(face, ends): (usize, &[u32])| Face {
            nodes: corners[ends[0] as usize..ends[1] as usize].into(),
            cell: owners.get(face).copied().unwrap_or(0),
        };
        patches.push((first..).zip(starts.windows(2)).map(face).collect());
        ranges.push((first, first + count, entry));
    }
    // The patches may be listed in any order, but must cover the last faces once.
    ranges.order_by_key(|range| (range.0, range.1));
    let ends = ranges.iter().skip(1).map(|range| range.0).chain([starts.len() - 1]);
    match ranges.iter().zip(ends).find(|(range, next)| range.1 != *next) {
        Some((range, _)) => Err(misfit(range.2)),
        None if ranges.is_empty() => Err(misfit(&boundary)),
        None => Ok(PolyMesh { points, patches, zones, files, boundary }),
    }
}

fn read_zone(zone: &Entry) -> Result<(String, Vec<u32>)> {
    Ok((zone.key().into(), zone.require("cellLabels")?.labels()?))
}

impl PolyMesh {
    pub fn into_elements(self) -> Elements {
        let kind = |entry| Entry::read(entry, "type", Entry::word).ok().flatten().unwrap_or_default();
        let patches = self.boundary.entries().iter().zip(&self.patches);
        let patches: Vec<Patch> = patches.map(|(entry, faces)| (entry.key(), kind(entry), &faces[..])).collect();
        elements(self.points, &patches, &self.zones)
    }
}

pub fn elements(points: Vec<Xyz>, patches: &[Patch], zones: &[(String, Vec<u32>)]) -> Elements {
    let mut elements = Elements::default();
    (elements.normal, elements.points) = (normal(patches, &points), points);
    let zones: Vec<(u32, HashSet<u32>)> =
        zones.iter().map(|(name, cells)| (elements.name(name), cells.iter().copied().collect())).collect();
    for &(name, _, faces) in patches {
        let name = elements.name(name);
        for face in faces {
            elements.add_face_of_solid(&face.nodes);
            for (zone, _) in zones.iter().filter(|zone| zone.1.contains(&face.cell)) {
                elements.add_face_of_group(&face.nodes, *zone);
            }
            elements.add(2, &face.nodes, Some(name));
        }
    }
    elements
}

fn misfit(patch: &Entry) -> InputError {
    patch.error(
        format!("`{}` does not fit the list of faces", patch.key()),
        "the files are of different meshes: make it again",
    )
}

/// A file that holds one list of vectors.
pub fn read_points(path: &Path) -> Result<Vec<Xyz>> {
    let file = RawFile::read(path)?;
    foam::open_list(&file)?.1.list(|lexer| lexer.tuple(3).map(|point| [point[0], point[1], point[2]]))
}

/// Where each face starts among the corners, with the end of the last; and the corners.
fn read_faces(path: &Path, points: usize) -> Result<(Vec<u32>, Vec<u32>)> {
    let file = RawFile::read(path)?;
    let (class, mut lexer) = foam::open_list(&file)?;
    let (mut starts, mut corners) = (vec![0], Vec::new());
    if class == "faceCompactList" {
        (starts, corners) = (lexer.list(Lexer::label)?, lexer.list(Lexer::label)?);
    } else {
        lexer.list(|lexer| {
            corners.extend(lexer.list(Lexer::label)?);
            starts.push(corners.len() as u32);
            Ok(())
        })?;
    }
    if !starts.is_sorted()
        || starts.last() != Some(&(corners.len() as u32))
        || corners.iter().any(|&node| node as usize >= points)
    {
        return Err(InputError::new(format!(
            "the faces in `{}` do not fit the {points} points of the mesh",
            file.name()
        ))
        .help("the files are damaged, or of different meshes: make it again"));
    }
    Ok((starts, corners))
}

/// The coordinate that is most nearly normal to the largest `empty` or `wedge` patch.
fn normal(patches: &[Patch], points: &[Xyz]) -> Option<usize> {
    let is_span = |patch: &&Patch| ["empty", "wedge"].contains(&patch.1);
    let face = &patches.iter().filter(is_span).max_by_key(|patch| patch.2.len())?.2.first()?.nodes;
    let [a, b, c] = [*face.first()?, *face.get(1)?, *face.get(2)?].map(|node| points[node as usize]);
    let projected_area = |axis: usize| {
        let [p, q] = [(axis + 1) % 3, (axis + 2) % 3];
        ((b[p] - a[p]) * (c[q] - a[q]) - (b[q] - a[q]) * (c[p] - a[p])).abs()
    };
    (0..3).max_by(|&a, &b| projected_area(a).total_cmp(&projected_area(b)))
}
