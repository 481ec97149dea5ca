//! The results that users read, and how far they may still move.

use crate::solver::discrete::derived::Walls;
use crate::solver::discrete::{Domain, Kind, State};
use crate::solver::problem::unknowns::PRESSURE;
use crate::tensor::{Vector, norm};

/// The shear on each wall face, the pressure loss and the mean speed, as they stood after the last cycle.
pub struct Gauges {
    shear: Vec<Vector>,
    pressure_loss: f64,
    speed: f64,
}

impl Gauges {
    pub fn new(domain: &Domain, state: &State) -> Self {
        let mut gauges = Self { shear: vec![[0.0; 3]; domain.conditions.len()], pressure_loss: 0.0, speed: 0.0 };
        let mut walls = Walls::new(domain);
        walls.update(domain, state);
        gauges.read(domain, state, &walls);
        gauges
    }

    /// Reads the gauges, and returns their largest relative change since the last reading.
    pub fn read(&mut self, domain: &Domain, state: &State, walls: &Walls) -> f64 {
        self.read_shear(domain, state, walls)
            .max(self.read_pressure_loss(domain, state))
            .max(self.read_speed(domain, state))
    }

    /// An eddy in a closed domain spins up long after the residuals have fallen, so its change counts several times.
    fn read_speed(&mut self, domain: &Domain, state: &State) -> f64 {
        let old = std::mem::replace(&mut self.speed, state.mean_speed(domain));
        3.0 * (1.0 - old / self.speed).abs()
    }

    /// The change of the friction as a whole, or of the shear where it is near zero and the flow may reattach.
    fn read_shear(&mut self, domain: &Domain, state: &State, walls: &Walls) -> f64 {
        let physics = domain.physics;
        let (force, area) = domain.walls().fold((0.0, f64::MIN_POSITIVE), |(force, area), (number, face)| {
            (force + face.area * norm(walls.shear(domain, state, number)), area + face.area)
        });
        let mean = (force / area).max(1e-3 * physics.problem.viscosity * physics.speed / physics.width);
        let (mut whole, mut near_zero) = (0.0, 0.0_f64);
        for (number, face) in domain.walls() {
            let new = walls.shear(domain, state, number);
            let old = std::mem::replace(&mut self.shear[number], new);
            let change = norm(std::array::from_fn(|i| new[i] - old[i])) / mean;
            whole += change * face.area / area;
            near_zero = near_zero.max(if norm(new) < 0.2 * mean { change } else { 0.0 });
        }
        // A reattachment point moves by less than half of that.
        whole.max(0.5 * near_zero)
    }

    fn read_pressure_loss(&mut self, domain: &Domain, state: &State) -> f64 {
        let mean_pressure = |is_wanted: fn(Kind) -> bool| {
            let faces = domain.grid.boundary.iter().zip(&domain.conditions);
            let faces = faces.filter(|(_, condition)| is_wanted(condition.kind)).map(|(face, _)| face);
            let (force, area) = faces.fold((0.0, 0.0), |(force, area), face| {
                (force + face.area * state.fields[PRESSURE][face.cell], area + face.area)
            });
            force / area
        };
        let loss = mean_pressure(|kind| kind == Kind::Inlet) - mean_pressure(Kind::holds_pressure);
        if loss.is_nan() {
            return 0.0;
        }
        let old = std::mem::replace(&mut self.pressure_loss, loss);
        (loss - old).abs() / loss.abs().max(0.03 * domain.physics.speed.powi(2))
    }
}
