//! The outlines that a case types out: paths, circles and aerofoils.

use super::files::Piece;
use crate::case::item::{Item, show};
use crate::case::meshing::{aerofoil, curves};
use rans2d_input::Result;
use rans2d_mesh::{Curve, Rotation, Xy, plane};

pub fn path<'a>(outline: Item<'a>, path: Item<'a>) -> Result<Vec<Piece<'a>>> {
    let (mut from, mut pieces) = (outline.require("start", "[0, 0]")?.point()?, Vec::new());
    let items = path.list().filter(|list| !list.is_empty());
    for item in items
        .ok_or_else(|| path.error("this path has no pieces", "write it like [{ to = [1, 0] }, { to = [1, 1] }]"))?
    {
        let to = item.require("to", "[1, 0]")?.point()?;
        let curve = match item.one_of(&["through", "curve"])? {
            Some(through) if through.key() == "through" => curves::arc(through, [from, to])?,
            Some(curve) => curves::read(curve, [from, to])?.pinned(from, to),
            None => Curve::line(from, to),
        };
        if curve.length() == 0.0 {
            return Err(item.error(format!("this piece starts and ends at {}", plane::show(to)), "remove it"));
        }
        pieces.push(Piece { curve, name: item.read("name", Item::name)?.map(String::from), item });
        from = to;
    }
    with_fillets(pieces)
}

/// An arc has the name of the piece that asks for it.
fn with_fillets(mut pieces: Vec<Piece>) -> Result<Vec<Piece>> {
    let mut arcs = Vec::new();
    for own in 0..pieces.len() {
        let (next, Some(item)) = ((own + 1) % pieces.len(), pieces[own].item.get("fillet")) else { continue };
        let (radius, [before, after]) = (item.non_negative()?, [own, next].map(|piece| &pieces[piece].curve));
        if next == own || plane::distance(before.at(1.0), after.at(0.0)) > 1e-4 * before.length() {
            return Err(item.key_error("no piece follows this one, so it has no corner to round", "remove `fillet`"));
        }
        if radius > 0.0 {
            let [before, curve, after] = rans2d_outline::fillet(before, after, radius).ok_or_else(|| {
                let cause = format!("no fillet of radius {} fits at {}", show(radius), plane::show(before.at(1.0)));
                item.error(cause, "give a smaller radius; the pieces must meet at an angle")
            })?;
            (pieces[own].curve, pieces[next].curve) = (before, after);
            arcs.push(Piece { curve, name: pieces[own].name.clone(), item: pieces[own].item });
        }
    }
    pieces.extend(arcs);
    Ok(pieces)
}

pub fn circle<'a>(outline: Item<'a>, item: Item<'a>) -> Result<Vec<Piece<'a>>> {
    let (centre, radius) = (outline.require("centre", "[0, 0]")?.point()?, item.positive()?);
    let place =
        move |share: f64| plane::add(centre, plane::scale(plane::heading(std::f64::consts::TAU * share), radius));
    Ok(vec![Piece { curve: Curve::traced_by(360, place), name: None, item }])
}

pub fn aerofoil<'a>(outline: Item<'a>, item: Item<'a>) -> Result<Vec<Piece<'a>>> {
    let chord = outline.read("chord", Item::positive)?.unwrap_or(1.0);
    let nose = outline.read("at", Item::point)?.unwrap_or_default();
    let turn = Rotation::by(-outline.read("angle", Item::number)?.unwrap_or(0.0).to_radians());
    let upwards = if outline.read("inverted", Item::flag)?.unwrap_or(false) { -chord } else { chord };
    let mut points: Vec<Xy> = aerofoil::section(item)?.contour();
    points.dedup_by(|a, b| plane::distance(*a, *b) < 1e-9);
    points.iter_mut().for_each(|point| *point = plane::add(nose, turn.of([chord * point[0], upwards * point[1]])));
    let base = Curve::line(points[points.len() - 1], points[0]);
    Ok([Curve::spline(points), base].map(|curve| Piece { curve, name: None, item }).into())
}
