//! The cells across one band.

use crate::table::{eased, interpolate};

/// The steps of the table in one cell.
const STEPS: f64 = 8.0;

#[derive(Clone)]
pub struct Spacing {
    pub cells: usize,
    /// Shares of the band's width, and the share of the wanted cells that lies before each.
    shares: Vec<f64>,
    counted: Vec<f64>,
    /// The cells that it has, over those wanted.
    surplus: f64,
}

impl Spacing {
    /// For this `size` at each place across a `width`.
    pub fn new(width: f64, size: &dyn Fn(f64) -> f64) -> Self {
        let (mut shares, mut counted, mut place) = (vec![0.0], vec![0.0], 0.0);
        while place < width {
            let step = (size(place + 0.5 * size(place) / STEPS) / STEPS).max(1e-14 * width);
            counted.push(counted[counted.len() - 1] + ((width - place) / step).min(1.0) / STEPS);
            place += step;
            shares.push((place / width).min(1.0));
        }
        let wanted = counted[counted.len() - 1];
        counted.iter_mut().for_each(|count| *count /= wanted);
        // Such counts halve evenly, which keeps the multigrid deep.
        let multiple = if wanted < 11.0 { 2.0 } else { 4.0 };
        let cells = multiple * (wanted / multiple + 0.1).round().max(1.0);
        Self { cells: cells as usize, shares, counted, surplus: (cells / wanted).min(2.0) }
    }

    /// The share of the width that this share of the cells takes up. The cells at both ends keep their wanted sizes.
    pub fn at(&self, share: f64) -> f64 {
        match share {
            ..=0.0 => 0.0,
            1.0.. => 1.0,
            _ => interpolate(&self.counted, &self.shares, eased(share, [self.surplus; 2])),
        }
    }
}
