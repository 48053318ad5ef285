//! Variable-step Adams integration with one evaluation per step (predict, evaluate, correct).
//!
//! The rates at the last few steps are held as Newton divided differences, and their polynomial is
//! integrated (Hairer, Nørsett and Wanner, Solving Ordinary Differential Equations I, III.5).
//! Changes in the state y are measured against 1 + |y|, by their largest.

use super::simd::{Lanes, Quad};

/// The most past rates that a prediction uses. The correction is one order higher.
pub const MOST_ORDER: usize = 3;

#[derive(Clone, Copy, Default)]
#[repr(align(32))]
struct Cell {
    y: Quad,
    /// 1 / (1 + |y|).
    scale: Quad,
    differences: [Quad; MOST_ORDER],
    /// The differences with the rate at the end of the step being tried.
    tried: [Quad; MOST_ORDER + 1],
}

#[derive(Default)]
pub struct Adams {
    cells: Vec<Cell>,
    /// Times are held in a typical step, so that their powers cannot overflow. This is its inverse.
    per_unit: f64,
    /// How long ago each past rate was found, the latest first.
    ago: [f64; MOST_ORDER],
    order: usize,
    /// The step being tried, and its weights.
    step: f64,
    weights: [f64; MOST_ORDER + 1],
}

impl Adams {
    /// Starts afresh from `y`, where the rates are `rates`. Returns the largest rate.
    #[inline(always)]
    pub fn restart<V: Lanes>(&mut self, y: &[Quad], rates: &[Quad]) -> f64 {
        self.cells.clear();
        self.cells.resize(y.len(), Cell::default());
        let mut pace = V::splat(0.0);
        for ((cell, &y), &rates) in self.cells.iter_mut().zip(y).zip(rates) {
            let scale = V::splat(1.0) / (V::splat(1.0) + V::load(y).abs());
            (cell.y, cell.scale, cell.differences[0]) = (y, scale.store(), rates);
            pace = pace.max(V::load(rates).abs() * scale);
        }
        (self.per_unit, self.order, self.ago) = (pace.largest(), 1, [0.0; MOST_ORDER]);
        self.per_unit
    }

    pub fn order(&self) -> usize {
        self.order
    }

    /// The integrals of Newton's basis polynomials over the next `span`.
    #[inline(always)]
    fn weights(&self, span: f64) -> [f64; MOST_ORDER + 1] {
        let (t, [_, a, b]) = (span * self.per_unit, self.ago);
        let means = [
            1.0,
            0.5 * t,
            t * (0.5 * a + t * (1.0 / 3.0)),
            t * (0.5 * a * b + t * ((a + b) * (1.0 / 3.0) + 0.25 * t)),
        ];
        means.map(|mean| span * mean)
    }

    /// Writes the state after `step`, from past rates alone. Returns the largest change.
    #[inline(always)]
    pub fn predict<V: Lanes>(&mut self, step: f64, out: &mut [Quad]) -> f64 {
        (self.step, self.weights) = (step, self.weights(step));
        let mut progress = V::splat(0.0);
        for (cell, out) in self.cells.iter().zip(out) {
            // Differences beyond the order are zero.
            let mut change = V::splat(0.0);
            for (&difference, weight) in cell.differences.iter().zip(self.weights) {
                change = V::load(difference).mul_add(V::splat(weight), change);
            }
            progress = progress.max(change.abs() * V::load(cell.scale));
            *out = (V::load(cell.y) + change).store();
        }
        progress.largest()
    }

    /// Corrects the prediction `y`, given the rates there. Returns the largest correction.
    #[inline(always)]
    pub fn correct<V: Lanes>(&mut self, rates: &[Quad], y: &mut [Quad]) -> f64 {
        let per_span = self.ago.map(|ago| 1.0 / (self.step * self.per_unit + ago));
        let mut error = V::splat(0.0);
        for ((cell, &rates), y) in self.cells.iter_mut().zip(rates).zip(y) {
            cell.tried[0] = rates;
            let mut difference = V::load(rates);
            for (k, &per_span) in per_span.iter().enumerate().take(self.order) {
                difference = (difference - V::load(cell.differences[k])).scale(per_span);
                cell.tried[k + 1] = difference.store();
            }
            let correction = difference.scale(self.weights[self.order]);
            error = error.max(correction.abs() * V::load(cell.scale));
            *y = (V::load(*y) + correction).store();
        }
        error.largest()
    }

    /// Writes the corrected state after `span`, within or just beyond the step being tried.
    #[inline(always)]
    pub fn interpolate<V: Lanes>(&self, span: f64, out: &mut [Quad]) {
        let weights = self.weights(span);
        for (cell, out) in self.cells.iter().zip(out) {
            let mut change = V::load(cell.tried[self.order]).scale(weights[self.order]);
            for (&difference, weight) in cell.differences.iter().zip(weights) {
                change = V::load(difference).mul_add(V::splat(weight), change);
            }
            *out = (V::load(cell.y) + change).store();
        }
    }

    /// Moves to the end of the step, where the corrected state is `y`.
    #[inline(always)]
    pub fn accept<V: Lanes>(&mut self, y: &[Quad]) {
        for (cell, &y) in self.cells.iter_mut().zip(y) {
            (cell.y, cell.scale) = (
                y,
                (V::splat(1.0) / (V::splat(1.0) + V::load(y).abs())).store(),
            );
            cell.differences.copy_from_slice(&cell.tried[..MOST_ORDER]);
        }
        for k in (1..MOST_ORDER).rev() {
            self.ago[k] = self.ago[k - 1] + self.step * self.per_unit;
        }
        self.order = MOST_ORDER.min(self.order + 1);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numerics::simd::Scalar;

    #[test]
    fn follows_exponential_growth_with_uneven_steps() {
        let (mut adams, mut y, mut middle, mut time) =
            (Adams::default(), [[1.0; 4]], [[0.0; 4]], 0.0f64);
        adams.restart::<Scalar>(&y, &y);
        for i in 0..100 {
            let step = (1e-4 * 2f64.powi(i.min(8))).min(0.01 + 0.004 * f64::from(i % 3));
            adams.predict::<Scalar>(step, &mut y);
            adams.correct::<Scalar>(&y.clone(), &mut y);
            adams.interpolate::<Scalar>(0.5 * step, &mut middle);
            assert!((middle[0][0] / (time + 0.5 * step).exp() - 1.0).abs() < 1e-7);
            adams.accept::<Scalar>(&y);
            time += step;
        }
        assert!((y[0][0] / time.exp() - 1.0).abs() < 1e-7);
    }
}
