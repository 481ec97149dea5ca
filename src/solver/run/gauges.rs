//! The results that users read, each with the size that its error is measured against.

use crate::discrete::{Domain, Flow, Kind};
use crate::problem::statement::Boundary;
use crate::problem::tuning::Stopping;
use crate::problem::unknowns::SCALAR;
use rans2d_base::tensor::{Vector, norm};
use rans2d_mesh::Xy;
use rans2d_mesh::plane::{add, dot, length, scale};

#[derive(Clone, Copy)]
pub struct Gauge {
    pub value: f64,
    pub size: f64,
}

impl Gauge {
    fn at_least(value: f64, least_size: f64) -> Self {
        Self { value, size: value.abs().max(least_size).max(f64::MIN_POSITIVE) }
    }
}

/// Replaces `gauges` by those of a flow. They are always the same ones, in the same order.
pub fn read(flow: Flow, gauges: &mut Vec<Gauge>) {
    read_some(flow, usize::MAX, gauges);
}

/// The same with at most so many of the single faces of each patch.
pub fn read_some(flow: Flow, of_faces: usize, gauges: &mut Vec<Gauge>) {
    gauges.clear();
    let (stream, mean_shear) = (stream(flow), mean_shear(flow));
    gauges.extend(of_whole_flow(flow, mean_shear));
    gauges.extend(of_zones(flow));
    for faces in flow.domain.patches() {
        let patch = Patch { flow, faces };
        match flow.domain.conditions[faces[0]].kind {
            Kind::Wall => {
                gauges.extend(patch.loads(stream, mean_shear));
                gauges.extend(patch.heat().into_iter().flatten());
                gauges.extend(patch.sliding(move |face| flow.wall_shear(face), mean_shear).take(of_faces));
            }
            Kind::Symmetry => {
                let mean = 0.2 * flow.domain.physics.speed;
                gauges.extend(patch.sliding(move |face| velocity_on(flow, face), mean).take(of_faces));
            }
            _ => gauges.extend(patch.pressure_and_flow()),
        }
    }
}

/// The mean speed, the drive, and the power that is lost between the openings.
fn of_whole_flow(flow @ Flow { domain, state, derived, .. }: Flow, mean_shear: f64) -> [Gauge; 3] {
    let power = |number: usize| {
        let total_pressure = derived.pressure.on_boundary(number) + 0.5 * norm(velocity_on(flow, number)).powi(2);
        domain.grid.boundary[number].outflow(&state.flux) * total_pressure
    };
    let least_loss = (limits(flow).cancelled * domain.physics.speed.powi(2)).max(mean_shear);
    let speed = state.mean_speed(domain);
    [
        // An eddy in a closed domain spins up long after the residuals have fallen, so its change counts threefold.
        Gauge { value: speed, size: (speed / 3.0).max(1e-3 * domain.physics.speed) },
        Gauge::at_least(state.driving_force, 0.0),
        Gauge::at_least(
            (0..domain.conditions.len()).map(power).sum(),
            least_loss * state.inflow(domain).max(least_flow(domain)),
        ),
    ]
}

/// The mean and the greatest temperature of each, above that of most of the fluid; and the flow through each screen and fan.
fn of_zones(Flow { domain, state, .. }: Flow) -> impl Iterator<Item = Gauge> {
    let (physics, zones) = (domain.physics, 0..domain.physics.problem.zones.len());
    let temperatures = physics.scalar.iter().flat_map(move |scalar| {
        let mut sums = vec![[0.0, 0.0, f64::MIN]; zones.len()];
        for cell in domain.heating.cells() {
            let (excess, [volume, total, peak]) = (state.fields[SCALAR][cell.place] - scalar.first, sums[cell.zone]);
            sums[cell.zone] = [volume + cell.volume, total + cell.volume * excess, peak.max(excess)];
        }
        let excesses = sums.into_iter().flat_map(|[volume, total, peak]| [total / volume, peak]);
        excesses.map(|excess| Gauge::at_least(excess, 0.01 * physics.unknowns[SCALAR].typical_size))
    });
    let is_thin = |&patch: &usize| matches!(domain.boundaries[patch], Boundary::Screen { .. } | Boundary::Fan(_));
    let flows = (0..domain.boundaries.len()).filter(is_thin).map(move |patch| {
        let gates = domain.obstacles.gates.iter().filter(|gate| gate.patch == Some(patch));
        Gauge::at_least(gates.map(|gate| state.flux[gate.link.axis][gate.link.face].abs()).sum(), least_flow(domain))
    });
    temperatures.chain(flows)
}

fn limits(flow: Flow<'_>) -> &Stopping {
    &flow.domain.physics.problem.settings.tuning.stop
}

fn least_flow(Domain { physics, volume, .. }: &Domain) -> f64 {
    1e-3 * physics.speed * volume / physics.width
}

