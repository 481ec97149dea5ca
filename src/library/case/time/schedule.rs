//! What is given, as a function of time: the same tables of the case, read again at each.

use std::sync::{Arc, Mutex, PoisonError};

use crate::case::given::{Given, Setting};
use crate::case::item::{Item, Scope, show};
use rans2d_input::{InputError, Result};
use rans2d_mesh::Xy;
use rans2d_solver::march::Schedule;
use rans2d_solver::{Boundary, DrivenBy, FreeStream, Inflow, Problem, WallScalar};

/// The times at which a case is checked before it runs.
const SAMPLES: usize = 64;
/// The speed at the start is the reference velocity if it is at least this share of the greatest. An intensity refers
/// to no less than that share either, lest an inflow that stops have no turbulence.
const FAIR_SHARE: f64 = 0.25;

/// What a look at many times has found.
pub struct Survey {
    /// At a time at which all that changes is strong, for the scales of the solver.
    pub typical: Given,
    /// At the time that sets the reference velocity, if that is another.
    pub reference: Option<(f64, Given)>,
    pub schedule: Option<Schedule>,
}

struct Sample {
    time: f64,
    speed: f64,
    values: Vec<f64>,
}

pub fn survey(case: Item, mut setting: Setting) -> Result<Survey> {
    let (timeline, Some(time)) = (&case.scope.timeline, case.get("time")) else {
        return Ok(Survey { typical: setting.read(case)?, reference: None, schedule: None });
    };
    let warnings = case.scope.warnings.borrow().len();
    let first = timeline.at(Some(0.0), || setting.read(case));
    if !timeline.is_used.get() {
        return Ok(Survey { typical: first?, reference: None, schedule: None });
    }
    // Those of the time of the reference take their place.
    case.scope.warnings.borrow_mut().truncate(warnings);
    check_developed_inlets(case)?;
    setting.least_speed = f64::EPSILON;
    let (reader, centres) = (Reader::new(case), setting.mesh.centres());
    let unscaled = Setting { speed: None, ..setting.clone() };
    let sample = |time| reader.read(&unscaled, time).map(|given| Sample::of(time, &given, &setting, &centres));
    // No step ends at the time 0, so a formula need not hold there.
    let mut samples: Vec<Sample> = sample(0.0).into_iter().collect();
    for time in sample_times(time.read("end", Item::positive)?) {
        samples.push(sample(time)?);
    }
    // The scales come from all times if they can, so that a run that is taken beyond its end keeps its bits.
    let endless: Vec<Sample> = sample_times(None).filter_map(|time| sample(time).ok()).collect();
    let are_alike = |(own, other): (f64, f64)| (FAIR_SHARE * own..=own / FAIR_SHARE).contains(&other);
    let is_endless_fair = !endless.is_empty() && greatest(&samples).into_iter().zip(greatest(&endless)).all(are_alike);
    let (strongest, fastest) = (strongest(if is_endless_fair { &endless } else { &samples }), fastest(&samples));
    setting.least_speed = (FAIR_SHARE * strongest.speed).max(f64::EPSILON);
    let of_reference = if samples[0].speed >= FAIR_SHARE * fastest.speed { &samples[0] } else { fastest };
    let reference = Some((of_reference.time, timeline.at(Some(of_reference.time), || setting.read(case))?));
    let typical = reader.read(&setting, strongest.time)?;
    let constant_from = last_change(&samples);
    Ok(Survey { typical, reference, schedule: Some(reader.into_schedule(setting, constant_from)) })
}

/// Rising times: with an end, even ones and as many between them that no period can hide from; else over ten decades.
fn sample_times(end: Option<f64>) -> impl Iterator<Item = f64> {
    const GOLDEN: f64 = 0.618_033_988_749_895;
    let shares = (1..=SAMPLES).flat_map(|count| [count as f64 - (count as f64 * GOLDEN).fract(), count as f64]);
    shares
        .map(|count| count / SAMPLES as f64)
        .map(move |share| end.map_or(1e-5 * 1e10_f64.powf(share), |end| share * end))
}

/// The greatest size of each value.
fn greatest(samples: &[Sample]) -> Vec<f64> {
    let greatest = |at: usize| samples.iter().fold(f64::MIN_POSITIVE, |most, sample| sample.values[at].abs().max(most));
    (0..samples[0].values.len()).map(greatest).collect()
}

fn fastest(samples: &[Sample]) -> &Sample {
    samples.iter().fold(&samples[0], |best, sample| if sample.speed > best.speed { sample } else { best })
}

/// The one whose values are the nearest to their greatest. The root favours one in which none is zero.
fn strongest(samples: &[Sample]) -> &Sample {
    let greatest = greatest(samples);
    let strength =
        |own: &Sample| own.values.iter().zip(&greatest).map(|(value, most)| (value.abs() / most).sqrt()).sum::<f64>();
    samples.iter().fold(&samples[0], |best, sample| if strength(sample) > strength(best) { sample } else { best })
}

/// The time from which the samples are all the same; infinite if that is only the last.
fn last_change(samples: &[Sample]) -> f64 {
    let last = &samples[samples.len() - 1].values;
    let is_last = |own: &&Sample| own.values.iter().zip(last).all(|(a, b)| (a - b).abs() <= 1e-6 * b.abs() + 1e-12);
    samples.iter().rev().skip(1).take_while(is_last).last().map_or(f64::INFINITY, |sample| sample.time)
}

