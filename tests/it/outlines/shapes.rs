//! Seeded outlines: random shapes with holes, and the boundaries of cases that are drawn in blocks.

use std::f64::consts::TAU;
use std::fmt::Write;

use super::Draw;

type Xy = [f64; 2];

fn polar([x, y]: Xy, radius: f64, angle: f64) -> Xy {
    [x + radius * angle.cos(), y + radius * angle.sin()]
}

/// A loop round a centre, between two radii: straight, or with arcs, or with rounded corners.
fn star(draw: &mut Draw, centre: Xy, [least, most]: [f64; 2], corners: u32) -> String {
    let (phase, style) = (draw.between(0.0, TAU), draw.count(0, 2));
    let mut corner = |number: u32| {
        let angle = phase + TAU * (f64::from(number) + draw.between(-0.25, 0.25)) / f64::from(corners);
        polar(centre, draw.between(least, most), angle)
    };
    let points: Vec<Xy> = (0..corners).map(&mut corner).collect();
    let mut text = format!("start = {:?}\npath = [", points[points.len() - 1]);
    for (&to, &from) in points.iter().zip(points.iter().cycle().skip(points.len() - 1)) {
        let bulge = draw.between(-0.1, 0.1);
        let through =
            [0, 1].map(|axis| 0.5 * (from[axis] + to[axis]) + bulge * [to[1] - from[1], from[0] - to[0]][axis]);
        let _ = match style {
            1 if draw.chance(0.6) => write!(text, "{{ to = {to:?}, through = {through:?} }}, "),
            2 if draw.chance(0.6) => write!(text, "{{ to = {to:?}, fillet = {} }}, ", least * draw.between(0.01, 0.06)),
            _ => write!(text, "{{ to = {to:?} }}, "),
        };
    }
    text + "]"
}

/// A circle, a polygon, an aerofoil or a thin wall, within this radius of a centre.
fn hole(draw: &mut Draw, centre: Xy, radius: f64) -> String {
    let angle = draw.between(0.0, TAU);
    match draw.count(0, 5) {
        0 | 1 => format!("centre = {centre:?}\nradius = {radius}"),
        2 | 3 => {
            let corners = draw.count(3, 6);
            star(draw, centre, [0.6 * radius, 0.85 * radius], corners)
        }
        4 => {
            let (section, nose) =
                (format!("naca{}4{}", draw.count(1, 6), draw.count(10, 20)), polar(centre, -0.95 * radius, angle));
            format!("aerofoil = '{section}'\nchord = {}\nat = {nose:?}\nangle = {}", 1.9 * radius, -angle.to_degrees())
        }
        _ => {
            let [from, to] = [-radius, radius].map(|reach| polar(centre, reach, angle));
            let through = polar(centre, radius * draw.between(-0.3, 0.3), angle + 0.25 * TAU);
            format!("start = {from:?}\npath = [{{ to = {to:?}, through = {through:?} }}]")
        }
    }
}

/// The case with this number: a loop of five to twelve corners, with one to four holes.
pub fn random(number: u64) -> String {
    let mut draw = Draw(number);
    let corners = draw.count(5, 12);
    let (mut outlines, mut discs) = (vec![star(&mut draw, [0.0; 2], [1.0, 2.0], corners)], Vec::<(Xy, f64)>::new());
    // No side comes nearer to the middle than 0.43, and with eight corners or more than 0.7.
    let (room, wanted) = (if corners < 8 { 0.42 } else { 0.68 }, draw.count(1, 4) as usize);
    for _ in 0..40 {
        let radius = room * draw.logarithmic(0.1, 0.6);
        let centre = polar([0.0; 2], (room - radius) * draw.between(0.0, 1.0).sqrt(), draw.between(0.0, TAU));
        let is_clear =
            |(other, reach): &(Xy, f64)| (centre[0] - other[0]).hypot(centre[1] - other[1]) > 1.05 * (radius + reach);
        if discs.len() < wanted && discs.iter().all(is_clear) {
            discs.push((centre, radius));
            outlines.push(hole(&mut draw, centre, radius));
        }
    }
    let outlines =
        outlines.iter().fold(String::new(), |text, own| text + "[[mesh.outline]]\nname = 'wall'\n" + own + "\n");
    format!("fluid.viscosity = 1\nturbulence.model = 'laminar'\nboundary.wall.type = 'wall'\n{outlines}")
}

/// The same case with the named sides of its blocks, straight or circular, in their place.
pub fn outline_of(blocked: &str) -> String {
    let mut case: toml::Table = blocked.parse().unwrap();
    let (mesh, mut outlines) = (case["mesh"].as_table_mut().unwrap(), Vec::new());
    for block in mesh.remove("block").unwrap().as_array().unwrap() {
        for (corner, side) in ["south", "east", "north", "west"].into_iter().enumerate() {
            let Some(name) = block.get(side) else { continue };
            let [from, to] = [corner, (corner + 1) % 4].map(|end| &block["corners"][end]);
            let arc = block
                .get("arcs")
                .and_then(|arcs| arcs.get(side))
                .map_or(String::new(), |point| format!(", through = {point}"));
            let outline: toml::Table =
                format!("name = {name}\nstart = {from}\npath = [{{ to = {to}{arc} }}]").parse().unwrap();
            outlines.push(outline);
        }
    }
    mesh.insert("outline".into(), outlines.into());
    case.to_string()
}
