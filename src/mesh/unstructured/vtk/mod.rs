//! VTK's unstructured grids, structured grids and polygonal data, legacy or XML.
//!
//! VTK has no names for boundaries. Line cells on them, or faces in a mesh of solids, give numbers through a cell array.

mod arrays;
mod cells;

pub use cells::{CellData, cell_data, parse};
