//! Equilibrium in simple shear, after Abid and Speziale, ICASE 92-28 (1992).

mod roots;

use serde_json::{Value, json};

use super::findings::{decimal, labelled, object, yes_or_no};
use super::{Findings, is_realizable, named, simple_shear, stress_with};
use rans2d_closure::{Model, Role, Shear, balances_at};
use rans2d_library::output::Table;
use rans2d_library::plot::{Chart, Figure, Series, anisotropy_map, anisotropy_point};
use roots::{Equilibrium, LARGEST_SHEAR, equilibria};

const COLUMNS: [&str; 5] = ["b11", "b12", "b22", "b33", "sk_over_eps"];

/// The models of the paper's tables.
pub const TABULATED: [&str; 4] = ["lrr", "shih-lumley", "flt", "ssg"];

/// One of the paper's tables, in the order of [`COLUMNS`].
struct PublishedTable {
    title: &'static str,
    production_ratio: f64,
    models: [[f64; 5]; 4],
    experiment: (&'static str, [f64; 5]),
}

const TABLES: [PublishedTable; 2] = [
    PublishedTable {
        title: "Table 1: homogeneous shear",
        production_ratio: 1.8,
        models: [
            [0.152, -0.186, -0.119, -0.033, 4.83],
            [0.120, -0.121, -0.122, 0.002, 7.44],
            [0.196, -0.151, -0.136, -0.060, 5.95],
            [0.218, -0.164, -0.145, -0.073, 5.50],
        ],
        experiment: ("Tavoularis and Karnik", [0.21, -0.16, -0.14, -0.07, 5.0]),
    },
    PublishedTable {
        title: "Table 2: the log layer",
        production_ratio: 1.0,
        models: [
            [0.129, -0.178, -0.101, -0.028, 2.80],
            [0.079, -0.116, -0.082, 0.003, 4.30],
            [0.141, -0.162, -0.099, -0.042, 3.09],
            [0.201, -0.160, -0.127, -0.074, 3.12],
        ],
        experiment: ("Laufer", [0.22, -0.16, -0.15, -0.07, 3.1]),
    },
];

#[derive(Clone, Copy, Debug)]
pub struct Conditions {
    pub production_ratio: f64,
    /// 1 / Re_t.
    pub viscosity: f64,
    /// Von Karman's constant, for Eq. 16.
    pub kappa: f64,
}

fn columns(root: Option<&Equilibrium>) -> [f64; 5] {
    root.map_or([f64::NAN; 5], |&Equilibrium { state: Shear { b11, b12, b22, sk_over_eps }, .. }| {
        [b11, b12, b22, -b11 - b22, sk_over_eps]
    })
}

/// C_eps of Eq. 16, for the model's log layer and its own equation of epsilon; NaN if it lacks either.
fn c_epsilon(model: &Model, conditions: Conditions) -> f64 {
    let place = model.closure.fields().iter().position(|field| field.role == Role::Dissipation);
    let (Some(place), Some(root)) = (place, equilibria(model, 1.0, conditions.viscosity).first().copied()) else {
        return f64::NAN;
    };
    let mut values = [1.0; 7];
    if model.second_moment.is_some() {
        values[..6].copy_from_slice(&stress_with(root.state.anisotropy()).components());
    }
    let terms =
        balances_at(&*model.closure, &simple_shear(root.state.sk_over_eps, conditions.viscosity), &values)[place];
    root.state.c_epsilon(terms.sink - terms.source, conditions.kappa)
}

/// The equilibria of each model. With one model the JSON is that model's; otherwise it lists `models`.
pub fn find(models: &[Model], conditions: Conditions) -> Findings {
    let ratio = conditions.production_ratio;
    let mut findings = Findings::new(format!("Equilibrium in simple shear at P/epsilon = {ratio}"));
    let mut table =
        Table::new([&["model"], &COLUMNS[..], &["c_epsilon", "stable", "from isotropy", "realizable"]].concat());
    let (mut remarks, mut entries) = (Vec::new(), Vec::new());
    for model in models {
        let (roots, c_epsilon) = (equilibria(model, ratio, conditions.viscosity), c_epsilon(model, conditions));
        let mut listed = Vec::new();
        for root in &roots {
            let flags = [root.is_stable, root.is_reached, is_realizable(stress_with(root.state.anisotropy()))];
            let numbers = columns(Some(root)).into_iter().chain([c_epsilon]);
            table.row(labelled(&model.name, numbers).into_iter().chain(flags.map(yes_or_no)));
            let mut entry = object(COLUMNS, columns(Some(root)));
            for (key, flag) in ["stable", "reached_from_isotropy", "realizable"].into_iter().zip(flags) {
                entry[key] = json!(flag);
            }
            listed.push(entry);
        }
        let mut entry = object(COLUMNS, columns(roots.first()));
        entry["model"] = json!(model.name);
        entry["production_ratio"] = json!(ratio);
        entry["c_epsilon"] = json!(c_epsilon);
        entry["status"] = json!(["none", "unique", "several"][roots.len().min(2)]);
        entry["equilibria"] = json!(listed);
        entries.push(entry);
        remarks.extend(remark(&model.name, &roots));
    }
    let has_rows = !table.is_empty();
    findings.table(table);
    remarks.into_iter().for_each(|remark| findings.paragraph(remark));
    if has_rows {
        findings.paragraph(format!(
            "c_epsilon is the diffusion coefficient of epsilon that gives the model's log layer (P = epsilon) \
             kappa = {}: Abid and Speziale (1992), Eq. 16.",
            conditions.kappa
        ));
    }
    findings.show(figures(models, conditions.viscosity));
    findings.json = if let [only] = &entries[..] { only.clone() } else { json!({ "models": entries }) };
    findings
}

fn remark(name: &str, roots: &[Equilibrium]) -> Option<String> {
    let is_reached = roots.first().is_some_and(|root| root.is_reached);
    match (roots.len(), is_reached) {
        (0, _) => Some(format!("{name} has no equilibrium with Sk/epsilon below {LARGEST_SHEAR}.")),
        (1, true) => None,
        (1, false) => Some(format!("{name} does not reach its equilibrium from isotropy.")),
        (count, true) => Some(format!("{name} has {count} equilibria; from isotropy it reaches the first.")),
        (count, false) => Some(format!("{name} has {count} equilibria, and reaches none of them from isotropy.")),
    }
}

/// The equilibrium that a model reaches from isotropy.
pub fn reached(model: &Model, production_ratio: f64, viscosity: f64) -> Option<Shear> {
    match model.second_moment.as_ref() {
        Some(terms) => terms.settle(Shear::ISOTROPIC, production_ratio, viscosity),
        None => equilibria(model, production_ratio, viscosity).first().map(|root| root.state),
    }
}

/// The equilibrium that each model reaches, as P/epsilon varies.
fn figures(models: &[Model], viscosity: f64) -> Vec<Figure> {
    let ratios = || (2..=30).map(|step| 0.1 * f64::from(step));
    let paths: Vec<Vec<_>> =
        models.iter().map(|model| ratios().map(|ratio| reached(model, ratio, viscosity)).collect()).collect();
    let lines = |place: &dyn Fn(f64, Shear) -> [f64; 2]| -> Vec<Series> {
        let point = |(ratio, state): (f64, &Option<Shear>)| state.map_or([f64::NAN; 2], |state| place(ratio, state));
        models
            .iter()
            .zip(&paths)
            .map(|(model, path)| Series::line(&model.name, ratios().zip(path).map(point)))
            .collect()
    };
    let labels = ["b_{11}", "b_{12}", "b_{22}", "b_{33}", "Sk/ε"];
    let charts = labels.into_iter().enumerate().map(|(index, label)| {
        let value = |state| columns(Some(&Equilibrium { state, is_stable: true, is_reached: true }))[index];
        let measured = TABLES.iter().map(|table| [table.production_ratio, table.experiment.1[index]]);
        Chart::new("P/ε", label)
            .with_all(lines(&|ratio, state| [ratio, value(state)]))
            .with(Series::markers("measured", measured).black())
            .figure(
                COLUMNS[index],
                "The equilibrium against P/ε. The points were measured by Laufer, and by Tavoularis and Karnik, as \
                 Abid and Speziale quote them.",
            )
    });
    let map = anisotropy_map().with_all(lines(&|_, state| anisotropy_point(stress_with(state.anisotropy()))));
    charts.chain([map.figure("anisotropy_map", "The equilibria from P/ε = 0.2 to 3.")]).collect()
}

/// The paper's two tables, computed and checked against the printed ones.
pub fn published_tables() -> Findings {
    let mut findings = Findings::new("Equilibria of Abid and Speziale (1992), ICASE 92-28");
    let (models, mut entries) = (named(&TABULATED), Vec::<Value>::new());
    for published in &TABLES {
        let ratio = published.production_ratio;
        findings.heading(format!("{}, P/epsilon = {ratio}", published.title));
        let mut table = Table::new([&["model", "from"], &COLUMNS[..]].concat());
        let mut row = |name: &str, from: &str, values: [String; 5]| {
            table.row([name.to_owned(), from.to_owned()].into_iter().chain(values));
        };
        for (model, printed) in models.iter().zip(published.models) {
            let ours = columns(equilibria(model, ratio, 0.0).first());
            row(&model.name, "rans2d", ours.map(decimal));
            row("", "the paper", printed.map(|value| value.to_string()));
            for (index, column) in COLUMNS.into_iter().enumerate() {
                let name = format!("{} {column} at P/epsilon = {ratio}", model.name);
                findings.check(name, ours[index], printed[index], if column == "sk_over_eps" { 0.02 } else { 0.001 });
            }
            let mut entry = object(COLUMNS, ours);
            entry["model"] = json!(model.name);
            entry["production_ratio"] = json!(ratio);
            entry["published"] = object(COLUMNS, printed);
            entries.push(entry);
        }
        row("measured", published.experiment.0, published.experiment.1.map(|value| value.to_string()));
        findings.table(table);
    }
    let met = findings.checks.iter().filter(|check| check.is_met()).count();
    let all = findings.checks.len();
    findings.paragraph(format!("{met} of the {all} figures agree: b within 0.001, Sk/epsilon within 0.02."));
    findings.show(figures(&models, 0.0));
    findings.json = json!({ "models": entries, "checks": findings.checks });
    findings
}

#[cfg(test)]
mod tests {
    use super::*;

