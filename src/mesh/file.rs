//! A mesh from a file, in whichever format that is.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::foreign::{self, Format};
use super::unstructured::{self, Elements, gmsh, poly_mesh, su2, vtk};
use super::{NamedSide, NodeBlock, plot3d};
use rans2d_input::scanner::RawFile;
use rans2d_input::{InputError, Result, text};

/// What is read first, to tell the format by.
const START_BYTES: u64 = 1024;
const EXTENSIONS: [&str; 12] = ["msh", "su2", "vtk", "vtu", "vts", "vtp", "xyz", "x", "p2d", "p3d", "p2dfmt", "p3dfmt"];

#[derive(Clone, Debug, Default)]
pub struct MeshFile {
    pub blocks: Vec<NodeBlock>,
    /// The boundaries that the file itself names.
    pub sides: Vec<NamedSide>,
    /// The zone of each block; it may be empty.
    pub zones: Vec<Option<String>>,
    /// The names of all groups of cells, whether they are zones or not.
    pub groups: Vec<String>,
    /// Names of lines inside the mesh, or of boundaries that have a second name.
    pub unused_names: Vec<String>,
    pub is_wedge: bool,
    /// Whether the blocks were found by us, and not given by the file.
    pub is_unstructured: bool,
    /// The files that were read, if the mesh is a folder.
    pub parts: Vec<PathBuf>,
}

impl MeshFile {
    /// Whether the path, by its name or its first bytes, is that of a mesh in any format and not of a case.
    pub fn is_likely(path: &Path) -> bool {
        let (extension, start) = (foreign::extension(path), start_of(path));
        let is_known = parser(&start).is_some() || Format::of(path, &start).is_some();
        path.is_dir() || EXTENSIONS.contains(&extension.as_str()) || is_known && extension != "toml"
    }

    /// A name that `is_wanted` goes before any other on the same edge, and may lie inside the mesh, as a thin wall.
    /// A group of cells counts only if it `is_zone`.
    pub fn read(path: &Path, is_wanted: &dyn Fn(&str) -> bool, is_zone: &dyn Fn(&str) -> bool) -> Result<Self> {
        let name = path.display().to_string();
        if let Some((mut elements, parts)) = Self::elements(path)? {
            let groups = elements.choose_zones(is_zone);
            return Ok(Self { parts, groups, ..Self::of_elements(&name, &elements, is_wanted)? });
        }
        let plot3d::Grid { blocks, is_wedge } =
            plot3d::read(path).map_err(|error| other_format(path, &start_of(path)).unwrap_or(error))?;
        Ok(Self { blocks, is_wedge, ..Self::default() })
    }

    /// Those of a mesh that lists its cells, with its [`Self::parts`]; none for a file of any other kind.
    pub fn elements(path: &Path) -> Result<Option<(Elements, Vec<PathBuf>)>> {
        if path.is_dir() {
            let mut mesh = poly_mesh::read(path)?;
            let files = std::mem::take(&mut mesh.files);
            return Ok(Some((mesh.into_elements(), files)));
        }
        let start = start_of(path);
        text::check_is_no_stand_in(&path.display().to_string(), &start)?;
        parser(&start).map(|parse| Ok((parse(&RawFile::read(path)?)?, Vec::new()))).transpose()
    }

    /// Whether the path is that of a DXF or an SVG drawing.
    pub fn is_drawing(path: &Path) -> bool {
        Format::of(path, &start_of(path)).is_some_and(Format::is_drawing)
    }

    pub fn of_elements(name: &str, elements: &Elements, is_wanted: &dyn Fn(&str) -> bool) -> Result<Self> {
        let flattened = elements.flatten(name)?;
        let quads = &flattened.quads;
        let (blocks, sides, zones) = unstructured::find_blocks(name, quads, is_wanted)?;
        let mut unused: BTreeSet<&String> =
            quads.named_edges.iter().map(|&(_, name)| &quads.names[name as usize]).collect();
        sides.iter().for_each(|side| _ = unused.remove(&side.name));
        let unused_names = unused.into_iter().cloned().collect();
        Ok(Self {
            blocks,
            sides,
            zones,
            unused_names,
            is_wedge: flattened.section.is_wedge(),
            is_unstructured: true,
            ..Self::default()
        })
    }
}

/// Empty for a pipe, which cannot be read twice, and for a file that cannot be read: the PLOT3D reader says why.
fn start_of(path: &Path) -> Vec<u8> {
    RawFile::start_of(path, START_BYTES).map_or(Vec::new(), |start| start.bytes().trim_ascii_start().into())
}

/// That of the format which a file starts like; PLOT3D has no mark.
fn parser(start: &[u8]) -> Option<fn(&RawFile) -> Result<Elements>> {
    let has_element = |name: &&str| String::from_utf8_lossy(start).to_lowercase().contains(&format!("<{name}"));
    match start {
        [b'$', b'A'..=b'Z', ..] => Some(gmsh::parse),
        [b'<', ..] if !["svg", "xdmf"].iter().any(has_element) => Some(vtk::parse),
        _ if su2::is_start(start) => Some(su2::parse),
        _ => start.to_ascii_lowercase().starts_with(b"# vtk datafile").then_some(vtk::parse),
    }
}

/// The error for a file that is no PLOT3D grid, if it is plain what it is instead.
fn other_format(path: &Path, start: &[u8]) -> Option<InputError> {
    if path.metadata().is_ok_and(|file| file.is_file() && file.len() == 0) {
        return Some(InputError::new(format!("`{}` is empty", path.display())).help("write the mesh again"));
    }
    Format::of(path, start).filter(|_| !start.is_empty()).map(|format| format.refusal(path))
}
