//! `report.html`: one self-contained page about a run.

use super::figures::{self, Canvas, View};
use super::{Page, Table, Tone, digest};
use crate::plot::Figure;
use crate::post::{Difference, Results};
use rans2d_base::parallel;
use rans2d_closure::SCALAR_FLUX_MODELS;
use rans2d_solver::Status;

/// The figures of each section.
#[derive(Default)]
pub struct Figures {
    fields: Vec<Figure>,
    walls: Vec<Figure>,
    heat: Vec<Figure>,
    profiles: Vec<Figure>,
    measured: Vec<Figure>,
    realizability: Vec<Figure>,
    mesh: Vec<Figure>,
    convergence: Vec<Figure>,
    vorticity: Vec<Figure>,
}

impl Figures {
    pub fn of(results: &Results) -> Self {
        let view = &View::of(results);
        let of_cells = || {
            let canvas = &Canvas::new(results, view);
            let vorticity = results.record.iter().filter_map(|record| figures::vorticity_figure(canvas, record));
            parallel::join(
                || figures::field_figures(canvas),
                || (figures::realizability_figures(canvas), vorticity.collect()),
            )
        };
        let curves = || Self {
            walls: figures::wall_figures(results, view),
            heat: figures::heat_figures(results, view),
            profiles: figures::profile_figures(results, view),
            measured: figures::measured_figures(results),
            convergence: match &results.record {
                Some(record) => figures::time_figures(results, record),
                None => vec![figures::residual_figure(results)],
            },
            ..Self::default()
        };
        let of_lines = || parallel::join(curves, || figures::mesh_figures(&results.flow.cells.mesh, view));
        let ((curves, mesh), (fields, (realizability, vorticity))) = parallel::join(of_lines, of_cells);
        Self { fields, realizability, mesh, vorticity, ..curves }
    }

    pub fn all(&self) -> impl Iterator<Item = &Figure> {
        let Self { fields, walls, heat, profiles, measured, realizability, mesh, convergence, vorticity } = self;
        [fields, walls, heat, profiles, measured, realizability, mesh, convergence, vorticity].into_iter().flatten()
    }
}

pub fn page(results: &Results, figures: &Figures) -> String {
    let (case, solution) = (results.case(), &results.flow.solution);
    let mut page = Page::new(&case.title);
    page.paragraph(&digest::description(case)).heading("Result");
    notices(&mut page, results);
    page.table(&digest::published(results, true)).table(&digest::answers(results)).paragraph(&digest::scales(results));
    match results.record {
        Some(_) => {
            page.heading("History").figures(figures.vorticity.iter().chain(&figures.convergence)).heading("Mean flow")
        }
        None => page.heading("Convergence").figures(&figures.convergence).list(&solution.fallbacks).heading("Flow"),
    };
    page.figures(&figures.fields).table(&digest::openings(results));
    if !figures.measured.is_empty() {
        page.heading("Measurements").figures(&figures.measured);
    }
    if !results.walls.is_empty() {
        page.heading("Walls").table(&digest::walls(results)).table(&digest::forces(results)).figures(&figures.walls);
    }
    if let Some(heat) = results.flow.heat {
        let difference = match heat.difference {
            Difference::ToInflow(inflow) => {
                format!("from the wall to the inflow, where T = {}", digest::number(inflow))
            }
            Difference::BetweenWalls(gap) => {
                format!("between the hottest wall and the coldest, {}", digest::number(gap))
            }
        };
        let numbers = match case.unit_of("heat_flux") {
            Some(_) => "St = q / (ρ cₚ U ΔT) and Nu = q L / (λ ΔT)",
            None => "St = q / (U ΔT) and Nu = q L / (α ΔT)",
        };
        page.heading("Heat transfer")
            .paragraph(&format!("{numbers}, with the difference ΔT {difference}."))
            .table(&digest::heat(results))
            .figures(&figures.heat);
    }
    if !figures.profiles.is_empty() {
        page.heading("Profiles").figures(&figures.profiles);
    }
    if let Some(verdict) = digest::realizability(results) {
        page.heading("Realizability").paragraph(&verdict).figures(&figures.realizability);
    }
    page.heading("Mesh").figures(&figures.mesh);
    page.heading("Settings")
        .table(&settings(results))
        .listing("The case, with its defaults written out", &case.resolved);
    page.finish()
}

fn notices(page: &mut Page, results: &Results) {
    let case = results.case();
    let tone = if results.status() == Status::Converged { Tone::Good } else { Tone::Bad };
    page.notice(tone, &[vec![results.verdict()], results.advice()].concat().join(" "));
    let flux = case.problem.scalar.as_ref().and_then(|scalar| scalar.flux.as_ref());
    let flux = flux.and_then(|flux| SCALAR_FLUX_MODELS.iter().find(|entry| entry.name == flux.name));
    let models =
        [(&*case.model.name, case.model.unverified)].into_iter().chain(flux.map(|flux| (flux.name, flux.unverified)));
    let unverified = models.filter_map(|(name, part)| Some(format!("Unverified in {name}: {}", part?)));
    let warnings = results.warnings().into_iter().map(|warning| format!("Warning: {warning}."));
    for notice in warnings.chain(digest::assumed(case)).chain(digest::modifications(case)).chain(unverified) {
        page.notice(Tone::Warning, &notice);
    }
}

fn settings(results: &Results) -> Table {
    let (case, flow) = (results.case(), &results.flow);
    let (length, viscosity) = (case.reference.length, case.problem.viscosity);
    let list = |pairs: Vec<(&str, f64)>| {
        pairs.iter().map(|(name, value)| format!("{name} = {value}")).collect::<Vec<_>>().join(", ")
    };
    let amount = |value, kind| digest::amount(case, value, kind);
    let rows = [
        ("closure", case.model.label()),
        ("coefficients", list(case.model.coefficients.iter().map(|known| (known.name, known.value)).collect())),
        ("parameters", list(case.parameters.iter().map(|(name, value)| (name.as_str(), *value)).collect())),
        ("viscosity ν", amount(viscosity, "viscosity")),
        ("reference velocity U", amount(flow.reference_velocity, "velocity")),
        ("reference length L", amount(length, "length")),
        ("reference pressure", amount(flow.reference_pressure, "pressure")),
        ("Reynolds number UL/ν", digest::number(flow.reference_velocity * length / viscosity)),
        ("tolerance", format!("{:e}", case.problem.settings.tolerance)),
    ];
    let of_scalar = case.problem.scalar.iter().flat_map(|scalar| {
        let flux = match &scalar.flux {
            Some(flux) => format!(
                "{}: {}",
                flux.name,
                list(flux.coefficients.iter().map(|known| (known.name, known.value)).collect())
            ),
            None if flow.solution.eddy_viscosity.is_empty() => String::new(),
            None => format!("gradient diffusion, turbulent Prandtl number {}", scalar.turbulent_prandtl),
        };
        [("Prandtl number ν/α", digest::number(scalar.prandtl)), ("turbulent flux of T", flux)]
    });
    let mut table = Table::new(["setting", "value"]);
    for (name, value) in rows.into_iter().chain(of_scalar).filter(|(_, value)| !value.is_empty()) {
        table.row([name.into(), value]);
    }
    table
}
