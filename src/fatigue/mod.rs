//! The equation behind Neuber's rule and the strain-life curve.

/// One term `exp(offset + power * u)` of a sum.
#[derive(Clone, Copy, Debug)]
pub struct Term {
    pub offset: f64,
    pub power: f64,
}

/// The `u` at which two terms of positive power add up to one: with `u = ln x`, the root of
/// `a x^p + b x^q = 1`.
///
/// The logarithm of the sum is convex and rising in `u`, so Newton's method falls steadily to
/// the root from the point where the larger term alone is one.
pub fn power_sum_root(first: Term, second: Term) -> f64 {
    let mut u = (-first.offset / first.power).min(-second.offset / second.power);
    if !u.is_finite() {
        return u;
    }
    for _ in 0..100 {
        let [a, b] = [first, second].map(|term| (term.offset + term.power * u).exp());
        let step = (a + b).ln() * (a + b) / (a * first.power + b * second.power);
        u -= step;
        if step <= 1e-14 * (1.0 + u.abs()) {
            break;
        }
    }
    u
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn solves_a_quadratic() {
        let term = |power| Term { offset: 0.0, power };
        let root = power_sum_root(term(1.0), term(2.0)).exp();
        assert!((root - (5f64.sqrt() - 1.0) / 2.0).abs() < 1e-15);
    }
}
