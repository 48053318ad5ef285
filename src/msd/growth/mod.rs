//! Growth of crack states, from event to event.

mod crew;
mod grower;
mod margins;
mod state;
mod steps;
mod study;
mod tips;

pub use crew::{Chunk, Crew, Shift};
pub use study::{Conditions, Study};
