//! How a side is divided into cells.

/// The sizes of the cells at the ends of a side. With neither, the cells are equal; with one, they
/// grow by a constant ratio; with both, by Vinokur's stretching (J. Comput. Phys. 50, 1983).
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Spacing {
    pub first: Option<f64>,
    pub last: Option<f64>,
}

/// How a block asks for one of its directions to be divided.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Grading {
    Sizes(Spacing),
    /// Each cell is so many times as long as the one before.
    Growth(f64),
}

impl Default for Grading {
    /// It asks for nothing.
    fn default() -> Self {
        Self::Sizes(Spacing::default())
    }
}

impl Grading {
    /// The end cells, with so many `cells` on a side of this `length`.
    pub fn on(self, cells: usize, length: f64) -> Spacing {
        let growth = match self {
            Self::Sizes(spacing) => return spacing,
            Self::Growth(1.0) => return Spacing::default(),
            Self::Growth(growth) => growth,
        };
        let rate = growth.ln().abs();
        let smallest = Some(length * rate.exp_m1() / (rate * cells as f64).exp_m1());
        if growth > 1.0 { Spacing { first: smallest, last: None } } else { Spacing { first: None, last: smallest } }
    }

    pub fn reversed(self) -> Self {
        match self {
            Self::Sizes(Spacing { first, last }) => Self::Sizes(Spacing { first: last, last: first }),
            Self::Growth(growth) => Self::Growth(1.0 / growth),
        }
    }
}

impl Spacing {
    /// Where the nodes lie on a side of this `length`, from 0 to 1. `None` if the end cells do not fit.
    pub fn fractions(self, cells: usize, length: f64) -> Option<Vec<f64>> {
        let mut nodes = match [self.first, self.last].map(|size| size.map(|size| size / length)) {
            _ if cells == 1 => vec![0.0, 1.0],
            [None, None] => (0..=cells).map(|node| node as f64 / cells as f64).collect(),
            [Some(first), None] if first < 1.0 => geometric(cells, first),
            [None, Some(last)] if last < 1.0 => {
                geometric(cells, last).into_iter().rev().map(|node| 1.0 - node).collect()
            }
            [Some(first), Some(last)] if cells == 2 => vec![0.0, first / (first + last), 1.0],
            [Some(first), Some(last)] if first + last < 1.0 => vinokur(cells, first, last),
            _ => return None,
        };
        (nodes[0], nodes[cells]) = (0.0, 1.0);
        nodes.is_sorted_by(|a, b| a < b).then_some(nodes)
    }
}

/// Node i is at (r^i - 1) / (r^n - 1); `growth` is ln r.
fn geometric(cells: usize, first: f64) -> Vec<f64> {
    let node = |growth: f64, index: usize| {
        if growth == 0.0 {
            index as f64 / cells as f64
        } else {
            (growth * index as f64).exp_m1() / (growth * cells as f64).exp_m1()
        }
    };
    let growth = root_of_falling(|growth| node(growth, 1) - first, [-50.0, 50.0]);
    (0..=cells).map(|index| node(growth, index)).collect()
}

/// Node i is at u / (A + (1 - A) u), where u = (1 + tanh(d (i/n - 1/2)) / tanh(d/2)) / 2. That
/// divides the odds u / (1 - u) by A, so the odds of the two end sizes give A and u(1) exactly.
fn vinokur(cells: usize, first: f64, last: f64) -> Vec<f64> {
    // A negative d stands for tan in place of tanh: ends that are coarser than the middle.
    let symmetric = |strength: f64, index: usize| {
        let uniform = index as f64 / cells as f64;
        let shape = if strength > 0.0 { f64::sinh } else { f64::sin };
        let slope = if strength > 0.0 { f64::cosh } else { f64::cos };
        // The same u, written without a difference of nearly equal numbers.
        let stretched = shape(strength * uniform) / (2.0 * shape(strength / 2.0) * slope(strength * (uniform - 0.5)));
        if strength == 0.0 { uniform } else { stretched }
    };
    let [first_odds, last_odds] = [first, last].map(|size| size / (1.0 - size));
    let (skew, odds) = ((last_odds / first_odds).sqrt(), (first_odds * last_odds).sqrt());
    let strength =
        root_of_falling(|strength| symmetric(strength, 1) - odds / (1.0 + odds), [-std::f64::consts::PI, 100.0]);
    (0..=cells).map(|index| symmetric(strength, index)).map(|u| u / (skew + (1.0 - skew) * u)).collect()
}

/// By bisection.
fn root_of_falling(function: impl Fn(f64) -> f64, [mut low, mut high]: [f64; 2]) -> f64 {
    for _ in 0..80 {
        let middle = 0.5 * (low + high);
        *(if function(middle) > 0.0 { &mut low } else { &mut high }) = middle;
    }
    low
}
