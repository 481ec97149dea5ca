//! OpenFOAM's turbulence models, and the names of their coefficients in ours.

/// What becomes of one of OpenFOAM's coefficients.
#[derive(Clone, Copy)]
pub enum Fate {
    /// It has this name in rans2d.
    Becomes(&'static str),
    /// Half of it has.
    Halved(&'static str),
    /// Our model has this value, which is its default, built in.
    Stays(f64),
    /// It multiplies the divergence of the velocity, or steers the iteration.
    HasNoEffect,
}
use Fate::{Becomes, Halved, HasNoEffect, Stays};

pub struct Model {
    pub theirs: &'static str,
    pub ours: &'static str,
    /// What makes our model theirs.
    pub settings: &'static [(&'static str, f64)],
    pub coefficients: Coefficients,
}

type Coefficients = &'static [(&'static str, Fate)];

#[rustfmt::skip]
const K_EPSILON: Coefficients = &[
    ("Cmu", Becomes("c_mu")), ("C1", Becomes("c_epsilon1")), ("C2", Becomes("c_epsilon2")), ("C3", HasNoEffect),
    ("sigmak", Becomes("sigma_k")), ("sigmaEps", Becomes("sigma_epsilon")),
    ("eta0", Becomes("eta0")), ("beta", Becomes("beta")),
];

#[rustfmt::skip]
const REALIZABLE: Coefficients = &[
    ("A0", Becomes("a0")), ("C2", Becomes("c_epsilon2")), ("sigmak", Becomes("sigma_k")),
    ("sigmaEps", Becomes("sigma_epsilon")), ("Cmu", HasNoEffect),
];

#[rustfmt::skip]
const K_OMEGA: Coefficients = &[
    ("alphaK", Becomes("sigma_k")), ("alphaOmega", Becomes("sigma_omega")), ("beta", Becomes("beta0")),
    ("gamma", Becomes("gamma")), ("alpha", Becomes("gamma")), ("betaStar", Stays(0.09)), ("Cmu", Stays(0.09)),
];

#[rustfmt::skip]
const SST: Coefficients = &[
    ("alphaK1", Becomes("sigma_k1")), ("alphaK2", Becomes("sigma_k2")),
    ("alphaOmega1", Becomes("sigma_omega1")), ("alphaOmega2", Becomes("sigma_omega2")),
    ("beta1", Becomes("beta1")), ("beta2", Becomes("beta2")), ("gamma1", Becomes("gamma1")), ("gamma2", Becomes("gamma2")),
    ("a1", Becomes("a1")), ("c1", Becomes("production_limit")),
    ("betaStar", Stays(0.09)), ("Cmu", Stays(0.09)), ("b1", Stays(1.0)), ("F3", Stays(0.0)),
    ("decayControl", Stays(0.0)), ("kInf", HasNoEffect), ("omegaInf", HasNoEffect),
];

#[rustfmt::skip]
const NONLINEAR: Coefficients = &[
    ("Ceps1", Becomes("c_epsilon1")), ("Ceps2", Becomes("c_epsilon2")), ("sigmak", Becomes("sigma_k")),
    ("sigmaEps", Becomes("sigma_epsilon")), ("Cmu1", Becomes("a1")), ("Cmu2", Becomes("alpha")), ("Cbeta", Becomes("a2")),
    ("Cbeta1", Becomes("beta1")), ("Cbeta2", Becomes("beta2")), ("Cbeta3", Becomes("beta3")),
    ("Cgamma1", Becomes("gamma1")), ("Cgamma2", Becomes("gamma2")), ("Cgamma4", Becomes("gamma4")),
];

#[rustfmt::skip]
const GIBSON_LAUNDER: Coefficients = &[
    ("C1", Becomes("c1")), ("C2", Becomes("c2")), ("Ceps1", Becomes("c_epsilon1")), ("Ceps2", Becomes("c_epsilon2")),
    ("Cs", Becomes("c_s")), ("Ceps", Becomes("c_epsilon")), ("wallReflection", Becomes("wall_reflection")),
    ("Cref1", Becomes("c_w1")), ("Cref2", Becomes("c_w2")), ("Cmu", Stays(0.09)), ("kappa", Stays(0.41)),
    ("couplingFactor", HasNoEffect),
];

#[rustfmt::skip]
const SSG: Coefficients = &[
    ("C1", Halved("c1")), ("C1s", Becomes("c1_star")), ("C2", Becomes("c2_slow")), ("C3", Becomes("c3")),
    ("C3s", Becomes("c3_star")), ("C4", Becomes("c4")), ("C5", Becomes("c5")),
    ("Ceps1", Becomes("c_epsilon1")), ("Ceps2", Becomes("c_epsilon2")), ("Cs", Becomes("c_s")), ("Ceps", Becomes("c_epsilon")),
    ("Cmu", Stays(0.09)), ("couplingFactor", HasNoEffect),
];

#[rustfmt::skip]
const SPALART_ALLMARAS: Coefficients = &[
    ("sigmaNut", Becomes("sigma")), ("kappa", Becomes("kappa")), ("Cb1", Becomes("c_b1")), ("Cb2", Becomes("c_b2")),
    ("Cw2", Becomes("c_w2")), ("Cw3", Becomes("c_w3")), ("Cv1", Becomes("c_v1")), ("Cs", Stays(0.3)), ("ft2", Stays(0.0)),
];

/// Wilcox's model of 1988 lacks the cross-diffusion and both limiters of ours.
#[rustfmt::skip]
const WILCOX_1988: &[(&str, f64)] =
    &[("sigma_k", 0.5), ("sigma_d", 0.0), ("beta0", 0.072), ("c_lim", 0.0), ("production_limit", 1e6)];
#[rustfmt::skip]
const THEIR_SSG: &[(&str, f64)] =
    &[("daly_harlow", 1.0), ("c_s", 0.25), ("c_epsilon", 0.15), ("c_epsilon2", 1.92), ("wall_c_mu", 0.09)];

const fn model(
    theirs: &'static str,
    ours: &'static str,
    settings: &'static [(&'static str, f64)],
    coefficients: Coefficients,
) -> Model {
    Model { theirs, ours, settings, coefficients }
}

pub const MODELS: &[Model] = &[
    model("kEpsilon", "k-epsilon", &[], K_EPSILON),
    model("buoyantKEpsilon", "k-epsilon", &[], K_EPSILON),
    model("realizableKE", "realizable-k-epsilon", &[], REALIZABLE),
    model("RNGkEpsilon", "rng-k-epsilon", &[], K_EPSILON),
    model("LaunderSharmaKE", "launder-sharma", &[], K_EPSILON),
    model("kOmega", "k-omega", WILCOX_1988, K_OMEGA),
    model("kOmega2006", "k-omega", &[("production_limit", 1e6)], K_OMEGA),
    model("kOmegaSST", "k-omega-sst", &[], SST),
    model("ShihQuadraticKE", "shih-zhu-lumley-1993", &[], NONLINEAR),
    model("NonlinearKEShih", "shih-zhu-lumley-1993", &[], NONLINEAR),
    model("LienCubicKE", "lien-chen-leschziner", &[], NONLINEAR),
    model("SSG", "ssg", THEIR_SSG, SSG),
    model("LRR", "gibson-launder", &[], GIBSON_LAUNDER),
    model("SpalartAllmaras", "spalart-allmaras", &[("c_t3", 0.0)], SPALART_ALLMARAS),
];
