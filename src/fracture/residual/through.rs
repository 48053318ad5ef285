//! K of residual stress on a through crack, integrated exactly.

use std::sync::LazyLock;

use super::profile::ResidualStress;
use crate::fracture::hole::FaceWeight;
use crate::numerics::quadrature::gauss_legendre;

pub fn intensity(profile: &ResidualStress, weight: &FaceWeight, a: f64) -> f64 {
    // In s = √(1 - x / a), the weight times a linear stress is a polynomial of degree 10.
    static GAUSS: LazyLock<Vec<(f64, f64)>> = LazyLock::new(|| gauss_legendre(6));
    let (terms, rule) = (weight.at(a), &*GAUSS);
    // This is written so that nothing cancels when a piece is far shorter than the crack.
    let piece = |[from, to]: [f64; 2], [first, last]: [f64; 2]| {
        let [start, end] = [from, to].map(|x| ((a - x) / a).sqrt());
        let over_sum = 1.0 / (start + end);
        let width = (to - from) / a * over_sum;
        let parts = rule.iter().map(|&(node, weight)| {
            let along = 0.5 + 0.5 * node;
            let s = start - along * width;
            let stress = first + (last - first) * along * (start + s) * over_sum;
            weight * stress * terms.iter().rev().fold(0.0, |sum, term| sum * s * s + term)
        });
        0.5 * width * parts.sum::<f64>()
    };
    let mut k = 0.0;
    for pair in profile
        .points
        .windows(2)
        .take_while(|pair| pair[0].distance < a)
    {
        let to = pair[1].distance.min(a);
        k += piece(
            [pair[0].distance, to],
            [pair[0].stress, pair[0].towards(&pair[1], to)],
        );
    }
    let tail = profile.tail();
    if tail.distance < a {
        k += piece([tail.distance, a], [tail.stress; 2]);
    }
    k
}
