//! The means of the flow that crosses a line or an opening.

use super::{Columns, Flow};
use crate::case::SampleLine;
use rans2d_base::tensor::{Vector, dot};
use rans2d_mesh::plane;

/// A net flow below this share of all that passes either way is no weight for a mean.
const LEAST_NET_FLOW: f64 = 1e-3;

/// A face of an opening, or a row of a line.
struct Strip {
    area: f64,
    flow_rate: f64,
    velocity: Vector,
    pressure: f64,
    scalar: f64,
}

pub struct Crossing<'a> {
    flow: &'a Flow,
    strips: Vec<Strip>,
}

impl<'a> Crossing<'a> {
    pub fn of_openings(flow: &'a Flow, patches: &[usize]) -> Self {
        let strips = patches.iter().flat_map(|&patch| &flow.patches[patch]).map(|face| Strip {
            area: face.area,
            flow_rate: face.flow_rate,
            velocity: face.velocity,
            pressure: face.pressure,
            scalar: face.scalar,
        });
        Self { flow, strips: strips.collect() }
    }

    /// The flow counts towards rising x, or across a level line towards rising y.
    pub fn of_line(flow: &'a Flow, line: &SampleLine, table: &Columns) -> Self {
        let left = plane::left_of(plane::unit(plane::subtract(line.to, line.from)));
        let normal = plane::scale(left, if left[0].abs() > 1e-9 { left[0].signum() } else { left[1].signum() });
        let columns = ["x", "y", "u", "v", "w", "p", "T"].map(|name| table.column(name));
        let strip = |(row, length): (usize, &f64)| {
            let [x, y, u, v, w, pressure, scalar] = columns.map(|column| column.map_or(0.0, |values| values[row]));
            let area = length * flow.depth([x, y]);
            Strip { area, flow_rate: area * plane::dot(normal, [u, v]), velocity: [u, v, w], pressure, scalar }
        };
        Self { flow, strips: table.wetted_rows().map(strip).collect() }
    }

    fn sum(&self, of: impl Fn(&Strip) -> f64) -> f64 {
        self.strips.iter().map(of).sum()
    }

    /// `None` if it misses the fluid.
    pub fn flow_rate(&self) -> Option<f64> {
        (!self.strips.is_empty()).then(|| self.sum(|strip| strip.flow_rate))
    }

    fn net_flow(&self) -> Option<f64> {
        self.flow_rate().filter(|net| net.abs() > LEAST_NET_FLOW * self.sum(|strip| strip.flow_rate.abs()))
    }

    /// The mean that is weighted by the flow.
    fn carried(&self, of: impl Fn(&Strip) -> f64) -> Option<f64> {
        Some(self.sum(|strip| strip.flow_rate * of(strip)) / self.net_flow()?)
    }

    /// Weighted by the area.
    pub fn pressure(&self) -> Option<f64> {
        Some(self.sum(|strip| strip.area * strip.pressure) / self.sum(|strip| strip.area))
    }

    /// That of p + rho |u|^2 / 2, less the ambient pressure.
    pub fn total_pressure_above_ambient(&self) -> Option<f64> {
        let units = self.flow.case.units;
        self.carried(|strip| {
            strip.pressure - units.ambient_pressure + 0.5 * units.stress_scale() * dot(strip.velocity, strip.velocity)
        })
    }

    pub fn total_pressure(&self) -> Option<f64> {
        Some(self.flow.case.units.ambient_pressure + self.total_pressure_above_ambient()?)
    }

    pub fn scalar(&self) -> Option<f64> {
        self.carried(|strip| strip.scalar)
    }

    fn velocity(&self) -> Option<Vector> {
        let [u, v, w] = [0, 1, 2].map(|axis| self.carried(|strip| strip.velocity[axis]));
        Some([u?, v?, w?])
    }

    /// In degrees from the x axis towards y: the direction of the momentum that is carried.
    pub fn angle(&self) -> Option<f64> {
        self.velocity().map(|[u, v, _]| v.atan2(u).to_degrees())
    }

    /// In degrees out of the plane.
    pub fn swirl_angle(&self) -> Option<f64> {
        self.velocity().map(|[u, v, w]| w.atan2(u.hypot(v)).to_degrees())
    }

    /// The index of Weltens and others (1993): 1 - sum(|u_n - mean| A) / (2 |mean| sum(A)).
    pub fn uniformity(&self) -> Option<f64> {
        let net = self.net_flow()?;
        let mean = net / self.sum(|strip| strip.area);
        Some(1.0 - self.sum(|strip| (strip.flow_rate - mean * strip.area).abs()) / (2.0 * net.abs()))
    }
}
