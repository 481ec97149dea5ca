//! An outline in sweeps, gradients, studies, restarts, exports and pictures.

use super::{DUCT, bump, load};
use crate::workspace::{Workspace, assert_near};
use rans2d::{Overrides, Sweep};

fn with_bump() -> Workspace {
    let here = Workspace::empty();
    here.write("bump.toml", bump());
    here
}

#[test]
fn a_sweep_over_a_dimension_keeps_its_cells_and_is_smooth() {
    let sweep = Sweep::default().vary("height", &[0.26, 0.28, 0.3, 0.32, 0.34]).unwrap();
    let cases: Vec<_> = (0..5)
        .map(|run| load(&bump(), &sweep.overrides(run, &Overrides::default().set("solver.tolerance", 1e-5))))
        .collect();
    assert!(cases.iter().all(|case| case.blocks() == cases[0].blocks() && case.warnings.is_empty()));
    assert_eq!(load(&cases[0].resolved, &Overrides::default()).nodes(), cases[0].nodes());
    let losses: Vec<f64> = cases.iter().map(|case| case.solve().quantity("pressure_loss").unwrap().unwrap()).collect();
    let fourth_difference: f64 =
        losses.iter().zip([1.0, -4.0, 6.0, -4.0, 1.0]).map(|(loss, weight)| loss * weight).sum();
    assert!(losses.is_sorted() && fourth_difference.abs() < 5e-4 * losses[2], "{losses:?}");
}

#[test]
fn a_gradient_by_a_dimension_is_the_slope_of_the_results() {
    let solved = |height: f64| {
        let overrides =
            Overrides::default().set("solver.tolerance", 1e-6).set("mesh.drawn_at", "['parameters.height=0.3']");
        load(&bump(), &overrides.set("parameters.height", height)).solve()
    };
    let [low, high] = [0.29, 0.31].map(|height| solved(height).quantity("pressure_loss").unwrap().unwrap());
    let gradient = solved(0.3).gradient(&[("pressure_loss", &[1.0])]).unwrap();
    assert_near(gradient.of("parameters.height").unwrap()[0], (high - low) / 0.02, 0.01);
}

#[test]
fn it_restarts_is_studied_and_goes_on_as_blocks() {
    let here = with_bump();
    let loss = |folder: &str| here.json(&format!("{folder}/summary.json"))["quantities"]["pressure_loss"].clone();
    here.run("run bump.toml --out own --threads 1", 0);
    here.run("run own/resolved.toml --out again --threads 2", 0);
    assert_eq!(loss("own"), loss("again"));
    here.run("run bump.toml --restart own --refine 1.5 --out fine", 0);
    assert_near(loss("fine"), loss("own"), 0.02);
    here.run("study grid bump.toml", 0);
    here.run("mesh bump.toml --blocks --out made", 0);
    assert!(here.text("made/blocks.svg").contains("The blocks") && !here.text("made/blocks.toml").contains("outline"));
    here.run("run made/blocks.toml --out blocks", 0);
    assert_near(loss("blocks"), loss("own"), 0.02);
    here.write("grid.toml", format!("{DUCT}mesh.outline = [{{ file = 'made/mesh.xyz', map = 'made/mesh.nmf' }}]"));
    here.run("check grid.toml", 0);
}

/// The width and the height of the field in a picture.
fn field_size(svg: &str) -> [f64; 2] {
    let image = svg.split_once("<image").unwrap().1;
    ["width=\"", "height=\""].map(|key| image.split_once(key).unwrap().1.split('"').next().unwrap().parse().unwrap())
}

#[test]
fn pictures_are_cropped_mirrored_stretched_and_repeated() {
    let here = Workspace::empty();
    let size = |text: &str, options: &str, name: &str| {
        here.write("case.toml", text);
        here.run(&format!("run case.toml --out out {options}"), 0);
        field_size(&here.text(&format!("out/plots/{name}.svg")))
    };
    let long = bump()
        .replace("[6, ", "[60, ")
        .replace("{ to = [0, 1] }", "{ to = [0, 1], name = 'top' }")
        .replace("wall = {", "top.type = 'symmetry', wall = {");
    assert!(size(&long, "", "p")[1] > 100.0);
    let [plain, mirrored, stretched] = ["", "--set view.mirror=true", "--set view.stretch=3"]
        .map(|key| size(&long, &format!("--set view.x=[0,20] {key}"), "p"));
    assert_eq!([plain[1], mirrored[1], stretched[1]], [48.0, 96.0, 144.0]);
    assert_eq!(size(&long, "--set view.x=[0,60]", "stretched"), [960.0, 240.0]);
    let periodic = bump()
        .replace("type = 'inlet', speed = 1", "type = 'periodic'")
        .replace("type = 'outlet'", "type = 'periodic'");
    let [width, height] = size(&periodic, "--set drive.bulk_velocity=1", "p");
    assert_near(width / height, 3.0 * 6.0, 0.01);
}
