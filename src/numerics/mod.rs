//! Numerical tools that know nothing of cracks or probability.

pub mod adams;
pub mod broadcast;
pub mod chebyshev;
pub(crate) mod curvature;
pub mod interpolate;
pub mod minimise;
pub mod quadrature;
pub mod roots;
pub mod simd;
pub mod varying;
