//! The pictures of a run. Each is a [`crate::plot::Figure`], for the report and for a file of its own.

mod axes;
mod contours;
mod curves;
mod fields;
mod focus;
mod history;
mod mesh;
mod paint;
mod sides;
mod staggered;
mod unsteady;
mod view;

pub use axes::{caption_name, scales};
pub use curves::{curve_chart, heat_figures, measured_figures, profile_figures, span_in_view, wall_figures};
pub use fields::{field_figures, realizability_figures, streamline_figure};
pub use history::{equations, residual, residual_figure};
pub use mesh::{block_figure, mesh_figures, sketch_figure};
pub use paint::Canvas;
pub use sides::{pressure_chart, side_figures};
pub use unsteady::{time_figures, vorticity_figure};
pub use view::View;
