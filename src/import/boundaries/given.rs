//! The values that a condition fixes on a patch.

use std::cell::RefCell;

use super::condition::Condition;
use super::setting::Setting;
use crate::import::folder::times;
use crate::import::mesh::Likeness;
use crate::import::physics::piecewise;
use rans2d_input::Result;
use rans2d_input::foam::{self, Dialect, Entry, Field, Operand, Term};
use rans2d_mesh::section::extent;
use rans2d_mesh::unstructured::poly_mesh;
use rans2d_mesh::{Xy, plane};

/// The components of a field at some places.
pub type Samples = Vec<(Xy, Vec<f64>)>;

/// A vector has our components.
#[derive(Clone)]
pub enum Given {
    /// In x, y and the time.
    Formulas(Vec<Term>),
    Sampled(Samples),
}

impl Given {
    pub fn of_numbers(numbers: &[f64]) -> Self {
        Self::Formulas(numbers.iter().copied().map(Term::from).collect())
    }

    pub fn as_numbers(&self) -> Option<Vec<f64>> {
        if let Self::Formulas(terms) = self { terms.iter().map(Term::as_number).collect() } else { None }
    }

    /// At a typical time, and at the nearest sample.
    pub fn at(&self, setting: &Setting, place: Xy) -> Vec<f64> {
        match self {
            Self::Formulas(terms) => terms.iter().map(|term| setting.clock.typical(term, place)).collect(),
            Self::Sampled(samples) => {
                let nearest =
                    samples.iter().min_by(|a, b| plane::distance(a.0, place).total_cmp(&plane::distance(b.0, place)));
                nearest.map_or(Vec::new(), |sample| sample.1.clone())
            }
        }
    }

    /// On each face of a patch.
    pub fn on_faces(&self, setting: &Setting, condition: Condition) -> Vec<Vec<f64>> {
        condition.patch.edges.iter().map(|&edge| self.at(setting, setting.mesh.middle(edge))).collect()
    }

    /// Samples become a broken line along the patch.
    pub fn into_formulas(self, setting: &Setting, condition: Condition) -> Result<Vec<Term>> {
        let samples = match self {
            Self::Formulas(terms) => return Ok(terms),
            Self::Sampled(samples) => samples,
        };
        let (axis, rows) = along_patch(setting, condition, &samples)?;
        let component = |part: usize| {
            piecewise(&rows.iter().map(|row| [row.0, row.1[part]]).collect::<Vec<_>>(), &setting.place()[axis])
        };
        Ok((0..samples[0].1.len()).map(component).collect())
    }
}

/// Each with its x or y.
type Rows = Vec<(f64, Vec<f64>)>;

/// The coordinate along which a patch runs, and the samples against that. The first and the last hold out to its ends.
pub fn along_patch(setting: &Setting, condition: Condition, samples: &Samples) -> Result<(usize, Rows)> {
    let edges: Vec<[Xy; 2]> = condition.patch.edges.iter().map(|&edge| setting.mesh.ends(edge)).collect();
    let extents = [0, 1].map(|axis| extent(edges.as_flattened().iter().map(|end| end[axis])));
    let axis = usize::from(extents[1][1] - extents[1][0] >= extents[0][1] - extents[0][0]);
    let [low, high] = extents[axis];
    let covered: f64 = edges.iter().map(|[from, to]| (to[axis] - from[axis]).abs()).sum();
    let mut rows: Rows = samples.iter().map(|(place, values)| (place[axis], values.clone())).collect();
    rows.sort_by(|a, b| a.0.total_cmp(&b.0));
    rows.dedup();
    if covered > 1.001 * (high - low) || rows.windows(2).any(|pair| pair[0].0 == pair[1].0) {
        let remedy = "make them uniform, import, and give the new case a formula";
        return Err(condition.error("has values that are no function of x or of y", remedy));
    }
    let (first, last) = (rows[0].clone(), rows[rows.len() - 1].clone());
    let ends = [(low < first.0).then_some((low, first.1)), (high > last.0).then_some((high, last.1))];
    Ok((axis, ends[0].clone().into_iter().chain(rows).chain(ends[1].clone()).collect()))
}

