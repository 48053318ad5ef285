//! Directional simulation (Bjerager, 1988): the exact probability of failure along random rays.

use statrs::function::gamma::gamma_ur;

use super::{Limit, norm};
use crate::error::Result;

/// The spacing at which a ray is searched. A thinner failure region may be missed.
const SPACING: f64 = 0.5;
const HALVINGS: usize = 7;

/// The probability of failure given each direction. Every crossing along a ray counts.
pub fn probabilities(limit: &Limit, directions: &[f64]) -> Result<Vec<f64>> {
    let n = limit.dimension;
    let rays: Vec<&[f64]> = directions.chunks(n).collect();
    let at = |places: &mut dyn Iterator<Item = (usize, f64)>| {
        let points = places.flat_map(|(ray, r)| {
            let scale = r / norm(rays[ray]);
            rays[ray].iter().map(move |x| x * scale)
        });
        (limit.batch)(&points.collect::<Vec<f64>>())
    };
    let steps = (((n as f64).sqrt() + 8.0) / SPACING) as usize;
    let origin = limit.at(&vec![0.0; n])?;
    let grid =
        at(&mut (0..rays.len())
            .flat_map(|ray| (1..=steps).map(move |k| (ray, k as f64 * SPACING))))?;

    // A ray, and the distance and g on each side of a crossing.
    let mut crossings = Vec::new();
    for (ray, values) in grid.chunks(steps).enumerate() {
        let mut inner = (0.0, origin);
        for (k, &g) in values.iter().enumerate() {
            let outer = ((k + 1) as f64 * SPACING, g);
            if (g < 0.0) != (inner.1 < 0.0) {
                crossings.push((ray, inner, outer));
            }
            inner = outer;
        }
    }
    for _ in 0..if crossings.is_empty() { 0 } else { HALVINGS } {
        let values = at(&mut crossings
            .iter()
            .map(|(ray, inner, outer)| (*ray, 0.5 * (inner.0 + outer.0))))?;
        for ((_, inner, outer), g) in crossings.iter_mut().zip(values) {
            let middle = (0.5 * (inner.0 + outer.0), g);
            *(if (g < 0.0) == (inner.1 < 0.0) {
                inner
            } else {
                outer
            }) = middle;
        }
    }
    let mut shares = vec![f64::from(origin < 0.0); rays.len()];
    for (ray, inner, outer) in crossings {
        let along = inner.1 / (inner.1 - outer.1);
        let r = inner.0
            + (outer.0 - inner.0)
                * if along.is_nan() || outer.1.is_infinite() {
                    0.5
                } else {
                    along
                };
        let beyond = gamma_ur(0.5 * n as f64, (0.5 * r * r).max(f64::MIN_POSITIVE));
        shares[ray] += if outer.1 < 0.0 { beyond } else { -beyond };
    }
    Ok(shares)
}
