//! Reliability methods in standard normal space. They know nothing of what the variables mean.

pub mod directional;
pub mod form;
pub mod subset;

use crate::error::Result;

/// A limit state g(u), which fails where it is below 0. It may be infinite, but is never NaN.
pub struct Limit<'a> {
    pub dimension: usize,
    /// g at each of many points, given one after another.
    pub batch: &'a dyn Fn(&[f64]) -> Result<Vec<f64>>,
}

impl Limit<'_> {
    pub fn at(&self, u: &[f64]) -> Result<f64> {
        Ok((self.batch)(u)?[0])
    }
}

pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// The length of a vector, however large or small.
pub fn norm(a: &[f64]) -> f64 {
    a.iter().fold(0.0, |length: f64, &a| length.hypot(a))
}

/// `a + factor * b`.
pub fn moved(a: &[f64], factor: f64, b: &[f64]) -> Vec<f64> {
    a.iter().zip(b).map(|(a, b)| a + factor * b).collect()
}
