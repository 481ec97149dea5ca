//! Files that are taken for meshes, in formats that are not read: what each is, and the way out.

use std::path::Path;

use rans2d_input::InputError;

const BY_MESHIO: &str = "convert it with `meshio convert FILE mesh.vtu`, or export it for Gmsh or as PLOT3D";
const BY_GMSH: &str = "open it in Gmsh, and save it as a .msh file";
const TO_MESH: &str = "save its plane section as DXF or SVG, and give that as the `file` of a [[mesh.outline]]";
const AS_OUTLINE: &str = "give it as the `file` of a [[mesh.outline]]";

pub struct Format {
    name: &'static str,
    extensions: &'static [&'static str],
    /// In lower case. A file that starts with one of them is of this format, whatever its name.
    signatures: &'static [&'static str],
    remedy: &'static str,
}

const fn format(
    name: &'static str,
    extensions: &'static [&'static str],
    signatures: &'static [&'static str],
    remedy: &'static str,
) -> Format {
    Format { name, extensions, signatures, remedy }
}

const FORMATS: &[Format] = &[
    format("a Gmsh script", &["geo"], &[], "mesh it with `gmsh -2`, and give the .msh file"),
    format("a Fluent mesh", &["cas"], &["("], "convert it with `fluentMeshToFoam`, and give the polyMesh folder"),
    format("a Gambit neutral file", &["neu"], &["control info"], "convert it with `gambitToFoam`"),
    format("one of OpenFOAM's files", &["foam"], &["foamfile"], "give the folder `constant/polyMesh`"),
    format("an Abaqus input file", &["inp"], &["*heading", "*node"], BY_MESHIO),
    format("a Nastran deck", &["bdf", "nas"], &[], BY_MESHIO),
    format("a Medit mesh", &["mesh", "meshb"], &["meshversionformatted"], BY_MESHIO),
    format("an Exodus mesh", &["exo", "ex2"], &[], BY_MESHIO),
    format("an XDMF file", &["xdmf", "xmf"], &[], BY_MESHIO),
    format("a Tecplot file", &["plt", "tec", "szplt"], &["#!tdv", "#!szplt", "variables"], BY_MESHIO),
    format("a CGNS file", &["cgns"], &[], BY_GMSH),
    format("a MED file", &["med"], &[], BY_GMSH),
    format("an I-DEAS universal file", &["unv"], &[], BY_GMSH),
    format("a DXF drawing", &["dxf"], &["0 section", "autocad binary dxf"], AS_OUTLINE),
    format("a DWG drawing", &["dwg"], &["ac10"], TO_MESH),
    format("an SVG drawing", &["svg"], &["<svg"], AS_OUTLINE),
    format("a STEP model", &["step", "stp"], &["iso-10303"], TO_MESH),
    format("an IGES model", &["iges", "igs"], &[], TO_MESH),
    format("an STL surface", &["stl"], &["solid "], TO_MESH),
    format("an OBJ or PLY surface", &["obj", "ply"], &["ply format"], TO_MESH),
    format("an archive", &["zip", "tar", "tgz", "7z", "xz", "bz2"], &["pk\u{3}\u{4}"], "unpack it, and give the mesh"),
];

/// In lower case, and without that of gzip.
pub fn extension(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    name.trim_end_matches(".gz").rsplit_once('.').unwrap_or_default().1.into()
}

impl Format {
    /// By the `start` of the file, or else by its name.
    pub fn of(path: &Path, start: &[u8]) -> Option<&'static Self> {
        let text = String::from_utf8_lossy(start).to_lowercase();
        // Only comments come before OpenFOAM's header.
        let text = text.find("foamfile").map_or(&*text, |header| &text[header..]);
        let start = text.split_whitespace().collect::<Vec<_>>().join(" ");
        let by_content = FORMATS.iter().find(|format| format.signatures.iter().any(|sign| start.starts_with(sign)));
        by_content.or_else(|| FORMATS.iter().find(|format| format.extensions.contains(&&*extension(path))))
    }

    pub fn is_drawing(&self) -> bool {
        self.remedy == AS_OUTLINE
    }

    pub fn refusal(&self, path: &Path) -> InputError {
        let fault = if self.is_drawing() { "and no mesh" } else { "which rans2d does not read" };
        InputError::new(format!("`{}` is {}, {fault}", path.display(), self.name)).help(self.remedy)
    }
}
