//! The stress that the two free edges of the strip reflect back onto the row.
//!
//! A source on the row is Fourier transformed along the strip, and the Airy function that frees
//! both edges is added. With x and ξ scaled to -1..1, the reflected stress times
//! (1 - x²)(1 - ξ²) is bounded and smooth in atanh x and atanh ξ, so a short double Chebyshev
//! series holds it, and a reflection costs time in proportion to the number of holes.

use std::f64::consts::PI;
use std::sync::OnceLock;

use faer::Mat;

use crate::msd::row::Row;
use crate::numerics::quadrature::gauss_legendre;
use crate::numerics::simd::{Lanes, Quad, Scalar};

/// The largest |atanh x| that each series covers, and its number of terms.
const SERIES: [(f64, usize); 6] = [
    (0.9, 8),
    (1.6, 12),
    (2.3, 16),
    (3.2, 24),
    (4.5, 32),
    (7.0, 48),
];

/// The reflected S from opening dipoles, D from opening dipoles, and D from D dipoles, between the
/// given points of a strip of half width 1. By reciprocity, S from D dipoles is the second.
fn reflection(points: &[f64]) -> [Mat<f64>; 3] {
    let mut kernels = [(); 3].map(|()| Mat::zeros(points.len(), points.len()));
    let rule = gauss_legendre(8);
    let panels = (0..26).map(|i| (if i == 0 { 0.0 } else { 2f64.powi(i - 1) }, 2f64.powi(i)));
    for (start, end) in panels {
        for (&(node, weight), parity) in rule.iter().flat_map(|at| [(at, 1.0), (at, -1.0)]) {
            let k = 0.5 * (start + end + (end - start) * node);
            let weight = 0.5 * (end - start) * weight * k * k;
            // The Airy function is A c(x) + B k x s(x), with (c, s) = (cosh, sinh) or (sinh, cosh).
            let shapes = |x: f64| {
                let (right, left) = ((k * (x - 1.0)).exp(), parity * (-k * (x + 1.0)).exp());
                (right + left, right - left)
            };
            let (c, s) = shapes(1.0);
            let determinant = k * (c * s + k * (c * c - s * s));
            let freeing = |xi: f64, source: &dyn Fn(f64) -> [f64; 2]| {
                let (right, left) = (source(1.0 - xi), source(1.0 + xi));
                let [value, slope] =
                    [0, 1].map(|i| -0.5 * (right[i] + parity * left[i]) / determinant);
                (
                    value * k * (s + k * c) - slope * k * s,
                    slope * c - value * k * s,
                )
            };
            let opening =
                |d: f64| [(1.0 - k * d) / k, k * d - 2.0].map(|f| 0.25 * f * (-k * d).exp());
            let dipole = |d: f64| [d, 1.0 - k * d].map(|f| 0.5 * f * (-k * d).exp());
            let at_points: Vec<_> = points.iter().map(|&x| shapes(x)).collect();
            for (j, &xi) in points.iter().enumerate() {
                let (from_opening, from_dipole) = (freeing(xi, &opening), freeing(xi, &dipole));
                for (i, (&x, &(c, s))) in points.iter().zip(&at_points).enumerate() {
                    let d = |(a, b): (f64, f64)| -2.0 * (a * c + b * (c + k * x * s));
                    let (a, b) = from_opening;
                    kernels[0][(i, j)] += weight * (a * c + b * (2.0 * c + k * x * s));
                    kernels[1][(i, j)] += weight * d(from_opening);
                    kernels[2][(i, j)] += weight * d(from_dipole);
                }
            }
        }
    }
    kernels
}

/// The three kernels as double Chebyshev series. They are the same for every strip.
fn coefficients(level: usize) -> &'static [Mat<f64>; 3] {
    static LEVELS: [OnceLock<[Mat<f64>; 3]>; SERIES.len()] = [const { OnceLock::new() }; _];
    LEVELS[level].get_or_init(|| {
        let (reach, terms) = SERIES[level];
        let angle = |i: usize| PI * (i as f64 + 0.5) / terms as f64;
        let points: Vec<f64> = (0..terms)
            .map(|i| (reach * angle(i).cos()).tanh())
            .collect();
        let transform = Mat::from_fn(terms, terms, |n, i| {
            let weight = if n == 0 { 1.0 } else { 2.0 } / terms as f64;
            weight * (n as f64 * angle(i)).cos() * (1.0 - points[i] * points[i])
        });
        reflection(&points).map(|kernel| &transform * kernel * transform.transpose())
    })
}

/// A matrix by columns, each padded to whole quads.
pub struct Columns {
    quads: usize,
    entries: Vec<Quad>,
}

impl Columns {
    fn new(matrix: &Mat<f64>) -> Self {
        let (rows, quads) = (matrix.nrows(), matrix.nrows().div_ceil(4));
        let entry = |i: usize, j: usize| if i < rows { matrix[(i, j)] } else { 0.0 };
        let places = (0..quads).flat_map(|quad| (0..matrix.ncols()).map(move |j| (quad, j)));
        let entries = places.map(|(quad, j)| std::array::from_fn(|i| entry(4 * quad + i, j)));
        Self {
            quads,
            entries: entries.collect(),
        }
    }

    pub fn entry(&self, i: usize, j: usize) -> f64 {
        self.entries[i / 4 * (self.entries.len() / self.quads) + j][i % 4]
    }

