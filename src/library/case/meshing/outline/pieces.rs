//! The pieces of all outlines together, and the region that they bound.

use std::collections::BTreeSet;

use super::files::{self, Piece};
use super::shapes;
use crate::case::BoundaryKind;
use crate::case::boundaries::Declarations;
use crate::case::item::{Item, show};
use crate::case::meshing::aerofoil;
use crate::case::meshing::zones::ZoneTables;
use rans2d_input::{InputError, Result, choices};
use rans2d_mesh::{Xy, plane};
use rans2d_outline::{Boundaries, Fault, FaultKind, MAX_STROKES, Region, Role, Stroke};

/// The widest gap that is closed, over the size of its outline: in what is typed, and in a file.
const TYPED_SLACK: f64 = 1e-4;
const DRAWN_SLACK: f64 = 1e-3;
/// A gap that is wider than this share of that is told.
const TOLD_GAP: f64 = 0.1;

pub struct Pieces<'a> {
    pub mesh: Item<'a>,
    zones: ZoneTables<'a>,
    strokes: Vec<Stroke>,
    /// The item of each stroke.
    pub origins: Vec<Item<'a>>,
    /// Whether each is on a layer of a drawing that may be no part of the outline.
    is_doubtful: Vec<bool>,
    pub is_wedge: bool,
}

/// An outline that gives no mesh.
pub struct Sketch {
    /// The points of each piece, after its name.
    pub lines: Vec<(Option<String>, Vec<Xy>)>,
    pub fault: Fault,
}

impl<'a> Pieces<'a> {
    pub fn read(case: Item<'a>, boundaries: Option<&Declarations<'a>>) -> Result<Self> {
        let (mesh, zones) = (case.require("mesh", "")?, ZoneTables::of(case));
        mesh.require_one_of(&["block", "file", "aerofoil", "outline"])?;
        mesh.forbid(&["patch", "map"], "without `mesh.file`")?;
        let mut pieces =
            Self { mesh, zones, strokes: Vec::new(), origins: Vec::new(), is_doubtful: Vec::new(), is_wedge: false };
        let is_defined = |name: &str| boundaries.is_some_and(|boundaries| boundaries.kind(name).is_some());
        for (group, outline) in mesh.elements("outline").into_iter().enumerate() {
            pieces.add_outline(group, outline, &is_defined)?;
        }
        if pieces.strokes.is_empty() {
            return Err(mesh.key_error("the mesh has no outline", "add a [[mesh.outline]] with `start` and `path`"));
        }
        pieces.add_far_field(boundaries).map(|()| pieces)
    }

