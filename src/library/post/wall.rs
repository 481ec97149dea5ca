//! The table of a wall, with its bubbles and its loads.

use super::bubbles::{Bubble, Station, Zero, trace};
use super::heat::{HeatScales, transfer_coefficient};
use super::layer::Layer;
use super::loads::Loads;
use super::{BoundaryFace, Coefficients, Columns, Flow, Side, sides};
use rans2d_base::order::Order;
use rans2d_base::parallel;
use rans2d_base::tensor::{Vector, dot, norm};
use rans2d_mesh::{Geometry, Xy, plane};

/// The run over the rise of a wall that counts as upright.
const UPRIGHT: f64 = 1e-6;
/// A wall that slides at more than this share of the reference velocity takes the fluid along, and a change of sign of
/// its shear is no separation.
const SLIDING: f64 = 0.1;

/// A wall face with all that its row is made from.
#[derive(Clone, Copy)]
struct Face<'a> {
    values: &'a BoundaryFace,
    ends: [Xy; 2],
    /// Downstream: along the wall, or along the duct in a cross-section.
    tangent: Vector,
    layer: Layer,
    /// It is the outside of a solid.
    is_dry: bool,
}

impl Face<'_> {
    fn transfer_coefficient(&self, difference: f64) -> f64 {
        if self.is_dry { f64::NAN } else { transfer_coefficient(self.values, difference) }
    }
}

