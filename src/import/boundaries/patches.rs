//! The boundaries of a whole case, patch by patch, and what is left over of their conditions.

use super::condition::Condition;
use super::pressure::Pressure;
use super::setting::Setting;
use super::sides::{Chooser, Side};
use crate::import::keys::Keys;
use crate::import::mesh::Patch;
use rans2d_input::Result;
use rans2d_input::foam::Entry;
use rans2d_library::output::file_stems;
use rans2d_mesh::unstructured::AXIS;

/// Conditions under which the front and the back do not act on the flow.
const IDLE_PLANES: [&str; 6] = ["empty", "wedge", "symmetry", "symmetryPlane", "slip", "cyclic"];

#[derive(Default)]
pub struct Boundaries {
    pub keys: Vec<(String, Keys)>,
    /// Where each is given.
    pub entries: Vec<Entry>,
    /// The name and the text of each table that they name.
    pub tables: Vec<(String, String)>,
    pub drive: Option<(Keys, Entry)>,
    /// Whether the scalar has its conditions.
    pub has_scalar: bool,
}

/// All that a patch has to say is an obstacle if it cannot be converted.
pub fn convert(setting: &Setting) -> Boundaries {
    let (mesh, notes, mut boundaries) = (setting.mesh, &setting.case.notes, Boundaries::default());
    let axis = mesh.axis();
    let is_side = |patch: &Patch| patch.edges.iter().any(|edge| !axis.contains(edge));
    mesh.patches
        .iter()
        .filter(|patch| patch.is_in_plane)
        .for_each(|patch| _ = notes.attempt(setting.check_plane(patch)));
    let open = mesh.patches.iter().filter(|patch| is_side(patch) && !patch.is_coupled());
    let sides: Vec<Side> = open.filter_map(|patch| setting.side(patch)).collect();
    let chooser = Chooser { setting, sides: &sides };
    for ((number, patch), stem) in
        mesh.patches.iter().enumerate().zip(file_stems(mesh.patches.iter().map(|own| &*own.name)))
    {
        let (file, side) = (format!("{stem}.csv"), sides.iter().find(|side| std::ptr::eq(side.at.patch, patch)));
        let converted = match side {
            Some(side) => notes.attempt(chooser.boundary(side, &file)),
            None if is_side(patch) && patch.is_coupled() => {
                notes.attempt(setting.coupled(number)).and_then(|(keys, drive)| {
                    boundaries.drive = boundaries.drive.take().or(drive.map(|drive| (drive, patch.entry.clone())));
                    keys.map(|keys| (keys, None))
                })
            }
            None => None,
        };
        let Some((keys, table)) = converted else { continue };
        boundaries.keys.push((patch.name.clone(), keys));
        boundaries.entries.push(side.map_or(&patch.entry, |side| side.at.entry).clone());
        boundaries.tables.extend(table.map(|table| (file, table)));
    }
    boundaries.has_scalar = setting.add_heat(&mut boundaries.keys);
    if !axis.is_empty() {
        boundaries.keys.push((AXIS.into(), Keys::of_type("axis")));
        boundaries.entries.push(mesh.source.clone());
    }
    setting.pass_over_the_rest(&sides, &boundaries.keys);
    boundaries
}

impl<'a> Setting<'a> {
    /// Refuses a front or a back that makes the flow three-dimensional.
    fn check_plane(&self, patch: &Patch) -> Result<()> {
        let velocity = Condition::of(self.velocity, patch)?;
        if velocity.kind == "wedge" && !self.mesh.section.is_wedge() {
            return Err(velocity.error(
                "is on a mesh that is no wedge round x, y or z",
                "give the mesh one cell round one of those axes",
            ));
        }
        if IDLE_PLANES.contains(&velocity.kind) {
            return Ok(());
        }
        let cause = format!("`{}` covers the front or the back of the mesh, and is `{}`", patch.name, velocity.kind);
        Err(velocity.entry.error(cause, "the flow is two-dimensional only if those are `empty` or `wedge`"))
    }

