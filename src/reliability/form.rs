//! The design point, by sequential quadratic programming with a line search, and its curvatures.
//!
//! The first step is Hasofer and Lind's. BFGS updates then learn the curvature, so the search also
//! converges where the plain iteration cycles.

use faer::{Mat, Side};

use super::{Limit, dot, moved, norm};
use crate::error::{Error, Result};
use crate::probability::streams::standard_normals;

/// Beyond this distance a probability underflows.
const REACH: f64 = 37.0;
const MOST_ITERATIONS: usize = 200;
/// The step for second differences, and for checking that g changes sign at the design point.
const WIDE_STEP: f64 = 0.02;
/// With more variables than this, curvatures are found only on request.
const MOST_FOR_CURVATURE: usize = 40;

#[derive(Clone)]
pub struct DesignPoint {
    pub u: Vec<f64>,
    /// The unit normal towards failure.
    pub alpha: Vec<f64>,
    /// Positive where the failure region bends away from the origin's side.
    pub curvatures: Option<Vec<f64>>,
    /// Whether there are signs of another design point as near as this one.
    pub has_rival: bool,
}

pub struct Search<'a> {
    pub limit: &'a Limit<'a>,
    /// For central differences.
    pub step: f64,
    pub wants_curvatures: bool,
}

impl Search<'_> {
    /// The gradient in one batch, one-sided next to an infinite value.
    fn gradient(&self, u: &[f64], g: f64) -> Result<Vec<f64>> {
        let mut points = u.repeat(2 * u.len());
        for i in 0..u.len() {
            points[2 * i * u.len() + i] += self.step;
            points[(2 * i + 1) * u.len() + i] -= self.step;
        }
        let slope = |&[up, down]: &[f64; 2]| match (up.is_finite(), down.is_finite()) {
            (true, true) => (0.5 * up - 0.5 * down) / self.step,
            (true, false) => (up - g) / self.step,
            _ => (g - down) / self.step,
        };
        Ok((self.limit.batch)(&points)?
            .as_chunks()
            .0
            .iter()
            .map(slope)
            .collect())
    }

    /// The stationary point that the search reaches from `start`, with the gradient there.
    fn descend(&self, start: &[f64]) -> Result<Option<(Vec<f64>, Vec<f64>)>> {
        let n = start.len();
        let identity = |i: usize| (0..n).map(|j| f64::from(i == j)).collect::<Vec<f64>>();
        let (mut u, mut g) = (start.to_vec(), self.limit.at(start)?);
        let mut inverse: Vec<Vec<f64>> = (0..n).map(identity).collect();
        // The last step, the multiplier over the gradient's length, and that gradient.
        let mut last: Option<(Vec<f64>, f64, Vec<f64>)> = None;
        for _ in 0..MOST_ITERATIONS {
            let gradient = self.gradient(&u, g)?;
            let length = norm(&gradient);
            if !(g.is_finite() && length.is_finite() && length > 0.0) {
                return Ok(None);
            }
            // From here on g is measured as a distance, so its scale plays no part.
            let (normal, distance): (Vec<f64>, f64) = (
                gradient.iter().map(|slope| slope / length).collect(),
                g / length,
            );
            let askew = norm(&moved(&u, -dot(&u, &normal), &normal));
            if distance.abs() < 1e-7 && askew < 1e-5 * norm(&u).max(1.0) {
                return Ok(Some((u, gradient)));
            }
            let times = |matrix: &[Vec<f64>], x: &[f64]| {
                matrix.iter().map(|row| dot(row, x)).collect::<Vec<f64>>()
            };
            if let Some((s, multiplier, before)) = last.take() {
                let y = moved(&s, multiplier, &moved(&gradient, -1.0, &before));
                let (sy, hy) = (dot(&s, &y), times(&inverse, &y));
                if sy > 0.02 * dot(&s, &s) && distance.abs() < 1.0 {
                    let weight = (1.0 + dot(&y, &hy) / sy) / sy;
                    for (i, row) in inverse.iter_mut().enumerate() {
                        *row = moved(&moved(row, weight * s[i] - hy[i] / sy, &s), -s[i] / sy, &hy);
                    }
                } else {
                    inverse = (0..n).map(identity).collect();
                }
            }
            let (hu, hn) = (times(&inverse, &u), times(&inverse, &normal));
            let multiplier = (distance - dot(&normal, &hu)) / dot(&normal, &hn);
            let direction = moved(&hu, multiplier, &hn);
            let penalty = 2.0 * multiplier.abs().max(norm(&u));
            let merit = |u: &[f64], g: f64| 0.5 * dot(u, u) + penalty * (g / length).abs();
            let mut size = (8.0 / norm(&direction)).min(1.0);
            let accepted = loop {
                let trial = moved(&u, -size, &direction);
                if size * norm(&direction) < 1e-9 || size.is_nan() {
                    break None;
                }
                if norm(&trial) < REACH {
                    let value = self.limit.at(&trial)?;
                    if merit(&trial, value) < merit(&u, g) {
                        break Some((trial, value));
                    }
                }
                size *= 0.5;
            };
            let Some((trial, value)) = accepted else {
                // Noise in g can stall the search when it is as near as it needs to be.
                return Ok((distance.abs() < 1e-3 && askew < 0.02 * norm(&u).max(1.0))
                    .then_some((u, gradient)));
            };
            last = Some((moved(&trial, -1.0, &u), multiplier / length, gradient));
            (u, g) = (trial, value);
        }
        Ok(None)
    }

    /// The principal curvatures, ascending, and the direction of the first. One batch.
    fn curvatures(
        &self,
        u: &[f64],
        alpha: &[f64],
        slope: f64,
    ) -> Result<Option<(Vec<f64>, Vec<f64>)>> {
        // A Householder reflection takes the last axis to the normal, and the others to the tangent
        // plane.
        let n = u.len() - 1;
        let mut mirror = alpha.to_vec();
        mirror[n] += 1f64.copysign(alpha[n]);
        let tangent = |i: usize| {
            let mut axis = moved(
                &vec![0.0; n + 1],
                -2.0 * mirror[i] / dot(&mirror, &mirror),
                &mirror,
            );
            axis[i] += 1.0;
            axis
        };
        let (tangents, mut points): (Vec<Vec<f64>>, _) =
            ((0..n).map(tangent).collect(), u.to_vec());
        for (i, j) in (0..n).flat_map(|i| (0..=i).map(move |j| (i, j))) {
            let along = moved(&tangents[i], f64::from(i != j), &tangents[j]);
            points.extend(
                [WIDE_STEP, -WIDE_STEP]
                    .iter()
                    .flat_map(|&step| moved(u, step, &along)),
            );
        }
        let g = (self.limit.batch)(&points)?;
        if n == 0 || !g.iter().all(|g| g.is_finite()) {
            return Ok((n == 0).then(Default::default));
        }
        let bend = |i: usize, j: usize| {
            let at = 1 + i * (i + 1) + 2 * j;
            ((g[at] - g[0]) / slope + (g[at + 1] - g[0]) / slope) / (WIDE_STEP * WIDE_STEP)
        };
        let hessian = Mat::from_fn(n, n, |i, j| {
            if i == j {
                bend(i, i)
            } else {
                0.5 * (bend(i.max(j), i.min(j)) - bend(i, i) - bend(j, j))
            }
        });
        Ok(hessian.self_adjoint_eigen(Side::Lower).ok().map(|eigen| {
            let weakest = (0..n).fold(vec![0.0; n + 1], |sum, i| {
                moved(&sum, eigen.U()[(i, 0)], &tangents[i])
            });
            ((0..n).map(|i| eigen.S()[i]).collect(), weakest)
        }))
    }

    /// A true local design point from `start`: g changes sign there, and no neighbour is nearer.
    fn starting_at(&self, start: &[f64], origin_fails: bool) -> Result<Option<DesignPoint>> {
        let (mut start, mut has_rival) = (start.to_vec(), false);
        for _ in 0..4 {
            let Some((u, gradient)) = self.descend(&start)? else {
                return Ok(None);
            };
            let slope = norm(&gradient);
            let alpha: Vec<f64> = gradient.iter().map(|g| -g / slope).collect();
            let beta = dot(&u, &alpha);
            let around = [
                moved(&u, WIDE_STEP, &alpha),
                moved(&u, -WIDE_STEP, &alpha),
                moved(&u, -2.05, &u),
            ];
            let g = (self.limit.batch)(&around.concat())?;
            if g[0] >= 0.0 || g[1] < 0.0 || (beta.abs() > 1e-6 && (beta < 0.0) != origin_fails) {
                return Ok(None);
            }
            has_rival |= beta.abs() > 1e-3 && (g[2] < 0.0) != origin_fails;
            let bends = if self.wants_curvatures || u.len() <= MOST_FOR_CURVATURE {
                self.curvatures(&u, &alpha, slope)?
            } else {
                None
            };
            match bends {
                Some((curvatures, weakest))
                    if beta > 0.0 && curvatures.first().is_some_and(|k| 1.0 + beta * k < -0.02) =>
                {
                    (start, has_rival) = (moved(&u, 1.0, &weakest), true);
                }
                bends => {
                    return Ok(Some(DesignPoint {
                        u,
                        alpha,
                        curvatures: bends.map(|bends| bends.0),
                        has_rival,
                    }));
                }
            }
        }
        Ok(None)
    }

    /// Points at the given distances along each axis, both ways, and along some fixed random rays.
    fn probes(&self, distances: &[f64]) -> Vec<Vec<f64>> {
        let n = self.limit.dimension;
        let mut rays = vec![0.0; 8 * n];
        standard_normals(0, 0, 0, n, &mut rays);
        let axes = (0..n.min(20)).map(|i| (0..n).map(|j| f64::from(i == j)).collect::<Vec<f64>>());
        let rays: Vec<Vec<f64>> = axes.chain(rays.chunks(n).map(<[f64]>::to_vec)).collect();
        let signed = distances.iter().flat_map(|&distance| [distance, -distance]);
        signed
            .flat_map(|distance| {
                rays.iter()
                    .map(move |ray| moved(&vec![0.0; n], distance / norm(ray), ray))
            })
            .collect()
    }

    /// The distinct design points, nearest first. The search from `start` is followed by up to
    /// `others` from elsewhere, or by a few if it finds nothing.
    pub fn all(&self, start: &[f64], others: usize) -> Result<Vec<DesignPoint>> {
        let origin_fails = self.limit.at(&vec![0.0; start.len()])? < 0.0;
        let mut found: Vec<DesignPoint> =
            self.starting_at(start, origin_fails)?.into_iter().collect();
        if found.is_empty() || others > 0 {
            let probes = self.probes(&[1.5, 3.0, 5.0, 8.0]);
            let sign = if origin_fails { -1.0 } else { 1.0 };
            let mut ranked: Vec<(f64, Vec<f64>)> = (self.limit.batch)(&probes.concat())?
                .iter()
                .map(|g| sign * g)
                .zip(probes)
                .collect();
            // First those beyond the surface, which are in order of distance, then those closest to
            // it.
            ranked.retain(|(g, _)| g.is_finite());
            ranked.sort_by(|a, b| a.0.max(0.0).total_cmp(&b.0.max(0.0)));
            for _ in 0..others.max(6) {
                // A start that points at a known design point would only find it again.
                ranked.retain(|(_, probe)| {
                    found
                        .iter()
                        .all(|point| dot(probe, &point.u) < 0.8 * norm(probe) * norm(&point.u))
                });
                if ranked.is_empty() || (others == 0 && !found.is_empty()) {
                    break;
                }
                let point = self.starting_at(&ranked.remove(0).1, origin_fails)?;
                found.extend(point.filter(|point| {
                    found
                        .iter()
                        .all(|known| norm(&moved(&known.u, -1.0, &point.u)) > 0.1)
                }));
            }
        }
        if found.is_empty() {
            let side = if origin_fails { "safe" } else { "failure" };
            return Err(Error::Convergence(format!(
                "no design point was found: the limit state may have no {side} region, or may jump or be too rough there. Sampling needs no design point"
            )));
        }
        found.sort_by(|a, b| norm(&a.u).total_cmp(&norm(&b.u)));
        Ok(found)
    }
}
