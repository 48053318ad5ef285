//! Residual stress beside a hole, and the K that it gives a crack there.

mod applied;
mod cold_expansion;
mod corner;
mod profile;
mod through;

pub use cold_expansion::ColdExpansion;
pub use profile::{MOST_POINTS, ResidualStress};
