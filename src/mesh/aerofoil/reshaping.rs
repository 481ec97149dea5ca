//! Changes of a section that keep each of its points: a displacement of its sides, and a plain flap.

use super::Aerofoil;
use crate::Xy;
use crate::plane::{add, dot, heading, subtract};

/// In chords: the sides may part at the nose, or cross, by no more than this.
const SLACK: f64 = 1e-6;
/// Within this length behind the nose a side may be upright, and has no one height.
const TIP: f64 = 1e-3;
/// The chord line bends over at least this length on either side of a hinge, in chords.
const SHORTEST_BEND: f64 = 0.005;
/// And over this many times the length at which the hollow side would fold.
const BEND_MARGIN: f64 = 1.5;

/// Why displaced sides are no aerofoil.
#[derive(Debug, PartialEq)]
pub enum Misshapen {
    /// The side and the x/c.
    NotFinite(usize, f64),
    TornNose,
    /// At this x/c.
    Crossed(f64),
}

/// A plain flap, hinged half way between the sides.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Flap {
    pub hinge: Xy,
    /// In radians, downwards.
    pub angle: f64,
}

impl Flap {
    /// How far a point of the bent section lies behind the line that parts the flap from the rest.
    pub fn behind(self, point: Xy) -> f64 {
        dot(subtract(point, self.hinge), heading(-0.5 * self.angle))
    }
}

impl Aerofoil {
    /// With the upper side raised and the lower one lowered by `outwards(side, x/c)`. x/c runs from 0 at the nose to 1.
    pub fn displaced(&self, outwards: impl Fn(usize, f64) -> f64) -> Result<Self, Misshapen> {
        let mut sides = self.sides.clone();
        for (number, side) in sides.iter_mut().enumerate() {
            let [nose, tail] = [side[0][0], side[side.len() - 1][0]];
            for [x, y] in side {
                let place = ((*x - nose) / (tail - nose)).clamp(0.0, 1.0);
                let shift = Some(outwards(number, place)).filter(|shift| shift.abs() < 1.0);
                *y += [1.0, -1.0][number] * shift.ok_or(Misshapen::NotFinite(number, place))?;
            }
        }
        if (sides[0][0][1] - sides[1][0][1]).abs() > SLACK {
            return Err(Misshapen::TornNose);
        }
        sides[1][0] = sides[0][0];
        let displaced = Self { sides, ..self.clone() };
        let crosses = |&x: &f64| {
            x > self.sides[0][0][0] + TIP && displaced.thickness_at(x) < self.thickness_at(x).min(0.0) - SLACK
        };
        let crossing = self.sides[0].iter().map(|point| point[0]).find(crosses);
        crossing.map_or(Ok(displaced), |x| Err(Misshapen::Crossed(x)))
    }

    /// A flap that is hinged at this x.
    pub fn flap(&self, x: f64, angle: f64) -> Flap {
        Flap { hinge: [x, 0.5 * (self.height_at(0, x) + self.height_at(1, x))], angle }
    }

    /// The line through the hinge is bent along a circular arc, and each point keeps its height above that line. So one
    /// side gets a rounded knee and the other a fillet, and neither a gap nor a fold.
    pub fn flapped(&self, Flap { hinge, angle }: Flap) -> Self {
        let slope = (0.5 * angle).tan();
        if slope == 0.0 {
            return self.clone();
        }
        let half_bend = SHORTEST_BEND + BEND_MARGIN * slope.abs() * 0.5 * self.thickness_at(hinge[0]);
        let bent = |point: Xy| {
            let [along, above] = subtract(point, hinge);
            let (sin, cos) = (angle * (0.5 + 0.5 * along / half_bend).min(1.0)).sin_cos();
            let (radius, beyond) = (half_bend / slope, (along - half_bend).max(0.0));
            let on_line = [radius * sin - half_bend + beyond * cos, -radius * sin * sin / (1.0 + cos) - beyond * sin];
            if along <= -half_bend { point } else { add(hinge, add(on_line, [above * sin, above * cos])) }
        };
        Self { sides: self.sides.each_ref().map(|side| side.iter().copied().map(bent).collect()), ..self.clone() }
    }

    fn thickness_at(&self, x: f64) -> f64 {
        self.height_at(0, x) - self.height_at(1, x)
    }

    fn height_at(&self, side: usize, x: f64) -> f64 {
        super::outline::height(&self.sides[side], x)
    }
}
