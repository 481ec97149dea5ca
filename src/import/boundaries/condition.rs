//! A field's condition on a patch.

use crate::import::mesh::Patch;
use rans2d_input::foam::Entry;
use rans2d_input::{InputError, Result};

/// Keywords that name other fields, hold a first guess, or apply to a compressible flow.
const IDLE_KEYS: [&str; 17] = [
    "value",
    "patchType",
    "phi",
    "rho",
    "psi",
    "gamma",
    "U",
    "k",
    "p",
    "field",
    "libs",
    "refGradient",
    "valueFraction",
    "supersonic",
    "kappaMethod",
    "kappaName",
    "useImplicit",
];
/// The conditions that read nothing but the keywords which the import looks for.
const PLAIN_KINDS: [&str; 15] = [
    "zeroGradient",
    "noSlip",
    "slip",
    "calculated",
    "fixedValue",
    "inletOutlet",
    "kqRWallFunction",
    "fixedFluxPressure",
    "freestream",
    "freestreamVelocity",
    "freestreamPressure",
    "empty",
    "wedge",
    "symmetry",
    "symmetryPlane",
];

/// An entry of a field's `boundaryField`.
#[derive(Clone, Copy)]
pub struct Condition<'a> {
    pub entry: &'a Entry,
    pub kind: &'a str,
    pub field: &'a Entry,
    pub patch: &'a Patch,
}

impl<'a> Condition<'a> {
    pub fn of(field: &'a Entry, patch: &'a Patch) -> Result<Self> {
        let all = field.require("boundaryField")?;
        let own = patch.entry.get("patchFields").and_then(|fields| fields.get(field.key()));
        let entry = match own.or_else(|| all.matching(&patch.name, &patch.groups)) {
            // Only an entry that is meant for it, such as a fan's, overrides the mesh.
            Some(entry) if !patch.is_constraint() || entry.key() == patch.name || entry.get("patchType").is_some() => {
                entry
            }
            _ if patch.is_constraint() => return Ok(Self { entry: &patch.entry, kind: &patch.kind, field, patch }),
            _ => return Err(all.error(format!("`{}` has no condition on `{}`", field.key(), patch.name), "add one")),
        };
        let kind = entry.require("type")?.word()?.trim_start_matches("compressible::");
        if PLAIN_KINDS.contains(&kind) {
            entry.pass_over()
        } else {
            entry.ignore(&IDLE_KEYS)
        }
        Ok(Self { entry, kind, field, patch })
    }

    pub fn get(self, key: &str) -> Result<&'a Entry> {
        self.entry.require(key)
    }

    pub fn number(self, key: &str) -> Result<f64> {
        self.get(key)?.number()
    }

    pub fn number_or(self, key: &str, default: f64) -> Result<f64> {
        Ok(self.entry.read(key, Entry::number)?.unwrap_or(default))
    }

    pub fn is_on(self, switch: &str) -> Result<bool> {
        Ok(self.entry.read(switch, Entry::flag)?.unwrap_or(false))
    }

    /// Whether the field has no gradient across the patch.
    pub fn is_free(self) -> bool {
        let is_flat = |key: &str| {
            self.number(key).is_ok_and(|own| own == 0.0)
                || self.get(key).and_then(Entry::vector).is_ok_and(|own| own == [0.0; 3])
        };
        match self.kind {
            "fixedGradient" => is_flat("gradient"),
            kind => ["zeroGradient", "slip", "symmetry", "symmetryPlane", "empty", "advective", "kqRWallFunction"]
                .contains(&kind),
        }
    }

    /// For a note.
    pub fn described(self) -> String {
        format!("`{}` of `{}` on `{}`", self.kind, self.field.key(), self.patch.name)
    }

    /// `remedy` says what can stand in its place.
    pub fn refusal(self, remedy: &str) -> InputError {
        let is_code = self.kind.starts_with("coded") || self.entry.get("code").is_some();
        self.error(
            if is_code { "is computed by code, which rans2d never runs" } else { "has no counterpart in rans2d" },
            remedy,
        )
    }

    pub fn error(self, fault: &str, remedy: &str) -> InputError {
        self.entry
            .get("type")
            .unwrap_or(self.entry)
            .error(format!("the condition {} {fault}", self.described()), remedy)
    }
}
