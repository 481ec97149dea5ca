//! Where the nodes lie along an edge of a block.

use rans2d_input::Result;
use rans2d_input::foam::Values;

#[derive(Clone, Copy)]
struct Section {
    length: f64,
    cells: f64,
    /// Its last cell over its first.
    expansion: f64,
}

/// Its sections' lengths add up to 1, and so do their shares of the cells.
#[derive(Clone)]
pub struct Grading(Vec<Section>);

impl Grading {
    pub fn even() -> Self {
        Self(vec![Section { length: 1.0, cells: 1.0, expansion: 1.0 }])
    }

    /// `2`, or `((0.2 0.3 4) (0.8 0.7 1))`. A negative expansion stands for its inverse.
    pub fn read(values: &mut Values) -> Result<Self> {
        let section = |values: &mut Values| {
            if values.is_at_number() { Ok([1.0, 1.0, values.number()?]) } else { values.vector() }
        };
        let given = if values.is_at_number() { vec![section(values)?] } else { values.each(section)? };
        let [length, cells] = [0, 1].map(|part| given.iter().map(|section| section[part]).sum::<f64>());
        if length <= 0.0 || cells <= 0.0 || given.iter().any(|own| own[0] < 0.0 || own[1] < 0.0 || own[2] == 0.0) {
            return Err(values.expected("gradings whose lengths, cells and expansions are positive"));
        }
        let section = |[own_length, own_cells, ratio]: [f64; 3]| Section {
            length: own_length / length,
            cells: own_cells / cells,
            expansion: if ratio < 0.0 { -1.0 / ratio } else { ratio },
        };
        Ok(Self(given.into_iter().map(section).collect()))
    }

    /// As seen from the other end.
    pub fn reversed(&self) -> Self {
        Self(self.0.iter().rev().map(|own| Section { expansion: 1.0 / own.expansion, ..*own }).collect())
    }

    /// From 0 to 1. Each section's cells are rounded, and the first of the largest makes up the total.
    pub fn fractions(&self, cells: usize) -> Vec<f64> {
        if cells < self.0.len() {
            return Self::even().fractions(cells);
        }
        let mut counts: Vec<usize> =
            self.0.iter().map(|section| (section.cells * cells as f64 + 0.5) as usize).collect();
        let largest = (0..counts.len()).rev().max_by(|&a, &b| self.0[a].cells.total_cmp(&self.0[b].cells)).unwrap_or(0);
        counts[largest] = (counts[largest] + cells).saturating_sub(counts.iter().sum());
        let mut fractions = vec![0.0];
        for (section, count) in self.0.iter().zip(counts) {
            let (start, growth) = (fractions[fractions.len() - 1], section.expansion.powf(1.0 / (count as f64 - 1.0)));
            let share = |node: usize| match count == 1 || (section.expansion - 1.0).abs() < 1e-12 {
                true => node as f64 / count as f64,
                false => (1.0 - growth.powi(node as i32)) / (1.0 - growth.powi(count as i32)),
            };
            fractions.extend((1..=count).map(|node| start + section.length * share(node)));
        }
        fractions.truncate(cells);
        fractions.push(1.0);
        fractions
    }
}
