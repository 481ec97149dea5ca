//! A value that varies with the place.

use std::sync::Arc;

use rans2d_mesh::Xy;

pub type Profile<T> = Arc<dyn Fn(Xy) -> T + Send + Sync>;
