//! The sizes that are asked for across the bands, and how they spread from one band to the next.

use super::{Bands, Spacing};
use crate::quads::{Map, turned};
use crate::table::{interpolate, locate, mix};

/// The stations in a chord.
const STATIONS: usize = 4;
/// The growth of a size with the distance: of large cells in chords that end on a wall, which lie mostly along the
/// flow; of all others; and within a wall layer.
const ALONG_WALLS: f64 = 0.05;
const ELSEWHERE: f64 = 0.18;
const IN_LAYERS: f64 = 0.22;
/// The fall of the least size with the distance from a wall that has one.
const FLOOR_SLOPE: f64 = 0.3;
/// To reach that size, no wall cell is raised by more than this factor.
const MOST_RAISE: f64 = 3.0;

#[derive(Clone)]
pub struct Sizes<'a> {
    pub(super) map: &'a Map<'a>,
    pub(super) bands: &'a Bands,
    pub(super) profiles: Vec<Profile>,
    /// At each border, the first cell of a wall layer: as the shape asks, as its y+ asks, and the least that it may be.
    pub(super) layers: Vec<f64>,
    pub(super) heights: Vec<f64>,
    pub(super) floors: Vec<f64>,
    pub resolves_sublayer: bool,
}

/// The sizes across a band, apart from its wall layers.
#[derive(Clone)]
pub(super) struct Profile {
    pub stations: Vec<f64>,
    pub sizes: Vec<f64>,
    /// In each chord, the size beyond which cells count as large.
    knees: Vec<f64>,
}

impl<'a> Sizes<'a> {
    /// Those that the shape asks for.
    pub fn new(map: &'a Map<'a>, bands: &'a Bands) -> Self {
        let quads = map.quads;
        let profile = |band: &super::bands::Band| {
            let offsets = band.offsets(quads);
            let within = |ends: &[f64]| {
                [1, 2, 3, STATIONS].map(|station| mix(ends[0], ends[1], station as f64 / STATIONS as f64))
            };
            let stations: Vec<f64> = [0.0].into_iter().chain(offsets.windows(2).flat_map(within)).collect();
            Profile { sizes: vec![f64::MAX; stations.len()], stations, knees: vec![f64::MAX; band.ways.len()] }
        };
        let profiles = bands.bands.iter().map(profile).collect();
        let mut sizes = Self {
            map,
            bands,
            profiles,
            layers: vec![f64::MAX; bands.lines.len()],
            heights: vec![f64::MAX; bands.lines.len()],
            floors: vec![0.0; bands.lines.len()],
            resolves_sublayer: false,
        };
        sizes.follow_shape();
        sizes
    }

    /// Asks for cells no longer than this true `length` along a half-edge: all along it, or only at its start.
    pub(super) fn limit(&mut self, half: usize, length: f64, only_at_start: bool) {
        let (band, place, is_backwards) = self.bands.seats[self.map.quads.ways[half]];
        let (start, size) = (STATIONS * (place + usize::from(is_backwards)), length / self.map.speed(half));
        let stations = if only_at_start { start..=start } else { STATIONS * place..=STATIONS * (place + 1) };
        self.profiles[band].sizes[stations].iter_mut().for_each(|own| *own = own.min(size));
    }

    /// Lets the cells along a half-edge on a wall grow slowly once they have this true `length`.
    pub(super) fn slow_down(&mut self, half: usize, length: f64) {
        let (band, place, _) = self.bands.seats[self.map.quads.ways[half]];
        let knee = &mut self.profiles[band].knees[place];
        *knee = knee.min(length / self.map.speed(half));
    }

    /// The size of the first cell at each border, if nothing more is asked.
    pub(super) fn at_borders(&self) -> Vec<f64> {
        let mut sizes = self.clone();
        sizes.spread(IN_LAYERS).into_iter().zip(sizes.layers).map(|(size, layer)| size.min(layer)).collect()
    }

