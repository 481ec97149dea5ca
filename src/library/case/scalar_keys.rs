//! The keys by which a boundary sets the scalar.

/// The two names of the scalar's value on a boundary.
pub const SCALAR_VALUE: [&str; 2] = ["scalar", "temperature"];
/// Every key that sets the scalar on a boundary.
pub const SCALAR_KEYS: [&str; 6] =
    ["scalar", "temperature", "scalar_flux", "heat_flux", "heat_flow", "heat_transfer_coefficient"];
