//! A polar over 360 degrees, as a table for AeroDyn.
//!
//! From the stall (a_s, cl_s, cd_s) to 90 degrees it is Viterna and Corrigan's extrapolation (NASA CP-2230, 1982):
//!
//! ```text
//! cl = D sin a cos a + A cos^2 a / sin a,   A = (cl_s - D sin a_s cos a_s) sin a_s / cos^2 a_s
//! cd = D sin^2 a + B cos a,                 B = (cd_s - D sin^2 a_s) / cos a_s
//! ```
//!
//! Flying backwards, the section has the mirror image of that with 0.7 of the lift. The centre of pressure goes from the
//! quarter chord through the middle, at 90 degrees, to three quarters.

use std::fmt::Write;

use super::points::Branch;
use super::tables::figure;
use super::{Curve, Polar};
use rans2d_library::output::digest;

/// D: the drag of a plate across the stream, by Viterna's 1.11 + 0.018 AR at his greatest aspect ratio, 50.
const PLATE_DRAG: f64 = 2.01;
const BACKWARD_LIFT: f64 = 0.7;
/// In degrees: a polar that ends sooner is no start for the extrapolation.
const LEAST_REACH: f64 = 5.0;
const ROW_STEP: usize = 5;

/// alpha in degrees, cl, cd and cm.
type Row = [f64; 4];

/// The row at `alpha`, between a `stall` at a positive angle and 180 degrees, where the drag is the `least`.
fn extrapolated(stall: Row, least: f64, alpha: f64) -> Row {
    let [(sin_s, cos_s), (sin, cos)] = [stall[0], alpha].map(|angle| angle.to_radians().sin_cos());
    let forwards = |angle: f64| {
        let (sin, cos) = angle.to_radians().sin_cos();
        let lift = (stall[1] - PLATE_DRAG * sin_s * cos_s) * sin_s / (cos_s * cos_s) * cos * cos / sin;
        [PLATE_DRAG * sin * cos + lift, PLATE_DRAG * sin * sin + (stall[2] - PLATE_DRAG * sin_s * sin_s) / cos_s * cos]
    };
    let share = (180.0 - alpha) / stall[0];
    let [cl, cd] = match alpha {
        ..=90.0 => forwards(alpha),
        _ if share >= 1.0 => [-BACKWARD_LIFT * forwards(180.0 - alpha)[0], forwards(180.0 - alpha)[1]],
        _ => [-BACKWARD_LIFT * stall[1] * share, least + (stall[2] - least) * share * share],
    };
    let of_plate = |alpha: f64, normal_force: f64| -normal_force * alpha / 360.0;
    let mismatch = stall[3] - of_plate(stall[0], stall[1] * cos_s + stall[2] * sin_s);
    [alpha, cl, cd, of_plate(alpha, cl * cos + cd * sin) + mismatch * ((90.0 - alpha) / (90.0 - stall[0])).max(0.0)]
}

fn mirrored([alpha, cl, cd, cm]: Row) -> Row {
    [-alpha, -cl, cd, -cm]
}

impl Curve {
    /// The converged points from the least lift to the greatest, if they reach far enough.
    fn unstalled_rows(&self) -> Option<Vec<Row>> {
        let points = self.points.iter().filter(|point| point.is_converged() && point.branch == Branch::BelowStall);
        let rows: Vec<Row> =
            points.map(|point| ["alpha", "cl", "cd", "cm"].map(|name| figure(point, name).unwrap_or(0.0))).collect();
        let last = rows.last().filter(|last| (LEAST_REACH..45.0).contains(&last[0]) && last[1] > 0.0)?;
        (rows.len() > 2 && rows[0][0] > -45.0 && rows[0][0] < last[0]).then_some(rows)
    }