    /// Asks for this `size` at a share of the width of a band.
    pub(super) fn limit_within(&mut self, band: usize, share: f64, size: f64) {
        let Profile { stations, sizes, .. } = &mut self.profiles[band];
        let (first, along) = locate(stations, share * stations[stations.len() - 1]);
        let nearest = first + usize::from(along > 0.5);
        sizes[nearest] = sizes[nearest].min(size);
    }

    /// The border along a half-edge on a side, and the true length of a unit of width away from it.
    pub(super) fn border_of(&self, half: usize) -> (usize, f64) {
        let speed = 0.5 * (self.map.speed(turned(half, 1)) + self.map.speed(turned(half, 3)));
        (self.bands.lines[self.map.quads.ways[turned(half, 1)]], speed)
    }

    /// With all sizes and growths multiplied by `coarseness`, but for the wall cells that have a y+ to meet.
    pub fn spacings(&self, coarseness: f64) -> Vec<Spacing> {
        let (mut sizes, growth) = (self.clone(), IN_LAYERS * coarseness.powf(0.7));
        let unraised = self.at_borders();
        for (border, layer) in sizes.layers.iter_mut().enumerate() {
            sizes.floors[border] = self.floors[border].min(MOST_RAISE * coarseness * unraised[border]);
            *layer = (coarseness * *layer).min(self.heights[border]).max(sizes.floors[border]);
        }
        sizes.spread(growth);
        let spacing = |(band, Profile { stations, sizes: own, .. }): (&super::bands::Band, &Profile)| {
            let width = stations[stations.len() - 1];
            Spacing::new(width, &|place| {
                let gaps = [place.min(width), (width - place).max(0.0)];
                // A cell from the wall to h has the size h (1 + growth / 2) at its middle.
                let layers =
                    [0, 1].map(|end| sizes.layers[band.borders[end]] / (1.0 + 0.5 * growth) + growth * gaps[end]);
                let floors = [0, 1].map(|end| sizes.floors[band.borders[end]] - FLOOR_SLOPE * gaps[end]);
                (coarseness * interpolate(stations, own, place))
                    .max(floors[0].max(floors[1]))
                    .min(layers[0].min(layers[1]))
            })
        };
        self.bands.bands.iter().zip(&sizes.profiles).map(spacing).collect()
    }

    /// Lowers the sizes until none grows too fast, within a band or from one to the next. Returns those at the borders.
    fn spread(&mut self, layer_growth: f64) -> Vec<f64> {
        let width = |profile: &Profile| profile.stations[profile.stations.len() - 1];
        for (band, profile) in self.bands.bands.iter().zip(&self.profiles) {
            // However narrow, a band has two cells.
            band.borders.iter().for_each(|&border| self.layers[border] = self.layers[border].min(0.7 * width(profile)));
        }
        let (mut at_borders, mut has_changed) = (vec![f64::MAX; self.layers.len()], true);
        let lower = |size: &mut f64, limit: f64| (limit < *size).then(|| *size = limit).is_some();
        while std::mem::take(&mut has_changed) {
            for (band, profile) in self.bands.bands.iter().zip(&mut self.profiles) {
                for end in 0..2 {
                    let (from, to) = (band.borders[end], band.borders[1 - end]);
                    let far = profile.sweep(at_borders[from], end == 1);
                    let layer = self.layers[from] + layer_growth * width(profile);
                    has_changed |= lower(&mut at_borders[to], far) | lower(&mut self.layers[to], layer);
                }
            }
        }
        at_borders
    }
}

impl Profile {
    /// Carries a `size` through from one end, and returns that at the other.
    fn sweep(&mut self, mut size: f64, is_backwards: bool) -> f64 {
        let last = self.sizes.len() - 1;
        for step in 0..=last {
            let station = if is_backwards { last - step } else { step };
            if step > 0 {
                let interval = station - usize::from(!is_backwards);
                let growth =
                    mix(ALONG_WALLS, ELSEWHERE, 1.0 / (1.0 + (size / self.knees[interval / STATIONS]).powi(2)));
                size += growth * (self.stations[interval + 1] - self.stations[interval]);
            }
            size = size.min(self.sizes[station]);
            self.sizes[station] = size;
        }
        size
    }
}
