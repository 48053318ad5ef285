//! Numerical tools that know nothing of cracks or probability.

pub mod adams;
pub mod broadcast;
mod curvature;
pub mod chebyshev;
pub mod interpolate;
pub mod minimise;
pub mod quadrature;
pub mod roots;
pub mod simd;
pub mod varying;
