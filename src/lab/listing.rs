//! What models there are, and what each is made of.

use serde_json::{Value, json};

use super::{Findings, named};
use rans2d_closure::{ALIASES, MAIN_MODELS};
use rans2d_closure::{
    CATALOGUE, CUSTOM, Coefficient, Departure, Entry, LEFT_OUT, Model, RAPID_PARTS, SCALAR_FLUX_MODELS,
};
use rans2d_closure::{SLOW_PARTS, ScalarFlux, ScalarFluxEntry, WallTreatment, build_without_mesh};
use rans2d_library::output::Table;

const MODIFIED: &str = "A model that is marked as modified departs from its published equations.";

/// A name, which says so if the model has `departures`.
fn marked(name: &str, departures: &[Departure]) -> String {
    [name, if departures.is_empty() { "" } else { " (modified)" }].concat()
}

fn departures_json(departures: &[Departure]) -> Value {
    departures.iter().map(Departure::to_string).collect()
}

fn wall(model: &Model) -> &'static str {
    match model.closure.wall_treatment() {
        _ if model.is_two_component() => "no mesh",
        WallTreatment::Functions => "functions",
        WallTreatment::Resolved => "resolved",
        WallTreatment::Blended => "any y+",
    }
}

pub(super) fn coefficients_json(coefficients: &[Coefficient]) -> Value {
    coefficients.iter().map(|coefficient| (coefficient.name, coefficient.value)).collect()
}

/// Those of OpenFOAM and of NASA.
fn other_names(model: &Model) -> Vec<&'static str> {
    let same = ALIASES.iter().filter(|alias| alias.model == model.name && alias.difference.is_empty());
    same.flat_map(|alias| alias.names).copied().collect()
}

fn model_json(model: &Model, entry: Option<&Entry>) -> Value {
    json!({
        "name": model.name,
        "summary": entry.map(|entry| entry.summary),
        "source": entry.map(|entry| entry.source),
        "parts": entry.and_then(Entry::parts),
        "other_names": other_names(model),
        "wall": wall(model),
        "fields": model.closure.fields().iter().map(|field| field.name).collect::<Vec<_>>(),
        "unverified": model.unverified,
        "modified": model.is_modified(),
        "departures": departures_json(&model.departures),
        "coefficients": coefficients_json(&model.coefficients),
    })
}

/// The main models, and the mere names of the rest.
pub fn main_models() -> Findings {
    let mut findings = Findings::new("Closures");
    let mut table = Table::new(["model", "wall", "take it for"]);
    for &(name, purpose) in MAIN_MODELS {
        let model = &named(&[name])[0];
        table.row([&model.label(), wall(model), purpose]);
    }
    findings.table(table);
    let rest = CATALOGUE.iter().filter(|entry| MAIN_MODELS.iter().all(|main| main.0 != entry.name));
    let starred =
        |entry: &Entry| marked(&[entry.name, entry.unverified.map_or("", |_| " *")].concat(), entry.departures);
    let rest: Vec<_> = rest.map(starred).chain([CUSTOM.into()]).collect();
    findings
        .paragraph(format!("Further and historical models, with a * where a part is unverified: {}.", rest.join(", ")));
    findings.paragraph(format!(
        "{MODIFIED} `rans2d models --all` describes them all, and `rans2d models NAME` gives a model's source, \
         departures and coefficients. NAME may be OpenFOAM's or NASA's, such as kOmegaSST or SA-RC.",
    ));
    findings
}

