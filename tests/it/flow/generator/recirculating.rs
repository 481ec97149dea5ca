//! Flows with a large eddy: cavities, ribs, tube banks, tees and orifice plates.

use super::builder::Builder;

impl Builder {
    /// The size of the cells at a wall, and at both ends of a side between two.
    pub fn at_walls(&self) -> (Option<f64>, [Option<f64>; 2]) {
        let size = Some(self.wall_cell.min(0.02));
        (size, [size; 2])
    }

    pub fn cavity(&mut self) -> &'static str {
        let (depth, (_, both)) = (self.draw.between(0.4, 1.2), self.at_walls());
        self.rectangle(
            [0.0, 1.0],
            [0.0, depth],
            [both; 2],
            "south = 'wall'\neast = 'wall'\nwest = 'wall'\nnorth = 'lid'",
        );
        self.boundary("lid", "type = 'wall', velocity = [1, 0]");
        "planar"
    }

    /// One pitch of a channel with square ribs.
    pub fn ribs(&mut self) -> &'static str {
        let (height, (wall, both)) = (self.draw.between(0.1, 0.3), self.at_walls());
        let (gap, middle) = (0.5 * height * self.draw.between(3.0, 11.0), Some(0.15 * height));
        let (before, after) = ([middle, wall], [wall, middle]);
        self.rectangle([-gap, 0.0], [0.0, height], [before, both], "west = 'entry'\nsouth = 'wall'\neast = 'wall'");
        self.rectangle([-gap, 0.0], [height, 1.0], [before, both], "west = 'entry'\nnorth = 'wall'");
        self.rectangle([0.0, height], [height, 1.0], [both, both], "south = 'wall'\nnorth = 'wall'");
        self.rectangle([height, height + gap], [height, 1.0], [after, both], "east = 'exit'\nnorth = 'wall'");
        self.rectangle(
            [height, height + gap],
            [0.0, height],
            [after, both],
            "east = 'exit'\nsouth = 'wall'\nwest = 'wall'",
        );
        ["entry", "exit"].into_iter().for_each(|name| self.boundary(name, "type = 'periodic'"));
        "planar"
    }

    /// Half a tube of unit diameter in an in-line bank.
    pub fn tube_bank(&mut self) -> &'static str {
        let (along, across) = (self.draw.between(0.75, 1.25), self.draw.between(0.75, 1.1));
        let outer = [[-along, 0.0], [-along, across], [along, across], [along, 0.0]];
        let on_tube = |angle: f64| [-0.5 * angle.to_radians().cos(), 0.5 * angle.to_radians().sin()];
        let (angles, (rows, first)) = ([0.0, 45.0, 135.0, 180.0], self.across(0.4, 1.0));
        let cells = self.draw.count(14, 24);
        for (part, keys) in ["north = 'entry'\nwest = 'mirror'", "north = 'mirror'", "north = 'exit'\neast = 'mirror'"]
            .into_iter()
            .enumerate()
        {
            let (from, to) = (angles[part], angles[part + 1]);
            let shape =
                format!("spacing_j = {{ first = {first} }}\narcs = {{ south = {:?} }}", on_tube(0.5 * (from + to)));
            let columns = if part == 1 { 2 * cells } else { cells };
            self.block(
                [on_tube(from), on_tube(to), outer[part + 1], outer[part]],
                [columns, rows],
                &[&shape, keys, "south = 'wall'"],
            );
        }
        ["entry", "exit"].into_iter().for_each(|name| self.boundary(name, "type = 'periodic'"));
        self.boundary("mirror", "type = 'symmetry'");
        "planar"
    }

    /// A branch that joins a channel at a right angle.
    pub fn tee(&mut self) -> &'static str {
        let (branch, speed, (wall, both)) = (self.draw.between(0.3, 1.0), self.draw.between(0.2, 1.5), self.at_walls());
        self.rectangle(
            [-4.0, 0.0],
            [0.0, 1.0],
            [[Some(0.25), wall], both],
            "west = 'inlet'\nsouth = 'wall'\nnorth = 'wall'",
        );
        self.rectangle([0.0, branch], [0.0, 1.0], [both, both], "north = 'wall'");
        self.rectangle(
            [branch, 16.0],
            [0.0, 1.0],
            [[wall, Some(0.4)], both],
            "east = 'outlet'\nsouth = 'wall'\nnorth = 'wall'",
        );
        self.rectangle(
            [0.0, branch],
            [-3.0, 0.0],
            [both, [Some(0.2), wall]],
            "south = 'branch'\nwest = 'wall'\neast = 'wall'",
        );
        self.inlet("inlet", "1, 0");
        self.inlet("branch", &format!("0, {speed}"));
        "planar"
    }

    /// A plate of no thickness across a pipe or half a channel.
    pub fn orifice(&mut self) -> &'static str {
        let (opening, is_round, (wall, both)) = (self.draw.between(0.5, 0.85), self.draw.chance(0.6), self.at_walls());
        let (before, after, core) = ([Some(0.3), wall], [wall, Some(0.4)], [Some(0.06), wall]);
        self.rectangle([-5.0, 0.0], [0.0, opening], [before, core], "west = 'inlet'\nsouth = 'centre'");
        self.rectangle([0.0, 20.0], [0.0, opening], [after, core], "east = 'outlet'\nsouth = 'centre'");
        self.rectangle([-5.0, 0.0], [opening, 1.0], [before, both], "west = 'inlet'\nnorth = 'wall'\neast = 'wall'");
        self.rectangle([0.0, 20.0], [opening, 1.0], [after, both], "east = 'outlet'\nnorth = 'wall'\nwest = 'wall'");
        self.inlet("inlet", "1, 0");
        self.boundary("centre", if is_round { "type = 'axis'" } else { "type = 'symmetry'" });
        if is_round { "axisymmetric" } else { "planar" }
    }
}