    /// Adds this matrix times `x` to `out`.
    #[inline(always)]
    pub fn add_product<V: Lanes>(&self, x: &[Quad], out: &mut [Quad]) {
        let (x, width) = (x.as_flattened(), self.entries.len() / self.quads);
        for (out, band) in out.iter_mut().zip(self.entries.chunks_exact(width)) {
            let (mut sum, mut other) = (V::load(*out), V::splat(0.0));
            for (column, &factor) in band.iter().zip(x) {
                (sum, other) = (other, V::load(*column).mul_add(V::splat(factor), sum));
            }
            *out = (sum + other).store();
        }
    }
}

/// One series for one row: what opening dipoles, given by their moments in the series' terms, and
/// the holes' D dipoles do to the series of S, and to D and r dD/dx at the holes.
pub struct Series {
    pub reach: f64,
    width: f64,
    pub terms: usize,
    pub s_from_moments: Columns,
    pub s_from_dipoles: Columns,
    pub d_from_moments: Columns,
    /// With the direct field of each hole at the others.
    pub d_from_dipoles: Columns,
    pub slope_from_moments: Columns,
    pub slope_from_dipoles: Columns,
}

/// The terms of a series at four places along the row.
#[inline(always)]
fn terms_at<V: Lanes>(reach: f64, width: f64, x: V, terms: &mut [Quad]) {
    let (left, right) = (x, V::splat(width) - x);
    let inverse = V::splat(1.0) / (left * right);
    let twice = (left * left * inverse).ln().scale(1.0 / reach);
    let twice = twice.max(V::splat(-2.0)).min(V::splat(2.0));
    let mut term = inverse.scale(0.5 * width);
    let mut before = (term * twice).scale(0.5);
    for slot in terms {
        *slot = term.store();
        (before, term) = (term, twice.mul_add(term, V::splat(0.0) - before));
    }
}

impl Series {
    fn new(row: &Row, level: usize) -> Self {
        let (reach, terms) = SERIES[level];
        let [ss, ds, dd] = coefficients(level);
        let step = 1e-3;
        let (mut value, mut slope) = (
            Mat::zeros(row.holes(), terms),
            Mat::zeros(row.holes(), terms),
        );
        let mut at_hole = vec![[0.0; 4]; terms];
        for (i, &x) in row.centres.iter().enumerate() {
            let places = Scalar::load([0.0, step, -step, 0.0].map(|shift| x + shift * row.radius));
            terms_at(reach, row.width, places, &mut at_hole);
            for (n, [here, right, left, _]) in at_hole.iter().enumerate() {
                (value[(i, n)], slope[(i, n)]) = (*here, (right - left) / (2.0 * step));
            }
        }
        let direct = |field: &dyn Fn(f64) -> f64| {
            let between = |i: usize, j: usize| row.centres[i] - row.centres[j];
            Mat::from_fn(row.holes(), row.holes(), |i, j| {
                if i == j { 0.0 } else { field(between(i, j)) }
            })
        };
        let (d_from_moments, from_dipoles) = (&value * ds, dd * value.transpose());
        Self {
            reach,
            width: row.width,
            terms,
            s_from_moments: Columns::new(ss),
            s_from_dipoles: Columns::new(&d_from_moments.transpose().to_owned()),
            d_from_moments: Columns::new(&d_from_moments),
            d_from_dipoles: Columns::new(&(&value * &from_dipoles + direct(&|x| -x.powi(-2)))),
            slope_from_moments: Columns::new(&(&slope * ds)),
            slope_from_dipoles: Columns::new(
                &(&slope * &from_dipoles + direct(&|x| 2.0 * row.radius * x.powi(-3))),
            ),
        }
    }

    #[inline(always)]
    pub fn terms_at<V: Lanes>(&self, x: V, terms: &mut [Quad]) {
        terms_at(self.reach, self.width, x, terms);
    }
}

/// The series of one row, each built when first needed.
pub struct Edges {
    /// The least distance from an edge that each series covers.
    margins: [f64; SERIES.len()],
    series: [OnceLock<Series>; SERIES.len()],
}

impl Edges {
    pub fn new(row: &Row) -> Self {
        let margins = SERIES.map(|(reach, _)| 0.5 * row.width * (1.0 - reach.tanh()));
        Self {
            margins,
            series: Default::default(),
        }
    }

    /// The shortest series that covers everything at least `margin` from the edges.
    #[inline]
    pub fn covering(&self, row: &Row, margin: f64) -> &Series {
        let level = self
            .margins
            .iter()
            .position(|&least| least <= margin)
            .unwrap_or(SERIES.len() - 1);
        self.series[level].get_or_init(|| Series::new(row, level))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_central_slit_gets_isidas_first_correction() {
        // β = 1 + 0.5948 (a / b)², and the slit is an opening dipole of 2 a².
        assert!((2.0 * reflection(&[0.0])[0][(0, 0)] - 0.5948).abs() < 1e-4);
    }

    #[test]
    fn a_slit_near_one_edge_sees_a_half_plane() {
        // β = 1 + (a / d)² / 4 at a distance d from the edge of a half plane.
        let d = 1e-4;
        assert!((2.0 * d * d * reflection(&[1.0 - d])[0][(0, 0)] - 0.25).abs() < 1e-4);
    }
}