    fn add_outline(&mut self, group: usize, outline: Item<'a>, is_defined: &dyn Fn(&str) -> bool) -> Result<()> {
        let source = outline.require_one_of(&["path", "radius", "aerofoil", "file"])?;
        let own_keys = [
            ("path", &["start"][..]),
            ("radius", &["centre"]),
            ("aerofoil", &["chord", "at", "angle", "inverted"]),
            ("file", &["map", "patch"]),
        ];
        for (owner, keys) in own_keys.into_iter().filter(|(owner, _)| *owner != source.key()) {
            outline.forbid(keys, &format!("without `{owner}`"))?;
        }
        let (own, slack) = match source.key() {
            "path" => (shapes::path(outline, source)?, TYPED_SLACK),
            "radius" => (shapes::circle(outline, source)?, TYPED_SLACK),
            "aerofoil" => (shapes::aerofoil(outline, source)?, 0.01 * TYPED_SLACK),
            _ => (files::read(outline, source, is_defined, self.zones, &mut self.is_wedge)?, DRAWN_SLACK),
        };
        if self.strokes.len() + own.len() > MAX_STROKES {
            return Err(
                source.key_error(format!("the outline has more than the limit of {MAX_STROKES} pieces"), "use fewer")
            );
        }
        let (name, first) = (outline.get("name"), self.strokes.len());
        let (is_file, own_zone) = (source.key() == "file", outline.read("zone", Item::name)?);
        let has_known_name = |piece: &Piece| piece.name.as_deref().is_some_and(is_defined);
        let has_layers = is_file && own_zone.is_none() && own.iter().any(has_known_name);
        for mut piece in own {
            let layer_zone = piece.name.take_if(|layer| is_file && self.zones.has(layer));
            let zone = layer_zone.or(own_zone.map(String::from));
            piece.name.take_if(|layer| is_file && zone.is_some() && !is_defined(layer));
            // The outline's name also serves a file of which no name is known.
            let heir = name.filter(|_| piece.name.is_none() || (is_file && zone.is_none() && !has_layers));
            self.is_doubtful.push(has_layers && zone.is_none() && heir.is_none() && !has_known_name(&piece));
            let name = heir.map(Item::name).transpose()?.map(String::from).or(piece.name);
            self.strokes.push(Stroke {
                curve: piece.curve,
                name,
                has_own_name: heir.is_none(),
                zone,
                slack: 0.0,
                group,
                origin: self.origins.len(),
            });
            self.origins.push(heir.filter(|_| source.key() != "path").unwrap_or(piece.item));
        }
        let sure = (first..self.strokes.len()).filter(|&stroke| !self.is_doubtful[stroke]);
        let [low, high] = Stroke::bounds(&sure.map(|stroke| self.strokes[stroke].clone()).collect::<Vec<_>>());
        self.strokes[first..].iter_mut().for_each(|stroke| stroke.slack = slack * plane::distance(low, high));
        Ok(())
    }

    /// Makes the far field, if there is one and no piece has its name.
    fn add_far_field(&mut self, boundaries: Option<&Declarations<'a>>) -> Result<()> {
        let named = |kind| boundaries.into_iter().flat_map(move |boundaries| boundaries.of_kind(kind));
        let is_drawn = |far: Item| self.strokes.iter().any(|stroke| stroke.name.as_deref() == Some(far.key()));
        let Some(far) = named(BoundaryKind::FarField).next().filter(|_| !named(BoundaryKind::FarField).any(is_drawn))
        else {
            return self.mesh.forbid(
                if boundaries.is_some() { &["far_field"] } else { &[] },
                "unless the far field is made round bodies",
            );
        };
        let axis = match self.mesh.get("geometry").filter(|item| item.node.as_text() == Some("axisymmetric")) {
            Some(geometry) => Some(named(BoundaryKind::Axis).next().ok_or_else(|| {
                geometry.error(
                    "the far field of a round body reaches the axis",
                    "add `axis = { type = \"axis\" }` under [boundary]",
                )
            })?),
            None => None,
        };
        let bodies: Vec<Stroke> = self.selected(false);
        for stroke in
            rans2d_outline::far_field(&bodies, aerofoil::far_field(self.mesh)?, far.key(), axis.map(Item::key))
        {
            self.strokes.push(Stroke { origin: self.origins.len(), ..stroke });
            self.origins.push(far);
            self.is_doubtful.push(false);
        }
        Ok(())
    }

    fn selected(&self, are_doubtful: bool) -> Vec<Stroke> {
        self.strokes.iter().filter(|stroke| self.is_doubtful[stroke.origin] == are_doubtful).cloned().collect()
    }

    /// Three points of each piece, which change with any of its dimensions.
    pub fn landmarks(&self) -> Vec<[Xy; 3]> {
        self.strokes.iter().map(|stroke| [0.0, 0.4, 1.0].map(|fraction| stroke.curve.at(fraction))).collect()
    }

