//! The lift curve, the drag polar, and the pressure and friction along the sides.

use super::points::{Branch, Point};
use super::tables::figure;
use super::{Measured, Polar};
use rans2d_library::output::figures::{pressure_chart, side_figures};
use rans2d_library::plot::{Chart, Figure, Series};
use rans2d_library::post::SIDES;
use rans2d_mesh::aerofoil::WALL;

const ALPHA: (&str, &str) = ("alpha", "α [deg]");
const LIFT: (&str, &str) = ("cl", "C_{l}");
const DRAG: (&str, &str) = ("cd", "C_{d}");
const MOMENT: (&str, &str) = ("cm", "C_{m}");
const HINGE_MOMENT: (&str, &str) = ("hinge_moment", "C_{h}");

/// More curves along the sides than this would hide each other.
const MOST_ANGLES_SHOWN: usize = 4;

impl Polar {
    pub(crate) fn force_figures(&self, measured: &[Measured]) -> Vec<Figure> {
        let chart = |(x, x_label): (&str, &str), (y, y_label): (&str, &str)| {
            let place = |point: &Point| [x, y].map(|name| figure(point, name).unwrap_or(f64::NAN));
            let ours = self.curves.iter().enumerate().map(|(number, curve)| {
                let label = if self.curves.len() > 1 { curve.label() } else { curve.case.model.name.clone() };
                Series::line_and_markers(label, curve.points.iter().map(place)).colour(number)
            });
            let stalled = self.points().filter(|point| point.is_converged() && point.branch != Branch::BelowStall);
            let stalled: Vec<_> = stalled.map(place).collect();
            let stalled = (!stalled.is_empty()).then(|| Series::markers("past the stall", stalled).shape(7).colour(0));
            let others = measured.iter().enumerate();
            let others = others.filter_map(|(number, set)| Some(self.markers(number, &set.label, set.curve([x, y])?)));
            Chart::new(x_label, y_label).with_all(others).with_all(ours).with_all(stalled)
        };
        // The drag of a deep stall would squeeze the rest against the axis.
        let most_drag =
            |points: &mut dyn Iterator<Item = &Point>| points.filter_map(|point| figure(point, "cd")).reduce(f64::max);
        let of_all = most_drag(&mut self.points()).unwrap_or(1.0);
        let unstalled = most_drag(&mut self.points().filter(|point| point.branch == Branch::BelowStall));
        let mut figures = vec![
            self.outline(),
            chart(ALPHA, LIFT).figure("lift", "The lift against the angle of attack."),
            chart(DRAG, LIFT).x_range(0.0, 1.3 * unstalled.unwrap_or(of_all)).figure("polar", "The drag polar."),
            chart(ALPHA, DRAG).y_range(0.0, 1.3 * of_all).figure("drag", "The drag against the angle of attack."),
            chart(ALPHA, MOMENT).figure("moment", "The pitching moment about the quarter chord, positive nose up."),
        ];
        if self.case().reference.flap.is_some() {
            let caption = "The moment on the flap about its hinge, positive if it turns the flap down.";
            figures.push(chart(ALPHA, HINGE_MOMENT).figure("hinge_moment", caption));
        }
        if self.case().problem.closure.predicts_transition() {
            let sides = self.curves.iter().enumerate().flat_map(|(number, curve)| {
                [0, 1].map(|side| {
                    let name = format!("transition_{}", SIDES[side]);
                    let place = |point: &Point| [point.alpha, figure(point, &name).unwrap_or(f64::NAN)];
                    let label = if self.curves.len() > 1 { format!(", {}", curve.label()) } else { String::new() };
                    let series = Series::line_and_markers(
                        format!("{} side{label}", SIDES[side]),
                        curve.points.iter().map(place),
                    );
                    series.dash(side).colour(number)
                })
            });
            let chart = Chart::new(ALPHA.1, "x / c").y_range(0.0, 1.0).with_all(sides);
            figures.push(chart.figure("transition", "The place of transition. A side without a point stays laminar."));
        }
        figures
    }

    /// A set of measurements has the same marker in every chart.
    fn markers(&self, set: usize, label: &str, points: impl IntoIterator<Item = [f64; 2]>) -> Series {
        Series::markers(label, points).colour(self.curves.len() + set)
    }

    fn outline(&self) -> Figure {
        let mesh = &self.case().problem.mesh;
        let faces = mesh.patches.iter().filter(|patch| patch.name == WALL).flat_map(|patch| &patch.faces);
        let pieces =
            faces.flat_map(|face| face.ends.map(|end| mesh.points[end as usize]).into_iter().chain([[f64::NAN; 2]]));
        let hinge = self.case().reference.flap.map(|flap| Series::markers("hinge", [flap.hinge]).black());
        let chart = Chart::new("x / c", "y / c").equal_aspect().with(Series::line("", pieces).black()).with_all(hinge);
        chart.figure("outline", "The section, as the grid has it.")
    }

    /// For a few angles at the first Reynolds number, and then for each set of measured pressures.
    pub(crate) fn side_figures(&self, measured: &[Measured]) -> Vec<Figure> {
        let solved: Vec<_> =
            self.curves[0].points.iter().filter_map(|point| Some((point.alpha, point.sides()?))).collect();
        let labelled = |&(alpha, sides): &(f64, _)| (format!("α = {alpha}°"), sides);
        let count = solved.len().min(MOST_ANGLES_SHOWN);
        let shown: Vec<_> = (0..count).map(|n| solved[n * (solved.len() - 1) / (count - 1).max(1)]).collect();
        let mut figures = if count > 0 { Vec::from(side_figures(shown.iter().map(labelled))) } else { Vec::new() };
        for (number, set) in measured.iter().enumerate() {
            let Some(points) = set.curve(["x_over_c", "cp"]) else { continue };
            let rows: Vec<_> = points
                .iter()
                .enumerate()
                .map(|(row, &point)| (set.column("alpha").map(|all| all[row]), point))
                .collect();
            for rows in rows.chunk_by(|a, b| a.0 == b.0) {
                let distance = |alpha: f64| rows[0].0.map_or(0.0, |measured| (alpha - measured).abs());
                let nearest = solved.iter().min_by(|a, b| distance(a.0).total_cmp(&distance(b.0)));
                let beside = nearest.filter(|_| rows[0].0.is_some()).map_or(&shown[..], std::slice::from_ref);
                let label = rows[0].0.map_or(set.label.clone(), |alpha| format!("{}, α = {alpha}°", set.label));
                let markers = self.markers(number, &label, rows.iter().map(|&(_, [x, cp])| [x, -cp]));
                let chart = pressure_chart(beside.iter().map(labelled)).with(markers);
                figures.push(
                    chart.figure(format!("cp_{}", figures.len()), format!("The pressure coefficient beside {label}.")),
                );
            }
        }
        figures
    }
}
