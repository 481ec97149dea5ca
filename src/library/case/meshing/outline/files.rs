//! The outline in a file: a drawing, a table of points, or a mesh.

use std::path::Path;
use std::sync::Arc;

use crate::case::item::{Item, LARGEST};
use crate::case::meshing::grid_file::GridFile;
use crate::case::meshing::zones::ZoneTables;
use rans2d_input::scanner::RawFile;
use rans2d_input::table::Table;
use rans2d_input::{InputError, Result, Source};
use rans2d_mesh::unstructured::Border;
use rans2d_mesh::{Curve, MeshFile, Xy, plane};
use rans2d_outline::read::{Figure, dxf, points, svg};

/// What MSES and XFOIL put between the elements of a section.
const NEXT_ELEMENT: Xy = [999.0; 2];
/// The points of a table are a loop if their ends are nearer than this share of their length. A break in the table
/// starts another if they are nearer than the second.
const CLOSURE: [f64; 2] = [0.5, 0.1];

/// A curve with its name, and the item that an error points at.
pub struct Piece<'a> {
    pub curve: Curve,
    pub name: Option<String>,
    pub item: Item<'a>,
}

/// Of the names that the file has for a curve, it takes the first that `is_defined` or is that of a zone.
pub fn read<'a>(
    outline: Item<'a>,
    file: Item<'a>,
    is_defined: &dyn Fn(&str) -> bool,
    zones: ZoneTables,
    is_wedge: &mut bool,
) -> Result<Vec<Piece<'a>>> {
    let text = |path: &Path| file.scope.kept.borrow_mut().text(path);
    let figures = file.file(|path| {
        let kind = file.scope.kept.borrow_mut().content(path, || Kind::of(path, is_defined, zones).map(Arc::new))?;
        match &*kind {
            Kind::Drawing => drawing(&text(path)?),
            Kind::Mesh(border, parts) => {
                file.scope.files.borrow_mut().extend(parts.iter().cloned());
                *is_wedge |= border.is_wedge;
                Ok(points::of_border(border))
            }
            Kind::Grid => match GridFile::read(outline, file, is_defined, zones).and_then(|grid| grid.border()) {
                Ok(border) => {
                    *is_wedge |= border.is_wedge;
                    return Ok(points::of_border(&border));
                }
                Err(error) => text(path).and_then(|source| table(&source)).map_err(|_| error),
            },
            Kind::Table => table(&text(path)?),
        }
        .and_then(|figures| outline.forbid(&["map", "patch"], "unless the file is a PLOT3D grid").map(|()| figures))
    })?;
    if figures.is_empty() {
        return Err(file.error(
            "this file has no curves",
            "draw the outline with lines, arcs, polylines or splines, on a layer that is shown",
        ));
    }
    let piece = |Figure { curve, names }: Figure| Piece {
        curve,
        name: names.iter().find(|name| is_defined(name) || zones.has(name)).or(names.first()).cloned(),
        item: file,
    };
    Ok(figures.into_iter().map(piece).collect())
}

enum Kind {
    Drawing,
    /// With the files that it is made of.
    Mesh(Border, Vec<std::path::PathBuf>),
    /// PLOT3D, or a table with a name like one.
    Grid,
    Table,
}

impl Kind {
    fn of(path: &Path, is_defined: &dyn Fn(&str) -> bool, zones: ZoneTables) -> Result<Self> {
        let start = RawFile::start_of(path, 20).map_or(Vec::new(), |start| start.bytes().into());
        if start.starts_with(b"AutoCAD Binary DXF") {
            return Err(
                InputError::new(format!("`{}` is a binary DXF drawing", path.display())).help("save it as ASCII DXF")
            );
        }
        if MeshFile::is_drawing(path) || path.extension().is_some_and(|own| own.eq_ignore_ascii_case("svg")) {
            return Ok(Self::Drawing);
        }
        let Some((mut elements, parts)) = MeshFile::elements(path)? else {
            return Ok(if MeshFile::is_likely(path) { Self::Grid } else { Self::Table });
        };
        elements.choose_zones(&|name| zones.has(name));
        let border = elements.border(&path.display().to_string(), is_defined)?;
        check_range(&border.points).map(|()| Self::Mesh(border, parts))
    }
}

fn check_range(points: &[Xy]) -> Result<()> {
    match points.as_flattened().iter().all(|coordinate| coordinate.abs() <= LARGEST) {
        true => Ok(()),
        false => {
            Err(InputError::new(format!("the outline has a coordinate beyond {LARGEST:e}")).help("check the file"))
        }
    }
}

fn drawing(source: &Arc<Source>) -> Result<Vec<Figure>> {
    if source.text.trim_start().starts_with('<') { svg::parse(source) } else { dxf::parse(source) }
}

fn table(source: &Arc<Source>) -> Result<Vec<Figure>> {
    let table = Table::parse(source, &["x", "y", "r"], None)?;
    let columns = match [table.column(&["x", "x/c"])?, table.column(&["y", "r", "y/c"])?] {
        [Some(x), Some(y)] => [x, y],
        _ if table.width() == 2 || (table.width() == 3 && table.numbers(2)?.iter().all(|&z| z == 0.0)) => [0, 1],
        [x, _] => return Err(table.missing(if x.is_some() { "y" } else { "x" })),
    };
    let rows: Vec<Xy> = table.numbers(columns[0])?.into_iter().zip(table.numbers(columns[1])?).map(Xy::from).collect();
    check_range(&rows)?;
    let gap = |chain: &[Xy]| {
        plane::distance(chain[0], chain[chain.len() - 1])
            / chain.windows(2).map(|ends| plane::distance(ends[0], ends[1])).sum::<f64>()
    };
    let mut chains: Vec<Vec<Xy>> = Vec::new();
    for part in table.parts().into_iter().flat_map(|part| rows[part].split(|&point| point == NEXT_ELEMENT)) {
        let mut is_new = chains.last().is_none_or(|chain| chain.len() > 2 && gap(chain) < CLOSURE[1]);
        for &point in part {
            match chains.last_mut().filter(|chain| !is_new && (chain.len() < 4 || chain[0] != chain[chain.len() - 1])) {
                Some(chain) => chain.push(point),
                None => chains.push(vec![point]),
            }
            is_new = false;
        }
    }
    let curves = chains.into_iter().flat_map(|mut chain| -> Vec<Curve> {
        chain.extend((gap(&chain) < CLOSURE[0]).then_some(chain[0]));
        points::curves(chain)
    });
    Ok(curves.map(|curve| Figure { curve, names: Vec::new() }).collect())
}
