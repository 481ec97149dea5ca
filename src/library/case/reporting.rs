//! What a case asks of its reports: scales, the view, profiles, and figures to compare with.

use super::boundaries::Conditions;
use super::item::{Item, show};
use super::{
    BoundaryKind, Look, Measured, MeasuredAlong, Probe, Published, Reference, ReferencePressure, SampleLine, Units,
    columns, turbulence,
};
use rans2d_base::order::Order;
use rans2d_input::{Result, suggestion};
use rans2d_mesh::{Across, Mesh, Xy, plane};
use rans2d_solver::Boundary;

/// The most lines in a case.
const MAX_LINES: usize = 1000;
/// The most points on a line.
const MAX_POINTS: usize = 100_000;
/// The periodic passages that pictures show, as a rule and at most.
const PASSAGES: [usize; 2] = [3, 64];
/// In chords.
const AEROFOIL_VIEW: [Xy; 2] = [[-0.3, -0.35], [1.6, 0.45]];

pub fn reference(case: Item, mesh: &Mesh, conditions: &Conditions, units: Units) -> Result<Reference> {
    let pressure =
        conditions.main_inlet.map_or(ReferencePressure::Value(units.ambient_pressure), ReferencePressure::Patch);
    let is_driven =
        |&patch: &usize| case.node.find(&["boundary", &mesh.patches[patch].name, "total_pressure"]).is_some();
    let driven_inlets: Vec<usize> = (0..mesh.patches.len()).filter(is_driven).collect();
    let at_inlet = |inlet: usize| format!("the mean speed at `{}`", mesh.patches[inlet].name);
    let velocity_origin = match (conditions.speed, conditions.main_inlet) {
        _ if case.node.find(&["reference", "velocity"]).is_some() => None,
        _ if conditions.boundaries.iter().any(|boundary| matches!(boundary, Boundary::FarField(_))) => {
            Some("the speed of the free stream".into())
        }
        (None, _) => Some(match driven_inlets[..] {
            [] => "the mean speed of the fluid".into(),
            [inlet] => at_inlet(inlet),
            _ => "the mean speed at the fastest inlet".into(),
        }),
        _ if case.node.find(&["drive", "bulk_velocity"]).is_some() => Some("the bulk velocity".into()),
        (_, Some(inlet)) => Some(at_inlet(inlet)),
        (_, None) => Some("the speed of the fastest wall".into()),
    };
    let length = case.read("reference", |item| item.read("length", Item::positive))?.flatten().or(chord(case)?);
    let centre = case.read("reference", |item| item.read("moment_centre", Item::point))?.flatten();
    let mut reference = Reference {
        velocity: conditions.speed,
        driven_inlets,
        velocity_origin,
        length: length.unwrap_or(1.0),
        is_length_given: length.is_some(),
        pressure,
        stream: conditions.stream,
        flap: case.read("mesh", super::meshing::flap)?.flatten(),
        moment_centre: centre.unwrap_or([0.25 * length.unwrap_or(1.0), 0.0]),
    };
    let Some(item) = case.get("reference") else { return Ok(reference) };
    reference.pressure = match item.one_of(&["pressure", "pressure_at"])? {
        None => pressure,
        Some(value) if value.key() == "pressure" => ReferencePressure::Value(value.number()?),
        Some(name) if name.is_text() => {
            ReferencePressure::Patch(find(name, "boundary", mesh.patches.iter().map(|patch| Some(&*patch.name)))?)
        }
        Some(point) => {
            check_meets(point, [point.point()?; 2], mesh)?;
            ReferencePressure::At(point.point()?)
        }
    };
    Ok(reference)
}

impl Reference {
    /// Says at which time its velocity was taken, if that changes.
    pub(super) fn at_time(self, time: Option<f64>) -> Self {
        let when =
            time.filter(|_| self.velocity.is_some()).map_or(String::new(), |time| format!(" at t = {}", show(time)));
        Self { velocity_origin: self.velocity_origin.map(|origin| origin + &when), ..self }
    }
}

/// If the mesh is that of an aerofoil.
pub fn chord(case: Item) -> Result<Option<f64>> {
    let Some(mesh) = case.get("mesh") else { return Ok(None) };
    if mesh.get("aerofoil").is_none() {
        return mesh.forbid(&["flap", "displacement"], "without `mesh.aerofoil`").map(|()| None);
    }
    Ok(mesh.read("scale", Item::positive)?.or(Some(1.0)))
}

/// The place among `names` of the one that `item` gives.
fn find<'a>(item: Item, what: &str, mut names: impl Iterator<Item = Option<&'a str>> + Clone) -> Result<usize> {
    let (name, all) = (item.text()?, names.clone().flatten());
    names
        .position(|other| other == Some(name))
        .ok_or_else(|| item.error(format!("there is no {what} `{name}`"), suggestion(name, all)))
}

