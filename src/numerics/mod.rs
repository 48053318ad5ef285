//! Numerical tools that know nothing of cracks or probability.

pub mod adams;
pub mod broadcast;
mod curvature;
pub mod interpolate;
pub mod minimise;
pub mod quadrature;
pub mod roots;
pub mod simd;
