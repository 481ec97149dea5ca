//! `summary.json`. It holds no time and no path, so the same case always gives the same bytes.

use serde_json::{Map, Value, json};

use super::checkpoint::geometry_name;
use super::{digest, file_stems};
use crate::case::Case;
use crate::post::{Columns, Difference, Results, SIDES, Side, Wall};
use rans2d_solver::march::Course;

/// The path of each table's file within the output folder.
pub fn table_paths<'a>(subfolder: &str, tables: impl IntoIterator<Item = &'a Columns>) -> Vec<String> {
    file_stems(tables.into_iter().map(Columns::name)).iter().map(|stem| format!("{subfolder}/{stem}.csv")).collect()
}

pub fn summary(results: &Results) -> Value {
    let wall_files = table_paths("walls", results.walls.iter().map(|wall| &wall.table));
    let profile_files = table_paths("profiles", &results.profiles);
    let (case, flow, solution) = (results.case(), &results.flow, &results.flow.solution);
    let walls =
        results.walls.iter().zip(wall_files).map(|(wall, file)| (wall.name(), wall_summary(results, wall, &file)));
    let openings = results.openings().map(|(name, patch)| {
        let (flow_rate, pressure, total) =
            (results.flow_rate(patch), flow.mean_pressure(patch), results.total_pressure(patch));
        (name, json!({ "flow_rate": flow_rate, "pressure": pressure, "total_pressure": total }))
    });
    let profiles =
        results.profiles.iter().zip(profile_files).map(|(table, file)| (table.name(), json!({ "file": file })));
    let published = results.comparisons().into_iter().map(|comparison| {
        let figure = comparison.published;
        json!({
            "quantity": figure.quantity, "value": figure.value, "uncertainty": figure.uncertainty,
            "label": figure.label, "citation": figure.citation, "model": figure.model,
            "rans2d": comparison.ours, "relative_difference": comparison.difference(),
        })
    });
    let realizability = results.realizability.as_ref().map(|stress| {
        json!({
            "smallest_eigenvalue": stress.smallest_eigenvalue.iter().copied().reduce(f64::min),
            "unrealizable_share": stress.unrealizable_share,
            "unrealizable_energy_share": stress.unrealizable_energy_share,
            "limited_share": stress.limited_share,
        })
    });
    let mut summary = json!({
        "format": 1,
        "version": env!("CARGO_PKG_VERSION"),
        "case": case.name,
        "title": case.title,
        "geometry": geometry_name(flow.geometry()),
        "model": case.model.name,
        "modified": case.model.is_modified(),
        "modifications": digest::modifications(case),
        "coefficients": object(case.model.coefficients.iter().map(|coefficient| (coefficient.name, coefficient.value))),
        "parameters": object(case.parameters.iter().cloned()),
        "status": solution.status,
        "error": solution.error.is_finite().then_some(solution.error),
        "has_solution": results.has_solution,
        "cells": flow.cells.quads.len(),
        "iterations": solution.iterations,
        "work_units": solution.work_units,
        "mass_imbalance": solution.mass_imbalance,
        "heat_imbalance": results.flow.heat_imbalance(),
        "residuals": object(solution.history.last().into_iter().flat_map(|last| last.residuals.iter().copied())),
        "trouble": solution.trouble.as_ref().map(|trouble| json!({ "equation": trouble.equation, "place": trouble.place })),
        "fallbacks": solution.fallbacks,
        "warnings": results.warnings(),
        "assumed": case.assumed,
        "reference": {
            "velocity": flow.reference_velocity, "length": case.reference.length, "pressure": flow.reference_pressure,
            "is_length_given": case.reference.is_length_given, "ambient_pressure": case.units.ambient_pressure,
        },
        "fluid": {
            "viscosity": case.problem.viscosity, "density": case.units.density, "specific_heat": case.units.specific_heat,
        },
        "units": units(case),
        "walls": object(walls),
        "openings": object(openings),
        "profiles": object(profiles),
        "realizability": realizability,
        "scalar": scalar_summary(results),
        "quantities": object(results.quantities()),
        "published": published.collect::<Value>(),
    });
    if let Some(record) = &results.record {
        let names = record.history().names().iter();
        summary["statistics"] = object(names.filter_map(|name| Some((name, json!(record.statistics(name)?))))).into();
        summary["time"] = time(&record.course);
    }
    summary
}

fn time(Course { span, time, steps, step, .. }: &Course) -> Value {
    json!({
        "end": time, "steps": steps, "period": span.period, "step": step, "regime": span.regime,
        "average_from": span.from, "average_to": span.to,
    })
}

fn units(case: &Case) -> Map<String, Value> {
    let kinds =
        ["length", "velocity", "flow_rate", "pressure", "force", "torque", "driving_force", "heat_flux", "heat_flow"];
    object(kinds.into_iter().filter_map(|kind| Some((kind, case.unit_of(kind)?))))
}

fn wall_summary(results: &Results, wall: &Wall, file: &str) -> Value {
    let [min, mean, max] = wall.y_plus();
    json!({
        "file": file,
        "separation": wall.zeros(|zero| !zero.diverges),
        "reattachment": wall.zeros(|zero| zero.diverges),
        "stagnation": wall.zeros(|zero| zero.is_stagnation),
        "y_plus": { "min": min, "mean": mean, "max": max, "share_out_of_range": results.y_plus_share_out_of_range(wall) },
        "force": wall.loads.force[..2],
        "pressure_force": wall.loads.pressure_force[..2],
        "friction_force": wall.loads.friction_force[..2],
        "force_z": wall.loads.force[2],
        "torque": wall.loads.torque,
        "shaft_torque": wall.loads.shaft_torque,
        "coefficients": wall.coefficients,
        "sides": wall.sides.as_ref().map(|sides| object(SIDES.into_iter().zip(sides.iter().map(side_summary)))),
    })
}

fn side_summary(side: &Side) -> Value {
    json!({ "transition": side.transition, "separation": side.separation, "reattachment": side.reattachment })
}

fn scalar_summary(results: &Results) -> Option<Value> {
    let (flow, scalar) = (&results.flow, results.case().problem.scalar.as_ref()?);
    let (inflow, difference) = match flow.heat?.difference {
        Difference::ToInflow(inflow) => (Some(inflow), None),
        Difference::BetweenWalls(difference) => (None, Some(difference)),
    };
    let walls = results.walls.iter().map(|wall| {
        let [scalar, stanton, nusselt] = ["T", "stanton", "nusselt"].map(|column| wall.table.mean(column));
        (
            wall.name(),
            json!({ "heat_flow": flow.heat_flow(wall.patch), "T": scalar, "stanton": stanton, "nusselt": nusselt }),
        )
    });
    let openings = results
        .openings()
        .map(|(name, patch)| (name, json!({ "heat_flow": flow.heat_flow(patch), "T": flow.bulk_scalar(patch) })));
    let coefficients = scalar.flux.iter().flat_map(|flux| &flux.coefficients).map(|known| (known.name, known.value));
    Some(json!({
        "prandtl": scalar.prandtl,
        "turbulent_prandtl": scalar.turbulent_prandtl,
        "flux_model": scalar.flux.as_ref().map(|flux| flux.name),
        "coefficients": object(coefficients),
        "inflow": inflow,
        "wall_difference": difference,
        "walls": object(walls),
        "openings": object(openings),
    }))
}

fn object(entries: impl IntoIterator<Item = (impl Into<String>, impl Into<Value>)>) -> Map<String, Value> {
    entries.into_iter().map(|(key, value)| (key.into(), value.into())).collect()
}
