//! Numerical tools that know nothing of cracks or probability.

pub mod adams;
pub mod interpolate;
pub mod quadrature;
pub mod roots;
pub mod simd;
