//! What the targets in `fuzz/` call. Each feeds one parser, and panics if it breaks a promise.

use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock};

use tempfile::TempDir;

use crate::{Case, Overrides};
use rans2d_input::foam::{self, Entry};
use rans2d_input::formula::Formula;
use rans2d_input::scanner::RawFile;
use rans2d_input::table::Table;
use rans2d_input::{Result, Source, text};
use rans2d_mesh::unstructured::{self, Elements};
use rans2d_mesh::{Geometry, Mesh, MeshFile, NamedSide, NodeBlock, Side};

/// For the readers that take a path.
static FOLDER: LazyLock<TempDir> = LazyLock::new(|| TempDir::new().unwrap());

fn file(name: &str, bytes: &[u8]) -> PathBuf {
    let path = FOLDER.path().join(name);
    std::fs::write(&path, bytes).unwrap();
    path
}

fn source(bytes: &[u8]) -> Option<Arc<Source>> {
    Some(Source::new("input", text::decode(bytes)?))
}

/// An error must be fit to print.
fn accepted<T>(result: Result<T>) -> Option<T> {
    result.inspect_err(|error| assert!(error.to_string().starts_with("error"))).ok()
}

fn walled(blocks: &[NodeBlock]) -> Option<Mesh> {
    let sides = (0..blocks.len()).flat_map(|block| Side::ALL.map(|side| NamedSide::whole("wall", block, side)));
    Mesh::assemble(Geometry::Planar, blocks, &sides.collect::<Vec<_>>(), &[]).ok()
}

fn square(cells: [usize; 2]) -> NodeBlock {
    NodeBlock::from_fn(cells, |s, t| [s, t])
}

pub fn formula(bytes: &[u8]) {
    let Ok(text) = str::from_utf8(bytes) else { return };
    match Formula::parse(text, &["x", "y"], &[("height".into(), 4.0)]) {
        Ok(formula) => {
            let (point, mut row) = (formula.evaluate(&[2.0, -0.5]), [0.0]);
            formula.evaluate_row(&[&[2.0], &[-0.5]], &mut row);
            assert!(point == row[0] || (point.is_nan() && row[0].is_nan()));
        }
        Err(error) => assert!(text.get(error.span).is_some()),
    }
}

pub fn table(bytes: &[u8]) {
    let Some(source) = source(bytes) else { return };
    for table in [None, Some(2)].into_iter().filter_map(|zone| accepted(Table::parse(&source, &["y", "u"], zone))) {
        accepted(table.column(&["y"]).and_then(|column| column.ok_or_else(|| table.missing("y"))));
        for numbers in (0..table.width().min(4)).filter_map(|column| accepted(table.numbers(column))) {
            assert!(!numbers.is_empty() && numbers.iter().all(|number| number.is_finite()));
        }
    }
}

/// Whatever is read goes on to be assembled, written and read again.
pub fn plot3d(bytes: &[u8]) {
    let Some(rans2d_mesh::plot3d::Grid { blocks, .. }) = accepted(rans2d_mesh::plot3d::parse("input", bytes)) else {
        return;
    };
    if let Some(mesh) = walled(&blocks) {
        assert_eq!(
            rans2d_mesh::plot3d::parse("output", rans2d_mesh::plot3d::write(&mesh).as_bytes()).unwrap().blocks,
            blocks
        );
    }
}

/// The blocks must hold every cell once.
fn unstructured(elements: Result<Elements>) {
    let Some(elements) = accepted(elements) else { return };
    for is_wanted in [false, true] {
        let Some(file) = accepted(MeshFile::of_elements("input", &elements, &|_| is_wanted)) else { continue };
        let cells: usize = file.blocks.iter().map(|block| block.cells[0] * block.cells[1]).sum();
        assert_eq!(cells, elements.flatten("input").unwrap().quads.cells.len());
        if file.blocks.iter().flat_map(|block| block.nodes.as_flattened()).all(|coordinate| coordinate.abs() <= 1e30) {
            _ = Mesh::assemble(Geometry::Planar, &file.blocks, &file.sides, &[]);
        }
    }
}

pub fn gmsh(bytes: &[u8]) {
    unstructured(unstructured::gmsh::parse(&RawFile::new("input", bytes.into())));
}

pub fn vtk(bytes: &[u8]) {
    unstructured(unstructured::vtk::parse(&RawFile::new("input", bytes.into())));
}

