//! Why an outline gives no mesh.

use rans2d_mesh::{Xy, plane};

#[derive(Clone, Debug)]
pub struct Fault {
    pub kind: FaultKind,
    pub at: Xy,
    /// The [`Stroke::origin`](crate::Stroke::origin) of the piece at fault.
    pub origin: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FaultKind {
    Open,
    Crossing,
    Unnamed,
    Unpaired,
    OpenZone,
    Overlap,
    TooIntricate,
    NoBlocks,
}

impl std::fmt::Display for Fault {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let place = plane::show(self.at);
        match self.kind {
            FaultKind::Open => write!(f, "the outline is open at {place}"),
            FaultKind::Crossing => write!(f, "the outline crosses or touches itself at {place}"),
            FaultKind::Unnamed => write!(f, "the piece of the outline through {place} has no name"),
            FaultKind::Unpaired => write!(f, "the periodic piece through {place} has no copy on its partner"),
            FaultKind::OpenZone => write!(f, "the loop of this zone is open at {place}"),
            FaultKind::Overlap => write!(f, "two zones overlap beside {place}"),
            FaultKind::TooIntricate => write!(f, "the outline is too intricate to mesh, most of all near {place}"),
            FaultKind::NoBlocks => write!(f, "no sound blocks were found for the outline near {place}"),
        }
    }
}

impl Fault {
    pub fn remedy(&self) -> &'static str {
        match self.kind {
            FaultKind::Open => "make the pieces meet there; only a thin wall has a free end, and it lies in the fluid",
            FaultKind::Crossing => "pieces may meet only where one of them ends: move them apart, or end one there",
            FaultKind::Unnamed => "give a `name` to the piece, or to its outline",
            FaultKind::Unpaired => "one periodic boundary must be a shifted or turned copy of the other",
            FaultKind::OpenZone => "draw the whole way round the zone, also where it lies against another outline",
            FaultKind::Overlap => "zones may touch, and one may lie wholly in another: redraw one of them",
            FaultKind::TooIntricate => "leave out the smallest details, and widen the narrowest gaps or shorten them",
            FaultKind::NoBlocks => "simplify the shape there: blunt a sliver of fluid, or take out a tiny piece",
        }
    }
}
