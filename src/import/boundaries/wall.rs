//! The law of the wall: its roughness, and how OpenFOAM's differs from ours.

use super::condition::Condition;
use super::setting::Setting;
use crate::import::keys::{Keys, rounded};
use crate::import::mesh::Patch;
use rans2d_closure::wall_law::{E, KAPPA};
use rans2d_input::Result;
use rans2d_input::foam::Term;

const WALL_FUNCTIONS: [&str; 8] = [
    "nutkWallFunction",
    "nutWallFunction",
    "nutUWallFunction",
    "nutUSpaldingWallFunction",
    "nutUBlendedWallFunction",
    "nutSpalartAllmarasWallFunction",
    "nutSpalartAllmarasStandardWallFunction",
    "mutkWallFunction",
];
const RESOLVED: [&str; 4] = ["nutLowReWallFunction", "calculated", "fixedValue", "zeroGradient"];
/// Our models that always bridge the sublayer, and those that never do.
const BRIDGING: [&str; 7] = [
    "k-epsilon",
    "realizable-k-epsilon",
    "rng-k-epsilon",
    "shih-zhu-lumley-1993",
    "lien-chen-leschziner",
    "ssg",
    "gibson-launder",
];
const RESOLVING: [&str; 4] = ["launder-sharma", "abe-kondoh-nagano", "bl-v2k", "k-omega-sst-gamma"];
/// OpenFOAM divides the log law's E by 1 + Cs Ks+. Nikuradse's sand grains have this Cs, and not its customary 0.5.
const SAND_CONSTANT: f64 = 0.3;
/// That at which two log laws are compared.
const TYPICAL_Y_PLUS: f64 = 100.0;

impl Setting<'_> {
    /// The keys that a wall has for its roughness.
    pub fn wall_law(&self, patch: &Patch) -> Result<Keys> {
        for field in self.turbulent_fields {
            // They choose between forms of the one law, or repeat the constants of `nut`.
            Condition::of(field, patch)?.entry.pass_over();
        }
        let Some(law) = self.eddy_viscosity.map(|field| Condition::of(field, patch)).transpose()? else {
            return Ok(Keys::default());
        };
        let (name, model) = (&patch.name, &*self.turbulence.model);
        law.entry.ignore(&["blending", "n", "tolerance", "maxIter", "boundNut"]);
        if !patch.is_wall() {
            self.differs(format!(
                "`{name}` is a wall to the turbulence too, though OpenFOAM's mesh does not call it one"
            ));
        }
        let is_resolved = RESOLVED.contains(&law.kind);
        if is_resolved && BRIDGING.contains(&model) {
            self.differs(format!(
                "`{name}` has no wall function, but {model} always has one and lacks the low-Reynolds-number terms; on a resolved \
                 channel the friction of LienCubicKE is 31 % off. A model such as launder-sharma resolves the wall"
            ));
        } else if !is_resolved && RESOLVING.contains(&model) {
            self.differs(format!("{model} has no wall function, so `{name}` needs cells with a y+ of about 1"));
        }
        self.compare_constants(law)?;
        let [height, constant] = match law.kind {
            "nutkRoughWallFunction" | "nutRoughWallFunction" => ["Ks", "Cs"],
            "nutURoughWallFunction" => ["roughnessHeight", "roughnessConstant"],
            "nutkAtmRoughWallFunction" | "atmNutkWallFunction" | "atmNutUWallFunction" | "atmNutWallFunction" => {
                law.entry.ignore(&["z0Min"]);
                return Ok(
                    Keys::default().with_nonzero("roughness_length", self.mean(&self.listed(law, "z0", 1)?, law, "z0"))
                );
            }
            kind if is_resolved || WALL_FUNCTIONS.contains(&kind) || law.is_free() => return Ok(Keys::default()),
            _ => return Err(law.refusal("use `nutkWallFunction` or `nutkRoughWallFunction`")),
        };
        // A fully rough wall depends only on the product of the two.
        let [height, constant] =
            [height, constant].map(|key| self.listed(law, key, 1).map(|given| self.mean(&given, law, key)));
        let roughness = height? * constant? * law.number_or("roughnessFactor", 1.0)? / SAND_CONSTANT;
        if roughness > 0.0 {
            self.differs(format!(
                "the roughness of `{name}` gives OpenFOAM's friction only where Ks+ is above 90. Below that, rans2d follows Colebrook \
                 and OpenFOAM a blend of Cebeci and Bradshaw's, whose friction is up to a fifth less"
            ));
        }
        Ok(Keys::default().with_nonzero("roughness", roughness))
    }

    fn compare_constants(&self, law: Condition) -> Result<()> {
        let (kappa, e, c_mu) = (law.number_or("kappa", KAPPA)?, law.number_or("E", E)?, law.number_or("Cmu", 0.09)?);
        if (kappa, e) != (KAPPA, E) {
            let ratio = ((e * TYPICAL_Y_PLUS).ln() / kappa * KAPPA / (E * TYPICAL_Y_PLUS).ln()).powi(2);
            let (name, change) = (&law.patch.name, rounded(100.0 * (ratio - 1.0)));
            self.differs(format!("keeping `kappa` = {KAPPA} and `E` = {E} on `{name}` changes the friction at y+ = {TYPICAL_Y_PLUS} by {change} %"));
        }
        if (c_mu / self.turbulence.c_mu - 1.0).abs() > 0.1 && !RESOLVED.contains(&law.kind) {
            self.differs(format!(
                "OpenFOAM's wall functions have `Cmu` = {} beside the model's {}, but rans2d's have the model's; with 0.09 beside 0.033 \
                 the friction of a channel differs by 5 %",
                Term::from(c_mu),
                Term::from(self.turbulence.c_mu)
            ));
        }
        Ok(())
    }
}
