//! Every named model, one entry each.

use super::departure::Departure;
use super::entry::{BOUNDED_STRESS, Entry, OWN_DIFFUSION};
use super::nonlinear::{
    apsley_leschziner, constant, craft_launder_suga, juntasaro, learned, learned_2, lien_chen_leschziner, pope,
};
use super::second_moment::GIBSON_LAUNDER;
use super::{abe_kondoh_nagano, bl_v2k, bsl_earsm, k_epsilon, k_omega, k_omega_sst, k_omega_sst_gamma};
use super::{laminar, launder_sharma, realizable, rng, shih_zhu_lumley, spalart_allmaras};

/// The models that most users want, and what for.
pub const MAIN_MODELS: &[(&str, &str)] = &[
    ("k-omega-sst", "most flows; the first choice"),
    ("spalart-allmaras", "aerofoils and attached boundary layers"),
    ("spalart-allmaras-en", "transition on aerofoils, under a quiet stream"),
    ("k-epsilon", "a first run, and comparisons with other codes"),
    ("shih-zhu-lumley", "separation on a coarse grid"),
    ("k-omega-sst-gamma", "transition under a turbulent stream"),
    ("bl-v2k", "k-epsilon down to the wall"),
    ("bsl-earsm", "secondary flow and normal stresses"),
    ("ssg", "strong swirl, curvature and rotation"),
    ("laminar", "flow without turbulence"),
];

const TRIP: Departure = Departure::unless("trip", 0.0, "a trip turns its wall layers turbulent");
const LIMITER: Departure = Departure::unless("limiter", 0.0, "a limiter keeps its stress realizable");
const WALL_FUNCTIONS: Departure = Departure::fixed("wall functions take the place of its near-wall equations");
const FADING_SOURCE: Departure = Departure::fixed("the near-wall source of epsilon fades, and is not cut off");
const BORROWED_EQUATIONS: Departure = Departure::fixed("its c1, c3 and equations of k and epsilon are our choice");

