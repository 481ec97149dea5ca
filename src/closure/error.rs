//! What can be wrong with the name or the coefficients of a model.

/// Why a model cannot be built. The message is the cause; [`ModelError::remedy`] says what to do.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum ModelError {
    #[error("unknown model `{name}`")]
    UnknownModel { name: String, nearest: Option<&'static str> },
    #[error("unknown model `{name}`")]
    Alias { name: String, model: &'static str, difference: &'static str },
    #[error("unknown {kind} model `{name}`")]
    UnknownPart { kind: &'static str, name: String, known: Vec<&'static str> },
    #[error("the model `{name}` is left out: {reason}")]
    LeftOut { name: &'static str, reason: &'static str },
    #[error("the model `{name}` describes turbulence in a plane, and cannot run on a mesh")]
    OnlyWithoutMesh { name: String },
    #[error("the model `{name}` has no k or epsilon, which {user} needs")]
    LacksK { name: String, user: &'static str },
    #[error("the model `custom` has no formula for `c_mu`")]
    NoRelation,
    #[error("the formula for `{key}` is not finite at {state}")]
    NotFinite { key: &'static str, state: String },
    #[error("the model `{model}` has no coefficient `{name}`")]
    UnknownCoefficient { model: String, name: String, nearest: Option<&'static str>, known: Vec<&'static str> },
    #[error("the coefficient `{name}` is {value}, but must be {expected}")]
    BadCoefficient { name: &'static str, value: f64, expected: &'static str, default: f64 },
}

impl ModelError {
    /// The override that is at fault; `None` if the model's name is.
    pub fn coefficient(&self) -> Option<&str> {
        match self {
            Self::UnknownCoefficient { name, .. } => Some(name),
            Self::BadCoefficient { name, .. } => Some(name),
            _ => None,
        }
    }

    pub fn remedy(&self) -> String {
        let guess = |nearest: &Option<&str>| nearest.map_or(String::new(), |name| format!("did you mean `{name}`? "));
        match self {
            Self::UnknownModel { nearest, .. } => format!("{}`rans2d models` lists them all", guess(nearest)),
            Self::Alias { model, difference: "", .. } => format!("did you mean `{model}`? It is the same model"),
            Self::Alias { model, difference, .. } => format!("did you mean `{model}`? {difference}"),
            Self::UnknownPart { name, known, .. } => {
                format!("{}There are {}", guess(&nearest(name, known.iter().copied())), known.join(", "))
            }
            Self::LeftOut { .. } => "type it into the case as `custom`, or choose from `rans2d models`".into(),
            Self::OnlyWithoutMesh { .. } => "use it with `rans2d homogeneous`, and `lrr` or `ssg` here".into(),
            Self::LacksK { .. } => "choose a model that has them, such as `k-omega-sst`".into(),
            Self::NoRelation => {
                "add the table [turbulence.relation] to the case, with c_mu = \"0.09\" or the like; or [turbulence.on_sst] or [turbulence.network]".into()
            }
            Self::NotFinite { .. } => "keep a divisor from zero, as in 1/max(eta, 1e-6)".into(),
            Self::UnknownCoefficient { known, .. } if known.is_empty() => "it has none: remove this one".into(),
            Self::UnknownCoefficient { nearest, known, .. } => format!("{}It has {}", guess(nearest), known.join(", ")),
            Self::BadCoefficient { default, .. } => format!("its default is {default}"),
        }
    }
}

/// The candidate that `name` most resembles, whatever its case and punctuation, if any is close.
pub(super) fn nearest(name: &str, candidates: impl Iterator<Item = &'static str>) -> Option<&'static str> {
    let letters = |text: &str| text.chars().filter(|c| c.is_alphanumeric()).take(64).collect::<String>().to_lowercase();
    let name = letters(name);
    let likeness = |candidate: &str| {
        let candidate = letters(candidate);
        let is_part = name.len() >= 3 && candidate.contains(&name);
        strsim::normalized_damerau_levenshtein(&name, &candidate) + if is_part { 0.5 } else { 0.0 }
    };
    let scored = candidates.map(|candidate| (likeness(candidate), candidate)).filter(|&(score, _)| score >= 0.5);
    scored.min_by(|a, b| b.0.total_cmp(&a.0)).map(|(_, candidate)| candidate)
}
