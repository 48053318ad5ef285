//! Counting and generating stress histories, and the spectra of exceedance curves.

mod exceedance;
pub mod flights;
mod largest;
mod pairing;
pub mod rainflow;
mod types;

pub use exceedance::{ExceedanceCurve, Note, Notes, Point};
pub use largest::LargestStress;
pub use pairing::{Ground, Row};
pub use types::{FlightType, MOST_TYPES};