fn check_developed_inlets(case: Item) -> Result<()> {
    let is_developed = |inlet: &Item| inlet.get("profile").is_some_and(crate::case::boundaries::is_developed);
    let inlets = case.get("boundary").into_iter().flat_map(Item::entries).filter(is_developed);
    let values = inlets.flat_map(Item::entries).flat_map(|value| value.list().unwrap_or(vec![value]));
    values.into_iter().find(|value| value.depends_on_time(&["x", "y"])).map_or(Ok(()), |value| {
        Err(value.error("a fully developed inlet cannot change with time", "give its profile as a formula or a table"))
    })
}

impl Sample {
    fn of(
        time: f64,
        Given { conditions, drive, body_force, zones }: &Given,
        setting: &Setting,
        centres: &[Xy],
    ) -> Self {
        let level = setting.scalar.map_or(0.0, |scalar| scalar.value);
        let of_inflow = |Inflow { velocity: [u, v, w], k, scalar, .. }| vec![u, v, w, k, scalar - level];
        let on_face = |boundary: &Boundary, place: Xy| match boundary {
            Boundary::Inlet(inflow) => of_inflow(inflow(place)),
            Boundary::Outlet { pressure, backflow } => {
                let (k, scalar) = (backflow.turbulence.map(|[k, _]| k), backflow.scalar.map(|own| own - level));
                [*pressure].into_iter().chain(k).chain(scalar).collect()
            }
            Boundary::Metered { mean_speed } => vec![*mean_speed],
            Boundary::Open { pressure, ambient: inflow } | Boundary::FarField(FreeStream { pressure, inflow, .. }) => {
                [of_inflow(*inflow), vec![*pressure]].concat()
            }
            Boundary::Wall { velocity, scalar: WallScalar::Value(value), .. } => {
                [&velocity(place)[..], &[value(place) - level]].concat()
            }
            Boundary::Wall { velocity, scalar: WallScalar::Flux(flux), .. } => {
                [&velocity(place)[..], &[flux(place)]].concat()
            }
            Boundary::Wall { velocity, scalar: WallScalar::Convective { ambient, coefficient }, .. } => {
                [&velocity(place)[..], &[ambient(place) - level, coefficient(place)]].concat()
            }
            Boundary::Wall { velocity, scalar: WallScalar::Solid, .. } => velocity(place).into(),
            Boundary::Screen { loss } => vec![*loss],
            Boundary::Fan(fan) => vec![(fan.curve)(0.0)],
            Boundary::Symmetry | Boundary::Periodic => vec![],
        };
        let mut values = Vec::new();
        for (boundary, patch) in conditions.boundaries.iter().zip(&setting.mesh.patches) {
            values
                .extend(some_of(&patch.faces).flat_map(|face| on_face(boundary, setting.mesh.face_shape(face).centre)));
        }
        values.extend(drive.map(|drive| match drive.by {
            DrivenBy::Force(value) | DrivenBy::BulkVelocity(value) => value,
        }));
        values.extend(body_force.iter().flat_map(|force| some_of(centres).flat_map(|&centre| force(centre))));
        for (number, source) in
            zones.iter().enumerate().filter_map(|(number, zone)| Some((number, zone.heat_source.as_ref()?)))
        {
            values.push(setting.mesh.zone_cells(number).map(|(_, centre, volume)| volume * source(centre).abs()).sum());
        }
        Self { time, speed: conditions.speed.unwrap_or(0.0), values }
    }
}

fn some_of<T>(all: &[T]) -> impl Iterator<Item = &T> {
    all.iter().step_by((all.len() / SAMPLES) | 1)
}

/// A copy of the case that can be read at any time, whatever has become of its files.
struct Reader(Mutex<(rans2d_input::document::Node, Scope)>);

impl Reader {
    fn new(Item { node, scope }: Item) -> Self {
        let folder = std::path::absolute(scope.folder.join(".")).unwrap_or_else(|_| scope.folder.clone());
        let (parameters, kept, timeline) = (scope.parameters.clone(), scope.kept.clone(), scope.timeline.clone());
        Self(Mutex::new((node.clone(), Scope { folder, parameters, kept, timeline, ..Scope::default() })))
    }

    fn read(&self, setting: &Setting, time: f64) -> Result<Given> {
        let (node, scope) = &*self.0.lock().unwrap_or_else(PoisonError::into_inner);
        // They were taken at the first reading.
        drop((scope.warnings.take(), scope.files.take()));
        let given = scope.timeline.at(Some(time), || setting.read(Item { node, scope }));
        given.map_err(|error| error.help(format!("this is so at t = {}", show(time))))
    }

    fn into_schedule(self, setting: Setting, constant_from: f64) -> Schedule {
        let at = move |problem: &Problem, time: f64| {
            let refusal = |error: InputError| format!("at t = {}, {}", show(time), error.cause());
            let Given { mut conditions, drive, body_force, zones } = self.read(&setting, time).map_err(refusal)?;
            for patch in conditions.developed_inlets.iter().map(|inlet| inlet.patch) {
                conditions.boundaries[patch] = problem.boundaries[patch].clone();
            }
            Ok(Problem { boundaries: conditions.boundaries, drive, body_force, zones, ..problem.clone() })
        };
        Schedule { at: Arc::new(at), constant_from }
    }
}
