//! The upper and the lower side of a body, each from the nose to the trailing edge.

use super::Columns;
pub use rans2d_mesh::aerofoil::SIDES;
use rans2d_mesh::{Xy, plane};

/// A boundary layer counts as turbulent from this [`Station::turbulent_share`] on.
const TURBULENT: f64 = 0.5;
/// Forward flow that is shorter than this share of the bubble ahead of it does not end that bubble.
const BRIEF: f64 = 0.5;
/// The faces of a blunt trailing edge are steeper than this, and lie in this last share of the body.
const BASE_SLOPE: f64 = 2.0;
const BASE_LENGTH: f64 = 0.03;

/// A wall face.
#[derive(Clone, Copy)]
pub struct Station {
    pub ends: [Xy; 2],
    pub cp: f64,
    /// From the first end to the second.
    pub cf: f64,
    /// The greatest turbulent shear stress in the layer, over the greatest viscous one.
    pub turbulent_share: f64,
}

/// Its places are x/c: the distance behind the nose along x, over the reference length.
pub struct Side {
    /// `x_over_c`, `cp` and `cf`, which is positive towards the trailing edge.
    pub table: Columns,
    /// From here on the layer is turbulent.
    pub transition: Option<f64>,
    pub separation: Option<f64>,
    /// Behind that separation.
    pub reattachment: Option<f64>,
    /// The length along x on which the flow runs towards the nose.
    pub reversed: f64,
}

impl Station {
    fn centre(&self) -> Xy {
        plane::between(self.ends[0], self.ends[1], 0.5)
    }
}

/// In the order of [`SIDES`]; `None` unless the `stations` go once round a body.
pub fn split(name: &str, mut stations: Vec<Station>, chord: f64) -> Option<[Side; 2]> {
    let count = stations.len();
    if (0..count).any(|n| stations[n].ends[1] != stations[(n + 1) % count].ends[0]) {
        return None;
    }
    let start = |stations: &[Station], sign: f64| {
        (0..count).min_by(|&a, &b| (sign * stations[a].ends[0][0]).total_cmp(&(sign * stations[b].ends[0][0])))
    };
    let foremost = start(&stations, 1.0)?;
    stations.rotate_left(foremost);
    let is_clockwise = stations.iter().map(|station| plane::cross(station.ends[0], station.ends[1])).sum::<f64>() < 0.0;
    let back = stations.split_off(start(&stations, -1.0)?);
    let [nose, tail] = [stations.first()?, back.first()?].map(|station| station.ends[0][0]);
    let turned = |station @ &Station { ends: [a, b], cf, .. }: &Station| Station { ends: [b, a], cf: -cf, ..*station };
    let mut sides = [stations, back.iter().rev().map(turned).collect()];
    if !is_clockwise {
        sides.reverse();
    }
    let is_base = |station: &mut Station| {
        let [run, rise] = plane::subtract(station.ends[1], station.ends[0]);
        rise.abs() > BASE_SLOPE * run && station.centre()[0] > tail - BASE_LENGTH * (tail - nose)
    };
    sides.iter_mut().for_each(|side| while side.pop_if(is_base).is_some() {});
    Some([0, 1].map(|side| Side::new(&format!("{name}_{}", SIDES[side]), &sides[side], |x| (x - nose) / chord)))
}

impl Side {
    fn new(name: &str, stations: &[Station], over_chord: impl Fn(f64) -> f64) -> Self {
        let centres: Vec<Xy> = stations.iter().map(Station::centre).collect();
        let lengths: Vec<f64> =
            stations.iter().map(|station| plane::distance(station.ends[0], station.ends[1])).collect();
        let walk = |walked: &mut f64, length: &f64| Some(std::mem::replace(walked, *walked + length) + 0.5 * length);
        let mut table = Columns::new(name, &centres, lengths.iter().scan(0.0, walk).collect(), lengths, Vec::new());
        table.push("x_over_c", centres.iter().map(|centre| over_chord(centre[0])));
        table.push("cp", stations.iter().map(|station| station.cp));
        table.push("cf", stations.iter().map(|station| station.cf));

        let rises = |value: fn(&Station) -> f64| {
            let crossing = |pair: &[Station]| {
                let [before, after] = [value(&pair[0]), value(&pair[1])];
                let place = || plane::between(pair[0].centre(), pair[1].centre(), before / (before - after));
                (before < 0.0 && after >= 0.0).then(|| over_chord(place()[0]))
            };
            stations.windows(2).filter_map(crossing).collect::<Vec<f64>>()
        };
        // The flow round a trailing edge may reverse the last face alone.
        let last_but_one = centres.iter().nth_back(1).map_or(0.0, |centre| over_chord(centre[0]));
        let separation = rises(|station| -station.cf).into_iter().find(|&x| x < last_but_one);
        let reversed = stations.iter().filter(|station| station.cf < 0.0);
        let (leaves, returns) = (rises(|station| -station.cf), rises(|station| station.cf));
        // Within a bubble the flow may run forwards for a short way, just ahead of its strongest reversal.
        let is_brief = |first: f64, x: f64| {
            let again = leaves.iter().find(|&&again| again > x && again - x < BRIEF * (x - first));
            again.is_some_and(|again| returns.iter().any(|later| later > again))
        };
        // The share also flickers about a stagnation point and a trailing edge, so the longest turbulent part counts.
        let ends = rises(|station| TURBULENT - station.turbulent_share);
        let extent = |start: f64| {
            ends.iter().copied().find(|&end| end > start).unwrap_or(over_chord(centres[centres.len() - 1][0])) - start
        };
        let from_nose = stations.first().filter(|first| first.turbulent_share >= TURBULENT).map(|_| 0.0);
        let starts = from_nose.into_iter().chain(rises(|station| station.turbulent_share - TURBULENT));
        Self {
            table,
            transition: starts.max_by(|&a, &b| extent(a).total_cmp(&extent(b))),
            separation,
            reattachment: returns
                .iter()
                .copied()
                .find(|&x| separation.is_some_and(|first| x > first && !is_brief(first, x))),
            reversed: reversed.map(|Station { ends: [from, to], .. }| over_chord(to[0]) - over_chord(from[0])).sum(),
        }
    }
}
