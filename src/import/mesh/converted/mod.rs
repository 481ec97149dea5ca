//! The meshes that `gmshToFoam` and `fluentMeshToFoam` would make.

mod fluent;
mod gmsh;
mod source;

pub use fluent::read_fluent;
pub use gmsh::flatten_gmsh;
pub use source::MeshFile;
