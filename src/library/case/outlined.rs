//! The blocks and the cells of a case that gives only its outline.

use std::sync::Arc;

use super::boundaries::Declarations;
use super::item::Item;
use super::load::{self, Stage};
use super::meshing::{Blocked, Outline, Pieces};
use super::pilot::{self, Pilot};
use super::{Case, Outlined, Overrides};
use rans2d_input::document::{Assignment, Node};
use rans2d_input::{InputError, Result};

/// Gives `reader` the case with these further assignments.
pub type Variant<'a> = &'a dyn Fn(&[String], &mut dyn FnMut(Item) -> Result<()>) -> Result<()>;

/// With the blocks of an `earlier` load, if there is one; else with those of its `mesh.drawn_at`; else with its own.
pub fn read(
    name: &str,
    case: Item,
    overrides: &Overrides,
    earlier: Option<&Outlined>,
    variant: Variant,
) -> Result<Case> {
    let (mesh, outline) = outline_of(case)?;
    let outlined = match earlier {
        Some(earlier) => {
            let design = earlier.design.nudged(&outline.region).ok_or_else(|| {
                InputError::new("the outline gains or loses a corner with this change")
                    .help("move away from that value")
            })?;
            Outlined { design: Arc::new(design), ..earlier.clone() }
        }
        None => match carried_over(name, mesh, &outline, overrides, variant)? {
            Some(outlined) => outlined,
            None => made(name, case, &outline, overrides)?,
        },
    };
    let layout = Blocked { outline: &outline, design: Arc::clone(&outlined.design) };
    Ok(Case { outlined: Some(outlined), ..load::read(name, case, Stage::Final(Some(&layout)))? })
}

fn outline_of(case: Item) -> Result<(Item, Outline)> {
    let mesh = case.require("mesh", "")?;
    Ok((mesh, Outline::read(case, Some(&Declarations::read(load::boundary_table(case)?)?))?))
}

fn made(name: &str, case: Item, outline: &Outline, overrides: &Overrides) -> Result<Outlined> {
    let coarse = Blocked { outline, design: Arc::new(outline.design()?) };
    let scope = case.scope;
    let (warnings, files) = (scope.warnings.borrow().clone(), scope.files.borrow().clone());
    let rough = load::read(name, case, Stage::Pilot(&coarse))?;
    scope.warnings.replace(warnings);
    scope.files.replace(files);
    scope.kept.replace(rough.kept.clone());

    let (mesh, wishes) = (case.require("mesh", "")?, outline.wishes(pilot::wall_layer(&*rough.problem.closure))?);
    let scale = mesh.read("scale", Item::positive)?.unwrap_or(1.0);
    let clearance = |wall: &str| {
        let boundary = case.get("boundary").and_then(|all| all.get(wall));
        let height = boundary.and_then(|own| own.get("roughness").or(own.get("roughness_length")));
        height.and_then(|height| height.number().ok()).unwrap_or(0.0)
    };
    let pilot = if overrides.solves_nothing { None } else { Pilot::solve(rough, scale, &clearance) };
    if pilot.is_none() && !overrides.solves_nothing {
        mesh.warn("the coarse solve that sizes the cells has run away, so they suit the shape alone");
    }
    let design = coarse.design.fitted(&outline.region, pilot.as_ref().map(|pilot| &pilot.flow), wishes);
    Ok(Outlined {
        design: Arc::new(design),
        viscous_lengths: pilot.map_or(Vec::new(), |pilot| pilot.viscous_lengths).into(),
    })
}

/// The mesh that the case has with the values of `mesh.drawn_at`, moved to this outline.
fn carried_over(
    name: &str,
    mesh: Item,
    outline: &Outline,
    overrides: &Overrides,
    variant: Variant,
) -> Result<Option<Outlined>> {
    let assignments = mesh.elements("drawn_at").into_iter().map(|item| item.text().map(String::from));
    let (assignments, mut moved) = (assignments.collect::<Result<Vec<_>>>()?, None);
    let Some(item) = mesh.get("drawn_at").filter(|_| !assignments.is_empty()) else { return Ok(None) };
    let mut draw = |case: Item| {
        let (_, drawn) = outline_of(case)?;
        let own = made(name, case, &drawn, overrides)?;
        moved =
            own.design.moved(&drawn.region, &outline.region).map(|design| Outlined { design: Arc::new(design), ..own });
        Ok(())
    };
    variant(&assignments, &mut draw).map_err(|error| error.at(&item.node.place))?;
    if moved.is_none() {
        item.warn(format!("the blocks of {} do not suit this shape, which has its own", assignments.join(", ")));
    }
    Ok(moved)
}

/// Writes into `mesh.drawn_at` those of the `candidates` that change the outline, unless the case has its own.
pub fn hold_blocks(document: &mut Node, candidates: &[String], variant: Variant) -> Result<()> {
    if candidates.is_empty() || document.find(&["mesh", "drawn_at"]).is_some() {
        return Ok(());
    }
    let landmarks = |assignment: String| {
        let mut found = None;
        _ = variant(&[assignment], &mut |case| {
            let boundaries = Declarations::read(load::boundary_table(case)?)?;
            found = Some(Pieces::read(case, Some(&boundaries))?.landmarks());
            Ok(())
        });
        found
    };
    let moves_outline = |candidate: &str| {
        let (key, value) = candidate.split_once('=')?;
        let nearby = 1.001 * value.parse::<f64>().ok()? + 1e-9;
        Some(landmarks(candidate.into())? != landmarks(format!("{key}={nearby:?}"))?)
    };
    let dimensions: Vec<String> = candidates.iter().filter(|own| moves_outline(own) == Some(true)).cloned().collect();
    if dimensions.is_empty() || variant(&dimensions, &mut |case| outline_of(case).map(drop)).is_err() {
        return Ok(());
    }
    Assignment::parse("the sweep", &format!("mesh.drawn_at={}", toml::Value::from(dimensions)))?.apply(document)
}
