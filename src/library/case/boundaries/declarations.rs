//! The names and types of the boundaries, which the mesher needs before their values can be read.

use std::collections::BTreeMap;

use super::{far_field, kinds};
use crate::case::BoundaryKind;
use crate::case::item::Item;
use crate::case::zones::{self, ZoneKind};
use rans2d_base::order::Order;
use rans2d_input::{Result, choices, nearest, suggestion};
use rans2d_mesh::Mesh;

pub struct Declarations<'a>(BTreeMap<&'a str, (BoundaryKind, Item<'a>)>);

impl<'a> Declarations<'a> {
    pub fn read(boundaries: Item<'a>) -> Result<Self> {
        let declare = |item: Item<'a>| {
            let type_name = item.require("type", "\"wall\"")?;
            let kind = kinds::read(type_name)?;
            let allowed = kinds::keys_of(kind);
            if let Some(stray) = item.entries().find(|entry| entry.key() != "type" && !allowed.contains(&entry.key())) {
                let cause = format!("a boundary of type `{}` has no `{}`", type_name.text()?, stray.key());
                let remedy =
                    if allowed.is_empty() { "remove it".into() } else { format!("it can have {}", choices(allowed)) };
                return Err(stray.key_error(cause, remedy));
            }
            Ok((item.key(), (kind, item)))
        };
        boundaries.entries().map(declare).collect::<Result<_>>().map(Self)
    }

    /// With a wall for the surface of each solid zone that has no entry of its own.
    pub fn with_solids(mut self, case: Item<'a>) -> Self {
        for zone in zones::tables(case).filter(|&zone| ZoneKind::of(zone).is_ok_and(|kind| kind == ZoneKind::Solid)) {
            self.0.entry(zone.key()).or_insert((BoundaryKind::Wall, zone));
        }
        self
    }

    pub fn kind(&self, name: &str) -> Option<BoundaryKind> {
        self.0.get(name).map(|declared| declared.0)
    }

    pub fn item(&self, name: &str) -> Option<Item<'a>> {
        self.0.get(name).map(|declared| declared.1)
    }

    pub fn of_kind(&self, kind: BoundaryKind) -> impl Iterator<Item = Item<'a>> {
        self.0.values().filter(move |declared| declared.0 == kind).map(|declared| declared.1)
    }

    /// The pressure of each boundary that holds one.
    pub fn pressures(&self) -> Result<Vec<f64>> {
        self.0.values().filter_map(|&(kind, item)| kinds::held_pressure(kind, item).transpose()).collect()
    }

    /// That of the far field, if there is one.
    pub fn stream_speed(&self) -> Result<Option<f64>> {
        self.0
            .values()
            .find(|(kind, _)| *kind == BoundaryKind::FarField)
            .map(|&(_, item)| far_field::speed(item))
            .transpose()
    }

    /// The declaration of each of the mesh's patches, once [`Self::check_defined`] has passed.
    pub fn of_patches(&self, mesh: &Mesh) -> Vec<(BoundaryKind, Item<'a>)> {
        mesh.patches.iter().map(|patch| self.0[patch.name.as_str()]).collect()
    }

    /// Refuses a name in the mesh that has no condition.
    pub fn check_defined(&self, uses: &[(&str, Item)]) -> Result<()> {
        let Some((name, item)) = uses.iter().find(|(name, _)| !self.0.contains_key(name)) else { return Ok(()) };
        let remedy = format!("define it under [boundary], as in `{name} = {{ type = \"wall\" }}`");
        let guess = nearest(name, self.0.keys().copied())
            .map_or(String::new(), |other| format!("did you mean `{other}`? If not, "));
        Err(item.error(format!("the boundary `{name}` is not defined"), guess + &remedy))
    }

    /// Refuses a condition that is on no side.
    pub fn check_used(&self, mesh: &Mesh) -> Result<()> {
        let unused = self.0.iter().find(|(name, _)| mesh.patch_named(name).or(mesh.zone_named(name)).is_none());
        unused.map_or(Ok(()), |(name, (_, item))| {
            Err(item.key_error(
                format!("no side of the mesh is named `{name}`"),
                "give a side this name, or remove the boundary",
            ))
        })
    }

    /// Refuses a condition with the name of a zone that has no surface.
    pub fn check_surfaces(&self, mesh: &Mesh) -> Result<()> {
        let unused = self.0.iter().find(|(name, _)| mesh.patch_named(name).is_none());
        unused.map_or(Ok(()), |(name, (_, item))| {
            Err(item.key_error(format!("the zone `{name}` is no solid that touches the fluid"), "remove this boundary"))
        })
    }

    /// The boundaries whose faces are joined: the periodic pairs, and each screen and fan with itself.
    pub fn joined_pairs(&self) -> Result<Vec<[&'a str; 2]>> {
        let thin = self.0.iter().filter(|(_, (kind, _))| kind.is_thin()).map(|(&name, _)| [name; 2]);
        Ok(self.periodic_pairs()?.into_iter().chain(thin).collect())
    }

    /// Two periodic boundaries are a pair; among more, one of each pair names its `partner`.
    pub fn periodic_pairs(&self) -> Result<Vec<[&'a str; 2]>> {
        let periodic: Vec<Item> = self.of_kind(BoundaryKind::Periodic).collect();
        let mut pairs = Vec::new();
        for item in &periodic {
            let Some(partner) = item.get("partner") else { continue };
            let others = || periodic.iter().map(|other| other.key()).filter(|other| *other != item.key());
            let name = partner.text()?;
            if !others().any(|other| other == name) {
                return Err(
                    partner.error(format!("`{name}` is not another periodic boundary"), suggestion(name, others()))
                );
            }
            pairs.push([item.key().min(name), item.key().max(name)]);
        }
        if let ([first, second], []) = (&periodic[..], &pairs[..]) {
            pairs.push([first.key(), second.key()]);
        }
        pairs.order_by(Ord::cmp);
        pairs.dedup();
        match periodic.iter().find(|item| pairs.iter().filter(|pair| pair.contains(&item.key())).count() != 1) {
            Some(item) => Err(item.key_error(
                format!("the periodic boundary `{}` needs exactly one partner", item.key()),
                "make the opposite boundary periodic too, and name it with `partner`",
            )),
            None => Ok(pairs),
        }
    }
}
