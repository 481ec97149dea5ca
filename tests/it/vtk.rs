//! The files for ParaView, as vtkio reads them.

use vtkio::model::{Attribute, CellType, DataSet, UnstructuredGridPiece, Vtk};

use crate::solving::{converged, with_model};
use crate::workspace::{STEP, Workspace, assert_near};

fn read(here: &Workspace, name: &str) -> UnstructuredGridPiece {
    let DataSet::UnstructuredGrid { mut pieces, .. } = Vtk::import(here.path(name)).unwrap().data else { panic!() };
    pieces.remove(0).into_loaded_piece_data(None).unwrap()
}

#[track_caller]
fn array(grid: &UnstructuredGridPiece, name: &str) -> Vec<f64> {
    match grid.data.cell.iter().find(|array| array.name() == name) {
        Some(Attribute::DataArray(array)) => array.data.cast_into().unwrap(),
        _ => panic!("there is no array {name}"),
    }
}

/// The mean of the N corners of each cell.
fn centres<const N: usize>(grid: &UnstructuredGridPiece) -> Vec<[f64; 2]> {
    let (points, (corners, _)) = (grid.points.cast_into::<f64>().unwrap(), grid.cells.cell_verts.clone().into_xml());
    let mean = |cell: &[u64], axis| cell.iter().map(|&point| points[3 * point as usize + axis]).sum::<f64>() / N as f64;
    corners.chunks(N).map(|cell| [0, 1].map(|axis| mean(cell, axis))).collect()
}

#[test]
fn the_solution_holds_the_fields_to_the_bit_and_numbers_its_cells() {
    let (here, results) = (Workspace::new(), converged(STEP, with_model("shih-zhu-lumley")));
    results.write(here.path("out")).unwrap();
    let grid = read(&here, "out/solution.vtu");
    assert!(grid.cells.types.iter().all(|kind| *kind == CellType::Quad));
    assert_eq!(grid.cells.types.len(), results.cell_centres().len());
    for (read, own) in centres::<4>(&grid).iter().zip(results.cell_centres()) {
        assert!((read[0] - own[0]).hypot(read[1] - own[1]) < 1e-12);
    }
    for (name, components, place, field) in [("U", 3, 1, "v"), ("p", 1, 0, "p"), ("k", 1, 0, "k"), ("R", 6, 3, "uv")] {
        assert!(array(&grid, name).into_iter().skip(place).step_by(components).eq(results.field(field).unwrap()));
    }

    let blocks = serde_json::from_str::<serde_json::Value>(&here.run("mesh step.toml --out out --json", 0).out);
    let blocks: Vec<[u32; 2]> = serde_json::from_value(blocks.unwrap()["blocks"].take()).unwrap();
    let numbers = (1..).zip(blocks).flat_map(|(block, [columns, rows])| {
        (1..=rows).flat_map(move |j| (1..=columns).map(move |i| [block, i, j].map(f64::from)))
    });
    let (numbers, mesh) = (Vec::from_iter(numbers), read(&here, "out/mesh.vtu"));
    for (place, name) in ["block", "i", "j"].into_iter().enumerate() {
        let expected = Vec::from_iter(numbers.iter().map(|cell| cell[place]));
        assert!(array(&grid, name) == expected && array(&mesh, name) == expected, "{name}");
    }
    assert_eq!(centres::<4>(&mesh), centres::<4>(&grid));
}

#[test]
fn each_boundary_is_named_and_has_its_own_values() {
    let here = Workspace::new();
    here.write("step.toml", STEP.replace("\"inlet\"\n", "\"in <&> let\"\n").replace("\ninlet =", "\n'in <&> let' ="));
    here.run("run step.toml --out out", 0);
    let index = here.text("out/solution.vtm");
    assert!(index.contains(r#"name="in &lt;&amp;&gt; let" file="boundaries/in _&amp;_ let.vtu""#), "{index}");
    assert!(array(&read(&here, "out/boundaries/in _&_ let.vtu"), "U").chunks(3).all(|u| u == [1.0, 0.0, 0.0]));

    let floor = read(&here, "out/boundaries/floor.vtu");
    assert!(array(&floor, "U").iter().all(|&part| part == 0.0));
    assert_eq!(array(&floor, "y_plus"), here.column("out/walls/floor.csv", "y_plus"));
    assert!(array(&floor, "wall_shear").into_iter().step_by(3).eq(here.column("out/walls/floor.csv", "tau_x")));
    for (centre, x) in centres::<2>(&floor).iter().zip(here.column("out/walls/floor.csv", "x")) {
        assert_near(centre[0], x, 1e-12);
    }
}
