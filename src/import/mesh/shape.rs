//! The boxes, spheres and cylinders by which `topoSet` and `setFields` select.

use std::collections::BTreeSet;

use super::plane_mesh::{Likeness, PlaneMesh};
use super::solid::{MAKE_IT, cross, minus, unit};
use rans2d_base::tensor::{dot, norm};
use rans2d_input::Result;
use rans2d_input::foam::{Entry, Term, Values};
use rans2d_mesh::section::Xyz;

/// A length that is measured at a point.
#[derive(Clone, Copy)]
enum Measure {
    /// From an origin, along a unit vector.
    Along(Xyz, Xyz),
    /// The square of that from a line through an origin along a unit vector; or from the origin, if the vector is zero.
    Away(Xyz, Xyz),
}

/// A union of parts, in each of which some measures lie between their bounds.
pub struct Shape<'a> {
    parts: Vec<Vec<(Measure, [f64; 2])>>,
    source: &'a Entry,
}

impl Measure {
    fn at(self, point: &[Term; 3]) -> Term {
        let (Self::Along(origin, direction) | Self::Away(origin, direction)) = self;
        let offset = [0, 1, 2].map(|axis| point[axis].clone() - origin[axis]);
        let along = offset.iter().zip(direction).fold(Term::ZERO, |sum, (part, share)| sum + part.clone() * share);
        if let Self::Along(..) = self {
            return along;
        }
        let across = offset.into_iter().zip(direction).map(|(part, share)| part - along.clone() * share);
        across.fold(Term::ZERO, |sum, part| sum + part.clone() * part)
    }
}

impl<'a> Shape<'a> {
    /// One of this `kind`, which `source` names.
    pub fn read(kind: &str, source: &'a Entry, given: &Entry) -> Result<Self> {
        let vector = |keys: &[&str]| given.require_any(keys)?.vector();
        let squares = || -> Result<_> {
            let inner = given.read("innerRadius", Entry::number)?.unwrap_or(0.0);
            Ok([inner, given.require_any(&["radius", "outerRadius"])?.number()?].map(|radius| radius * radius))
        };
        let parts = match kind {
            "box" => {
                let corners = |values: &mut Values| Ok([values.vector()?, values.vector()?]);
                let boxes = match (given.get("boxes"), given.get("box")) {
                    (Some(boxes), _) => boxes.values().each(corners)?,
                    (_, Some(one)) => vec![corners(&mut one.values())?],
                    _ => vec![[vector(&["min"])?, vector(&["max"])?]],
                };
                let coordinate = |axis: usize| Measure::Along([0.0; 3], [0, 1, 2].map(|own| f64::from(own == axis)));
                let slabs =
                    |[low, high]: [Xyz; 2]| (0..3).map(|axis| (coordinate(axis), [low[axis], high[axis]])).collect();
                boxes.into_iter().map(slabs).collect()
            }
            "rotatedBox" => {
                let (origin, edges) = (vector(&["origin"])?, [vector(&["i"])?, vector(&["j"])?, vector(&["k"])?]);
                let slab = |edge: usize| {
                    let normal = unit(cross(edges[(edge + 1) % 3], edges[(edge + 2) % 3]));
                    let width = dot(normal, edges[edge]);
                    (Measure::Along(origin, normal), [width.min(0.0), width.max(0.0)])
                };
                vec![(0..3).map(slab).collect()]
            }
            "sphere" => vec![vec![(Measure::Away(vector(&["origin", "centre"])?, [0.0; 3]), squares()?)]],
            "cylinder" | "cylinderAnnulus" | "annulus" => {
                let start = vector(&["point1", "p1"])?;
                let axis = minus(vector(&["point2", "p2"])?, start);
                vec![vec![
                    (Measure::Along(start, unit(axis)), [0.0, norm(axis)]),
                    (Measure::Away(start, unit(axis)), squares()?),
                ]]
            }
            _ => return Err(source.error(format!("rans2d cannot select by a `{kind}`"), MAKE_IT)),
        };
        Ok(Self { parts, source })
    }

    pub fn contains(&self, point: Xyz) -> bool {
        let point = point.map(Term::from);
        let holds = |(measure, [low, high]): &(Measure, [f64; 2])| {
            measure.at(&point).as_number().is_some_and(|own| (low..=high).contains(&&own))
        };
        self.parts.iter().any(|part| part.iter().all(holds))
    }

    /// A formula that is 1 inside, and else 0.
    pub fn indicator(&self, point: &[Term; 3]) -> Term {
        let holds = |product: Term, (measure, [low, high]): &(Measure, [f64; 2])| {
            product * measure.at(point).compared(">=", (*low).into()) * measure.at(point).compared("<=", (*high).into())
        };
        let parts = self.parts.iter().map(|part| part.iter().fold(Term::from(1.0), holds));
        parts.reduce(|all, part| Term::call("max", &[all, part])).unwrap_or(Term::ZERO)
    }

    /// Those whose centres lie in it.
    pub fn cells(&self, mesh: &PlaneMesh) -> Result<BTreeSet<usize>> {
        if mesh.likeness == Likeness::Outline {
            return Err(self.source.error("rans2d has only the outline of snappyHexMesh's cells", MAKE_IT));
        }
        Ok((0..mesh.cells.len()).filter(|&cell| self.contains(mesh.lifted(mesh.centre(cell)))).collect())
    }
}