impl Setting<'_> {
    /// What a condition fixes, if it fixes a value of `width` components.
    pub fn fixed(&self, condition: Condition, width: usize) -> Result<Option<Given>> {
        let entry = condition.entry;
        let terms = match condition.kind {
            "fixedValue" => return self.listed(condition, "value", width).map(Some),
            "turbulentInlet" => {
                entry.pass_over();
                self.differs(format!("{} goes without its random fluctuations", condition.described()));
                return self.listed(condition, "referenceField", width).map(Some);
            }
            "timeVaryingMappedFixedValue" => return self.mapped(condition, width).map(Some),
            "uniformFixedValue" => match condition.get("uniformValue")? {
                inner if inner.get("expression").is_some() => self.expression(inner, "expression", width)?,
                inner if inner.words().first() == Some(&"nonuniform") => {
                    return self.listed(condition, "uniformValue", width).map(Some);
                }
                _ => self.time().function(entry, "uniformValue", width)?,
            },
            "timeVaryingUniformFixedValue" => self.time().tabulated(entry, entry.values(), width)?,
            "oscillatingFixedValue" => {
                let phase = self.clock.now() * self.time().scalar(entry, "frequency")? * std::f64::consts::TAU;
                let factor = self.time().scalar(entry, "amplitude")? * phase.apply("sin") + 1.0;
                let offset = entry.read("offset", |own| own.constant(width))?.unwrap_or(vec![0.0; width]);
                condition
                    .get("refValue")?
                    .constant(width)?
                    .into_iter()
                    .zip(offset)
                    .map(|(own, offset)| factor.clone() * own + offset)
                    .collect()
            }
            "groovyBC" | "exprFixedValue"
                if entry.get("fractionExpression").is_none_or(|own| matches!(own.word(), Ok("1"))) =>
            {
                entry.ignore(&[
                    "gradientExpression",
                    "evaluateDuringConstruction",
                    "refValue",
                    "cyclicSlave",
                    "timelines",
                    "lookuptables",
                ]);
                self.expression(
                    entry,
                    if condition.kind == "groovyBC" { "valueExpression" } else { "valueExpr" },
                    width,
                )?
            }
            "codedFixedValue" => self.coded(condition, width)?,
            _ => return Ok(None),
        };
        Ok(Some(self.formulas(terms)))
    }

    /// From components in space.
    pub fn formulas(&self, terms: Vec<Term>) -> Given {
        Given::Formulas(if terms.len() == 3 { self.mesh.in_plane(&terms) } else { terms })
    }

    /// The entry `key`, which is uniform or has a value for each face.
    pub fn listed(&self, condition: Condition, key: &str, width: usize) -> Result<Given> {
        match condition.get(key)?.field(width)? {
            Field::Uniform(value) => Ok(self.formulas(value.into_iter().map(Term::from).collect())),
            Field::OnFaces(numbers) => {
                let places = condition.patch.edges.iter().map(|&edge| self.mesh.middle(edge)).collect();
                match self.sampled(condition, places, &numbers, width)? {
                    Given::Sampled(_) if self.mesh.likeness != Likeness::Same => Err(condition.error(
                        "has a value for each face, in an order that only OpenFOAM's mesh tells",
                        "make the mesh with OpenFOAM, and import the case again",
                    )),
                    given => Ok(given),
                }
            }
        }
    }

    fn sampled(&self, condition: Condition, places: Vec<Xy>, numbers: &[f64], width: usize) -> Result<Given> {
        if places.is_empty() || numbers.len() != width * places.len() {
            let fault = format!("has {} values for {} places", numbers.len() / width, places.len());
            return Err(condition.error(&fault, "the values are for another mesh: write them again"));
        }
        let in_plane =
            |own: &[f64]| if let &[x, y, z] = own { self.mesh.section.vector([x, y, z]).into() } else { own.to_vec() };
        let size = numbers.iter().fold(0.0, |size: f64, number| size.max(number.abs()));
        Ok(
            match numbers
                .iter()
                .zip(numbers[..width].iter().cycle())
                .all(|(own, first)| (own - first).abs() <= 1e-6 * size)
            {
                true => Given::of_numbers(&in_plane(&numbers[..width])),
                false => Given::Sampled(places.into_iter().zip(numbers.chunks(width).map(in_plane)).collect()),
            },
        )
    }

    /// From the points and the values in `constant/boundaryData`.
    fn mapped(&self, condition: Condition, width: usize) -> Result<Given> {
        condition.entry.ignore(&["perturb", "mapMethod"]);
        let is_idle = |entry: &&Entry| match entry.key() {
            "offset" => entry.constant(width).is_ok_and(|offset| offset == vec![0.0; width]),
            "setAverage" => matches!(entry.flag(), Ok(false)),
            key => !["scale", "coordinateSystem", "dataDir", "points", "sample", "fieldTable", "fieldTableName"]
                .contains(&key),
        };
        if let Some(entry) = condition.entry.members().into_iter().find(|entry| !is_idle(entry)) {
            return Err(
                entry.error(format!("`{}` is not imported", entry.key()), "work it into the data, and remove it")
            );
        }
        let folder = self.case.root().join(format!("constant/boundaryData/{}", condition.patch.name));
        let files: Vec<_> =
            times(&folder).iter().filter_map(|time| foam::find(&folder.join(time), condition.field.key())).collect();
        let Some((points, last)) = foam::find(&folder, "points").zip(files.last()) else {
            return Err(condition.error(&format!("finds no points and values in `{}`", folder.display()), "write them"));
        };
        let read = |path: &std::path::PathBuf| {
            let file = foam::read_values(path, self.case.root())?;
            let mut values = file.values();
            // Older versions put the average first.
            if { values }.each(|own| own.tuple(width)).is_err() {
                values.tuple(width)?;
            }
            values.each(|own| own.tuple(width)).map(|rows| rows.concat())
        };
        let numbers: Vec<f64> = read(last)?;
        if self.clock.is_transient && files.iter().any(|other| read(other).is_ok_and(|other| other != numbers)) {
            return Err(
                condition.error("has a profile that changes in time", "keep one time; the new case can have a formula")
            );
        }
        let places = poly_mesh::read_points(&points)?.into_iter().map(|point| self.mesh.section.place(point)).collect();
        self.sampled(condition, places, &numbers, width)
    }

    fn built_in(&self, name: &str) -> Option<Operand> {
        match name {
            "pos" => Some(Operand::Vector(self.mesh.in_space(self.place()))),
            "time" | "arg" => Some(Operand::Scalar(self.clock.now())),
            _ => None,
        }
    }

    /// The formula that the code stands for, if it is mere arithmetic.
    fn coded(&self, condition: Condition, width: usize) -> Result<Vec<Term>> {
        let found = foam::assigned_value(condition.get("code")?.word()?, &|name| self.built_in(name));
        let terms = found.and_then(|value| {
            Some(value.components()).filter(|own| own.len() == width).ok_or("another kind of value".into())
        });
        let remedy = |what| {
            format!(
                "it has {what}, which is no arithmetic: give it a `fixedValue`; the new case can have a formula or a table"
            )
        };
        let terms = terms.map_err(|what: String| condition.refusal(&remedy(what)))?;
        condition.entry.pass_over();
        self.case.notes.drops(format!("the code of {}, for the formula that it stands for", condition.described()));
        Ok(terms)
    }

    /// The arithmetic of the place and the time that `owner` has as `key`, after its `variables`.
    fn expression(&self, owner: &Entry, key: &str, width: usize) -> Result<Vec<Term>> {
        let (entry, variables) = (owner.require(key)?, RefCell::new(Vec::<(String, Operand)>::new()));
        let variable = |name: &str| variables.borrow().iter().rfind(|own| own.0 == name).map(|own| own.1.clone());
        let names = |name: &str| variable(name).or_else(|| self.built_in(name));
        let translated = |entry: &Entry, text: &str| {
            let fault = |what| {
                format!(
                    "`{}` has {what}: rans2d does arithmetic of the place and the time, and never runs code",
                    entry.key()
                )
            };
            foam::translate(text, Dialect::Real, &names)
                .map_err(|what| entry.error(fault(what), "write the formula with `pos()` and `time()` alone"))
        };
        if let Some(given) = owner.get("variables") {
            for (name, text) in given.words().join(";").split(';').filter_map(|statement| statement.split_once('=')) {
                let value = translated(given, text)?;
                variables.borrow_mut().push((name.trim().into(), value));
            }
        }
        owner.ignore(&["type"]);
        let terms = translated(entry, entry.word()?)?.components();
        if terms.len() == width { Ok(terms) } else { Err(entry.values().expected(&format!("{width} components"))) }
    }

    /// Those of an `atmBoundaryLayerInlet` condition.
    pub fn atmosphere(&self, condition: Condition) -> Result<Atmosphere> {
        condition.entry.ignore(&["initABL", "flowDir", "n", "inletValue"]);
        let (up, roughness) = (condition.entry.require_any(&["zDir", "z"])?.vector()?, condition.number("z0")?);
        let (kappa, height) = (condition.number_or("kappa", 0.41)?, self.along(up));
        let nodes = condition.patch.edges.iter().flat_map(|&edge| self.mesh.ends(edge));
        let ground = match condition.entry.get("d") {
            Some(displacement) => {
                displacement.number()? + extent(nodes.map(|node| self.clock.typical(&height, node)))[0]
            }
            None => condition.number("zGround")?,
        };
        let reference = condition.entry.require_any(&["Zref", "Href"])?.number()?;
        let friction = kappa * condition.number("Uref")? / (1.0 + reference / roughness).ln();
        let height = Term::call("max", &[height - ground, Term::ZERO]) + roughness;
        let logarithm = (height.clone() / roughness).apply("ln");
        let fit = (logarithm.clone() * condition.number_or("C1", 0.0)? + condition.number_or("C2", 1.0)?).apply("sqrt");
        let root = condition.number_or("Cmu", 0.09)?.sqrt();
        Ok(Atmosphere {
            speed: logarithm * (friction / kappa),
            k: fit.clone() * (friction * friction / root),
            epsilon: fit * (friction.powi(3) / kappa) / height.clone(),
            omega: Term::from(friction / (kappa * root)) / height,
        })
    }
}

/// The profiles of Richards and Hoxey (1993).
pub struct Atmosphere {
    pub speed: Term,
    pub k: Term,
    pub epsilon: Term,
    pub omega: Term,
}
