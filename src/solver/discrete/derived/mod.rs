//! What follows from a state. Each part takes its inputs as arguments, and writes only itself.

mod all;
pub mod amplification;
mod balances;
mod closure_view;
mod derivatives;
mod diffusion;
mod face_values;
mod far_field;
mod gradients;
mod moments;
mod pressure;
mod resistance;
mod rheology;
mod rhie_chow;
mod stresses;
mod walls;
mod waves;

pub use all::Derived;
pub use balances::Terms;
pub use closure_view::{closure_stress, k_and_epsilon, with_row};
pub use diffusion::Diffusion;
pub use face_values::fixes_value;
pub use far_field::FarField;
pub use resistance::{Resistance, mean_speed};
pub use waves::{add_buoyant_frequency, add_wave_frequency};
