//! The mesh that rans2d exports, as an OpenFOAM polyMesh: one cell thick, or a thin wedge.

use std::collections::{BTreeMap, HashMap};

use crate::common::Outcome;

/// Half the angle of a wedge, in radians.
const WEDGE: f64 = std::f64::consts::PI / 180.0;

pub struct Face {
    /// Anticlockwise as seen from outside `owner`.
    pub points: Vec<usize>,
    pub owner: usize,
}

#[derive(Default)]
pub struct Mesh {
    pub is_wedge: bool,
    pub points: Vec<[f64; 3]>,
    pub centres: Vec<[f64; 2]>,
    /// By their two cells, in the order that OpenFOAM asks for.
    pub interior: BTreeMap<[usize; 2], Face>,
    pub patches: BTreeMap<String, Vec<Face>>,
    numbers: HashMap<[u64; 3], usize>,
    /// The sides that have been met from one cell only.
    unmatched: HashMap<[usize; 2], Face>,
}

impl Mesh {
    /// `plot3d` holds the blocks of `case`, whose corners must run anticlockwise.
    pub fn new(case: &toml::Table, plot3d: &str) -> Outcome<Self> {
        let numbers = plot3d.split_whitespace().map(str::parse).collect::<Result<Vec<f64>, _>>()?;
        let blocks = case["mesh"]["block"].as_array().ok_or("the case has no blocks")?;
        let is_wedge = case["mesh"].get("geometry").and_then(toml::Value::as_str) == Some("axisymmetric");
        let (mut mesh, mut cell) = (Self { is_wedge, ..Self::default() }, 0);
        let (sizes, mut coordinates) = numbers[1..].split_at(2 * blocks.len());
        for (block, size) in blocks.iter().zip(sizes.chunks(2)) {
            let (width, height) = (size[0] as usize, size[1] as usize);
            let (x, y) =
                coordinates.split_off(..2 * width * height).ok_or("the grid is short")?.split_at(width * height);
            for (j, i) in (0..height - 1).flat_map(|j| (0..width - 1).map(move |i| (j, i))) {
                let corners = [0, 1, width + 1, width].map(|step| j * width + i + step).map(|at| [x[at], y[at]]);
                let rim = [("south", j == 0), ("east", i == width - 2), ("north", j == height - 2), ("west", i == 0)];
                mesh.add_cell(cell, corners, rim.map(|(side, is_rim)| block.get(side).filter(|_| is_rim)?.as_str()));
                cell += 1;
            }
        }
        if mesh.unmatched.is_empty() { Ok(mesh) } else { Err("the blocks do not join".into()) }
    }

    fn point(&mut self, [x, y]: [f64; 2], side: f64) -> usize {
        let point = if self.is_wedge { [x, y * WEDGE.cos(), side * y * WEDGE.sin()] } else { [x, y, 0.5 * side] };
        *self.numbers.entry(point.map(|part| (part + 0.0).to_bits())).or_insert_with(|| {
            self.points.push(point);
            self.points.len() - 1
        })
    }

    fn add_cell(&mut self, owner: usize, corners: [[f64; 2]; 4], names: [Option<&str>; 4]) {
        self.centres.push([0, 1].map(|axis| corners.iter().map(|corner| 0.25 * corner[axis]).sum()));
        let [back, front] = [-1.0, 1.0].map(|side| corners.map(|corner| self.point(corner, side)));
        self.add_to_patch("back", Face { points: back.into_iter().rev().collect(), owner });
        self.add_to_patch("front", Face { points: front.into(), owner });
        for (from, name) in names.into_iter().enumerate() {
            let to = (from + 1) % 4;
            // On the axis the front and the back meet.
            let mut points = vec![back[from], back[to], front[to], front[from]];
            points.dedup();
            points.pop_if(|last| *last == back[from]);
            let (face, key) = (Face { points, owner }, [back[from].min(back[to]), back[from].max(back[to])]);
            if face.points.len() < 3 {
                continue;
            } else if let Some(name) = name {
                self.add_to_patch(name, face);
            } else if let Some(first) = self.unmatched.remove(&key) {
                self.interior.insert([first.owner, owner], first);
            } else {
                self.unmatched.insert(key, face);
            }
        }
    }

    fn add_to_patch(&mut self, name: &str, face: Face) {
        self.patches.entry(name.into()).or_default().push(face);
    }
}
