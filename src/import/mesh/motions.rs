//! What `mirrorMesh` and `transformPoints` do to a mesh.

use super::solid::{MAKE_IT, Solid, cross, minus, turned, unit};
use crate::import::folder::FoamCase;
use crate::import::script::Command;
use rans2d_base::tensor::dot;
use rans2d_input::{InputError, Result};
use rans2d_mesh::section::Xyz;

pub fn mirror(case: &FoamCase, command: Option<&Command>, solid: &mut Solid) -> Result<()> {
    let missing = || InputError::new("a script runs `mirrorMesh`, which has no dictionary").help(MAKE_IT);
    let file = case.dictionary_for("", "mirrorMesh", command)?.ok_or_else(missing)?;
    let given = file.get("pointAndNormalDict").unwrap_or(&file);
    let (origin, normal) =
        (given.require_any(&["point", "basePoint"])?, given.require_any(&["normal", "normalVector"])?);
    solid.mirror(origin.vector()?, unit(normal.vector()?), file.require("planeTolerance")?.number()?);
    Ok(())
}

/// As `transformPoints` does, which takes its options in this order however they are given.
pub fn transform(command: &Command, points: &mut [Xyz]) -> Result<()> {
    let unknown = || {
        InputError::new(format!("rans2d cannot follow `transformPoints {}`", command.arguments.join(" "))).help(MAKE_IT)
    };
    let words: Vec<String> =
        command.arguments.join(" ").replace(['=', ','], " ").split_whitespace().map(String::from).collect();
    let mut steps: Vec<(&str, Vec<f64>)> = Vec::new();
    for word in &words {
        match (word.parse(), steps.last_mut()) {
            (Ok(number), Some(step)) => step.1.push(number),
            _ => steps.push((word, Vec::new())),
        }
    }
    steps.sort_by_key(|step| ["-translate", "", "-scale"].iter().position(|own| *own == step.0).unwrap_or(1));
    for (name, numbers) in steps {
        let axes = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
        let turn = |point: Xyz, axis: usize, degrees: f64| turned(point, axes[axis], degrees.to_radians());
        for point in points.iter_mut() {
            *point = match (name.trim_start_matches('-'), &numbers[..]) {
                ("translate", &[x, y, z]) => minus(*point, [-x, -y, -z]),
                ("scale", &[all]) => point.map(|part| all * part),
                ("scale", &[x, y, z]) => [x * point[0], y * point[1], z * point[2]],
                ("rotate-x" | "Rx", &[angle]) => turn(*point, 0, angle),
                ("rotate-y" | "Ry", &[angle]) => turn(*point, 1, angle),
                ("rotate-z" | "Rz", &[angle])
                | ("rollPitchYaw", &[0.0, 0.0, angle])
                | ("yawPitchRoll", &[angle, 0.0, 0.0]) => turn(*point, 2, angle),
                ("rotate-angle", &[x, y, z, angle]) => turned(*point, unit([x, y, z]), angle.to_radians()),
                ("rotate", &[a, b, c, x, y, z]) => {
                    let [from, to] = [[a, b, c], [x, y, z]].map(unit);
                    turned(*point, unit(cross(from, to)), dot(from, to).acos())
                }
                _ => return Err(unknown()),
            };
        }
    }
    Ok(())
}
