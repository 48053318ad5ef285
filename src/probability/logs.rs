//! Arithmetic on the logarithms of probabilities.

use std::f64::consts::LN_2;

/// ln(1 - p) from ln p.
pub fn ln_complement(ln_p: f64) -> f64 {
    if ln_p > -LN_2 {
        (-ln_p.min(0.0).exp_m1()).ln()
    } else {
        (-ln_p.exp()).ln_1p()
    }
}

/// ln(p + q) from ln p and ln q.
pub fn ln_sum(ln_p: f64, ln_q: f64) -> f64 {
    let (low, high) = (ln_p.min(ln_q), ln_p.max(ln_q));
    if high.is_infinite() {
        high
    } else {
        high + (low - high).exp().ln_1p()
    }
}

/// ln(p - q) from ln p and ln q, and minus infinity unless p is the larger.
pub fn ln_difference(ln_p: f64, ln_q: f64) -> f64 {
    if ln_p > ln_q {
        ln_p + ln_complement(ln_q - ln_p)
    } else {
        f64::NEG_INFINITY
    }
}