    fn roots(name: &str, ratio: f64, viscosity: f64) -> Vec<Equilibrium> {
        equilibria(&named(&[name])[0], ratio, viscosity)
    }

    #[track_caller]
    fn assert_root(root: &Equilibrium, expected: [f64; 4]) {
        let [b11, b12, b22, _, shear] = columns(Some(root));
        assert!([b11, b12, b22, shear].iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-4), "{root:?}");
    }

    #[test]
    fn both_tables_are_reproduced() {
        let checks = published_tables().checks;
        assert_eq!(checks.len(), 40);
        assert!(checks.iter().all(|check| check.is_met()), "{checks:?}");
    }

    #[test]
    fn the_reynolds_number_changes_lumley_s_return_to_isotropy() {
        assert_root(&roots("shih-lumley", 1.8, 4.0 / 9000.0)[0], [0.1420, -0.1173, -0.1420, 7.6721]);
    }

    #[test]
    fn several_equilibria_and_none_are_told_apart() {
        let three = roots("shih-choi-lumley", 1.8, 0.0);
        let flags: Vec<_> = three.iter().map(|root| (root.is_reached, root.is_stable)).collect();
        assert_eq!(flags, [(true, true), (false, true), (false, false)], "{three:?}");
        assert_root(&three[0], [0.0927, -0.1199, -0.1325, 7.5067]);
        assert_root(&three[1], [0.1942, -0.1080, -0.1492, 8.3353]);
        assert!(roots("shih-lumley-1995+rotta", 1.0, 0.0).is_empty());
    }

    #[test]
    fn the_diffusion_coefficient_of_equation_16() {
        let conditions = Conditions { production_ratio: 1.0, viscosity: 0.0, kappa: 0.41 };
        for (model, expected) in named(&["lrr", "shih-lumley", "flt"]).iter().zip([0.278589, 0.071534, 0.207452]) {
            assert!((c_epsilon(model, conditions) - expected).abs() < 1e-5, "{}", model.name);
        }
    }
}