    fn side(&self, patch: &'a Patch) -> Option<Side<'a>> {
        let notes = &self.case.notes;
        let velocity =
            notes.attempt(Condition::of(self.velocity, patch).and_then(|at| Ok((at, self.velocity_on(at)?))));
        let pressure = match self.pressure {
            Some(field) => notes.attempt(Condition::of(field, patch).and_then(|at| Ok((at, self.pressure_on(at)?)))),
            None => velocity.as_ref().map(|velocity| (velocity.0, Pressure::Free)),
        };
        velocity.zip(pressure).map(|((at, velocity), (held, pressure))| Side { at, held, velocity, pressure })
    }

    /// Whether all its conditions could be converted. A passive scalar is left out if they cannot.
    fn add_heat(&self, boundaries: &mut [(String, Keys)]) -> bool {
        let Some(scalar) = self.scalar else { return false };
        let heat = |(name, keys): &(String, Keys)| {
            self.mesh.patch(name).map_or(Ok(Keys::default()), |patch| self.heat(scalar, patch, keys))
        };
        let added: Vec<Result<Keys>> = boundaries.iter().map(heat).collect();
        let is_fixed = self.clock.is_transient
            || added.iter().flatten().any(|keys| keys.has("temperature") || keys.has("ambient_temperature"));
        let fault = added
            .iter()
            .find_map(|own| own.as_ref().err())
            .map(|error| error.cause())
            .or((!is_fixed).then_some("no boundary fixes it"));
        if let Some(fault) = fault.filter(|_| scalar.is_passive) {
            scalar.field.pass_over();
            self.differs(format!("the passive scalar `{}` is left out: {fault}", scalar.field.key()));
            return false;
        }
        for ((_, keys), own) in boundaries.iter_mut().zip(added) {
            *keys = keys.clone().and(self.case.notes.attempt(own).unwrap_or_default());
        }
        true
    }

    /// What no solver reads: conditions that no patch takes, and the variables of macros. And those that only follow the flow.
    fn pass_over_the_rest(&self, sides: &[Side], boundaries: &[(String, Keys)]) {
        let is_given = |patch: &Patch, kinds: &[&str]| {
            boundaries.iter().any(|own| own.0 == patch.name && kinds.iter().any(|kind| own.1.is_of_type(kind)))
        };
        let carried = self.turbulent_fields.iter().map(|field| &**field).chain(self.eddy_viscosity);
        let own = [self.velocity].into_iter().chain(self.pressure).chain(self.scalar.map(|scalar| &*scalar.field));
        for (field, is_own) in own.map(|field| (field, true)).chain(carried.map(|field| (field, false))) {
            let is_idle = |entry: &&Entry| !["boundaryField", "referenceLevel", "sources"].contains(&entry.key());
            field.entries().iter().filter(is_idle).for_each(Entry::pass_over);
            let Some(all) = field.get("boundaryField") else { continue };
            let counts = |patch: &&Patch| {
                is_own && sides.iter().any(|side| side.at.patch.name == patch.name)
                    || is_given(patch, &["inlet", "open", "farfield", "wall", "fan", "screen"])
            };
            let taken: Vec<&Entry> = self
                .mesh
                .patches
                .iter()
                .filter(counts)
                .filter_map(|patch| Some(Condition::of(field, patch).ok()?.entry))
                .collect();
            all.entries()
                .iter()
                .filter(|entry| !taken.iter().any(|own| std::ptr::eq(*own, *entry)))
                .for_each(Entry::pass_over);
        }
        let is_known = |name: &str| {
            self.mesh.patches.iter().any(|patch| patch.name == name || patch.groups.iter().any(|own| own == name))
        };
        let conditions = self.velocity.get("boundaryField").map_or(&[][..], Entry::entries).iter();
        let is_idle = |entry: &Entry| {
            entry
                .read("type", Entry::word)
                .is_ok_and(|kind| kind.is_none_or(|kind| ["empty", "processor"].contains(&kind)))
        };
        for entry in conditions.filter(|entry| entry.is_literal() && !is_known(entry.key()) && !is_idle(entry)) {
            self.differs(format!(
                "`{}` has a condition on `{}`, but the mesh has no such patch",
                self.velocity.key(),
                entry.key()
            ));
        }
    }
}
