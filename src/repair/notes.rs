//! What a user should know of fastener loads.

use std::fmt;

use crate::notes::rounded;

/// One doubt about an analysis.
#[derive(Clone, Debug, PartialEq)]
pub enum Note {
    /// A `fastener` is within 1.5 diameters of an edge of a `sheet`. Both are given by name.
    NearEdge { fastener: String, sheet: String },
    /// Elements of this `size` are larger than the pitch.
    CoarseMesh { size: f64 },
    /// A hole fills nearly all of the width that it serves.
    NarrowStrip,
    /// A cut-out's corners, of this `radius`, are meshed as sharp.
    SharpCorner { radius: f64 },
}

/// The doubts about one analysis.
pub type Notes = crate::notes::Notes<Note>;

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NearEdge { fastener, sheet } => write!(
                f,
                "{fastener} is within 1.5 diameters of an edge of {sheet}, where the peak stress is \
                 understated"
            ),
            Self::CoarseMesh { size } => write!(
                f,
                "mesh_size, {}, is above the pitch, so loads are inaccurate",
                rounded(*size, 6)
            ),
            Self::NarrowStrip => write!(
                f,
                "a diameter is over 0.9 of the width that its hole serves, where the peak stress is \
                 understated"
            ),
            Self::SharpCorner { radius } => write!(
                f,
                "the radius of a cut-out, {}, is too small to mesh, so its corners are taken as \
                 sharp and the stress at them depends on the mesh",
                rounded(*radius, 6)
            ),
        }
    }
}
