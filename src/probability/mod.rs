//! Distributions, random streams and confidence intervals. Nothing here knows of cracks.

pub mod distribution;
pub mod intervals;
pub mod normal;
pub mod streams;
