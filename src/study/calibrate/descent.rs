//! The search for many unknowns: limited-memory BFGS (Nocedal, Math. Comp. 35, 1980), with slopes from the adjoint.

use std::collections::VecDeque;

use nalgebra::DVector;

use super::FitError;
use super::runs::{Ending, Point, Runs};

/// The search ends when `CALM_STEPS` steps together lower the misfit by less than this share, or when no step that is
/// longer than this lowers it.
const TOLERANCE: f64 = 1e-4;
const CALM_STEPS: usize = 5;
/// The length of the first step, and the most by which any step moves an angle or a weight.
const FIRST_STEP: f64 = 0.1;
const LONGEST_MOVE: f64 = 0.5;
/// A step must gain this share of what its slope promises.
const LEAST_GAIN: f64 = 1e-4;
/// A step is lengthened until it promises this share of the square of the misfit. The error of the runs would hide a
/// smaller gain, and with it how far a flat valley leads.
const LEAST_PROMISE: f64 = 1e-3;
/// A step that fails is cut to between these shares of its length.
const CUTS: [f64; 2] = [0.1, 0.5];
/// The steps that the search remembers.
const MEMORY: usize = 30;
/// It gives up after this many trials, unless it is given another number.
const PATIENCE: usize = 200;

/// A point, how far it is from the start, and the slopes of half the square of its misfit by those moves.
struct Place {
    point: Point,
    moves: DVector<f64>,
    slopes: DVector<f64>,
}

impl Place {
    fn new(runs: Runs, point: Point, moves: DVector<f64>) -> Result<Self, FitError> {
        let mut slopes = runs.slopes(&point)?;
        runs.unknowns.iter().enumerate().for_each(|(n, unknown)| slopes[n] *= unknown.slope(moves[n]));
        Ok(Self { point, moves, slopes })
    }
}

pub(super) fn search(runs: Runs, start: Point) -> Result<Ending, FitError> {
    let most_trials = runs.options.most_trials.unwrap_or(PATIENCE);
    let (mut history, moves) = (vec![runs.misfit(&start)], DVector::zeros(start.values.len()));
    let (mut here, mut misfits, mut steps) = (Place::new(runs, start, moves)?, history.clone(), VecDeque::new());
    let (mut step, mut has_failed) = (proposed(&here.slopes, &steps), false);
    let is_converged = loop {
        let misfit = misfits[misfits.len() - 1];
        let is_calm = misfits.iter().nth_back(CALM_STEPS).is_some_and(|earlier| earlier - misfit < TOLERANCE * misfit);
        if is_calm || step.amax() == 0.0 || (has_failed && step.amax() < TOLERANCE) {
            // Failed runs shorten a step too, and say nothing of a minimum.
            break history[history.len() - 1].is_finite();
        } else if history.len() > most_trials {
            break false;
        }
        let (moves, promise) = (&here.moves + &step, -step.dot(&here.slopes));
        let values = runs.values(&moves);
        let trial = runs.all(&values, Some(&here.point.trials)).map(|trials| Point { values, trials });
        let gain = trial.as_ref().map_or(f64::MIN, |point| 0.5 * (misfit.powi(2) - runs.misfit(point).powi(2)));
        has_failed = true;
        let next = match trial {
            Ok(point) if gain < LEAST_GAIN * promise => {
                runs.record(&mut history, Ok(&point));
                // To the lowest point of the parabola.
                step *= (0.5 * promise / (promise - gain)).clamp(CUTS[0], CUTS[1]);
                continue;
            }
            trial => trial.and_then(|point| Place::new(runs, point, moves)),
        };
        match next {
            Err(FitError::Interrupted) => return Err(FitError::Interrupted),
            Err(error) => {
                runs.record(&mut history, Err(&error));
                step *= CUTS[1].powi(2);
            }
            Ok(next) => {
                runs.record(&mut history, Ok(&next.point));
                runs.keep(&next.point);
                misfits.push(runs.misfit(&next.point));
                let change = &next.slopes - &here.slopes;
                let is_convex = change.dot(&step) > 0.0;
                let stride = if is_convex { 0.0 } else { 2.0 * step.norm() };
                steps.truncate(MEMORY - 1);
                if is_convex {
                    steps.push_front([step, change]);
                }
                (step, here, has_failed) = (proposed(&next.slopes, &steps), next, false);
                let wanted = LEAST_PROMISE * runs.misfit(&here.point).powi(2) / step.dot(&here.slopes).abs();
                // Where the misfit curves downwards, the steps before say nothing of how far to go.
                let factor = wanted.max(stride / step.norm()).max(1.0).min(LONGEST_MOVE / step.amax());
                step *= if factor.is_finite() { factor } else { 1.0 };
            }
        }
    };
    Ok(Ending { best: here.point, history, is_converged, gradients: None })
}

/// -H g, where H is the inverse Hessian that the earlier `steps` imply, each with the change of the slopes g along it.
/// The last step comes first.
fn proposed(slopes: &DVector<f64>, steps: &VecDeque<[DVector<f64>; 2]>) -> DVector<f64> {
    let (mut direction, mut shares) = (-slopes, Vec::new());
    for [step, change] in steps {
        shares.push(step.dot(&direction) / step.dot(change));
        direction -= change * shares[shares.len() - 1];
    }
    direction *= match steps.front() {
        Some([step, change]) => step.dot(change) / change.norm_squared(),
        None => FIRST_STEP / slopes.norm().max(f64::MIN_POSITIVE),
    };
    for ([step, change], share) in steps.iter().zip(shares).rev() {
        direction += step * (share - change.dot(&direction) / step.dot(change));
    }
    &direction * (LONGEST_MOVE / direction.amax()).min(1.0)
}