    /// Layers that [boundary] does not name are left out, unless they are needed to close it or make a body in it.
    pub fn region(&self, declared: Option<&Declarations>) -> Result<std::result::Result<Region, Fault>> {
        let periodic = declared.map(Declarations::periodic_pairs).transpose()?.unwrap_or_default();
        let role = |name: &str| match declared.and_then(|declared| declared.kind(name)) {
            None | Some(BoundaryKind::Wall) => Role::Wall,
            Some(BoundaryKind::Symmetry | BoundaryKind::Axis | BoundaryKind::Periodic) => Role::Cut,
            Some(kind) if kind.is_thin() => Role::Permeable,
            Some(_) => Role::Opening,
        };
        let is_solid = |zone: &str| self.zones.is_solid(zone);
        let bounded_by = |strokes: &[Stroke]| {
            Region::new(strokes, Boundaries { role: &role, is_solid: &is_solid, periodic: &periodic })
        };
        let (sure, doubtful) = (self.selected(false), self.selected(true));
        let layers: BTreeSet<&str> = doubtful.iter().map(|stroke| stroke.name.as_deref().unwrap_or_default()).collect();
        let region = match bounded_by(&sure) {
            Ok(region) => region,
            Err(fault) if doubtful.is_empty() => return Ok(Err(fault)),
            Err(fault) => {
                let whole = bounded_by(&self.strokes);
                return Ok(whole.map_err(|other| if other.kind == FaultKind::Unnamed { other } else { fault }));
            }
        };
        for layer in &layers {
            let is_own = |stroke: &&Stroke| {
                stroke.name.as_deref().unwrap_or_default() == *layer && region.contains(stroke.curve.at(0.5))
            };
            let inside: Vec<Stroke> = doubtful.iter().filter(is_own).cloned().collect();
            if !inside.is_empty() && bounded_by(&inside).err().is_none_or(|fault| fault.kind == FaultKind::Unnamed) {
                return Ok(bounded_by(&[sure, inside].concat()));
            }
        }
        self.warn_of(&region, doubtful.first(), layers);
        Ok(self.check_has_no_pocket(region))
    }

    /// Within a far field that is made, fluid that is cut off means a body that is not closed.
    fn check_has_no_pocket(&self, region: Region) -> std::result::Result<Region, Fault> {
        let is_made = self.strokes.last().is_some_and(|stroke| stroke.group == usize::MAX);
        let is_body = |stroke: &&Stroke| stroke.group != usize::MAX && stroke.curve.at(0.0)[1] == 0.0;
        let on_axis = self.strokes.iter().find(is_body).filter(|_| is_made && region.parts() > 1);
        on_axis.map_or(Ok(region), |stroke| {
            Err(Fault { kind: FaultKind::Open, at: stroke.curve.at(0.0), origin: stroke.origin })
        })
    }

    fn warn_of(&self, region: &Region, doubtful: Option<&Stroke>, layers: BTreeSet<&str>) {
        if let Some(stroke) = doubtful {
            let layers = choices(layers.into_iter().map(|layer| if layer.is_empty() { "no name" } else { layer }));
            self.origins[stroke.origin]
                .warn(format!("these parts of the drawing are left out, as [boundary] does not define them: {layers}"));
        }
        let ((gap, place), slack) =
            (region.widest_gap, self.strokes.iter().fold(0.0, |widest, stroke| stroke.slack.max(widest)));
        if gap > TOLD_GAP * slack {
            self.origins[0].warn(format!(
                "gaps in the outline are closed; the widest is {} at {}",
                show(gap),
                plane::show(place)
            ));
        }
        let is_drawn = |&(_, origin): &(Xy, usize)| {
            self.mesh.elements("outline").get(self.strokes[origin].group).is_some_and(|own| own.get("file").is_some())
        };
        if let Some((end, origin)) = region.free_ends().into_iter().find(is_drawn) {
            self.origins[origin]
                .warn(format!("the curve that ends at {} is not closed, and so is a thin wall", plane::show(end)));
        }
    }

    pub fn explain(&self, fault: &Fault) -> InputError {
        self.origins[fault.origin]
            .error(fault.to_string(), fault.remedy())
            .help("`rans2d mesh` draws the outline, and marks the place")
    }

    pub fn sketch(&self, fault: Fault) -> Sketch {
        let drawn = self.strokes.iter().filter(|stroke| stroke.group != usize::MAX);
        Sketch { lines: drawn.map(|stroke| (stroke.name.clone(), stroke.points())).collect(), fault }
    }
}
