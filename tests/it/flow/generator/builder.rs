//! The text of a generated case, and what all families draw alike.

use std::fmt::Write;

use super::draw::Draw;

pub struct Builder {
    pub draw: Draw,
    pub model: &'static str,
    pub wall_cell: f64,
    /// How far the cross lines of the mesh lean: dx/dy.
    pub slant: f64,
    pub reynolds: f64,
    pub is_heated: bool,
    turbulence: String,
    blocks: String,
    boundaries: String,
}

impl Builder {
    pub fn new(seed: u64, largest_reynolds: f64) -> Self {
        let mut draw = Draw(seed);
        let (model, y_plus, largest_reynolds) = match draw.count(0, 9) {
            0..3 => ("k-epsilon", draw.logarithmic(5.0, 500.0), largest_reynolds),
            3..6 => ("shih-zhu-lumley", draw.logarithmic(5.0, 500.0), largest_reynolds),
            6 => ("k-omega-sst", draw.logarithmic(2.0, 200.0), largest_reynolds),
            7 | 8 => ("k-omega-sst", draw.between(0.3, 1.5), largest_reynolds.min(1e6)),
            _ => ("launder-sharma", draw.between(0.3, 0.8), 1e5),
        };
        let reynolds = draw.logarithmic(1e4, largest_reynolds);
        // Blasius's friction gives the height of a wall cell with its centre at this y+.
        let wall_cell = 2.0 * y_plus / (reynolds * (0.04 * reynolds.powf(-0.25)).sqrt());
        let slant = if draw.chance(0.5) { draw.between(-45.0, 45.0).to_radians().tan() } else { 0.0 };
        let least_intensity = if model == "launder-sharma" { 0.02 } else { 0.001 };
        let (intensity, length) = (draw.logarithmic(least_intensity, 0.2), draw.between(0.02, 0.1));
        let (turbulence, is_heated) = (format!("intensity = {intensity}, length_scale = {length}"), draw.chance(0.25));
        Self {
            draw,
            model,
            wall_cell,
            slant,
            reynolds,
            is_heated,
            turbulence,
            blocks: String::new(),
            boundaries: String::new(),
        }
    }

    pub fn block(&mut self, corners: [[f64; 2]; 4], cells: [u32; 2], keys: &[&str]) {
        let _ = writeln!(self.blocks, "[[mesh.block]]\ncorners = {corners:?}\ncells = {cells:?}\n{}", keys.join("\n"));
    }

    /// A block between two x and two y, whose cells shrink towards the `sides` that are given a size.
    pub fn rectangle(
        &mut self,
        [west, east]: [f64; 2],
        [south, north]: [f64; 2],
        sides: [[Option<f64>; 2]; 2],
        keys: &str,
    ) {
        let [(columns, along_i), (rows, along_j)] =
            [(east - west, sides[0]), (north - south, sides[1])].map(|(length, ends)| spaced(length, ends));
        let spacing =
            [("i", along_i), ("j", along_j)].map(|(axis, ends)| format!("spacing_{axis} = {{ {ends} }}")).join("\n");
        self.block([[west, south], [east, south], [east, north], [west, north]], [columns, rows], &[&spacing, keys]);
    }

    pub fn boundary(&mut self, name: &str, keys: &str) {
        let _ = writeln!(self.boundaries, "{name} = {{ {keys} }}");
    }

    pub fn inlet(&mut self, name: &str, velocity: &str) {
        let scalar = if self.is_heated { ", scalar = 0" } else { "" };
        self.boundary(name, &format!("type = 'inlet', velocity = [{velocity}], {}{scalar}", self.turbulence));
    }

    /// The cells across a passage, enough to grow gently from each of its `walls`, and the height of the first.
    pub fn across(&mut self, width: f64, walls: f64) -> (u32, f64) {
        let needed = walls * (1.0 + 0.2 * width / (walls * self.wall_cell)).ln() / 1.2_f64.ln();
        let cells = (needed as u32).max(12) + self.draw.count(4, 20);
        (cells, self.wall_cell.min(0.9 * width / f64::from(cells)))
    }

    /// Walls are heated only where an inlet brings cold fluid, and a periodic flow is driven.
    pub fn text(mut self, geometry: &str) -> String {
        let mut tables = String::new();
        let is_heated = self.is_heated && self.boundaries.contains("'inlet'");
        if is_heated {
            tables += "[scalar]\nprandtl = 0.71\n";
        }
        if self.boundaries.contains("'periodic'") {
            tables += "[drive]\nbulk_velocity = 1\ndirection = [1, 0]\n";
        }
        let heat = if !is_heated {
            ""
        } else if self.draw.chance(0.5) {
            ", scalar = 1"
        } else {
            ", scalar_flux = 0.01"
        };
        for (name, keys) in [("outlet", "type = 'outlet'".to_owned()), ("wall", format!("type = 'wall'{heat}"))] {
            if self.blocks.contains(&format!("'{name}'")) {
                self.boundary(name, &keys);
            }
        }
        let Self { reynolds, model, blocks, boundaries, .. } = self;
        format!(
            "[fluid]\nviscosity = {}\n[turbulence]\nmodel = '{model}'\n{tables}[mesh]\ngeometry = '{geometry}'\n{blocks}[boundary]\n{boundaries}",
            1.0 / reynolds
        )
    }
}

/// The cells along a side that grow by about a fifth from each end that has a size, and the keys of those sizes.
fn spaced(length: f64, ends: [Option<f64>; 2]) -> (u32, String) {
    let sizes =
        || ["first", "last"].into_iter().zip(ends).filter_map(|(end, size)| Some((end, size?.min(length / 14.0))));
    let reach = length / sizes().count() as f64;
    let cells: f64 = sizes().map(|(_, size)| (1.0 + 0.2 * reach / size).ln() / 1.2_f64.ln()).sum();
    let keys: Vec<_> = sizes().map(|(end, size)| format!("{end} = {size}")).collect();
    ((cells as u32 + 4).max(12), keys.join(", "))
}