/// An OpenFOAM case with its mesh. Each file follows a line `==> NAME <==`, as `tail` prints them.
pub fn openfoam(bytes: &[u8]) {
    // These could name any file of the machine.
    if [&b".."[..], b"-dict"].iter().any(|word| bytes.windows(word.len()).any(|own| own == *word)) {
        return;
    }
    let case = TempDir::new().unwrap();
    let starts: Vec<usize> =
        (0..bytes.len()).filter(|&at| bytes[at..].starts_with(b"==> ")).chain([bytes.len()]).collect();
    for part in starts.windows(2).map(|ends| &bytes[ends[0] + 4..ends[1]]).take(32) {
        let length = part.iter().take_while(|byte| byte.is_ascii_alphanumeric() || b"/.".contains(byte)).count();
        let path = case.path().join(str::from_utf8(&part[..length]).unwrap().trim_start_matches('/'));
        _ = std::fs::create_dir_all(path.parent().unwrap());
        _ = std::fs::write(path, part.get(length + " <==\n".len()..).unwrap_or_default());
    }
    unstructured(unstructured::poly_mesh::read(case.path()).map(|mesh| mesh.into_elements()));
    import(case.path());
}

fn import(case: &Path) {
    match crate::import::import(case, None) {
        Ok(imported) => {
            imported.text.parse::<toml::Table>().unwrap();
            imported.load(case).map(accepted).ok();
        }
        Err(refusal) => assert!(refusal.to_string().starts_with("error")),
    }
}

/// As a dictionary, each of whose entries is read in every way; and as the code of a condition.
pub fn foam_dictionary(bytes: &[u8]) {
    fn read(entry: &Entry) {
        let numbers = [1, 3].into_iter().filter_map(|width| accepted(entry.constant(width)));
        assert!(numbers.flatten().all(f64::is_finite));
        _ = (accepted(entry.field(3)), accepted(entry.flag()), entry.labels(), entry.words(), entry.selects("a"));
        _ = entry.matching("a", &["b".into()]);
        entry.members().into_iter().for_each(read);
    }
    let file = RawFile::new(FOLDER.path().join("input").display().to_string(), bytes.into());
    if let Some(dictionary) = accepted(foam::parse_dictionary(file, FOLDER.path())) {
        _ = (accepted(dictionary.check_is_whole()), dictionary.unread());
        read(&dictionary);
    }
    let variable = |name: &str| foam::Term::variable(name);
    let names = |name: &str| match name {
        "pos" => Some(foam::Operand::Vector(["x", "y", "x"].map(variable))),
        _ => (name == "time").then(|| foam::Operand::Scalar(variable("t"))),
    };
    for term in
        foam::assigned_value(&String::from_utf8_lossy(bytes), &names).into_iter().flat_map(foam::Operand::components)
    {
        let fault = Formula::parse(&term.to_string(), &["x", "y", "t"], &[]).err();
        assert!(
            fault.is_none_or(|fault| fault.cause.contains("nested")
                || ["NaN", "inf"].iter().any(|own| term.to_string().contains(own)))
        );
    }
}

/// A `blockMeshDict`, in a case whose every boundary is a slip wall.
pub fn block_mesh(bytes: &[u8]) {
    let case = FOLDER.path().join("case");
    let field = |start, kind| format!("internalField uniform {start}; boundaryField {{ \".*\" {{ type {kind}; }} }}");
    let (velocity, pressure) = (field("(0 0 0)", "slip"), field("0", "zeroGradient"));
    for (folder, name, content) in [
        ("0", "U", velocity.as_bytes()),
        ("0", "p", pressure.as_bytes()),
        ("constant", "transportProperties", b"nu 1;"),
        ("system", "controlDict", b"application icoFoam; endTime 1;"),
        ("system", "blockMeshDict", bytes),
    ] {
        std::fs::create_dir_all(case.join(folder)).unwrap();
        std::fs::write(case.join(folder).join(name), content).unwrap();
    }
    import(&case);
}

/// The map of one block of 5 x 4 nodes.
pub fn neutral_map(bytes: &[u8]) {
    let blocks = [square([4, 3])];
    if let Some(sides) = source(bytes).and_then(|source| accepted(rans2d_mesh::neutral_map::parse(&source, &blocks))) {
        _ = Mesh::assemble(Geometry::Planar, &blocks, &sides, &[]);
    }
}

/// A case file, in which a line that starts with `#set ` is also an override.
pub fn case(bytes: &[u8]) {
    // A slash could name any file of the machine.
    let is_safe = |text: &String| !text.contains('\\') && !names_a_path(text);
    let Some(text) = text::decode(bytes).filter(is_safe) else { return };
    let set = text.lines().filter_map(|line| line.strip_prefix("#set ")).map(String::from).collect();
    if let Some(case) =
        accepted(Case::from_text("input", &text, FOLDER.path(), &Overrides { set, ..Overrides::default() }))
    {
        Case::from_text("resolved", &case.resolved, FOLDER.path(), &Overrides::default()).unwrap();
    }
}