/// Refuses a box, given by two opposite corners, that misses the one round the mesh.
fn check_meets(item: Item, [a, b]: [Xy; 2], mesh: &Mesh) -> Result<()> {
    let [low, high] = mesh.bounds();
    let slack = 1e-9 * plane::distance(low, high);
    if (0..2).all(|axis| a[axis].max(b[axis]) >= low[axis] - slack && a[axis].min(b[axis]) <= high[axis] + slack) {
        return Ok(());
    }
    let remedy = format!("the mesh reaches from {} to {}", plane::show(low), plane::show(high));
    Err(item.error(format!("this `{}` lies outside the mesh", item.key()), remedy))
}

pub fn view(case: Item, mesh: &Mesh) -> Result<Option<[Xy; 2]>> {
    let round_aerofoil = chord(case)?.map(|chord| AEROFOIL_VIEW.map(|corner| plane::scale(corner, chord)));
    let Some(item) = case.get("view").filter(|view| view.get("x").or(view.get("y")).is_some()) else {
        return Ok(round_aerofoil);
    };
    let mut corners = round_aerofoil.unwrap_or_else(|| mesh.bounds());
    for (axis, key) in ["x", "y"].into_iter().enumerate() {
        let Some(range) = item.get(key) else { continue };
        let [low, high] = range.array("[-2, 10]", Item::number)?;
        if low >= high {
            return Err(range.error("this range is empty", "give the lower end first"));
        }
        (corners[0][axis], corners[1][axis]) = (low, high);
        check_meets(range, corners, mesh)?;
    }
    Ok(Some(corners))
}

pub(super) fn look(case: Item, mesh: &Mesh, kinds: &[BoundaryKind]) -> Result<Look> {
    let given = |key: &str| case.get("view")?.get(key);
    let stretch =
        given("stretch").map(|item| item.number_that("between 0.001 and 1000", |value| (1e-3..=1e3).contains(&value)));
    let mirror = match given("mirror") {
        Some(item) if item.flag()? => Some(mirror(mesh, kinds).ok_or_else(|| {
            item.error("the mesh has no mirror", "a mirror is an axis, or a symmetry plane along x or y at its edge")
        })?),
        _ => None,
    };
    let period = mesh.edge_faces().find_map(|(_, across)| match across {
        Across::Join { motion, .. } if motion.is_forward() => Some(motion),
        _ => None,
    });
    let passages = match given("repeat") {
        Some(item) if period.is_none() => {
            return Err(item.key_error("the mesh has no periodic pair to repeat", "remove `repeat`"));
        }
        Some(item) => item.count_up_to(PASSAGES[1])?,
        None => PASSAGES[0],
    };
    // No more sectors than make up the circle.
    let repeat = period
        .map(|period| (period, passages.min((std::f64::consts::TAU / period.rotation.angle().abs() + 1e-6) as usize)));
    Ok(Look { stretch: stretch.transpose()?.unwrap_or(1.0), mirror, repeat })
}

fn mirror(mesh: &Mesh, kinds: &[BoundaryKind]) -> Option<(usize, f64)> {
    let [low, high] = mesh.bounds();
    let has_face_on = |&(axis, place): &(usize, f64)| {
        let mirrors = mesh
            .patches
            .iter()
            .zip(kinds)
            .filter(|(_, kind)| matches!(kind, BoundaryKind::Axis | BoundaryKind::Symmetry));
        let is_on = |end: &Xy| (end[axis] - place).abs() <= 1e-9 * (high[axis] - low[axis]);
        mirrors.flat_map(|(patch, _)| &patch.faces).any(|face| mesh.positions(face.ends).iter().all(is_on))
    };
    [(1, low[1]), (1, high[1]), (0, low[0]), (0, high[0])].into_iter().find(has_face_on)
}

pub fn lines(case: Item, mesh: &Mesh) -> Result<Vec<SampleLine>> {
    let mut lines: Vec<SampleLine> = Vec::new();
    for item in case.elements("line") {
        if lines.len() == MAX_LINES {
            return Err(item.error(format!("the case has more than the limit of {MAX_LINES} lines"), "ask for fewer"));
        }
        let name = item.require("name", "\"x=4\"")?;
        let place = item.require_one_of(&["x", "y", "from"])?;
        let [from, to] = if place.key() == "from" {
            [place.point()?, item.require("to", "[4, 2]")?.point()?]
        } else {
            item.forbid(&["to"], "without `from`")?;
            let (mut ends, axis) = (mesh.bounds(), usize::from(place.key() == "y"));
            [ends[0][axis], ends[1][axis]] = [place.number()?; 2];
            ends
        };
        check_meets(item, [from, to], mesh)?;
        if from == to {
            return Err(place.error("this line has no length", "move one of its ends"));
        }
        let points = item.read("points", |points| {
            points.number_that("at least 2", |count| count >= 2.0)?;
            points.count_up_to(MAX_POINTS)
        })?;
        let line = SampleLine { name: name.name()?.into(), from, to, points };
        if lines.iter().any(|other| other.name == line.name) {
            return Err(name.error(format!("two lines are named `{}`", line.name), "rename one"));
        }
        lines.push(line);
    }
    Ok(lines)
}

