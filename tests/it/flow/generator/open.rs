//! Flows that no duct confines: free jets, and a body in an O grid.

use super::builder::Builder;

impl Builder {
    /// A jet of unit radius from a wall into still surroundings.
    pub fn free_jet(&mut self) -> &'static str {
        let (length, is_round) = (self.draw.between(40.0, 100.0), self.draw.chance(0.6));
        let (along, lip) = ([Some(self.wall_cell.min(0.1)), Some(length / 45.0)], Some(self.draw.between(0.02, 0.06)));
        self.rectangle(
            [0.0, length],
            [0.0, 1.0],
            [along, [Some(0.08), lip]],
            "west = 'inlet'\neast = 'around'\nsouth = 'centre'",
        );
        let outer = [along, [lip, Some(length / 25.0)]];
        self.rectangle([0.0, length], [1.0, 0.5 * length], outer, "west = 'wall'\neast = 'around'\nnorth = 'around'");
        self.inlet("inlet", "1, 0");
        self.boundary("around", "type = 'open'");
        self.boundary("centre", if is_round { "type = 'axis'" } else { "type = 'symmetry'" });
        if is_round { "axisymmetric" } else { "planar" }
    }

    /// A lens of unit chord between two circular arcs, at a small incidence.
    pub fn body(&mut self) -> &'static str {
        let (thickness, incidence) = (self.draw.between(0.06, 0.14), self.draw.between(0.0, 2.5).to_radians());
        let (far, half) = (self.draw.between(8.0, 30.0), 0.5 * thickness);
        let (radius, (rows, first), columns) =
            ((0.25 + half * half) / thickness, self.across(far, 1.0), self.draw.count(24, 40));
        let height = |x: f64| (radius * radius - x * x).sqrt() - radius + half;
        for (side, end) in [(1.0, -1.0), (1.0, 1.0), (-1.0, -1.0), (-1.0, 1.0)] {
            let diagonal = far * 0.5_f64.sqrt();
            let arcs = format!(
                "arcs = {{ south = {:?}, north = {:?} }}",
                [0.25 * end, side * height(0.25)],
                [end * diagonal, side * diagonal]
            );
            let spacing = format!("spacing_i = {{ first = 0.004 }}\nspacing_j = {{ first = {} }}", first.min(0.004));
            let rim = if end < 0.0 { "north = 'inlet'" } else { "north = 'outlet'" };
            let corners = [[0.5 * end, 0.0], [0.0, side * half], [0.0, side * far], [end * far, 0.0]];
            self.block(corners, [columns, rows], &[&arcs, &spacing, rim, "south = 'wall'"]);
        }
        self.inlet("inlet", &format!("{}, {}", incidence.cos(), incidence.sin()));
        "planar"
    }
}
