//! The files of `cases/`, and the grids that they read, built into the program.

/// The name and the text of each file.
macro_rules! embed {
    ($folder:literal, $extension:literal: $($name:tt)*) => {
        &[$(($name, include_str!(concat!("../", $folder, "/", $name, $extension)))),*]
    };
}

pub const CASES: &[(&str, &str)] = embed!("cases", ".toml":
    "buoyant_plume" "channel" "channel_resolved" "confined_jet" "cylinder" "diffuser_clausen" "diffuser_fraser"
    "diffuser_pozzorini" "diffuser_trupp" "driver_seegmiller" "fda_nozzle" "flat_plate" "flat_plate_resolved"
    "gartling_step" "heated_cavity" "kim_kline_johnston" "lid_driven_cavity" "mixing_layer" "monson_u_duct" "pipe"
    "plane_jet" "porous_cavity" "roback_johnson" "round_jet" "schaefer_turek" "shedding_cylinder" "square_bar" "square_duct"
    "square_duct_resolved" "transition_t3" "vogel_eaton" "wavy_channel"
);

/// Where a case finds the [`GRIDS`].
pub const GRID_FOLDER: &str = "../meshes/";

pub const GRIDS: &[(&str, &str)] = embed!("meshes", "": "cylinder.nmf" "cylinder.xyz" "wavy_channel.xyz");

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_case_is_built_in_with_its_grids() {
        for file in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/cases")).unwrap().flatten() {
            let (name, text) = (file.file_name(), std::fs::read_to_string(file.path()).unwrap());
            assert!(CASES.iter().any(|case| case.1 == text), "{name:?}");
            let is_built_in = |rest: &str| GRIDS.iter().any(|(grid, _)| rest.starts_with(grid));
            assert!(text.split(GRID_FOLDER).skip(1).all(is_built_in), "{name:?}");
        }
    }
}