pub fn probes(case: Item, mesh: &Mesh, lines: &[SampleLine]) -> Result<Vec<Probe>> {
    let mut probes: Vec<Probe> = Vec::new();
    for item in case.elements("probe") {
        let (named, point) = (item.require("name", "\"wake\"")?, item.require("at", "[2, 0]")?);
        let (name, at) = (named.name()?, point.point()?);
        let mut others = (probes.iter().map(|probe| &probe.name)).chain(lines.iter().map(|line| &line.name));
        if others.any(|other| other == name) || mesh.patch_named(name).is_some() {
            return Err(named.error(format!("a boundary, a line or another probe is named `{name}` too"), "rename one"));
        }
        // A point on a curved wall may lie a little outside the straight faces.
        let is_round = |quad: &[u32; 4]| {
            let corners = mesh.positions(*quad);
            let outside = |n: usize| {
                plane::cross(plane::subtract(at, corners[n]), plane::subtract(corners[(n + 1) % 4], corners[n]))
            };
            (0..4).all(|n| outside(n) <= 0.25 * plane::signed_area(corners))
        };
        let outside = || point.error(format!("the probe `{name}` lies outside the fluid"), "move it into a cell");
        probes.push(Probe { name: name.into(), at, cell: mesh.quads().iter().position(is_round).ok_or_else(outside)? });
    }
    Ok(probes)
}

pub fn published(item: Item) -> Result<Published> {
    let parameters = || item.scope.parameters.iter().map(|parameter| &*parameter.0);
    let condition = |condition: Item| match condition.key() {
        name if parameters().any(|known| known == name) => Ok((name.to_owned(), condition.number()?)),
        name => Err(condition.key_error(format!("there is no parameter `{name}`"), suggestion(name, parameters()))),
    };
    let quantity = item.require("quantity", "\"floor.reattachment\"")?;
    Ok(Published {
        quantity: quantity.name()?.into(),
        place: quantity.node.place.clone(),
        value: item.require("value", "6.26")?.number()?,
        uncertainty: item.read("uncertainty", Item::non_negative)?,
        label: item.read("label", Item::name)?.unwrap_or("published").into(),
        citation: item.require("citation", "\"Author (year), journal\"")?.name()?.into(),
        model: item.read("model", turbulence::known_name)?.map(String::from),
        at: item.get("at").into_iter().flat_map(Item::entries).map(condition).collect::<Result<_>>()?,
    })
}

pub fn measured(item: Item, mesh: &Mesh, kinds: &[BoundaryKind], lines: &[SampleLine]) -> Result<Measured> {
    let target = item.require_one_of(&["wall", "line"])?;
    let (along, usual_coordinate) = if target.key() == "wall" {
        let walls =
            mesh.patches.iter().zip(kinds).map(|(patch, kind)| (*kind == BoundaryKind::Wall).then_some(&*patch.name));
        (MeasuredAlong::Wall(find(target, "wall", walls)?), "x")
    } else {
        let index = find(target, "line", lines.iter().map(|line| Some(&*line.name)))?;
        let [run, rise] = plane::subtract(lines[index].to, lines[index].from);
        (MeasuredAlong::Line(index), if run.abs() > rise.abs() { "x" } else { "y" })
    };
    let coordinate =
        item.read("coordinate", |name| name.choice(&[("x", "x"), ("y", "y"), ("s", "s")]))?.unwrap_or(usual_coordinate);
    let named = item.require("quantity", "\"cf\"")?;
    let (quantity, place) = (named.name()?, named.node.place.clone());
    let mut points: Vec<[f64; 2]> =
        columns::read(item.require("table", "\"measured.csv\"")?, &[coordinate, quantity], |columns| {
            Ok(columns.require(coordinate)?.into_iter().zip(columns.require(quantity)?).map(Into::into).collect())
        })?;
    points.order_by_number(|item| item[0]);
    let label = item.read("label", Item::name)?.unwrap_or("measured").into();
    Ok(Measured { along, coordinate: coordinate.into(), quantity: quantity.into(), place, label, points })
}
