//! The fields from which an unsteady run starts.

use crate::case::Units;
use crate::case::boundaries::{C_MU, components};
use crate::case::item::{Item, LARGEST, show};
use rans2d_input::Result;
use rans2d_mesh::{Geometry, Xy, plane};
use rans2d_solver::problem::unknowns::StartSizes;
use rans2d_solver::{Boundary, FreeStream, Inflow, Problem, Snapshot};

/// Whether each is from rest. The first is the default.
pub const STARTS: &[(&str, bool)] = &[("steady", false), ("rest", true)];

/// `None` for the steady flow. What formulas leave out is as in a fluid at rest.
pub fn read(item: Item, problem: &Problem, units: Units) -> Result<Option<Snapshot>> {
    if item.is_text() && !item.choice(STARTS)? {
        return Ok(None);
    }
    let centres = &problem.mesh.centres();
    let mut start = at_rest(problem, centres.len());
    let mut set = |name: &str, values| start.fields.insert(name.into(), values);
    let finite = |item: Item| field(item, centres, "finite", |_| true);
    let positive = |item: Item| field(item, centres, "positive", |value| value > 0.0);
    if let Some(velocity) = item.get("velocity") {
        let [u, v, w] = components(velocity, finite, vec![0.0; centres.len()])?;
        if problem.mesh.geometry == Geometry::Planar && w.iter().any(|&w| w != 0.0) {
            return Err(velocity.error("a planar flow has no third velocity component", "give two"));
        }
        [("u", u), ("v", v), ("w", w)].into_iter().for_each(|(name, values)| drop(set(name, values)));
    }
    if let Some(pressure) = item.read("pressure", finite)? {
        set("p", pressure.into_iter().map(|pressure| units.pressure_to_solver(pressure)).collect());
    }
    if problem.scalar.is_none() {
        item.forbid(&["temperature", "scalar"], "without [scalar]")?;
    }
    if let Some(scalar) = item.one_of(&["temperature", "scalar"])? {
        set("T", finite(scalar)?);
    }
    if item.get("k").or(item.one_of(&["epsilon", "omega"])?).is_some() {
        let (k, scale) = (positive(item.require("k", "1e-3")?)?, item.require_one_of(&["epsilon", "omega"])?);
        let to_epsilon = |(value, k): (f64, &f64)| if scale.key() == "omega" { C_MU * k * value } else { value };
        set("epsilon", positive(scale)?.into_iter().zip(&k).map(to_epsilon).collect());
        set("k", k);
    }
    Ok(Some(start))
}

pub fn sizes(start: &Snapshot) -> StartSizes {
    let values = |name: &str| start.fields.get(name).into_iter().flatten().copied();
    let greatest = |name: &str| values(name).map(f64::abs).fold(0.0, f64::max);
    StartSizes {
        speed: ["u", "v", "w"].map(greatest).into_iter().fold(greatest("k").sqrt(), f64::max),
        has_third_component: greatest("w") > 0.0,
        scalar: values("T").reduce(f64::min).zip(values("T").reduce(f64::max)).map(Into::into),
    }
}

/// With the turbulence and the temperature of what first enters, if anything does.
fn at_rest(problem: &Problem, cells: usize) -> Snapshot {
    let inflow = problem.boundaries.iter().zip(&problem.mesh.patches).find_map(|(boundary, patch)| match boundary {
        Boundary::Inlet(inflow) => Some(inflow(problem.mesh.face_shape(&patch.faces[patch.faces.len() / 2]).centre)),
        Boundary::Open { ambient: inflow, .. } | Boundary::FarField(FreeStream { inflow, .. }) => Some(*inflow),
        _ => None,
    });
    let reference = problem.scalar.as_ref().map_or(0.0, |scalar| scalar.reference);
    let Inflow { k, epsilon, scalar, .. } = inflow.unwrap_or(Inflow { scalar: reference, ..Inflow::default() });
    let fields = [("k", k), ("epsilon", epsilon), ("T", scalar)].map(|(name, value)| (name.into(), vec![value; cells]));
    Snapshot { fields: fields.into(), ..Snapshot::default() }
}

/// A formula in x and y that `passes` in every cell.
fn field(item: Item, centres: &[Xy], range: &str, passes: fn(f64) -> bool) -> Result<Vec<f64>> {
    let formula = item.formula(&["x", "y"])?;
    let checked = |centre: &Xy| match formula.evaluate(centre) {
        value if value.abs() <= LARGEST && passes(value) => Ok(value),
        value => Err(item.error(
            format!("`{}` must be {range}, but is {} at {}", item.key(), show(value), plane::show(*centre)),
            "make the formula hold in the whole domain",
        )),
    };
    centres.iter().map(checked).collect()
}
