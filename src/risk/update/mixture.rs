//! Normal distributions fitted to weighted points, and evenly spread draws from them.

use faer::{Mat, Side};
use ndarray::{Array1, Array2, ArrayView1, ArrayView2, Axis};
use rand::{Rng, RngExt};

use crate::probability::normal;

/// A normal distribution of several scores.
#[derive(Clone, Debug)]
pub struct Bell {
    pub mean: Array1<f64>,
    /// The Cholesky factor of the covariance.
    factor: Array2<f64>,
}

impl Bell {
    /// Of independent scores with one deviation.
    pub fn round(dimension: usize, deviation: f64) -> Self {
        Self {
            mean: Array1::zeros(dimension),
            factor: Array2::eye(dimension) * deviation,
        }
    }

    /// With the weighted mean and covariance of the rows. The weights need not add up to one. None
    /// where the points do not span every direction.
    pub fn fit(points: ArrayView2<f64>, weights: &[f64]) -> Option<Self> {
        let (n, total) = (points.ncols(), weights.iter().sum::<f64>());
        let rows = || points.rows().into_iter().zip(weights);
        let mut mean = Array1::<f64>::zeros(n);
        rows().for_each(|(row, weight)| mean.scaled_add(weight / total, &row));
        let covariance = Mat::from_fn(n, n, |i, j| {
            let terms = rows().map(|(row, w)| w * (row[i] - mean[i]) * (row[j] - mean[j]));
            terms.sum::<f64>() / total
        });
        let cholesky = covariance.llt(Side::Lower).ok()?;
        let lower = |(i, j)| if j <= i { cholesky.L()[(i, j)] } else { 0.0 };
        let factor = Array2::from_shape_fn((n, n), lower);
        (factor.iter().all(|x| x.is_finite())).then_some(Self { mean, factor })
    }

    pub fn widened(&self, by: f64) -> Self {
        Self {
            mean: self.mean.clone(),
            factor: &self.factor * by,
        }
    }

    pub fn variance(&self, score: usize) -> f64 {
        self.factor.row(score).iter().map(|x| x * x).sum()
    }

    /// A point in independent standard scores.
    pub fn standardised(&self, point: ArrayView1<f64>) -> Vec<f64> {
        let mut scores: Vec<f64> = Vec::with_capacity(point.len());
        for (i, row) in self.factor.rows().into_iter().enumerate() {
            let known: f64 = scores.iter().zip(row).map(|(z, entry)| z * entry).sum();
            scores.push((point[i] - self.mean[i] - known) / row[i]);
        }
        scores
    }

    /// The logarithm of the density, but for the constant that all of one dimension share.
    pub fn ln_density(&self, point: ArrayView1<f64>) -> f64 {
        let squares: f64 = self.standardised(point).iter().map(|z| z * z).sum();
        -0.5 * squares - self.factor.diag().iter().map(|x| x.ln()).sum::<f64>()
    }

    /// Adds `count` points to `flat`. Each is a fair draw, and together they are evenly spread:
    /// they are a randomly shifted Kronecker sequence, whose steps are the powers of the root of
    /// x^(d + 1) = x + 1.
    pub fn draw(&self, count: usize, rng: &mut impl Rng, flat: &mut Vec<f64>) {
        let n = self.mean.len();
        let root = (0..60).fold(2.0, |x: f64, _| (1.0 + x).powf(1.0 / (n + 1) as f64));
        let shifts: Vec<f64> = (0..n).map(|_| rng.random()).collect();
        for k in 0..count {
            let share = |j: usize| (shifts[j] + k as f64 * root.powi(-1 - j as i32)).fract();
            let scores: Vec<f64> = (0..n).map(|j| normal::ppf(share(j).max(1e-16))).collect();
            let sum = |i: usize| {
                (0..=i)
                    .map(|j| self.factor[(i, j)] * scores[j])
                    .sum::<f64>()
            };
            flat.extend((0..n).map(|i| self.mean[i] + sum(i)));
        }
    }
}

/// The rows in an order that keeps neighbours together: split at the weighted median of each
/// standardised score in turn, and each half likewise.
pub fn neighbourly(points: ArrayView2<f64>, weights: &[f64], bell: &Bell) -> Vec<usize> {
    fn split(rows: &mut [usize], scores: &[Vec<f64>], weights: &[f64], depth: usize) {
        let Some(axis) = rows.get(1).map(|&row| depth % scores[row].len()) else {
            return;
        };
        rows.sort_by(|&a, &b| scores[a][axis].total_cmp(&scores[b][axis]));
        let mut left = 0.5 * rows.iter().map(|&row| weights[row]).sum::<f64>();
        let passes = |&row: &usize| {
            left -= weights[row];
            left <= 0.0
        };
        let middle = rows.iter().position(passes).unwrap_or_default();
        if depth < 40 {
            let (low, high) = rows.split_at_mut(middle.clamp(1, rows.len() - 1));
            split(low, scores, weights, depth + 1);
            split(high, scores, weights, depth + 1);
        }
    }
    let rows = points.rows().into_iter();
    let scores: Vec<_> = rows.map(|row| bell.standardised(row)).collect();
    let mut order: Vec<usize> = (0..scores.len()).collect();
    split(&mut order, &scores, weights, 0);
    order
}

/// Up to `count` bells with their shares, which together follow a bent or divided cloud of points.
/// They come from a few rounds of expectation and maximisation; a poor fit costs only efficiency.
pub fn fit(
    points: ArrayView2<f64>,
    weights: &[f64],
    whole: &Bell,
    count: usize,
) -> Vec<(f64, Bell)> {
    let total: f64 = weights.iter().sum();
    let (mut shares, mut passed) = (Array2::<f64>::zeros((count, weights.len())), 0.0);
    for row in neighbourly(points, weights, whole) {
        shares[(
            (passed / total * count as f64).min(count as f64 - 1.0) as usize,
            row,
        )] = weights[row];
        passed += weights[row];
    }
    let mut bells = Vec::new();
    for _ in 0..6 {
        let fitted = |share: ArrayView1<f64>| {
            let enough = share.sum().powi(2) > (4 * points.ncols() + 4) as f64 * share.pow2().sum();
            let bell = Bell::fit(points, &share.to_vec()).filter(|_| enough)?;
            Some((share.sum() / total, bell))
        };
        bells = shares.rows().into_iter().filter_map(fitted).collect();
        shares = Array2::from_shape_fn((bells.len(), weights.len()), |(k, row)| {
            let (share, bell): &(f64, Bell) = &bells[k];
            share * (bell.ln_density(points.row(row)) - whole.ln_density(whole.mean.view())).exp()
        });
        for (mut column, weight) in shares.axis_iter_mut(Axis(1)).zip(weights) {
            column *= weight / column.sum().max(f64::MIN_POSITIVE);
        }
    }
    if bells.is_empty() {
        vec![(1.0, whole.clone())]
    } else {
        bells
    }
}
