//! Sampling densities: mixtures of normal bells.

use std::ops::Range;

use ndarray::{Array1, Array2, ArrayView2, Axis};

use crate::probability::logs::ln_sum;
use crate::probability::normal;
use crate::reliability::vectors::{norm, normals};

/// A normal density with its own deviation along a few axes, and one deviation across them, so that
/// it stays cheap and well determined among many variables.
#[derive(Clone, Debug)]
pub struct Bell {
    /// Its share of the mixture.
    pub share: f64,
    pub mean: Array1<f64>,
    /// Orthonormal rows.
    pub axes: Array2<f64>,
    /// The deviation along each of `axes`.
    pub along: Array1<f64>,
    /// The deviation in every other direction.
    pub across: f64,
}

impl Bell {
    /// The standard normal density, moved to `mean`.
    pub fn at(mean: Array1<f64>) -> Self {
        Self {
            share: 1.0,
            axes: Array2::zeros((0, mean.len())),
            along: Array1::zeros(0),
            across: 1.0,
            mean,
        }
    }

    /// The logarithm of its density over the standard normal one, at each row of `u`. A point's
    /// value does not depend on the size of its batch.
    pub(crate) fn ln_ratios(&self, u: ArrayView2<f64>) -> Array1<f64> {
        let others = (self.mean.len() - self.along.len()) as f64;
        let ln_volume = self.along.mapv(f64::ln).sum() + others * self.across.ln();
        let (n, precision) = (self.mean.len(), self.across.powi(-2));
        // Nearly all the time of a survey is here, and plain slices are quickest.
        let (u, axes) = (u.as_standard_layout(), self.axes.as_standard_layout());
        let (axes, mean) = (axes.as_slice().unwrap_or_default(), self.mean.to_vec());
        let excess: Vec<f64> = self.along.iter().map(|s| s.powi(-2) - precision).collect();
        let ratio = |u: &[f64]| {
            let offsets = || u.iter().zip(&mean).map(|(u, mean)| u - mean);
            let terms = u.iter().zip(offsets());
            let mut twice: f64 = terms.map(|(u, d)| u * u - precision * d * d).sum();
            for (axis, excess) in axes.chunks(n).zip(&excess) {
                let along: f64 = axis.iter().zip(offsets()).map(|(a, d)| a * d).sum();
                twice -= excess * along * along;
            }
            0.5 * twice - ln_volume
        };
        u.as_slice()
            .unwrap_or_default()
            .chunks(n)
            .map(ratio)
            .collect()
    }
}

/// Bells whose shares sum to 1.
#[derive(Clone, Debug)]
pub struct Mixture {
    pub bells: Vec<Bell>,
}

impl Mixture {
    /// Scales the shares to a sum of 1.
    pub fn new(mut bells: Vec<Bell>) -> Self {
        let total: f64 = bells.iter().map(|bell| bell.share).sum();
        bells.iter_mut().for_each(|bell| bell.share /= total);
        Self { bells }
    }

    /// A bell at each design point, drawn in proportion to its first-order probability, and at
    /// least now and then.
    pub fn around(centres: &[Array1<f64>]) -> Self {
        let tail = |centre: &Array1<f64>| normal::cdf(-norm(centre));
        let total: f64 = centres.iter().map(tail).sum();
        let bell = |centre: &Array1<f64>| Bell {
            share: (tail(centre) / total).max(0.02),
            ..Bell::at(centre.clone())
        };
        Self::new(centres.iter().map(bell).collect())
    }

    /// A point for each trial. It takes the streams `purpose` and the next.
    pub(crate) fn draw(&self, seed: u64, purpose: u64, trials: Range<u64>) -> Array2<f64> {
        let mut u = normals(seed, purpose, trials.clone(), self.bells[0].mean.len());
        for (mut point, &pick) in u
            .outer_iter_mut()
            .zip(&normals(seed, purpose + 1, trials, 1))
        {
            let mut left = normal::cdf(pick);
            let chosen = self.bells.iter().find(|bell| {
                left -= bell.share;
                left <= 0.0
            });
            let bell = chosen.unwrap_or(&self.bells[self.bells.len() - 1]);
            for (axis, along) in bell.axes.axis_iter(Axis(0)).zip(&bell.along) {
                let stretch = (along / bell.across - 1.0) * axis.dot(&point);
                point.scaled_add(stretch, &axis);
            }
            point.zip_mut_with(&bell.mean, |z, mean| *z = mean + bell.across * *z);
        }
        u
    }

    /// The logarithm of the standard normal density over this one, at each row of `u`.
    pub(crate) fn ln_weights(&self, u: ArrayView2<f64>) -> Array1<f64> {
        let mut sum = Array1::from_elem(u.nrows(), f64::NEG_INFINITY);
        for bell in &self.bells {
            let ln_share = bell.share.ln();
            sum.zip_mut_with(&bell.ln_ratios(u), |sum, ratio| {
                *sum = ln_sum(*sum, ratio + ln_share);
            });
        }
        -sum
    }
}
