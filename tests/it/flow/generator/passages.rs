//! Flows through a passage: steps, diffusers, bends and confined jets.

use super::builder::Builder;

impl Builder {
    pub fn step(&mut self) -> &'static str {
        let height = self.draw.logarithmic(0.12, 1.0);
        let (ahead, behind, lean) = (self.draw.between(3.0, 10.0), 10.0 + 25.0 * height, self.slant);
        let ((rows, first), (low_rows, low_first)) = (self.across(1.0, 2.0), self.across(height, 2.0));
        let (columns, later_columns) = (self.draw.count(20, 40), self.draw.count(70, 130));
        let spacing = |first: f64| format!("spacing_j = {{ first = {first}, last = {first} }}");
        let [before, after] = ["last", "first"].map(|end| format!("spacing_i = {{ {end} = {} }}", 0.06 * height));
        self.block(
            [[-ahead, 0.0], [0.0, 0.0], [lean, 1.0], [-ahead, 1.0]],
            [columns, rows],
            &[&spacing(first), &before, "west = 'inlet'", "south = 'wall'", "north = 'wall'"],
        );
        self.block(
            [[0.0, 0.0], [behind, 0.0], [behind + lean, 1.0], [lean, 1.0]],
            [later_columns, rows],
            &[&spacing(first * 1.0_f64.hypot(lean)), &after, "east = 'outlet'", "north = 'wall'"],
        );
        self.block(
            [[0.0, -height], [behind, -height], [behind, 0.0], [0.0, 0.0]],
            [later_columns, low_rows],
            &[&spacing(low_first), &after, "west = 'wall'", "south = 'wall'", "east = 'outlet'"],
        );
        self.inlet("inlet", "1, 0");
        "planar"
    }

    pub fn diffuser(&mut self) -> &'static str {
        let is_conical = self.draw.chance(0.5);
        let (exit, angle) = (self.draw.between(1.3, 2.5), self.draw.between(2.0, if is_conical { 7.0 } else { 10.0 }));
        let (ahead, length) = (self.draw.between(4.0, 30.0), (exit - 1.0) / angle.to_radians().tan());
        let (end, lean) = (length + self.draw.between(15.0, 30.0), self.slant);
        let (rows, first) = self.across(1.0, if is_conical { 1.0 } else { 2.0 });
        let spacing = |width: f64| match is_conical {
            true => format!("spacing_j = {{ last = {} }}\nsouth = 'axis'\nnorth = 'wall'", first * width),
            false => {
                format!("spacing_j = {{ first = {0}, last = {0} }}\nsouth = 'wall'\nnorth = 'wall'", first * width)
            }
        };
        let (throat, mouth) = ([[-lean, 0.0], [0.0, 1.0]], [[length - lean * exit, 0.0], [length, exit]]);
        let columns = [self.draw.count(20, 40), self.draw.count(40, 80), self.draw.count(25, 45)];
        let size = length / f64::from(columns[1]);
        let [before, after] = ["last", "first"].map(|end| format!("spacing_i = {{ {end} = {size} }}"));
        self.block(
            [[-ahead, 0.0], throat[0], throat[1], [-ahead, 1.0]],
            [columns[0], rows],
            &[&spacing(1.0), &before, "west = 'inlet'"],
        );
        self.block([throat[0], mouth[0], mouth[1], throat[1]], [columns[1], rows], &[&spacing(1.0_f64.hypot(lean))]);
        let last = spacing(exit * 1.0_f64.hypot(lean));
        self.block(
            [mouth[0], [end, 0.0], [end, exit], mouth[1]],
            [columns[2], rows],
            &[&last, &after, "east = 'outlet'"],
        );
        let swirl = if is_conical && self.draw.chance(0.5) { self.draw.between(0.1, 0.5) } else { 0.0 };
        self.inlet("inlet", &format!("1, 0, '{swirl} * y'"));
        if is_conical {
            self.boundary("axis", "type = 'axis'");
        }
        if is_conical { "axisymmetric" } else { "planar" }
    }

    pub fn bend(&mut self) -> &'static str {
        let (inner, turn) = (self.draw.logarithmic(0.5, 3.0), self.draw.between(30.0, 180.0).to_radians());
        let (ahead, behind, outer) = (self.draw.between(4.0, 15.0), self.draw.between(10.0, 20.0), inner + 1.0);
        let (rows, first) = self.across(1.0, 2.0);
        let walls = |width: f64| {
            format!("spacing_j = {{ first = {0}, last = {0} }}\nsouth = 'wall'\nnorth = 'wall'", first * width)
        };
        let at = |radius: f64, angle: f64| [radius * angle.sin(), -radius * angle.cos()];
        let beyond = |radius: f64, length: f64| {
            [at(radius, turn)[0] + length * turn.cos(), at(radius, turn)[1] + length * turn.sin()]
        };
        let (lean, columns) = (
            self.slant,
            [self.draw.count(25, 45), self.draw.count(15, 30) + (15.0 * turn) as u32, self.draw.count(35, 60)],
        );
        let [before, after] =
            ["last", "first"].map(|end| format!("spacing_i = {{ {end} = {} }}", outer * turn / f64::from(columns[1])));
        let arcs = format!("arcs = {{ south = {:?}, north = {:?} }}", at(outer, 0.5 * turn), at(inner, 0.5 * turn));
        let (entry, first_walls, walls) = ([at(outer, 0.0), at(inner, 0.0)], walls(1.0_f64.hypot(lean)), walls(1.0));
        self.block(
            [[-ahead, -outer], entry[0], entry[1], [lean - ahead, -inner]],
            [columns[0], rows],
            &[&first_walls, &before, "west = 'inlet'"],
        );
        self.block([entry[0], at(outer, turn), at(inner, turn), entry[1]], [columns[1], rows], &[&walls, &arcs]);
        self.block(
            [at(outer, turn), beyond(outer, behind), beyond(inner, behind + lean), at(inner, turn)],
            [columns[2], rows],
            &[&walls, &after, "east = 'outlet'"],
        );
        self.inlet("inlet", "1, 0");
        "planar"
    }

    /// A jet of unit radius in a duct, with a stream round it or a wall.
    pub fn jet(&mut self, has_swirl: bool) -> &'static str {
        let (is_round, radius) = (has_swirl || self.draw.chance(0.7), self.draw.logarithmic(2.0, 10.0));
        let (length, lean) = (radius * self.draw.between(16.0, 25.0), self.slant);
        let (columns, core_rows, (rows, last)) =
            (self.draw.count(80, 140), self.draw.count(9, 18), self.across(radius - 1.0, 1.0));
        let (along, lip) = (
            "spacing_i = { first = 0.12 }",
            (1.0 / f64::from(core_rows)).min(0.9 * (radius - 1.0) / f64::from(rows + 12)),
        );
        let coflow = if self.draw.chance(0.6) { self.draw.logarithmic(0.02, 0.5) } else { 0.0 };
        let outer_inlet = if coflow > 0.0 { "west = 'coflow'" } else { "west = 'wall'" };
        self.block(
            [[0.0, 0.0], [length, 0.0], [length, 1.0], [0.0, 1.0]],
            [columns, core_rows],
            &[along, "west = 'inlet'", "east = 'outlet'", "south = 'centre'"],
        );
        self.block(
            [[0.0, 1.0], [length, 1.0], [length + lean * (radius - 1.0), radius], [0.0, radius]],
            [columns, rows + 12],
            &[
                along,
                &format!("spacing_j = {{ first = {lip}, last = {} }}", last.min(lip)),
                outer_inlet,
                "east = 'outlet'",
                "north = 'wall'",
            ],
        );
        let swirl = if has_swirl { self.draw.between(0.2, 1.2) } else { 0.0 };
        self.inlet("inlet", &format!("1, 0, '{swirl} * y'"));
        if coflow > 0.0 {
            self.inlet("coflow", &format!("{coflow}, 0"));
        }
        self.boundary("centre", if is_round { "type = 'axis'" } else { "type = 'symmetry'" });
        if is_round { "axisymmetric" } else { "planar" }
    }
}
