//! Subset simulation (Au and Beck, 2001), with the conditional sampler of Papaioannou and others
//! (2015).
//!
//! Each level keeps the tenth of the samples with the least g, and regrows the rest by Markov
//! chains that stay below that bound. The variance comes from how the failures descend from the
//! first, independent samples (Chan and Lai, 2013), so it takes in the correlation within and
//! between levels.

use statrs::distribution::{ContinuousCDF, StudentsT};

use super::Limit;
use crate::error::{Error, Result};
use crate::probability::intervals::proportion;
use crate::probability::streams::standard_normals;

const MOST_LEVELS: usize = 30;
/// The random streams here are apart from those of plain sampling.
const PURPOSE: u64 = 1 << 32;

pub struct Estimate {
    /// The probability and the ends of its interval.
    pub probability: [f64; 3],
    pub variation: f64,
    /// The bound on g at each level, and the probability below it.
    pub levels: Vec<[f64; 2]>,
}

pub fn estimate(limit: &Limit, samples: usize, seed: u64, confidence: f64) -> Result<Estimate> {
    let (n, mut draws) = (limit.dimension, PURPOSE..);
    let mut normals = |count: usize| {
        let mut z = vec![0.0; count * n];
        standard_normals(seed, draws.next().unwrap_or_default(), 0, n, &mut z);
        z
    };
    let mut u = normals(samples);
    let (mut g, mut ancestors): (_, Vec<usize>) = ((limit.batch)(&u)?, (0..samples).collect());
    let (mut probability, mut spread, mut levels) = (1.0, 0.6f64, Vec::new());
    loop {
        let mut ordered = g.clone();
        ordered.sort_by(f64::total_cmp);
        // On a plateau, only what lies below it is progress.
        let plateau = ordered.partition_point(|&g| g < ordered[samples / 2]);
        let bound = ordered[(samples / 10).min(plateau).max(1) - 1];
        if bound < 0.0 {
            break;
        }
        if bound == ordered[samples - 1] || levels.len() == MOST_LEVELS {
            return Err(Error::Convergence(format!(
                "no failure was found, down to a probability of {probability:.0e}"
            )));
        }
        let kept: Vec<usize> = (0..samples).filter(|&i| g[i] <= bound).collect();
        probability *= kept.len() as f64 / samples as f64;
        levels.push([bound, probability]);
        u = kept
            .iter()
            .flat_map(|&i| u[i * n..][..n].iter().copied())
            .collect();
        (g, ancestors) = kept.iter().map(|&i| (g[i], ancestors[i])).unzip();
        while g.len() < samples {
            let (first, count) = (g.len() - kept.len(), kept.len().min(samples - g.len()));
            let mut moved = normals(count);
            for (to, from) in moved.iter_mut().zip(&u[first * n..]) {
                *to = (1.0 - spread * spread).sqrt() * from + spread * *to;
            }
            let mut accepted = 0.0;
            for (i, (value, point)) in
                (first..).zip((limit.batch)(&moved)?.into_iter().zip(moved.chunks(n)))
            {
                if value <= bound {
                    u.extend_from_slice(point);
                    accepted += 1.0;
                } else {
                    u.extend_from_within(i * n..(i + 1) * n);
                }
                g.push(if value <= bound { value } else { g[i] });
                ancestors.push(ancestors[i]);
            }
            spread = (spread * (0.5 * (accepted / count as f64 - 0.4)).exp()).min(1.0);
        }
    }
    let mut descendants = vec![0.0; samples];
    (0..samples)
        .filter(|&i| g[i] < 0.0)
        .for_each(|i| descendants[ancestors[i]] += 1.0);
    let failures: f64 = descendants.iter().sum();
    let concentration: f64 = descendants
        .iter()
        .map(|count| (count / failures).powi(2))
        .sum();
    let (value, variation) = (
        probability * failures / samples as f64,
        (concentration - 1.0 / samples as f64).max(0.0).sqrt(),
    );
    let (low, high) = match StudentsT::new(0.0, 1.0, 1.0 / concentration) {
        Ok(student) if !levels.is_empty() => {
            let reach = (variation * student.inverse_cdf(0.5 + 0.5 * confidence)).exp();
            (value / reach, (value * reach).min(1.0))
        }
        _ => proportion(failures as u64, samples as u64, confidence)?,
    };
    levels.push([0.0, value]);
    Ok(Estimate {
        probability: [value, low, high],
        variation,
        levels,
    })
}
