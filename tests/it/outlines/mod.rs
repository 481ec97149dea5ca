//! Cases that give only their outline.

mod files;
mod meshes;
mod shapes;
mod uses;
mod zones;

use crate::flow::generator::draw::Draw;
use rans2d::{Case, Overrides};

/// A laminar duct with an inlet, an outlet and a wall, but no mesh.
const DUCT: &str = "
fluid.viscosity = 0.05
turbulence.model = 'laminar'
boundary = { inlet = { type = 'inlet', speed = 1 }, outlet = { type = 'outlet' }, wall = { type = 'wall' } }
";

/// The same with a bump on its floor and a pin behind that, on few cells.
fn bump() -> String {
    format!(
        "{DUCT}parameters.height = 0.3
        [mesh]
        cells = 1500
        [[mesh.outline]]
        name = 'wall'
        start = [0, 0]
        path = [
            {{ to = [1, 0] }}, {{ to = [2.5, 0], through = [1.75, 'height'] }}, {{ to = [6, 0] }},
            {{ to = [6, 1], name = 'outlet' }}, {{ to = [0, 1] }}, {{ to = [0, 0], name = 'inlet' }},
        ]
        [[mesh.outline]]
        name = 'wall'
        centre = [3.5, 0.5]
        radius = 0.15
        "
    )
}

fn load(text: &str, overrides: &Overrides) -> Case {
    Case::from_text("case", text, concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/outlines"), overrides)
        .unwrap_or_else(|error| panic!("{error}"))
}

/// With cells that suit the shape alone.
fn meshed(text: &str) -> Case {
    load(text, &Overrides { solves_nothing: true, ..Overrides::default() })
}

fn area(case: &Case) -> f64 {
    let mesh = &case.problem.mesh;
    mesh.quads().into_iter().map(|quad| rans2d_mesh::plane::signed_area(mesh.positions(quad))).sum()
}
