//! The detection of cracks: what an inspection can find, and what its result says of a crack.
//! Assessments of one detail (`risk`) and of a row of holes (`msd`) share it.

mod finding;
mod fit;
mod inspection;
mod link;
mod pod;

pub use finding::{Finding, Measurement};
pub use fit::{PodFit, Signals, fit_hit_miss, fit_signal};
pub use inspection::Inspection;
pub use link::Link;
pub use pod::{Curve, Pod};
