//! Nonlinear k-epsilon models: a stress relation, a limiter, and the equations of k and epsilon.

pub mod apsley_leschziner;
mod basis;
pub mod constant;
pub mod craft_launder_suga;
pub mod custom;
mod equations;
pub mod features;
pub mod juntasaro;
pub mod learned;
pub mod learned_2;
pub mod lien_chen_leschziner;
mod limiter;
mod model;
pub mod on_sst;
pub mod pope;