/// Every model, pressure-strain part and scalar-flux model, and those that are left out.
pub fn catalogue() -> Findings {
    let mut findings = Findings::new("Closures");
    let mut table = Table::new(["model", "wall", "what it is"]);
    let mut doubts = Table::new(["model", "what could not be checked against a source"]);
    let mut starred = |name: &str, unverified: Option<&str>, departures| match unverified {
        Some(what) => {
            doubts.row([name, what]);
            marked(&format!("{name} *"), departures)
        }
        None => marked(name, departures),
    };
    let mut models = Vec::new();
    for entry in CATALOGUE {
        let model = build_without_mesh(entry.name, &[]).expect("the defaults are in range");
        table.row([&starred(entry.name, entry.unverified, entry.departures), wall(&model), entry.summary]);
        models.push(model_json(&model, Some(entry)));
    }
    table.row([CUSTOM, "either", "formulas or a network in the case's [turbulence]"]);
    findings.table(table);

    let rapid: Vec<_> = RAPID_PARTS.iter().map(|part| [part.name, part.source]).collect();
    let slow: Vec<_> = SLOW_PARTS.iter().map(|part| [part.name, part.source]).collect();
    findings.heading("Pressure-strain parts");
    findings.paragraph("Any RAPID+SLOW is a model, such as shih-lumley+rotta. Not every pair has an equilibrium.");
    for (kind, parts) in [("rapid", &rapid), ("slow", &slow)] {
        let mut table = Table::new([kind, "source"]);
        parts.iter().fold(&mut table, |table, &part| table.row(part));
        findings.table(table);
    }

    findings.heading("Scalar flux");
    let mut table = Table::new(["model", "what it is"]);
    for entry in SCALAR_FLUX_MODELS {
        table.row([&starred(entry.name, entry.unverified, entry.departures), entry.summary]);
    }
    findings.table(table);
    findings.heading("* Unverified");
    findings.table(doubts);
    findings.heading("Left out");
    let mut table = Table::new(["model", "why"]);
    LEFT_OUT.iter().fold(&mut table, |table, &(name, reason)| table.row([name, reason]));
    findings.table(table);
    findings.paragraph(format!("{MODIFIED} `rans2d models NAME` gives a model's source, departures and coefficients."));

    let sourced = |parts: &[[&str; 2]]| -> Value {
        parts.iter().map(|[name, source]| json!({ "name": name, "source": source })).collect()
    };
    let scalar = SCALAR_FLUX_MODELS.iter();
    findings.json = json!({
        "models": models,
        "rapid": sourced(&rapid),
        "slow": sourced(&slow),
        "scalar_flux": scalar
            .map(|entry| json!({
                "name": entry.name, "summary": entry.summary, "unverified": entry.unverified,
                "modified": !entry.departures.is_empty(), "departures": departures_json(entry.departures),
            }))
            .collect::<Value>(),
        "left_out": LEFT_OUT.iter().map(|(name, reason)| json!({ "name": name, "reason": reason })).collect::<Value>(),
    });
    findings
}

/// One model's source, fields and coefficients.
pub fn describe(model: &Model) -> Findings {
    let entry = CATALOGUE.iter().find(|entry| entry.name == model.name);
    let mut findings =
        Findings::new(entry.map_or(model.label(), |entry| format!("{}: {}", model.label(), entry.summary)));
    let fields: Vec<_> = model.closure.fields().iter().map(|field| field.name).collect();
    let mut facts = Table::new(["wall", wall(model)]);
    for (name, fact) in [
        ("source", entry.map(|entry| entry.source)),
        ("parts", entry.and_then(Entry::parts)),
        ("fields", Some(&fields.join(", "))),
        ("other names", Some(&other_names(model).join(", "))),
        ("unverified", model.unverified),
    ] {
        if let Some(fact) = fact.filter(|fact| !fact.is_empty()) {
            facts.row([name, fact]);
        }
    }
    findings.table(facts);
    tell_departures(&mut findings, &model.name, &model.departures);
    findings.table(defaults(&model.coefficients));
    findings.json = model_json(model, entry);
    findings
}

pub fn describe_scalar_flux(entry: &ScalarFluxEntry) -> Findings {
    let model = ScalarFlux::build(entry.name, &[], &named(&["lrr"])[0]).expect("the defaults are in range");
    let mut findings = Findings::new(format!("{}: {}", marked(entry.name, entry.departures), entry.summary));
    tell_departures(&mut findings, entry.name, entry.departures);
    if let Some(what) = entry.unverified {
        findings.paragraph(format!("Unverified: {what}."));
    }
    findings.table(defaults(&model.coefficients));
    let coefficients = coefficients_json(&model.coefficients);
    findings.json = json!({
        "name": model.name, "unverified": entry.unverified, "coefficients": coefficients,
        "modified": !entry.departures.is_empty(), "departures": departures_json(entry.departures),
    });
    findings
}

fn tell_departures(findings: &mut Findings, name: &str, departures: &[Departure]) {
    if let Some(notice) = Departure::notice(name, departures) {
        findings.paragraph(format!("{notice} docs/closures.md gives the size of each departure."));
    }
}

fn defaults(coefficients: &[Coefficient]) -> Table {
    let mut table = Table::new(["coefficient", "default"]);
    for coefficient in coefficients {
        table.row([coefficient.name.to_owned(), ((coefficient.default * 1e6).round() / 1e6).to_string()]);
    }
    table
}
