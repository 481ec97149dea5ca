//! A named part of the boundary.

use rans2d_input::Result;
use rans2d_input::foam::Entry;

/// The types of patch that fix the condition of every field.
const CONSTRAINTS: [&str; 8] =
    ["empty", "wedge", "symmetry", "symmetryPlane", "cyclic", "cyclicAMI", "cyclicSlip", "cyclicGgi"];

#[derive(Clone)]
pub struct Patch {
    pub name: String,
    pub kind: String,
    pub groups: Vec<String>,
    /// The other of a pair.
    pub partner: Option<String>,
    /// Where it is declared.
    pub entry: Entry,
    /// In the plane, in the order of its faces. Each has its cell on its left.
    pub edges: Vec<[u32; 2]>,
    /// Whether it has faces in the front or the back.
    pub is_in_plane: bool,
    /// Whether cells lie on both its sides, and the flow passes.
    pub is_inside: bool,
}

impl Patch {
    pub fn new(name: &str, kind: &str, entry: &Entry) -> Self {
        let own_group = match kind {
            "mappedWall" => Some("wall"),
            _ => (kind == "wall" || CONSTRAINTS.contains(&kind)).then_some(kind),
        };
        let given = entry.get("inGroups").map_or(Vec::new(), Entry::words);
        let partner = entry.any(&["neighbourPatch", "shadowPatch"]).and_then(|partner| partner.word().ok());
        Self {
            name: name.into(),
            kind: kind.into(),
            groups: given.into_iter().chain(own_group).map(String::from).collect(),
            partner: partner.map(String::from),
            entry: entry.clone(),
            edges: Vec::new(),
            is_in_plane: false,
            is_inside: false,
        }
    }

    /// From a dictionary with its `type`.
    pub fn declared(name: &str, entry: &Entry) -> Result<Self> {
        Ok(Self::new(name, entry.require("type")?.word()?, entry))
    }

    pub fn is_constraint(&self) -> bool {
        CONSTRAINTS.contains(&&*self.kind)
    }

    pub fn is_coupled(&self) -> bool {
        self.kind.starts_with("cyclic") || self.kind == "ggi"
    }

    pub fn is_wall(&self) -> bool {
        ["wall", "mappedWall"].contains(&&*self.kind)
    }
}
