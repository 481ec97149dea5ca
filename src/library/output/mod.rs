//! Files: results, checkpoints, tables and pages, written so that no work is lost.

mod binary;
pub mod checkpoint;
mod csv;
pub mod digest;
pub mod figures;
mod folder;
pub mod mesh_report;
mod names;
mod page;
mod prose;
mod report;
mod results;
mod summary;
mod table;
pub(crate) mod unsteady;
mod vtk;

pub use csv::Csv;
pub use folder::{Folder, WriteError, write_file};
pub use names::{file_stem, file_stems};
pub use page::{Page, Tone};
pub use results::NETWORK;
pub use summary::summary;
pub use table::{TERMINAL_WIDTH, Table, wrap};