type Column = (&'static str, fn(&Flow, &Face) -> f64);

/// The columns after `x`, `y` and `s`.
const COLUMNS: &[Column] = &[
    ("cp", |flow, face| flow.pressure_coefficient(face.values.pressure)),
    ("cf", |flow, face| dot(face.values.shear, face.tangent) / flow.dynamic_pressure()),
    ("y_plus", |_, face| face.values.y_plus),
    ("p", |_, face| face.values.pressure),
    ("tau_x", |_, face| face.values.shear[0]),
    ("tau_y", |_, face| face.values.shear[1]),
    ("tau_z", |_, face| face.values.shear[2]),
    ("area", |_, face| face.values.area),
    ("u_edge", |_, face| face.layer.edge_velocity),
    ("displacement_thickness", |_, face| face.layer.displacement_thickness),
    ("momentum_thickness", |_, face| face.layer.momentum_thickness),
    ("shape_factor", |_, face| face.layer.displacement_thickness / face.layer.momentum_thickness),
    ("re_theta", |flow, face| {
        face.layer.edge_velocity.abs() * face.layer.momentum_thickness / flow.case.problem.viscosity
    }),
];

type ScalarColumn = (&'static str, fn(&Flow, &HeatScales, &Face) -> f64);

/// The columns that a scalar adds.
const SCALAR_COLUMNS: &[ScalarColumn] = &[
    ("T", |_, _, face| face.values.scalar),
    ("heat_flux", |_, _, face| face.values.heat_flux),
    ("stanton", |flow, heat, face| {
        face.transfer_coefficient(heat.difference_at(face.values))
            / (flow.case.units.heat_scale() * flow.reference_velocity)
    }),
    ("nusselt", |flow, heat, face| {
        face.transfer_coefficient(heat.difference_at(face.values)) * flow.case.reference.length / heat.conductivity
    }),
    ("T_bulk", |_, _, face| face.layer.bulk_scalar),
    ("nusselt_bulk", |flow, heat, face| {
        face.transfer_coefficient(face.values.scalar - face.layer.bulk_scalar) * flow.case.reference.length
            / heat.conductivity
    }),
];

/// The columns of a wall table.
pub fn column_names(has_scalar: bool) -> impl Iterator<Item = &'static str> {
    let of_scalar = SCALAR_COLUMNS.iter().map(|(name, _)| *name).filter(move |_| has_scalar);
    ["x", "y", "s"].into_iter().chain(COLUMNS.iter().map(|(name, _)| *name)).chain(of_scalar)
}

/// What is known of one wall.
pub struct Wall {
    /// Its place among the mesh's patches.
    pub patch: usize,
    pub table: Columns,
    bubbles: Vec<Bubble>,
    zeros: Vec<Zero>,
    pub loads: Loads,
    /// If a stream passes.
    pub coefficients: Option<Coefficients>,
    /// Upper and lower, if it is also a body in a plane.
    pub sides: Option<[Side; 2]>,
    /// Whether a stream runs along it, so that it has a boundary layer.
    pub is_streamwise: bool,
    /// The least [`Layer::intensity`] along it.
    pub(super) least_intensity: f64,
}

impl Wall {
    pub(super) fn new(flow: &Flow, patch: usize) -> Self {
        let mut faces = faces(flow, patch);
        let alignment = alignment(&faces);
        if alignment < -0.5 {
            turn_round(&mut faces);
        }
        let stations = stations(flow, &faces);
        let breaks: Vec<usize> = (1..faces.len()).filter(|&row| faces[row].ends[0] != faces[row - 1].ends[1]).collect();

        let greatest_shear = faces.iter().map(|face| norm(face.values.shear)).fold(0.0, f64::max);
        let pieces = stations.chunk_by(|a, b| a.ends[1] == b.ends[0]);
        let (zeros, bubbles): (Vec<_>, Vec<_>) = pieces.map(|piece| trace(piece, 1e-7 * greatest_shear)).unzip();

        let places: Vec<Xy> = faces.iter().map(|face| face.values.centre).collect();
        let s = stations.iter().map(|station| station.s).collect();
        let areas = faces.iter().map(|face| face.values.area).collect();
        let mut table = Columns::new(&flow.cells.mesh.patches[patch].name, &places, s, areas, breaks);
        for (name, value) in COLUMNS {
            table.push(name, faces.iter().map(|face| value(flow, face)));
        }
        if let Some(heat) = &flow.heat {
            for (name, value) in SCALAR_COLUMNS {
                table.push(name, faces.iter().map(|face| value(flow, heat, face)));
            }
        }
        let least_intensity = faces.iter().map(|face| face.layer.intensity).fold(f64::INFINITY, f64::min);
        let loads = Loads::on(flow, patch);
        Self {
            patch,
            coefficients: Coefficients::of(flow, patch, &loads),
            sides: sides_of(flow, table.name(), &faces),
            table,
            bubbles: bubbles.concat(),
            zeros: zeros.concat(),
            loads,
            is_streamwise: alignment.abs() > 0.5,
            least_intensity,
        }
    }

    pub(super) fn renew_loads(&mut self, flow: &Flow) {
        self.loads = Loads::on(flow, self.patch);
        self.coefficients = Coefficients::of(flow, self.patch, &self.loads);
    }

    pub fn name(&self) -> &str {
        self.table.name()
    }

    /// Whether any of the scalar crosses it.
    pub fn is_heated(&self) -> bool {
        self.table.mean_of("heat_flux", f64::abs) > Some(0.0)
    }

    /// The least, the mean and the greatest y+.
    pub fn y_plus(&self) -> [f64; 3] {
        let extreme = |sign| self.table.extreme("y_plus", sign).map(|(_, value)| value);
        [extreme(-1.0), self.table.mean("y_plus"), extreme(1.0)].map(Option::unwrap_or_default)
    }

    /// The points at which the shear changes its sign and that pass a test, by rising x.
    pub fn zeros(&self, passes: impl Fn(&Zero) -> bool) -> Vec<Xy> {
        let mut points: Vec<Xy> = self.zeros.iter().filter(|zero| passes(zero)).map(|zero| zero.place).collect();
        points.order_by(|a, b| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
        points
    }

    /// Where bubbles begin.
    pub fn separations(&self) -> Vec<Xy> {
        self.zeros(|zero| !zero.diverges && !zero.is_stagnation)
    }

    /// Where bubbles end.
    pub fn reattachments(&self) -> Vec<Xy> {
        self.zeros(|zero| zero.diverges && !zero.is_stagnation)
    }

    /// Whether it stands upright across the stream, like the face of a step.
    pub fn faces_the_stream(&self) -> bool {
        self.is_upright() && !self.is_streamwise
    }

    /// The x of a point on the wall. Where the wall stands upright, x says nothing: there it is the y
    /// if the whole wall is upright and the stream runs along it.
    pub(super) fn position_of(&self, point @ [x, y]: Xy) -> Option<f64> {
        if self.is_upright() {
            return self.is_streamwise.then_some(y);
        }
        let is_upright_here = self.table.points("x", "y").windows(2).any(|pair| {
            let (run, rise) = ((pair[1][0] - pair[0][0]).abs(), (pair[1][1] - pair[0][1]).abs());
            run < UPRIGHT * rise
                && plane::distance(pair[0], point) + plane::distance(point, pair[1]) < (1.0 + UPRIGHT) * rise
        });
        (!is_upright_here).then_some(x)
    }

    fn is_upright(&self) -> bool {
        let extent =
            |column| [1.0, -1.0].iter().filter_map(|&sign| Some(sign * self.table.extreme(column, sign)?.1)).sum();
        let [width, height]: [f64; 2] = ["x", "y"].map(extent);
        width < UPRIGHT * height
    }

    pub(crate) fn longest_bubble(&self) -> Option<&Bubble> {
        self.bubbles.iter().max_by(|a, b| a.length.total_cmp(&b.length))
    }
}

fn faces(flow: &Flow, patch: usize) -> Vec<Face<'_>> {
    let (mesh, velocity) = (&flow.cells.mesh, flow.velocity());
    let faces = Vec::from_iter(mesh.patches[patch].faces.iter().zip(&flow.patches[patch]));
    parallel::map(&faces, |&(face, values)| {
        let ends = mesh.positions(face.ends);
        let [x, y] = plane::scale(plane::subtract(ends[1], ends[0]), 1.0 / plane::distance(ends[0], ends[1]));
        let tangent = if mesh.geometry == Geometry::CrossSection { [0.0, 0.0, 1.0] } else { [x, y, 0.0] };
        Face {
            values,
            ends,
            tangent,
            is_dry: flow.case.is_dry(face),
            layer: Layer::over(flow, &velocity, face.edge, values, tangent),
        }
    })
}

fn sides_of(flow: &Flow, name: &str, faces: &[Face]) -> Option<[Side; 2]> {
    flow.case.reference.stream.filter(|_| flow.geometry() == Geometry::Planar)?;
    let station = |&Face { values, ends, tangent, layer, .. }: &Face| sides::Station {
        ends,
        cp: flow.pressure_coefficient(values.pressure),
        cf: dot(values.shear, tangent) / flow.dynamic_pressure(),
        turbulent_share: layer.turbulent_share,
    };
    sides::split(name, faces.iter().map(station).collect(), flow.case.reference.length)
}

/// 1 if the stream over the wall runs the way of its faces, -1 if against it, 0 if across it.
fn alignment(faces: &[Face]) -> f64 {
    let [along, speed] = faces.iter().fold([0.0; 2], |[along, speed], Face { ends, tangent, layer, .. }| {
        let length = plane::distance(ends[0], ends[1]);
        [along + length * dot(layer.stream, *tangent), speed + length * norm(layer.stream)]
    });
    if speed > 0.0 { along / speed } else { 0.0 }
}

/// Makes the wall run downstream, so that attached flow has a positive cf however the mesh is turned.
fn turn_round(faces: &mut [Face]) {
    faces.reverse();
    for face in faces {
        face.ends.reverse();
        face.tangent = face.tangent.map(|component| -component);
        face.layer.edge_velocity *= -1.0;
    }
}

/// Where no stream passes through the domain, the direction of the wall stands in for it.
fn stations(flow: &Flow, faces: &[Face]) -> Vec<Station> {
    let has_stream = flow.case.boundary_kinds.iter().any(|kind| kind.is_opening());
    let mut walked = 0.0;
    let stations = faces.iter().map(|&Face { values, ends, tangent, layer, .. }| {
        let length = plane::distance(ends[0], ends[1]);
        walked += length;
        let stream = if has_stream { dot(layer.stream, tangent) - dot(values.velocity, tangent) } else { 1.0 };
        let slides = dot(values.velocity, tangent).abs() > SLIDING * flow.reference_velocity;
        Station { ends, s: walked - 0.5 * length, shear: if slides { 0.0 } else { dot(values.shear, tangent) }, stream }
    });
    stations.collect()
}
