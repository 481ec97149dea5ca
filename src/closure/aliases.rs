//! What OpenFOAM and NASA's Turbulence Modeling Resource call our models.

/// Other codes' names, and the model of ours that they lead to.
pub struct Alias {
    pub names: &'static [&'static str],
    pub model: &'static str,
    /// What sets the two apart; empty if they are the same model.
    pub difference: &'static str,
}

const fn alias(names: &'static [&'static str], model: &'static str, difference: &'static str) -> Alias {
    Alias { names, model, difference }
}

#[rustfmt::skip]
pub const ALIASES: &[Alias] = &[
    alias(&["kEpsilon"], "k-epsilon", ""),
    alias(&["realizableKE"], "realizable-k-epsilon", ""),
    alias(&["RNGkEpsilon"], "rng-k-epsilon", ""),
    alias(&["LaunderSharmaKE"], "launder-sharma", ""),
    alias(&["kOmegaSST", "SST-2003", "SST-2003m"], "k-omega-sst", ""),
    alias(&["SST", "SSTm", "SST-V", "SST-Vm", "BSL"], "k-omega-sst", "It is Menter's later variant, of 2003"),
    alias(&["Wilcox2006-klim", "Wilcox2006-klim-m"], "k-omega", ""),
    alias(&["Wilcox2006", "Wilcox2006m"], "k-omega", "Give it the coefficient production_limit = 1e6"),
    alias(&["kOmega", "Wilcox1988", "Wilcox1998"], "k-omega", "It is Wilcox's later variant, of 2006"),
    alias(&["SA", "SA-neg"], "spalart-allmaras", ""),
    alias(&["SpalartAllmaras", "SA-noft2"], "spalart-allmaras", "Give it the coefficient c_t3 = 0"),
    alias(&["SA-RC"], "spalart-allmaras", "Give it the coefficient rotation_curvature = 1"),
    alias(&["SA-QCR2000"], "spalart-allmaras", "Give it the coefficient qcr = 1"),
    alias(&["SA-RC-QCR2000"], "spalart-allmaras", "Give it the coefficients rotation_curvature = 1 and qcr = 1"),
    alias(&["SA-AFT2017b", "SA-AFT2019b"], "spalart-allmaras-en", "It takes the same correlations, but the shape factor of the layer itself"),
    alias(&["kOmegaSSTLM", "SST-2003-LM2009", "kkLOmega", "SA-BCM"], "k-omega-sst-gamma", "It is another model of transition"),
    alias(&["v2f", "kEpsilonPhitF"], "bl-v2k", "It is a later elliptic model"),
    alias(&["LamBremhorstKE", "LienLeschziner", "qZeta", "KE-Chien"], "abe-kondoh-nagano", "It is another low-Reynolds-number model"),
    alias(&["EARSMko2005", "EASMko2003"], "bsl-earsm", "It is another explicit algebraic stress model"),
    alias(&["ShihQuadraticKE"], "shih-zhu-lumley-1993", ""),
    alias(&["LienCubicKE"], "lien-chen-leschziner", ""),
    alias(&["LRR"], "gibson-launder", ""),
    alias(&["SSG"], "ssg", ""),
];

impl Alias {
    pub fn of(name: &str) -> Option<&'static Self> {
        ALIASES.iter().find(|alias| alias.names.contains(&name))
    }
}
