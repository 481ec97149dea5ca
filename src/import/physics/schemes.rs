//! The schemes of convection.

use crate::import::folder::FoamCase;
use crate::import::keys::Keys;

const LIMITED: [&str; 9] =
    ["limitedLinear", "vanLeer", "MUSCL", "Minmod", "Gamma", "SuperBee", "vanAlbada", "limitedCubic", "SFCD"];

/// `[solver]`: the nearest schemes, where they are not our defaults. `turbulence` is a field of the model, and `scalar` is that field.
pub fn schemes(
    case: &FoamCase,
    velocity: &str,
    turbulence: Option<&str>,
    scalar: Option<&str>,
    is_remeshed: bool,
) -> Keys {
    case.notes.drops("system/fvSolution, and all of system/fvSchemes but the kind of convection");
    let file = case.peruse("system/fvSchemes").unwrap_or_default();
    let nearest = |field: &str| {
        let entry = file.as_ref()?.get("divSchemes")?.any(&[&format!("div(phi,{field})"), "default"])?;
        let name = entry.words().into_iter().find(|word| !["bounded", "Gauss"].contains(word))?;
        match name.trim_end_matches(['V', '0', '1']) {
            "upwind" => Some("upwind"),
            // A mesh of ours has long cells in a wake, where central differences put the frequency of shedding a sixth too high.
            "linear" if !is_remeshed => Some("central"),
            "linear" | "linearUpwind" => Some("linear-upwind"),
            name => LIMITED.contains(&name).then_some("bounded"),
        }
    };
    let chosen = [
        ("convection", nearest(velocity)),
        ("turbulence_convection", turbulence.and_then(nearest).filter(|scheme| *scheme == "upwind")),
        ("scalar_convection", scalar.map(|field| nearest(field).or_else(|| nearest("h")).unwrap_or("bounded"))),
    ];
    chosen.into_iter().fold(Keys::default(), |keys, (key, scheme)| {
        scheme.into_iter().fold(keys, |keys, own| keys.with_text(key, own))
    })
}
