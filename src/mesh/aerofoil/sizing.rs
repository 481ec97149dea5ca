//! Dividing a length into cells whose size is a given function of the place.

/// The steps of the integration in one cell.
const STEPS: f64 = 64.0;
/// Two coarser grids then merge cells in pairs alone.
const COUNT_UNIT: f64 = 4.0;

/// Places at equal steps of the integral of 1 / size, from 0 to just beyond the length.
pub struct Sizing {
    places: Vec<f64>,
    length: f64,
}

impl Sizing {
    /// `size` is positive from 0 to `length`.
    pub fn new(length: f64, size: impl Fn(f64) -> f64) -> Self {
        let next = |&place: &f64| (place < length).then(|| place + size(place) / STEPS);
        Self { places: std::iter::successors(Some(0.0), next).collect(), length }
    }

    /// About so many cells have the sizes that were asked for.
    pub fn cells(&self) -> f64 {
        COUNT_UNIT * (self.steps_to(self.length) / (STEPS * COUNT_UNIT)).round().max(1.0)
    }

    /// The nodes of so many cells, from 0 to the length. The `first` cell may be given a size of its own.
    pub fn nodes(&self, cells: usize, first: Option<f64>) -> Vec<f64> {
        let (start, free) = (first.map_or(0.0, |first| self.steps_to(first)), cells - usize::from(first.is_some()));
        let each = (self.steps_to(self.length) - start) / free as f64;
        let inner = (0..free).map(|node| self.place_at(start + each * node as f64));
        first.map(|_| 0.0).into_iter().chain(inner).chain([self.length]).collect()
    }

    fn steps_to(&self, place: f64) -> f64 {
        let step = self.places.partition_point(|&reached| reached <= place).min(self.places.len() - 1) - 1;
        step as f64 + (place - self.places[step]) / (self.places[step + 1] - self.places[step])
    }

    fn place_at(&self, steps: f64) -> f64 {
        let step = (steps as usize).min(self.places.len() - 2);
        self.places[step] + (steps - step as f64) * (self.places[step + 1] - self.places[step])
    }
}
