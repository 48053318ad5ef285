//! A normal distribution fitted to the draws, in whose own axes they are moved.

use ndarray::{Array2, ArrayView1, ArrayView2, ArrayViewMut1, Axis};

/// A score is regressed on another that explains this many times more of it than chance would.
const SIGNIFICANT: f64 = 60.0;
/// The fit only guides the moves, so this limit costs speed and never accuracy.
const MOST_PARENTS: usize = 12;
const LEAST_VARIANCE: f64 = 1e-16;

/// One score as a linear function of a few earlier ones, plus a normal residual.
struct Regression {
    intercept: f64,
    parents: Vec<(usize, f64)>,
    deviation: f64,
}

impl Regression {
    /// Takes the earlier scores one by one, always that which explains most of what is left.
    fn of(score: usize, means: &[f64], covariance: &Array2<f64>, draws: usize) -> Self {
        let mut variances = covariance.diag().to_vec();
        let mut shared = covariance.row(score).to_vec();
        // The columns of Cholesky's factor, pivoted on the parents.
        let mut columns: Vec<(usize, Vec<f64>)> = Vec::new();
        while columns.len() < MOST_PARENTS {
            let explained = |k: usize| shared[k] * shared[k] / variances[k];
            let best = (0..score)
                .filter(|&k| variances[k] > LEAST_VARIANCE.max(1e-12 * covariance[[k, k]]))
                .max_by(|&a, &b| explained(a).total_cmp(&explained(b)))
                .filter(|&k| explained(k) * draws as f64 > SIGNIFICANT * variances[score]);
            let Some(parent) = best else { break };
            let entry = |k: usize| {
                let known: f64 = columns.iter().map(|(_, c)| c[parent] * c[k]).sum();
                (covariance[[parent, k]] - known) / variances[parent].sqrt()
            };
            let column: Vec<f64> = (0..=score).map(entry).collect();
            for (k, entry) in column.iter().enumerate() {
                variances[k] -= entry * entry;
                shared[k] -= entry * column[score];
            }
            columns.push((parent, column));
        }
        let mut parents: Vec<(usize, f64)> = Vec::new();
        for (parent, column) in columns.iter().rev() {
            let known: f64 = parents.iter().map(|&(k, slope)| slope * column[k]).sum();
            parents.push((*parent, (column[score] - known) / column[*parent]));
        }
        let at_means: f64 = parents.iter().map(|&(k, slope)| slope * means[k]).sum();
        Self {
            intercept: means[score] - at_means,
            parents,
            deviation: variances[score].max(LEAST_VARIANCE).sqrt(),
        }
    }

    fn expected(&self, scores: ArrayView1<f64>) -> f64 {
        let terms = self.parents.iter().map(|&(k, slope)| slope * scores[k]);
        self.intercept + terms.sum::<f64>()
    }
}

/// Only the correlations that stand out are fitted, so it serves for hundreds of scores.
pub struct Shape(Vec<Regression>);

impl Shape {
    pub fn of(scores: ArrayView2<f64>) -> Self {
        let draws = scores.nrows();
        let means = scores.sum_axis(Axis(0)) / draws as f64;
        let centred = &scores - &means;
        let (covariance, means) = (centred.t().dot(&centred) / draws as f64, means.to_vec());
        let regression = |score| Regression::of(score, &means, &covariance, draws);
        Self((0..means.len()).map(regression).collect())
    }

    /// The residuals of every draw, in deviations.
    pub fn residuals(&self, scores: ArrayView2<f64>) -> Array2<f64> {
        Array2::from_shape_fn(scores.dim(), |(i, j)| {
            (scores[[i, j]] - self.0[j].expected(scores.row(i))) / self.0[j].deviation
        })
    }

    /// Writes the scores of one draw from its residuals.
    pub fn scores(&self, residuals: ArrayView1<f64>, mut scores: ArrayViewMut1<f64>) {
        for (j, regression) in self.0.iter().enumerate() {
            scores[j] = regression.expected(scores.view()) + regression.deviation * residuals[j];
        }
    }
}