fn velocity_on(flow: Flow, face: usize) -> Vector {
    [0, 1, 2].map(|slot| flow.derived.gradients.on_boundary(face, slot))
}

/// Over all walls. It stays above zero in a fluid at rest.
fn mean_shear(flow @ Flow { domain, .. }: Flow) -> f64 {
    let (force, area) = domain.walls().fold((0.0, f64::MIN_POSITIVE), |(force, area), (number, face)| {
        (force + face.area * norm(flow.wall_shear(number)), area + face.area)
    });
    (force / area).max(1e-3 * domain.physics.problem.viscosity * domain.physics.speed / domain.physics.width)
}

/// The direction of the momentum that enters.
fn stream(flow @ Flow { domain, state, .. }: Flow) -> Xy {
    let momentum = domain.grid.boundary.iter().enumerate().fold([0.0; 2], |sum, (number, face)| {
        let [u, v, _] = velocity_on(flow, number);
        add(sum, scale([u, v], (-face.outflow(&state.flux)).max(0.0)))
    });
    scale(momentum, 1.0 / (length(momentum) + f64::MIN_POSITIVE))
}

#[derive(Clone, Copy)]
struct Patch<'a> {
    flow: Flow<'a>,
    faces: &'a [usize],
}

impl Patch<'_> {
    fn faces(self) -> impl Iterator<Item = usize> {
        self.faces.iter().copied()
    }

    fn integral(self, of: impl Fn(usize) -> f64) -> f64 {
        self.faces().map(|face| of(face) * self.flow.domain.grid.boundary[face].area).sum()
    }

    fn pressure(self, face: usize) -> f64 {
        self.flow.derived.pressure.on_boundary(face)
    }

    /// The friction, the force along x, y and the stream, and the torque or the force along a duct.
    fn loads(self, stream: Xy, mean_shear: f64) -> [Gauge; 5] {
        let flow @ Flow { domain, .. } = self.flow;
        let boundary = &domain.grid.boundary;
        let [x, y] = [0, 1].map(|axis| {
            self.integral(|face| flow.wall_shear(face)[axis] + self.pressure(face) * boundary[face].normal[axis])
        });
        let friction =
            Gauge::at_least(self.integral(|face| norm(flow.wall_shear(face))), self.integral(|_| mean_shear));
        let pressing = self.integral(|face| self.pressure(face).abs());
        let arm = |face: usize| if domain.physics.is_axisymmetric() { boundary[face].centre[1] } else { 1.0 };
        let torque = self.integral(|face| flow.wall_shear(face)[2] * arm(face));
        [
            friction,
            Gauge::at_least(x, friction.size.max(0.1 * pressing)),
            Gauge::at_least(y, friction.size.max(0.1 * pressing)),
            Gauge::at_least(dot([x, y], stream), friction.size.max(limits(flow).cancelled * pressing)),
            Gauge::at_least(torque, self.integral(|face| 0.1 * mean_shear * arm(face))),
        ]
    }

    /// The heat flow, and the mean temperature above that of most of the fluid.
    fn heat(self) -> Option<[Gauge; 2]> {
        let flow @ Flow { domain: Domain { physics, .. }, derived, .. } = self.flow;
        let (scalar, spread) = (physics.scalar.as_ref()?, physics.unknowns.get(SCALAR)?.typical_size);
        let least_flux = 1e-3 * scalar.diffusivity * spread / physics.width;
        let through = self.integral(|face| flow.scalar_influx(face).abs() + least_flux);
        let excess = self.integral(|face| derived.gradients.on_boundary(face, SCALAR) - scalar.first);
        Some([
            Gauge::at_least(self.integral(|face| flow.scalar_influx(face)), through),
            Gauge::at_least(excess, self.integral(|_| 0.1 * spread)),
        ])
    }

    /// The shear along a wall, or the velocity along an axis. Near zero it places the end of a bubble, which moves by
    /// less than half as much.
    fn sliding(self, vector: impl Fn(usize) -> Vector, mean: f64) -> impl Iterator<Item = Gauge> {
        let peak = self.faces().map(|face| norm(vector(face))).fold(mean, f64::max);
        self.faces().map(vector).flat_map(move |vector| {
            let size = if norm(vector) < 0.2 * mean { 2.0 * mean } else { limits(self.flow).local_slack * peak };
            vector.map(|value| Gauge { value, size })
        })
    }

    fn pressure_and_flow(self) -> [Gauge; 2] {
        let Flow { domain, state, .. } = self.flow;
        let outflow = self.faces().map(|face| domain.grid.boundary[face].outflow(&state.flux)).sum();
        let least_force = self.integral(|_| 0.03 * domain.physics.speed.powi(2));
        [
            Gauge::at_least(self.integral(|face| self.pressure(face)), least_force),
            Gauge::at_least(outflow, 0.1 * state.inflow(domain).max(least_flow(domain))),
        ]
    }
}