fn names_a_path(text: &str) -> bool {
    text.contains('/') && ["file", "table", "profile"].iter().any(|key| text.contains(key))
}

pub fn network(bytes: &[u8]) {
    file("network", bytes);
    let overrides = Overrides::default().model("custom").set("turbulence.network.file", "network");
    let step = include_str!("../tests/data/small_step.toml");
    if let Some(case) = accepted(Case::from_text("input", step, FOLDER.path(), &overrides)) {
        file("network", &case.network.as_ref().unwrap().bytes());
        assert_eq!(Case::from_text("again", step, FOLDER.path(), &overrides).unwrap().weights(), case.weights());
    }
}

/// The checksum is put right, or nothing would get past it.
pub fn checkpoint(bytes: &[u8]) {
    let Some((content, _)) = bytes.split_last_chunk::<4>() else { return };
    let path = file("checkpoint", &[content, &crc32fast::hash(content).to_le_bytes()].concat());
    let mesh = walled(&[square([3, 2])]).unwrap();
    if let Some(state) = accepted(rans2d_library::output::checkpoint::read_start(&path, &mesh)) {
        assert!(state.fields.values().all(|values| values.len() == mesh.cell_count()));
    }
}

/// As a table of runs, and as the argument of `--vary`.
pub fn sweep(bytes: &[u8]) {
    use crate::study::sweep::Sweep;
    let axes = [String::from_utf8_lossy(bytes).into_owned()];
    let readings = [Sweep::read(Some(&file("runs.csv", bytes)), &[], &[]), Sweep::read(None, &axes, &[])];
    for Sweep { keys, rows } in readings.into_iter().filter_map(accepted) {
        assert!(!rows.is_empty() && rows.iter().all(|row| row.len() == keys.len()));
    }
}

/// As each of the published files of DNS and of homogeneous turbulence.
pub fn measurements(bytes: &[u8]) {
    let read_alone = |names: &[&str], read: fn(&Path)| {
        let paths: Vec<PathBuf> = names.iter().map(|name| file(name, bytes)).collect();
        read(&paths[0]);
        paths.iter().for_each(|path| std::fs::remove_file(path).unwrap());
    };
    for name in ["tavou.dat", "penven.dat", "f0370.txt"] {
        read_alone(&[name], |_| _ = accepted(crate::lab::homogeneous::read_experiments(FOLDER.path())));
    }
    let channels: [&[&str]; 3] = [
        &["a.means", "a.reystress", "a.kbal"],
        &["a_mean_prof.dat", "a_vel_fluc_prof.dat", "a_RSTE_k_prof.dat"],
        &["a.csv"],
    ];
    for names in channels {
        read_alone(names, |path| _ = accepted(crate::lab::apriori::read(path)));
    }
}

/// As a file of coordinates, through the mesher; and as measurements for a polar.
pub fn aerofoil(bytes: &[u8]) {
    use rans2d_mesh::aerofoil::{Aerofoil, CGrid, Resolution};
    accepted(crate::study::polar::Measured::read(&file("measured.csv", bytes), 1e6));
    let Some(aerofoil) = source(bytes).and_then(|source| accepted(Aerofoil::parse(&source))) else { return };
    let (blocks, sides) = CGrid::new(aerofoil, Resolution::TURBULENT, 1e-4, 5.0).blocks(0.3, false);
    _ = Mesh::assemble(Geometry::Planar, &blocks, &sides, &[]);
}

/// Through the mesher, as the outline of a case whose every boundary is a wall.
fn outline_in(name: &str, bytes: &[u8]) {
    file(name, bytes);
    let text = format!(
        "fluid.viscosity = 1\nturbulence.model = 'laminar'\nboundary.wall.type = 'wall'\n\
         mesh = {{ cells = 500, outline = [{{ name = 'wall', file = '{name}' }}] }}"
    );
    accepted(Case::from_text(
        "input",
        &text,
        FOLDER.path(),
        &Overrides { solves_nothing: true, ..Overrides::default() },
    ));
}

pub fn dxf(bytes: &[u8]) {
    outline_in("input.dxf", bytes);
}

pub fn svg(bytes: &[u8]) {
    outline_in("input.svg", bytes);
}

pub fn points(bytes: &[u8]) {
    outline_in("input.csv", bytes);
}

/// As a mesh, and as an outline.
pub fn su2(bytes: &[u8]) {
    unstructured(unstructured::su2::parse(&RawFile::new("input", bytes.into())));
    outline_in("input.su2", bytes);
}
