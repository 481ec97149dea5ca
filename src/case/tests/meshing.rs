use super::*;
use crate::mesh::{Mesh, neutral_map, plane, plot3d};

const STEP: &str = include_str!("../../cli/templates/step.toml");

fn step(overrides: &Overrides) -> Case {
    Case::from_text("step", STEP, "", overrides).unwrap_or_else(|error| panic!("{error}"))
}

fn wall_distances(mesh: &Mesh) -> Vec<f64> {
    let first_face = |name| mesh.patches[mesh.patch_named(name).unwrap()].faces[0];
    ["lip", "roof", "step", "floor"].map(|name| mesh.face_shape(&first_face(name)).cell_distance).into()
}

#[test]
fn refining_scales_counts_and_sizes_or_holds_the_wall_cells() {
    let given = step(&Overrides::default()).problem.mesh;
    for factor in [0.5, 1.5, 2.0] {
        let plain = Overrides::default().refine(factor);
        let (refined, held) = (step(&plain).problem.mesh, step(&plain.set("mesh.hold_wall_cells", true)).problem.mesh);
        assert_eq!(refined.cell_count() as f64, given.cell_count() as f64 * factor * factor);
        assert_near(wall_distances(&refined)[0], wall_distances(&given)[0] / factor, 1e-9);
        // The first block has a wall on its south and on its north side, and 30 rows between their cells.
        assert_eq!(held.blocks[0].cells[1] as f64, 2.0 + 30.0 * factor);
        wall_distances(&held)
            .into_iter()
            .zip(wall_distances(&given))
            .for_each(|(held, given)| assert_near(held, given, 1e-9));
    }
}

#[test]
fn every_kind_of_curve_gives_the_same_side() {
    let bump = |x: f64| 0.1 * x * (2.0 - x);
    let rows = (-4..=24).rev().map(|point| f64::from(point) / 10.0).map(|x| format!("{x} {}\n", bump(x)));
    let table: String = rows.collect();
    let side = |curve: &str| {
        let case = load_with(&[("wall.dat", table.as_bytes())], &[&format!("mesh.block.1.curves.south={curve}")]);
        case.unwrap_or_else(|error| panic!("{error}")).problem.mesh.points[..5].to_vec()
    };
    let exact = side("{y='0.1*x*(2 - x)'}");
    assert!(exact.iter().all(|&[x, y]| (y - bump(x)).abs() < 1e-12));
    for curve in [
        "{x='2 - 2*t', y='0.4*t*(1 - t)'}",
        "{points=[[1.5, 0.075], [1, 0.1], [0.5, 0.075], [0, 0]]}",
        "{table='wall.dat'}",
        "{table='wall.dat', smooth=false}",
    ] {
        assert!(side(curve).iter().zip(&exact).all(|(&a, &b)| plane::distance(a, b) < 3e-4), "{curve}");
    }
}

#[test]
fn an_exported_grid_and_its_map_give_the_same_mesh() {
    let drawn = load(&["mesh.block.2.arcs.north=[3, 1.2]"]).problem.mesh;
    let (grid, map) = (plot3d::write(&drawn), neutral_map::write(&drawn));
    let files = [("a.xyz", grid.as_bytes()), ("a.nmf", map.as_bytes())];
    let read = |keys: &str| load_with(&files, &[&format!("mesh={{file='a.xyz', {keys}}}")]);
    let faces = |mesh: &Mesh, name| {
        mesh.patches[mesh.patch_named(name).unwrap()].faces.iter().map(|face| face.edge).collect::<Vec<_>>()
    };

    let mapped = read("map='a.nmf'").unwrap().problem.mesh;
    assert_eq!(mapped.points, drawn.points);
    assert!(["inlet", "outlet", "wall"].into_iter().all(|name| faces(&mapped, name) == faces(&drawn, name)));
    assert_eq!(read("map='a.nmf', scale=0.5").unwrap().problem.mesh.bounds()[1][0], 2.0);

    let renamed = "map='a.nmf', patch=[{name='wall', block=1, side='west', range=[4, 1]}]";
    assert_eq!(faces(&read(renamed).unwrap().problem.mesh, "inlet").len(), 5);
    assert_eq!(faces(&read(&format!("{renamed}, refine=2")).unwrap().problem.mesh, "inlet").len(), 10);
    let coarse = read("map='a.nmf', refine=0.5").unwrap().problem.mesh;
    assert!(coarse.cell_count() == 20 && coarse.points.iter().all(|point| drawn.points.contains(point)));

    assert_refused(read(&format!("{renamed}, refine=0.5")), &["node 4", "drops"]);
    assert_refused(
        read("patch=[{name='wall', block=1, side='south', range=[1, 3]}]"),
        &["side = \"south\" and range = [3, 5]"],
    );
    assert_refused(read("patch=[{name='wall', block=1, side='south', range=[1, 6]}]"), &["at most 5"]);
    assert_refused(read("patch=[{name='wall', block=3, side='south'}]"), &["at most 2"]);
    assert_refused(read("map='a.xyz'"), &["a.xyz:2:", "5 x 9 nodes"]);
}

#[test]
fn a_map_with_the_span_along_i_names_the_right_sides() {
    let map = "# NASA's layout \\\n 1 \\\n \\\n 1 2 3 2 \\\n'span' 1 3 1 3 1 2 \\\n'wall' 1 1 1 2 1 3\n'wall' 1 2 1 2 1 3\n\
               'inlet' 1 5 1 2 1 2\noutlet 1 6 1 2 1 2\n";
    let files = [("a.xyz", &b"3 2\n0 1 2 0 1 2 3*0 3*1"[..]), ("a.nmf", map.as_bytes())];
    let mesh = load_with(&files, &["mesh={file='a.xyz', map='a.nmf'}"]).unwrap().problem.mesh;
    let centre = |name| mesh.face_shape(&mesh.patches[mesh.patch_named(name).unwrap()].faces[0]).centre;
    assert_eq!(["inlet", "outlet"].map(centre), [[0.0, 0.5], [2.0, 0.5]]);
}
