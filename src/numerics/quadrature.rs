//! Gauss-Legendre quadrature.

use std::f64::consts::PI;

/// The `n` (node, weight) pairs of the Gauss-Legendre rule on [-1, 1], in ascending order.
pub fn gauss_legendre(n: usize) -> Vec<(f64, f64)> {
    let order = n as f64;
    (0..n)
        .map(|i| {
            let mut x = -(PI * (i as f64 + 0.75) / (order + 0.5)).cos();
            let mut slope = 1.0;
            // Newton's method doubles the digits each time, from a start good to two.
            for _ in 0..6 {
                let (mut below, mut value) = (1.0, x);
                for k in 2..=n {
                    let k = k as f64;
                    (below, value) = (value, ((2.0 * k - 1.0) * x * value - (k - 1.0) * below) / k);
                }
                slope = order * (x * value - below) / (x * x - 1.0);
                x -= value / slope;
            }
            (x, 2.0 / ((1.0 - x * x) * slope * slope))
        })
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn is_exact_for_polynomials() {
        for n in [1, 2, 5, 40] {
            let power = 2 * n as i32 - 2;
            let sum: f64 = gauss_legendre(n)
                .iter()
                .map(|(x, w)| w * x.powi(power))
                .sum();
            assert!((sum - 2.0 / f64::from(power + 1)).abs() < 1e-14);
        }
    }
}
