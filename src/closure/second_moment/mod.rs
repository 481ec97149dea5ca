//! Second-moment closures: a rapid and a slow pressure-strain model, paired freely.
//!
//! ```text
//! D(u_i u_j)/Dt = diffusion + P + C + B + Pi - (2/3) eps I
//! P  = -(G R + R G^T),   R = u_i u_j,   G_ij = dU_i/dx_j
//! C  = -2 (O R - R O),   O u = (angular velocity of the frame) x u
//! B  = b f + f b,        b the buoyancy vector, f the scalar flux
//! Pi = rapid + slow + wall reflection - 0.3 dev(B)
//! ```
//!
//! The slow part includes the anisotropy of the dissipation. The rapid part takes the rotation that an
//! observer at rest sees. The factor 0.3 is exact for isotropic turbulence; a scalar-flux model may add to it.

mod anisotropy;
mod distortion;
mod gibson_launder;
mod johansson_hallback;
mod model;
mod part;
mod rapid;
mod reflection;
mod shear;
mod slow;
mod transport;

pub use anisotropy::Anisotropy;
pub use gibson_launder::DEFAULTS as GIBSON_LAUNDER;
pub use model::{ISOTROPIC_BUOYANT_SHARE, SecondMoment};
pub use part::Part;
pub use rapid::RAPID_PARTS;
pub use shear::Shear;
pub use slow::{ChoiLumley, SLOW_PARTS, Slow, viscous_parameter};
pub use transport::build;
