//! Counting and generating stress histories, the spectra of exceedance curves, and loads in
//! closed form.

mod exceedance;
pub mod flights;
pub mod fuselage;
mod largest;
mod pairing;
pub mod rainflow;
pub mod sonic;
mod types;

pub use exceedance::{ExceedanceCurve, Note, Notes, Point};
pub use largest::LargestStress;
pub use pairing::Ground;
pub use types::{FlightType, MOST_TYPES};
