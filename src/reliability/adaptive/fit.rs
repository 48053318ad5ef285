//! Bells fitted to weighted failures, with no more freedom than the sample can pay for.

use ndarray::{Array1, Array2, ArrayView2, Axis};

use crate::probability::logs::ln_sum;
use crate::reliability::vectors::{Vector, eigen, norm, stacked};
use crate::reliability::{Bell, Sums};

/// A whole covariance matrix is estimated for this many variables at most.
const MOST_FOR_COVARIANCE: usize = 120;
/// A fitted deviation is widened by this, since too narrow a density costs more than too wide a one.
const MARGIN: f64 = 1.15;
const NARROWEST: f64 = 0.003;

/// A bell for `points`. Its mean leaves `prior` only as far as the evidence goes, by James and
/// Stein's rule, and a direction has a deviation of its own only where that stands out from noise.
/// `worth` is the share of the points that count as independent.
pub fn fitted(
    points: ArrayView2<f64>,
    weights: &Vector,
    prior: &Vector,
    worth: f64,
) -> Option<Bell> {
    let (n, size) = (prior.len(), worth * Sums::of(weights.view()).effective());
    if size < 4.0 {
        return None;
    }
    let shares = weights / weights.sum();
    let centre = points.t().dot(&shares);
    let offsets = (&points - &centre) * shares.mapv(f64::sqrt).insert_axis(Axis(1));
    let variances = offsets.mapv(|x| x * x).sum_axis(Axis(0));

    // What clearly moves is kept: the part along the prior, and any one variable. The rest shrinks.
    let shift = &centre - prior;
    let radial = prior * (shift.dot(prior) / prior.dot(prior).max(1e-9));
    let mut doubtful = &shift - &radial;
    let mut noise = 0.0;
    for (part, variance) in doubtful.iter_mut().zip(&variances) {
        match part.powi(2) * size > 14.0 * variance {
            true => *part = 0.0,
            false => noise += variance / size,
        }
    }
    let mean = &centre - &(&doubtful * (noise / doubtful.dot(&doubtful).max(1e-300)).min(1.0));

    let count = n as f64;
    let mut own: Vec<(f64, Vector)> = Vec::new();
    if n <= MOST_FOR_COVARIANCE && size > 3.0 * count + 6.0 {
        let covariance = offsets.t().dot(&offsets);
        own = eigen(n, |i, j| covariance[(i, j)])?;
        // Marchenko and Pastur's band holds the eigenvalues that noise alone would give.
        let (middle, blur) = (own[n / 2].0, 1.2 * (count / size).sqrt());
        let band = middle * (1.0 - blur).powi(2)..middle * (1.0 + blur).powi(2);
        own.retain(|(variance, _)| n <= 3 || !band.contains(variance));
    } else if size < 10.0 {
        return Some(Bell::at(mean));
    }
    if own.is_empty() && norm(&mean) > 0.5 {
        let axis = &mean / norm(&mean);
        own.push((norm(&offsets.dot(&axis)).powi(2), axis));
    }
    let others = (n - own.len()) as f64;
    let left = variances.sum() - own.iter().map(|axis| axis.0).sum::<f64>();
    let deviation = |variance: f64| {
        (variance.max(0.0) * size / (size - 1.0))
            .sqrt()
            .max(NARROWEST)
    };
    let (along, axes): (Vec<f64>, Vec<Vector>) = own.into_iter().unzip();
    Some(Bell {
        share: 1.0,
        mean,
        axes: stacked(&axes, n),
        along: along.into_iter().map(|v| MARGIN * deviation(v)).collect(),
        across: match others > 0.0 {
            true => deviation(left / others) * MARGIN.powf(0.7 / others.sqrt()),
            false => 1.0,
        },
    })
}

/// `weights`, flattened by a power until they are worth `wanted` equal ones.
fn tempered(weights: &Vector, wanted: f64) -> Vector {
    let mut flatter = weights / weights.fold(0.0, |most: f64, &w| most.max(w));
    // Thirty steps take any weights that a float can hold to within a factor of e.
    for _ in 0..30 {
        if Sums::of(flatter.view()).effective() >= wanted {
            break;
        }
        flatter.mapv_inplace(|w| w.powf(0.8));
    }
    flatter
}

/// One step of expectation and maximisation. Each bell has its entry of `priors`, and keeps a share
/// even if no point is its own. Says whether every bell was near enough to its failures to be fitted
/// in one step: one whose weight is all on a few of them moves only part of the way.
pub fn refit(
    bells: &mut [Bell],
    priors: &[Vector],
    points: &Array2<f64>,
    weights: &Vector,
    worth: f64,
) -> bool {
    let (size, mut settled) = (worth * Sums::of(weights.view()).effective(), true);
    if size == 0.0 {
        return false;
    }
    let claim = |bell: &Bell| bell.ln_ratios(points.view()) + bell.share.ln();
    let claims: Vec<Vector> = bells.iter().map(claim).collect();
    let mut totals = Array1::from_elem(weights.len(), f64::NEG_INFINITY);
    for claim in &claims {
        totals.zip_mut_with(claim, |total, &claim| *total = ln_sum(*total, claim));
    }
    let count = bells.len() as f64;
    let even = 0.08 + 0.9 * count / (count + 0.3 * size);
    for ((bell, prior), claim) in bells.iter_mut().zip(priors).zip(claims) {
        let parts = (claim - &totals).mapv_into(f64::exp);
        let own: Vec<usize> = (0..parts.len()).filter(|&i| parts[i] > 0.01).collect();
        let (mut owned, parts) = (weights.select(Axis(0), &own), parts.select(Axis(0), &own));
        bell.share = (1.0 - even) * owned.dot(&parts) / weights.sum() + even / count;
        let effective = |owned: &Vector| Sums::of((owned * &parts).view()).effective();
        let wanted = (0.1 * parts.sum()).min(prior.len() as f64 + 10.0);
        if effective(&owned) < wanted {
            (owned, settled) = (tempered(&owned, 2.0 * wanted), false);
        }
        // Slight claims on many points of its neighbours are no reason for a bell to move.
        let worth = worth * (parts.sum() / effective(&owned).max(1.0)).min(1.0);
        let points = points.select(Axis(0), &own);
        if let Some(better) = fitted(points.view(), &(owned * &parts), prior, worth) {
            *bell = Bell {
                share: bell.share,
                ..better
            };
        }
    }
    settled
}

/// A bell no narrower than the variables themselves, which keeps the weights bounded where the
/// fitted one is too thin in the tails.
pub fn guarded(bell: &Bell) -> Bell {
    let wider = 1.0 + 0.3 / (bell.mean.len() as f64).sqrt();
    Bell {
        along: bell.along.mapv(|along| (1.2 * along).max(1.0)),
        across: bell.across.max(1.0) * wider,
        ..bell.clone()
    }
}