#[rustfmt::skip]
pub const CATALOGUE: &[Entry] = &[
    Entry::new("laminar", "no turbulence", "", laminar::build),

    Entry::new("k-epsilon", "the standard linear model", "Launder and Spalding (1974)", k_epsilon::build),
    Entry::new("realizable-k-epsilon", "linear, with a variable C_mu", "Shih, Liou, Shabbir, Yang and Zhu (1995)", realizable::build)
        .modified(&[Departure::fixed("a turning frame counts once in C_mu, not three times")]),
    Entry::new("rng-k-epsilon", "linear, with a strain term in the epsilon equation", "Yakhot and others (1992)", rng::build),
    Entry::new("launder-sharma", "linear, integrated to the wall", "Launder and Sharma (1974)", launder_sharma::build),
    Entry::new("k-omega-sst", "linear, for any y+; the variant of 2003", "Menter, Kuntz and Langtry (2003)", k_omega_sst::build),
    Entry::new("spalart-allmaras", "one equation, for any y+; made for aerofoils", "Spalart and Allmaras (1994)", spalart_allmaras::build),
    Entry::new("spalart-allmaras-en", "Spalart-Allmaras with transition by the e^N method", "Spalart and Allmaras (1994); Drela and Giles (1987)", spalart_allmaras::build_with_transition)
        .modified(&[Departure::fixed("the way in which the waves start turbulence is ours")]),
    Entry::new("k-omega-sst-gamma", "SST with transition, integrated to the wall", "Menter, Smirnov, Liu and Avancha (2015)", k_omega_sst_gamma::build)
        .modified(&[Departure::unless("upstream_onset", 0.0, "onset is judged by the k upstream of a cell")]),
    Entry::new("k-omega", "linear, for any y+; the variant of 2006", "Wilcox (2006)", k_omega::build)
        .modified(&[Departure::unless("production_limit", 1e6, "the production of k is limited")]),
    Entry::new("abe-kondoh-nagano", "k-epsilon to the wall, made for separated flow", "Abe, Kondoh and Nagano (1994)", abe_kondoh_nagano::build)
        .modified(&[TRIP]),
    Entry::new("bl-v2k", "k-epsilon to the wall, with elliptic blending", "Billard and Laurence (2012)", bl_v2k::build)
        .modified(&[TRIP, Departure::unless("bounds", 0.0, "its time scale and the gain of phi are bounded")]),
    Entry::new("bsl-earsm", "explicit algebraic stress, for any y+", "Wallin and Johansson (2000); Menter, Garbaruk and Egorov (2012)", bsl_earsm::build),
    Entry::new("k-omega-sst-learned", "SST fitted to ducts and periodic hills; k-omega-sst-learned-2 is better", "rans2d, on the data of the Closure Challenge (McConkey and others, 2026)", learned::build),
    Entry::new("k-omega-sst-learned-2", "realizable algebraic stress on SST, fitted to ducts and periodic hills", "rans2d, on the data of the Closure Challenge (McConkey and others, 2026), with an idea from Yang's entry", learned_2::build),

    Entry::new("shih-zhu-lumley", "quadratic, with a strain-dependent C_mu", "Shih, Zhu and Lumley (1994), NASA TM-106513", shih_zhu_lumley::build),
    Entry::new("craft-launder-suga", "cubic", "Craft, Launder and Suga (1996)", craft_launder_suga::build)
        .modified(&[LIMITER, WALL_FUNCTIONS]),
    Entry::new("craft-launder-suga-low-re", "cubic, integrated to the wall", "Craft, Launder and Suga (1996)", craft_launder_suga::build_to_wall)
        .unverified("f_mu and the near-wall source of epsilon")
        .modified(&[LIMITER, FADING_SOURCE]),
    Entry::new("juntasaro", "quadratic, fitted to channel DNS", "Juntasaro, Gururatana, Buranarote and Juntasaro", juntasaro::build)
        .modified(&[LIMITER, WALL_FUNCTIONS, BORROWED_EQUATIONS]),
    Entry::new("juntasaro-low-re", "the same, integrated to the wall", "Juntasaro, Gururatana, Buranarote and Juntasaro", juntasaro::build_to_wall)
        .unverified("the equations of k and epsilon, which the paper does not give")
        .modified(&[LIMITER, BORROWED_EQUATIONS, Departure::fixed("we fitted c_e to a channel")]),
    Entry::new("pope", "explicit algebraic stress, for plane flow", "Pope (1975)", pope::build)
        .unverified("the constants c1 and c2")
        .modified(&[LIMITER]),
    Entry::new("nisizima-yoshizawa", "quadratic, constant coefficients", "Nisizima and Yoshizawa (1987)", |c| constant::NISIZIMA_YOSHIZAWA.build(c))
        .unverified("the signs of c1, c2 and c3")
        .modified(&[LIMITER]),
    Entry::new("speziale", "quadratic, constant coefficients, without DS/Dt", "Speziale (1987)", |c| constant::SPEZIALE.build(c))
        .unverified("c1, c2 and c3")
        .modified(&[LIMITER, Departure::fixed("it lacks the term in DS/Dt")]),
    Entry::new("myong-kasagi", "quadratic, constant coefficients, without the wall term", "Myong and Kasagi (1990)", |c| constant::MYONG_KASAGI.build(c))
        .unverified("c1, c2 and c3")
        .modified(&[LIMITER, Departure::fixed("it lacks the wall term")]),
    Entry::new("rubinstein-barton", "quadratic, constant coefficients", "Rubinstein and Barton (1990)", |c| constant::RUBINSTEIN_BARTON.build(c))
        .unverified("c_mu, c1, c2 and c3")
        .modified(&[LIMITER]),
    Entry::new("shih-zhu-lumley-1993", "quadratic, the earlier form", "Shih, Zhu and Lumley (1993), NASA TM-105993", lien_chen_leschziner::build_quadratic)
        .modified(&[LIMITER]),
    Entry::new("lien-chen-leschziner", "cubic", "Lien, Chen and Leschziner (1996)", lien_chen_leschziner::build)
        .modified(&[LIMITER, WALL_FUNCTIONS]),
    Entry::new("apsley-leschziner", "cubic, fitted to channel DNS", "Apsley and Leschziner (1998)", apsley_leschziner::build)
        .unverified("every coefficient")
        .modified(&[LIMITER, WALL_FUNCTIONS]),

    Entry::pair("lrr", "stress transport, linear", "Launder, Reece and Rodi (1975)", "lrr+rotta", &[])
        .modified(&[Departure::unless("wall_reflection", 1.0, "it lacks the wall reflection"), OWN_DIFFUSION, BOUNDED_STRESS]),
    Entry::pair("gibson-launder", "stress transport, with wall reflection", "Gibson and Launder (1978); Daly and Harlow (1970)", "isotropization+rotta", GIBSON_LAUNDER)
        .modified(&[Departure::fixed("its constants are those of OpenFOAM's LRR"), BOUNDED_STRESS]),
    Entry::pair("ssg", "stress transport, quasi-linear", "Speziale, Sarkar and Gatski (1991)", "ssg+ssg", &[]),
    Entry::pair("shih-lumley", "stress transport, realizable", "Shih and Lumley (1985)", "shih-lumley+lumley", &[]),
    Entry::pair("flt", "stress transport, cubic and realizable", "Fu, Launder and Tselepidakis (1987)", "flt+flt", &[]),
    Entry::pair("shih-choi-lumley", "stress transport, with a nonlinear return", "Shih, Shabbir and Lumley (1991), NASA TM-104413", "shih-lumley+choi-lumley", &[]),
    Entry::pair("lrr-variable-c2", "stress transport, LRR with C2(F)", "Shih and Lumley (1995), NASA CR-198386", "lrr-variable-c2+rotta", &[]),
    Entry::pair("johansson-hallback", "stress transport, fourth order", "Johansson and Hallback (1994)", "johansson-hallback+lumley", &[]),
    Entry::pair("shih-lumley-1995", "stress transport, a series in F", "Shih and Lumley (1995), NASA CR-198386", "shih-lumley-1995+lumley", &[]),
    Entry::pair("two-component", "turbulence in a plane; without a mesh only", "Shih, Shabbir and Lumley (1991), NASA TM-104413", "two-component+none", &[])
        .modified(&[]),
];

/// Models that could not be stated in full, and what is missing.
pub const LEFT_OUT: &[(&str, &str)] = &[
    ("abe-jang-leschziner", "its term in the wall-normal direction could not be checked against a source"),
    ("craft-fu-launder-tselepidakis", "this scalar-flux model's nonlinear terms could not be checked against a source"),
];