    /// Each row with where it comes from.
    fn whole_circle(&self) -> Option<Vec<(Row, &'static str)>> {
        let rows = self.unstalled_rows()?;
        let (first, last, least) =
            (rows[0], rows[rows.len() - 1], rows.iter().map(|row| row[2]).fold(f64::MAX, f64::min));
        // Short of the negative stall, one is assumed at the angle of the positive one.
        let has_negative_stall = first[0] <= -last[0] || self.has_stalled_beyond(first[0], -1.0) && first[0] < 0.0;
        let negative = if has_negative_stall { first } else { [-last[0], -BACKWARD_LIFT * last[1], last[2], first[3]] };
        let beyond = |stall: Row| {
            let angles = (0..=180).step_by(ROW_STEP).map(f64::from).filter(move |&alpha| alpha > stall[0] + 0.5);
            angles.map(move |alpha| extrapolated(stall, least, alpha))
        };
        let mut all: Vec<_> = beyond(mirrored(negative)).map(|row| (mirrored(row), "extrapolated")).collect();
        all.reverse();
        all.extend((!has_negative_stall).then_some((negative, "assumed stall")));
        all.extend(rows.iter().map(|&row| (row, "computed")).chain(beyond(last).map(|row| (row, "extrapolated"))));
        Some(all)
    }

    /// Whether a stalled point lies beyond this angle, the `way` of its sign.
    fn has_stalled_beyond(&self, alpha: f64, way: f64) -> bool {
        let mut stalled = self.points.iter().filter(|point| point.is_converged() && point.branch != Branch::BelowStall);
        stalled.any(|point| way * (point.alpha - alpha) > 0.0)
    }

    /// What the table rests on.
    fn extrapolation_note(&self) -> Option<String> {
        let rows = self.unstalled_rows()?;
        let [first, last] = [rows[0][0], rows[rows.len() - 1][0]];
        let doubt = match self.has_stalled_beyond(last, 1.0) {
            true => "",
            false => " The polar ends before the stall, so the table stalls too early.",
        };
        Some(format!(
            "At Re = {:e} only alpha = {first} to {last} is computed; the rest is Viterna's extrapolation.{doubt}",
            self.reynolds()
        ))
    }
}

impl Polar {
    /// A sentence for each Reynolds number; `None` if there is no table.
    pub(super) fn extrapolation_notes(&self) -> Option<Vec<String>> {
        self.curves.iter().map(Curve::extrapolation_note).collect()
    }

    /// In the layout of AirfoilInfo v1.01, with a table for each Reynolds number.
    pub(super) fn aerodyn_table(&self) -> Option<String> {
        let title = self.case().title.replace(char::is_control, " ");
        let remarks = self.extrapolation_notes()?.into_iter().chain(self.warnings());
        let mut text =
            format!("! AirfoilInfo v1.01 input file: {title}, by rans2d with {}\n", digest::closure(self.case()));
        remarks.for_each(|remark| _ = writeln!(text, "! {}", remark.replace(char::is_control, " ")));
        let tables = self.curves.len();
        let _ =
            writeln!(text, "\"DEFAULT\" InterpOrd\n1 NonDimArea\n0 NumCoords\n\"unused\" BL_file\n{tables} NumTabs");
        for curve in &self.curves {
            let (rows, millions) = (curve.whole_circle()?, curve.reynolds() / 1e6);
            let _ = writeln!(text, "{millions} Re ! in millions\n0 UserProp\nFalse InclUAdata\n{} NumAlf", rows.len());
            text.push_str("!    Alpha        Cl        Cd        Cm\n");
            for ([alpha, cl, cd, cm], origin) in rows {
                let [cl, cm] = [cl, cm].map(|value| if value.abs() < 5e-5 { 0.0 } else { value });
                let _ = writeln!(text, "{alpha:10.4}{cl:10.4}{cd:10.5}{cm:10.4} ! {origin}");
            }
        }
        Some(text)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_starts_at_the_stall_and_is_a_plate_across_the_stream() {
        let stall = [14.0, 1.5, 0.03, -0.05];
        for expected in [stall, [90.0, 0.0, 2.01, -0.5025], [166.0, -1.05, 0.03, -0.473], [180.0, 0.0, 0.01, 0.0]] {
            let row = extrapolated(stall, 0.01, expected[0]);
            assert!(row.iter().zip(expected).all(|(own, expected)| (own - expected).abs() < 1e-3), "{row:?}");
        }
    }
}
