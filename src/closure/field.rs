//! How a closure describes each field that it solves for. The solver knows nothing else of them.

/// The most fields that a closure has: six stresses and epsilon.
pub const MAX_FIELDS: usize = 7;

/// The values of a closure's fields at one point, in the order of their descriptions.
pub type Values = [f64; MAX_FIELDS];

/// The values of a closure that has only these first fields.
pub fn values_of<const N: usize>(first: [f64; N]) -> Values {
    std::array::from_fn(|field| first.get(field).copied().unwrap_or(0.0))
}

#[derive(Clone, Copy, Debug)]
pub struct Field {
    pub name: &'static str,
    pub rank: Rank,
    pub role: Role,
    pub bounds: Bounds,
    pub at_wall: AtWall,
    /// An elliptic field is not.
    pub is_convected: bool,
    /// Its typical size in a flow of this speed and width.
    pub size: fn(f64, f64) -> f64,
    /// The least value of a positive field, over its size: far below anything that acts on the flow.
    pub floor: f64,
    pub restriction: Restriction,
    /// d ln(loss) / d ln(field), or somewhat more. The iteration takes that much of the loss implicitly.
    pub loss_slope: f64,
    /// Likewise for diffusion, whose coefficient may grow with the field.
    pub diffusion_slope: f64,
}

/// How a field changes in a mirror, and round the axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rank {
    Scalar,
    /// A component of a vector.
    Vector(usize),
    /// A Reynolds stress, by its place among xx, yy, zz, xy, yz, xz. They are the first six fields of their closure.
    Stress(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// k, or a normal stress. Its residual is a power, and is measured against the work done by the flow.
    Energy,
    /// Epsilon, whose source goes with the energy and whose loss with its inverse.
    Dissipation,
    Other,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Bounds {
    None,
    /// Above zero, over any number of decades. It changes by factors.
    Positive,
    /// From the first value to the second. A source that pushes beyond them has no effect.
    Within(f64, f64),
}

/// The condition at a wall. The values are those of the closure's `WallLayer`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum AtWall {
    /// The wall has a value, and the diffusivity there is this multiple of the viscosity.
    Value { diffusivity: f64 },
    /// Nothing crosses the wall.
    NoFlux,
    /// Likewise, and in the wall cell the wall layer and epsilon give the sources: the field is k.
    Produced,
    /// The wall cell has a value in place of an equation. It goes with this power of the energy.
    Held { energy_power: f64 },
}

impl AtWall {
    pub const VALUE: Self = Self::Value { diffusivity: 1.0 };
}

/// What the cell of a coarser grid takes from the fine cells in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Restriction {
    Mean,
    /// The value that keeps the mean of other / field, where `other` numbers an earlier field of the closure.
    KeepsRatio {
        other: usize,
    },
    /// Likewise for other^2 / field.
    KeepsSquareRatio {
        other: usize,
    },
}

impl Field {
    /// A convected scalar of either sign and of unit size. Other descriptions start from this one.
    pub const fn plain(name: &'static str) -> Self {
        Self {
            name,
            rank: Rank::Scalar,
            role: Role::Other,
            bounds: Bounds::None,
            at_wall: AtWall::NoFlux,
            is_convected: true,
            size: |_, _| 1.0,
            floor: 1e-20,
            restriction: Restriction::Mean,
            loss_slope: 1.2,
            diffusion_slope: 1.7,
        }
    }

    pub const K: Self = Self {
        role: Role::Energy,
        bounds: Bounds::Positive,
        at_wall: AtWall::Produced,
        size: |speed, _| 0.01 * speed * speed,
        floor: 1e-18,
        ..Self::plain("k")
    };

    /// A coarse grid keeps the eddy viscosity. The first field is k, or a normal stress that stands for it.
    pub const EPSILON: Self = Self {
        role: Role::Dissipation,
        bounds: Bounds::Positive,
        at_wall: AtWall::Held { energy_power: 1.5 },
        size: |speed, width| 1e-3 * speed.powi(3) / width,
        floor: 1e-23,
        restriction: Restriction::KeepsSquareRatio { other: 0 },
        loss_slope: 2.0,
        diffusion_slope: 1.3,
        ..Self::plain("epsilon")
    };

    /// k as it vanishes with y^2 at a resolved wall, so that none of it reaches the wall.
    pub const K_TO_WALL: Self = Self { at_wall: AtWall::Value { diffusivity: 0.0 }, ..Self::K };

    /// The epsilon that goes with it, which is a multiple of nu k / y^2 in the wall cell.
    pub const EPSILON_TO_WALL: Self = Self { at_wall: AtWall::Held { energy_power: 1.0 }, ..Self::EPSILON };

    pub const OMEGA: Self = Self {
        name: "omega",
        role: Role::Other,
        at_wall: AtWall::Held { energy_power: 0.0 },
        size: |speed, width| speed / width,
        floor: 1e-5,
        restriction: Restriction::KeepsRatio { other: 0 },
        ..Self::EPSILON
    };

    pub const fn stress(component: usize) -> Self {
        let is_normal = component < 3;
        Self {
            rank: Rank::Stress(component),
            role: if is_normal { Role::Energy } else { Role::Other },
            bounds: if is_normal { Bounds::Positive } else { Bounds::None },
            size: |speed, _| 0.1 * speed * speed,
            floor: 1e-19,
            ..Self::plain(["uu", "vv", "ww", "uv", "vw", "uw"][component])
        }
    }

    /// The same field in a model that is integrated to the wall.
    pub const fn resolved(self) -> Self {
        Self { at_wall: AtWall::VALUE, ..self }
    }

    pub fn is_positive(&self) -> bool {
        self.bounds == Bounds::Positive
    }

    pub fn is_held_at_walls(&self) -> bool {
        matches!(self.at_wall, AtWall::Held { .. })
    }
}
