//! Cases with solids, porous zones, screens, fans, and viscosities that follow a formula.

use super::FAMILIES;
use super::builder::Builder;

/// A name, and what gives the text of a case; or, if told so, that of the same flow without its zones.
type Family = (&'static str, fn(Builder, bool) -> String);

const ZONED: [Family; 5] = [("packed", packed), ("chips", chips), ("tube", tube), ("thin", thin), ("paste", paste)];

pub fn case(number: u64) -> (String, String) {
    named(number, true)
}

/// The same flow without its zones. A solid gives way to a heated wall.
pub fn twin(number: u64) -> (String, String) {
    named(number, false)
}

fn named(number: u64, is_zoned: bool) -> (String, String) {
    let (family, text) = ZONED[number as usize % ZONED.len()];
    (format!("{number:04}-{family}"), text(Builder::new(number, 1e6), is_zoned))
}

/// A passage of the other families, one of whose blocks is porous.
fn packed(mut case: Builder, is_zoned: bool) -> String {
    let geometry = FAMILIES[[0, 1, 2, 3, 4, 8][case.draw.count(0, 5) as usize]].2(&mut case);
    let (loss, across) = (case.draw.logarithmic(1.0, 1e4), case.draw.logarithmic(1.0, 100.0));
    let (key, along) =
        if case.draw.chance(0.5) { ("forchheimer", loss) } else { ("darcy", 0.5 * loss * case.reynolds) };
    let resistance = match case.draw.count(0, 3) {
        0 => format!("[{along}, {}]", along * across),
        1 => format!("[{along}, {}], angle = {}", along * across.sqrt(), case.draw.between(-45.0, 45.0)),
        _ => along.to_string(),
    };
    let share = case.draw.between(0.0, 1.0);
    let mut text = case.text(geometry);
    if is_zoned {
        let starts: Vec<usize> = text.match_indices("corners").map(|(start, _)| start).collect();
        text.insert_str(starts[(share * starts.len() as f64) as usize], "zone = 'bed'\n");
        text += &format!("[zone]\nbed = {{ type = 'porous', {key} = {resistance} }}\n");
    }
    text
}

/// From 0.1 to 10,000 times the fluid's.
fn conductivity(case: &mut Builder) -> f64 {
    case.draw.logarithmic(0.1, 1e4) / (0.71 * case.reynolds)
}

/// A heated chip on a board, which is the floor of a channel.
fn chips(mut case: Builder, is_zoned: bool) -> String {
    case.is_heated = true;
    let (height, length, wall) = (case.draw.between(0.1, 0.4), case.draw.between(0.3, 1.5), Some(case.wall_cell));
    let corner = wall.map(|size| size.max(0.01));
    let columns = [([-3.0, 0.0], [None, corner]), ([0.0, length], [corner; 2]), ([length, 10.0], [corner, None])];
    let rows = [([-0.1, 0.0], [corner; 2]), ([0.0, height], [wall; 2]), ([height, 1.0], [wall; 2])];
    let keys = match is_zoned {
        true => [
            [
                "zone = 'board'\nsouth = 'back'\nwest = 'edge'",
                "zone = 'board'\nsouth = 'back'",
                "zone = 'board'\nsouth = 'back'\neast = 'edge'",
            ],
            ["west = 'inlet'", "zone = 'chip'", "east = 'outlet'"],
            ["west = 'inlet'\nnorth = 'edge'", "north = 'edge'", "east = 'outlet'\nnorth = 'edge'"],
        ],
        false => [
            [""; 3],
            ["west = 'inlet'\nsouth = 'edge'\neast = 'wall'", "", "east = 'outlet'\nsouth = 'edge'\nwest = 'wall'"],
            ["west = 'inlet'\nnorth = 'edge'", "north = 'edge'\nsouth = 'wall'", "east = 'outlet'\nnorth = 'edge'"],
        ],
    };
    for (&(y, along_j), keys) in rows.iter().zip(keys) {
        for (&(x, along_i), keys) in columns.iter().zip(keys).filter(|(_, keys)| !keys.is_empty()) {
            case.rectangle(x, y, [along_i, along_j], keys);
        }
    }
    case.inlet("inlet", "1, 0");
    case.boundary("edge", "type = 'wall'");
    let [chip, board] = [(); 2].map(|()| conductivity(&mut case));
    let (across, contact) = (board / case.draw.logarithmic(1.0, 100.0), case.draw.between(-0.1, 0.1).max(0.0) / chip);
    if !is_zoned {
        return case.text("planar");
    }
    let coefficient = case.draw.between(-0.002, 0.002).max(0.0);
    case.boundary(
        "back",
        &format!("type = 'wall', heat_transfer_coefficient = {coefficient}, ambient_temperature = 0"),
    );
    case.text("planar")
        + &format!(
            "[zone]\nchip = {{ type = 'solid', conductivity = {chip}, power = 0.01, contact_resistance = {contact} }}
            board = {{ type = 'solid', conductivity = [{board}, {across}] }}\n"
        )
}

/// A pipe with a thick wall, which is heated from outside.
fn tube(mut case: Builder, is_zoned: bool) -> String {
    case.is_heated = true;
    let (x, wall) = ([0.0, case.draw.between(10.0, 60.0)], Some(case.wall_cell));
    let ends = "west = 'inlet'\neast = 'outlet'\nsouth = 'axis'";
    case.rectangle(
        x,
        [0.0, 0.5],
        [[Some(0.05); 2], [None, wall]],
        &format!("{ends}\n{}", if is_zoned { "" } else { "north = 'wall'" }),
    );
    case.inlet("inlet", "1, 0");
    case.boundary("axis", "type = 'axis'");
    if !is_zoned {
        return case.text("axisymmetric");
    }
    let (y, conductivity) = ([0.5, case.draw.between(0.52, 1.0)], conductivity(&mut case));
    case.rectangle(
        x,
        y,
        [[Some(0.05); 2], [Some(0.02), None]],
        "zone = 'pipe'\nwest = 'ends'\neast = 'ends'\nnorth = 'wall'",
    );
    case.boundary("ends", "type = 'wall'");
    case.text("axisymmetric") + &format!("[zone]\npipe = {{ type = 'solid', conductivity = {conductivity} }}\n")
}

/// A screen or a fan across the whole or the lower part of a channel.
fn thin(mut case: Builder, is_zoned: bool) -> String {
    let (height, wall, is_whole) = (case.draw.between(0.2, 0.6), Some(case.wall_cell), case.draw.chance(0.5));
    for (y, along_j, side) in
        [([0.0, height], [wall, Some(0.03)], "south"), ([height, 1.0], [Some(0.03), wall], "north")]
    {
        let crossed =
            |side: &str| if is_zoned && (is_whole || y[0] == 0.0) { format!("{side} = 'thin'") } else { String::new() };
        case.rectangle(
            [-4.0, 0.0],
            y,
            [[None, Some(0.03)], along_j],
            &format!("west = 'inlet'\n{side} = 'wall'\n{}", crossed("east")),
        );
        case.rectangle(
            [0.0, 15.0],
            y,
            [[Some(0.03), None], along_j],
            &format!("east = 'outlet'\n{side} = 'wall'\n{}", crossed("west")),
        );
    }
    case.inlet("inlet", "1, 0");
    let keys = match case.draw.chance(0.6) {
        true => format!("type = 'screen', loss = {}", case.draw.logarithmic(0.5, 1e4)),
        false => format!(
            "type = 'fan', direction = [1, 0], pressure_rise = '{} * (1 - (flow_rate / 1.2)^2)'",
            case.draw.logarithmic(0.2, 3.0)
        ),
    };
    if is_zoned {
        case.boundary("thin", &keys);
    }
    case.text("planar")
}

/// Laminar flow through a passage, of a fluid with a power law, with Carreau's or with Bingham's.
fn paste(mut case: Builder, is_zoned: bool) -> String {
    (case.model, case.wall_cell, case.reynolds) = ("laminar", 0.02, case.draw.logarithmic(1.0, 100.0));
    let geometry = FAMILIES[[0, 1, 2, 9][case.draw.count(0, 3) as usize]].2(&mut case);
    let (index, bingham_number) = (case.draw.between(0.3, 1.4), case.draw.logarithmic(0.1, 5.0));
    let factor = match case.draw.count(0, 2) {
        0 => format!("(shear_rate / 6)^({index} - 1)"),
        1 => format!("0.05 + 4 * (1 + (3 * shear_rate)^2)^(({} - 1) / 2)", index.min(0.9)),
        _ => format!("1 + {bingham_number} * (1 - exp(-100 * shear_rate)) / shear_rate"),
    };
    let (viscosity, text) = ((1.0 / case.reynolds).to_string(), case.text(geometry));
    if is_zoned { text.replacen(&viscosity, &format!("'{viscosity} * ({factor})'"), 1) } else { text }
}
