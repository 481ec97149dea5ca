//! Outlets with a given flow, and the balance of what enters and leaves.

use super::context::Context;
use super::surface::Surface;
use crate::case::item::{Item, show};
use rans2d_input::Result;
use rans2d_solver::Boundary;

/// With no pressure held, what leaves must match what enters to within this share.
const BALANCE_TOLERANCE: f64 = 1e-9;

/// The keys of which an outlet has one at most.
pub const KEYS: [&str; 3] = ["pressure", "flow_rate", "share"];

/// Turns each outlet that has a `flow_rate` or a `share` into a metered one.
pub fn meter(boundaries: &mut [Boundary], surfaces: &[Surface], context: &Context) -> Result<()> {
    let inflows = boundaries.iter().zip(surfaces).filter(|(boundary, _)| matches!(boundary, Boundary::Inlet(_)));
    let supply: f64 = inflows.map(|(inlet, surface)| given_inflows(inlet, surface).iter().sum::<f64>().max(0.0)).sum();
    let is_supply_known = supply > 0.0 && context.declared.iter().all(|(_, item)| item.get("total_pressure").is_none());
    for ((boundary, surface), (_, item)) in boundaries.iter_mut().zip(surfaces).zip(context.declared) {
        let Boundary::Outlet { .. } = boundary else { continue };
        let flow_rate = match item.one_of(&KEYS)? {
            Some(rate) if rate.key() == "flow_rate" => rate.positive()?,
            Some(share) if share.key() == "share" && is_supply_known => {
                supply * share.number_that("above 0 and at most 1", |share| share > 0.0 && share <= 1.0)?
            }
            Some(share) if share.key() == "share" => {
                return Err(share.key_error("a share needs inlets whose flow is given", "give a `flow_rate`"));
            }
            _ => continue,
        };
        *boundary = Boundary::Metered { mean_speed: flow_rate / surface.area() };
    }
    Ok(())
}

/// The flow in through each face; empty unless the boundary gives it.
fn given_inflows(boundary: &Boundary, surface: &Surface) -> Vec<f64> {
    match boundary {
        Boundary::Inlet(inflow) => surface.inflows(|point| inflow(point).velocity).collect(),
        Boundary::Metered { mean_speed } => surface.faces.iter().map(|face| -mean_speed * face.area).collect(),
        _ => Vec::new(),
    }
}

/// In each region of fluid, what comes in must be able to leave.
pub fn check_way_out(boundaries: &[Boundary], surfaces: &[Surface], context: &Context) -> Result<()> {
    #[derive(Clone, Default)]
    struct Budget<'a> {
        net: f64,
        gross: f64,
        inlet: Option<Item<'a>>,
        outlet: Option<Item<'a>>,
        is_open: bool,
    }
    let regions = context.mesh.regions(|block| context.is_solid[block]);
    let mut budgets = vec![Budget::default(); regions.len()];
    for (patch, (boundary, surface)) in boundaries.iter().zip(surfaces).enumerate() {
        let of_faces = context.mesh.patches[patch].faces.iter().map(|face| regions[face.edge.block]);
        if matches!(boundary, Boundary::Outlet { .. } | Boundary::Open { .. } | Boundary::FarField(_)) {
            of_faces.clone().for_each(|region| budgets[region].is_open = true);
        }
        for (region, flow) in of_faces.zip(given_inflows(boundary, surface)) {
            let budget = &mut budgets[region];
            (budget.net, budget.gross) = (budget.net + flow, budget.gross + flow.abs());
            let by = if matches!(boundary, Boundary::Inlet(_)) { &mut budget.inlet } else { &mut budget.outlet };
            *by = Some(context.declared[patch].1);
        }
    }
    match budgets.iter().find(|budget| !budget.is_open && budget.net.abs() > BALANCE_TOLERANCE * budget.gross) {
        Some(&Budget { net, gross, outlet: Some(item), .. }) => {
            let [entering, leaving] = [net, -net].map(|net| show(0.5 * (gross + net)));
            let cause = format!("the outlets take a flow of {leaving}, but {entering} enters");
            return Err(
                item.key_error(cause, "make the flows add up, or leave one outlet with a `pressure` to take the rest")
            );
        }
        Some(&Budget { net, inlet: Some(item), .. }) => {
            let (kind, way) = if net > 0.0 { ("inflow", "out") } else { ("outflow", "in") };
            let cause = format!("an {kind} of {} through `{}` has no way {way}", show(net.abs()), item.key());
            return Err(item.key_error(cause, "make a boundary of the same region an `outlet`"));
        }
        _ => {}
    }
    if let Some(block) = context.mesh.regions(|_| false).iter().position(|&region| region != 0) {
        let warning = format!("block {} is cut off from block 1: sides with a name are never joined", block + 1);
        context.declared[0].1.scope.warnings.borrow_mut().push(warning);
    }
    Ok(())
}
