//! The meshes that are made, and the answers on them.

use std::f64::consts::PI;

use super::{DUCT, area, bump, load, meshed, shapes};
use crate::flow::generator;
use crate::workspace::assert_near;
use rans2d::{Case, Overrides, Results, Status};
use rans2d_mesh::Quality;

fn skewed_share(case: &Case) -> f64 {
    let skews = Quality::of(&case.problem.mesh).skew;
    skews.iter().filter(|&&skew| skew > 45.0).count() as f64 / skews.len() as f64
}

fn figure(results: &Results, name: &str) -> f64 {
    assert_eq!(results.status(), Status::Converged);
    results.quantity(name).unwrap().unwrap()
}

#[test]
fn the_cylinder_of_schaefer_and_turek_has_its_drag() {
    let text = "fluid.viscosity = 0.001
        turbulence.model = 'laminar'
        reference = { velocity = 0.2, length = 0.1 }
        [boundary]
        inlet = { type = 'inlet', velocity = ['1.2*y*(0.41-y)/0.41^2', 0] }
        outlet.type = 'outlet'
        wall.type = 'wall'
        cylinder.type = 'wall'
        [[mesh.outline]]
        name = 'cylinder'
        centre = [0.2, 0.2]
        radius = 0.05
        [[mesh.outline]]
        name = 'wall'
        start = [0, 0]
        path = [{ to = [0, 0.41], name = 'inlet' }, { to = [2.2, 0.41] }, { to = [2.2, 0], name = 'outlet' }, { to = [0, 0] }]";
    let case = load(text, &Overrides::default());
    assert!(case.blocks().len() <= 8 && case.cell_centres().len() < 20_000 && skewed_share(&case) == 0.0);
    assert_near(figure(&case.solve(), "cylinder.cd"), 5.5795, 0.002);
}

#[test]
fn random_shapes_and_the_outlines_of_generated_cases_have_square_cells() {
    let generated = (0..12).map(|number| shapes::outline_of(&generator::case(number).1));
    for text in (0..6).map(shapes::random).chain(generated) {
        let case = load(&text, &Overrides { solves_nothing: true, ..Overrides::default() }.set("mesh.cells", 3000));
        assert!(skewed_share(&case) < 0.01, "{text}");
    }
}

#[test]
fn refining_follows_the_true_curves_and_the_cells_are_as_many_as_asked() {
    let radius = (0.75_f64.powi(2) + 0.09) / 0.6;
    let exact = 6.0 - PI * 0.0225 - (radius * radius * (0.75 / radius).asin() - 0.75 * (radius - 0.3));
    let [own, fine] = [1.0, 2.0].map(|factor| load(&bump(), &Overrides::default().refine(factor)));
    assert_near(own.cell_centres().len(), 1500, 0.15);
    assert_eq!(fine.cell_centres().len(), 4 * own.cell_centres().len());
    assert_near((area(&own) - exact) / (area(&fine) - exact), 4.0, 0.05);
}

#[test]
fn a_fillet_is_tangent_to_both_pieces() {
    let path = "{ to = [4, 0], fillet = 1 }, { to = [4, 3] }, { to = [2, 3], name = 'outlet' }, { to = [2, 2], fillet = 0.5 }, \
                { to = [0, 2] }, { to = [0, 0], name = 'inlet' }";
    let case = meshed(&format!("{DUCT}mesh.outline = [{{ name = 'wall', start = [0, 0], path = [{path}] }}]"));
    assert_near(area(&case), 10.0 - (1.0 - 0.25) * (1.0 - 0.25 * PI), 1e-4);
}

#[test]
fn the_wall_cells_suit_the_closure_and_the_speed() {
    let step = "fluid.viscosity = 1e-5
        turbulence.model = 'k-epsilon'
        boundary.inlet = { type = 'inlet', speed = 1, intensity = 0.05, length_scale = 0.1 }
        boundary.outlet.type = 'outlet'
        boundary.wall.type = 'wall'
        boundary.roof.type = 'wall'
        [mesh]
        cells = 3000
        [[mesh.outline]]
        name = 'wall'
        start = [-4, 1]
        path = [
            { to = [0, 1] }, { to = [0, 0] }, { to = [20, 0] }, { to = [20, 4], name = 'outlet' },
            { to = [-4, 4], name = 'roof' }, { to = [-4, 1], name = 'inlet' },
        ]";
    let y_plus = |overrides: Overrides| figure(&load(step, &overrides).solve(), "roof.y_plus.mean");
    let usual = Overrides::default;
    assert_near(y_plus(usual()), 35.0, 0.3);
    assert_near(y_plus(usual().set("boundary.inlet.speed", 30)), 35.0, 0.3);
    assert_near(y_plus(usual().set("mesh.y_plus", 80)), 80.0, 0.3);
    assert!(y_plus(usual().model("k-omega-sst").set("fluid.viscosity", 5e-4)) < 1.0);
}

#[test]
fn a_staggered_passage_and_a_spiral_sector_are_periodic() {
    let walls = "fluid.viscosity = 1\nturbulence.model = 'laminar'
        boundary = { a.type = 'periodic', b.type = 'periodic', wall.type = 'wall' }\nmesh.cells = 3000\n";
    let staggered = "{ to = [4, 2], name = 'a' }, { to = [4, 4] }, { to = [0, 2], name = 'b' }, { to = [0, 0] }";
    let spiral = "{ to = [3, 1], name = 'a' }, { to = [-1, 3], through = [1, 3] }, { to = [0, 1], name = 'b' }, \
                  { to = [1, 0], through = [0.6, 0.8] }";
    for (start, path, centre, whole) in [([0, 0], staggered, [2.0, 2.0], 8.0), ([1, 0], spiral, [1.0, 1.7], 2.25 * PI)]
    {
        let pin = format!("{{ name = 'wall', centre = {centre:?}, radius = 0.3 }}");
        let case =
            meshed(&format!("{walls}mesh.outline = [{{ name = 'wall', start = {start:?}, path = [{path}] }}, {pin}]"));
        assert_near(area(&case), whole - 0.09 * PI, 1e-3);
        assert!(skewed_share(&case) < 0.01);
    }
}

#[test]
fn a_sphere_gets_its_far_field_and_its_axis() {
    let text = "fluid.viscosity = 0.05
        turbulence.model = 'laminar'
        boundary = { far = { type = 'farfield', speed = 1 }, axis.type = 'axis', ball.type = 'wall' }
        [mesh]
        geometry = 'axisymmetric'
        cells = 4000
        outline = [{ name = 'ball', start = [-0.5, 0], path = [{ to = [0.5, 0], through = [0, 0.5] }, { to = [-0.5, 0] }] }]";
    // Clift, Grace and Weber's correlation at Re = 20.
    let drag = 24.0 / 20.0 * (1.0 + 0.1935 * 20_f64.powf(0.6305)) * 0.5 * 0.25 * PI;
    assert_near(figure(&load(text, &Overrides::default()).solve(), "ball.force_x"), drag, 0.02);
    let open = Case::from_text("open", &text.replace(", { to = [-0.5, 0] }", ""), "", &Overrides::default());
    assert!(open.err().unwrap().cause().contains("is open at (-0.5, 0)"));
}
