//! The files of `validation/`, built into the program.

use crate::shipped;
use rans2d_input::{InputError, Result};
use rans2d_library::case::{Case, Overrides};

/// The name and the text of each file.
macro_rules! embed {
    ($folder:literal: $($name:ident)*) => {
        &[$((stringify!($name), include_str!(concat!("../../../", $folder, "/", stringify!($name), ".toml")))),*]
    };
}

/// In the order of the report.
pub const FLOWS: &[(&str, &str)] = embed!("validation":
    driver_seegmiller kim_kline_johnston closures_on_a_step conical_diffusers swirling_diffuser u_duct confined_jet
    swirling_jets free_jets mixing_layer buoyant_plume heated_step flat_plate channel pipe log_layer square_duct
    lid_driven_cavity gartling_step heated_cavity transition fda_nozzle shedding scorecard scorecard_resolved
);

pub fn case(name: &str, overrides: &Overrides) -> Result<Case> {
    let text = shipped::CASES.iter().find(|(known, _)| *known == name);
    let (_, text) = text.ok_or_else(|| InputError::new(format!("the case `{name}` is not built in")))?;
    Case::from_text(name, text, "", overrides)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::study::validate::definition::Definition;
    use crate::study::validate::runs::Run;

    #[test]
    fn every_definition_is_built_in_and_its_cases_load() {
        let files = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/validation")).unwrap().flatten();
        assert_eq!(files.filter(|file| file.path().extension().is_some_and(|end| end == "toml")).count(), FLOWS.len());
        for (name, text) in FLOWS {
            let definition: Definition = toml::from_str(text).unwrap_or_else(|error| panic!("{name}: {error}"));
            let mut labels = Vec::new();
            for run in Run::all(&definition) {
                let case = run.case().unwrap().item;
                rans2d_library::post::check_quantities(&case).unwrap();
                labels.extend(case.all_published.into_iter().map(|figure| figure.label));
            }
            for figure in definition.figures.iter().filter(|figure| figure.reference.is_none()) {
                assert!(figure.source.is_empty() || labels.contains(&figure.source), "{name}: {}", figure.source);
            }
        }
    }
}
