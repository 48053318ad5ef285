//! K of a quarter-elliptical corner crack at a hole, fitted to three-dimensional finite elements.
//!
//! The base is from mechanics: Irwin's K of a buried ellipse, times the hole's effect at the point
//! of the front, times what the edges and the other side of the hole do to a through crack of the
//! same area. `tools/corner_table.py` fits what is left as polynomials in four variables of the
//! crack and three of the hole, at seven angles. The hole's are summed once.
//!
//! The polynomials are only ever taken at a crack within the data: for any other, the nearest.

use std::f64::consts::{FRAC_PI_4, PI};
use std::sync::{Arc, LazyLock};

use super::table::{add, polynomial, rows};
use super::{Hole, HoleCrack};
use crate::fracture::warning::{Warning, Warnings};

/// The angles of the data, in degrees.
const ANGLES: [f64; 7] = [5.0, 10.0, 25.0, 45.0, 65.0, 80.0, 85.0];
/// The ranges of the data in t/r and a/c, and their greatest a/t, c/r and (r + c) / edge distance.
const THICKNESS: (f64, f64) = (0.2, 5.0);
const ASPECT: (f64, f64) = (0.2, 3.5);
const DEEPEST: f64 = 0.95;
const LONGEST: f64 = 12.0;
const WIDEST: f64 = 0.7;
/// A floor under the pin's polynomial, just below its least value in the data.
const LEAST_PIN: f64 = 0.15;
/// One more than the greatest power of a variable.
const POWERS: usize = 8;

/// A term's coefficients where the depth grows and where the length grows.
type Pair = [f64; 2];

struct Fit {
    /// The powers of the crack's variables in each term that is left for one hole.
    growing: Vec<[u8; 4]>,
    /// For each term in the file, which of those it adds to, and its powers of the hole's variables.
    fixed: Vec<(usize, [usize; 3])>,
    /// The coefficients of tension, bending and the pin, by term and angle.
    loads: [Vec<[f64; 7]>; 3],
}

static FIT: LazyLock<Fit> = LazyLock::new(|| {
    let text = include_str!("corner.txt");
    let (mut growing, mut fixed) = (Vec::new(), Vec::new());
    for row in rows::<7>(text, "powers") {
        let [depth, aspect, length, gap, hole @ ..] = row.map(|power| (power * 1e6).round() as u8);
        assert!(row.iter().all(|power| power * 1e6 < POWERS as f64 - 0.5));
        if growing.last() != Some(&[depth, aspect, length, gap]) {
            growing.push([depth, aspect, length, gap]);
        }
        fixed.push((growing.len() - 1, hole.map(usize::from)));
    }
    let loads = ["tension", "bending", "pin"].map(|title| rows(text, title));
    Fit {
        growing,
        fixed,
        loads,
    }
});

/// The length of the through crack with the area of a quarter ellipse.
#[inline]
pub fn equivalent_length(depth: f64, length: f64, thickness: f64) -> f64 {
    FRAC_PI_4 * length * depth / thickness
}

/// A corner crack of depth a along the bore of a [`Hole`], and length c on its face.
///
/// The data are for a central hole and a Poisson's ratio of 0.3, with r/t from 0.2 to 5, a/t to
/// 0.95, a/c from 0.2 to 3.5 and (D + 2c) / W to 0.7. K is within 1% of them for 95% of cracks.
#[derive(Clone)]
pub struct HoleCorner {
    through: HoleCrack,
    thickness: f64,
    /// In radians from the face, then their sines and cosines, and how far out the hole's effect is
    /// taken, as a share of the length.
    angles: Pair,
    sines: Pair,
    cosines: Pair,
    reaches: Pair,
    /// The nearest hole in the data: its t/r, how many times thicker this one is, its ligament in
    /// radii, and the greatest share of that which a crack has.
    slab: f64,
    thicker: f64,
    ligament: f64,
    most_share: f64,
    /// The gap ahead of the crack at which the data end.
    least_gap: f64,
    /// For tension, bending and the pin. A load that is absent has none.
    terms: Arc<[Vec<Pair>; 3]>,
}

/// What the value at each angle of the data adds at another. It is a polynomial between them, as
/// the data are, and a straight line beyond.
fn shares(degrees: f64) -> [f64; 7] {
    let used = match degrees {
        ..5.0 => 0..2,
        ..=85.0 => 0..7,
        _ => 5..7,
    };
    std::array::from_fn(|i| {
        let others = used.clone().filter(|&j| j != i);
        let factors = others.map(|j| (degrees - ANGLES[j]) / (ANGLES[i] - ANGLES[j]));
        factors.product::<f64>() * f64::from(used.contains(&i))
    })
}

#[inline]
fn powers_of(x: f64) -> [f64; POWERS] {
    let (square, cube, fourth) = (x * x, x * x * x, (x * x) * (x * x));
    [
        1.0,
        x,
        square,
        cube,
        fourth,
        fourth * x,
        fourth * square,
        fourth * cube,
    ]
}

/// About β of two through cracks in tension, in λ = r / (r + a).
#[inline]
fn in_tension(lambda: f64) -> f64 {
    1.0 + lambda * polynomial(&[0.36, 1.43, -1.58, 2.15], lambda)
}

/// The same under a pair of pin loads.
#[inline]
fn under_pin(lambda: f64) -> f64 {
    lambda * polynomial(&[0.16, 0.13, -0.2, 0.36], lambda)
}

impl HoleCorner {
    /// Prepares K at the parametric `angles` at which the depth and the length grow, in radians from
    /// the face.
    pub fn new(hole: Hole, thickness: f64, angles: [f64; 2]) -> Self {
        let (through, radius) = (HoleCrack::new(hole), 0.5 * hole.diameter);
        let slab = (thickness / radius).clamp(THICKNESS.0, THICKNESS.1);
        // An offset hole is corrected as a central one that is as far from the edge ahead.
        let closeness = (radius / (radius + through.limit())).min(0.98 * WIDEST);
        let variables = [
            4.0 * closeness * closeness - 1.0,
            3.0 / (1.0 + slab) - 1.5,
            2.0 * hole.cracks() - 3.0,
        ];
        let [near, thin, cracks] = variables.map(powers_of);
        let (fit, shares) = (&*FIT, angles.map(|angle| shares(angle.to_degrees())));
        let summed = |load: usize| {
            let mut by_angle = vec![[0.0; 7]; fit.growing.len()];
            for (&(term, [i, j, k]), row) in fit.fixed.iter().zip(&fit.loads[load]) {
                add(&mut by_angle[term], near[i] * thin[j] * cracks[k], row);
            }
            let between = |row: &[f64; 7]| shares.map(|of| (0..7).map(|i| of[i] * row[i]).sum());
            by_angle.iter().map(between).collect()
        };
        let present = [true, hole.bending != 0.0, hole.bearing != 0.0];
        let terms = [0, 1, 2].map(|load| {
            if present[load] {
                summed(load)
            } else {
                Vec::new()
            }
        });
        Self {
            thickness,
            angles,
            sines: angles.map(f64::sin),
            cosines: angles.map(f64::cos),
            reaches: angles.map(|angle| (0.9 * angle).cos()),
            slab,
            thicker: (thickness / radius / slab).max(1.0),
            ligament: 1.0 / closeness - 1.0,
            most_share: (WIDEST - closeness) / (1.0 - closeness),
            least_gap: ((1.0 - WIDEST) * (radius + through.limit())).min(through.limit()),
            terms: Arc::new(terms),
            through,
        }
    }

    /// The crack that this becomes, with the same loads.
    pub fn through(&self) -> &HoleCrack {
        &self.through
    }

    /// The three polynomials at the crack in the data that has this a/t and a/c.
    #[inline]
    fn fitted(&self, depth: f64, aspect: f64) -> [Pair; 3] {
        let length = depth * self.slab / aspect;
        let [u, v, w, s] = [
            1.5 - 2.5 * (1.0 - depth).sqrt(),
            1.6 * (aspect - 1.0) / (aspect + 1.0),
            2.7 / (1.0 + length).sqrt() - 1.7,
            3.0 * (length / self.ligament).min(self.most_share) - 1.0,
        ]
        .map(powers_of);
        let values = FIT.growing.iter().map(|powers| {
            let [i, j, k, l] = powers.map(|power| usize::from(power) % POWERS);
            (u[i] * v[j]) * (w[k] * s[l])
        });
        let (mut sums, [tension, bending, pin]) = ([[0.0; 2]; 3], &*self.terms);
        if bending.is_empty() && pin.is_empty() {
            values
                .zip(tension)
                .for_each(|(value, term)| add(&mut sums[0], value, term));
        } else {
            for (n, value) in values.enumerate() {
                for (sum, terms) in sums.iter_mut().zip([tension, bending, pin]) {
                    add(sum, value, terms.get(n).unwrap_or(&[0.0; 2]));
                }
            }
        }
        sums
    }

    /// K per unit stress where the depth grows and where the length grows. With bending, the first
    /// may be negative.
    pub fn intensities(&self, a: f64, c: f64) -> [f64; 2] {
        let (hole, depth) = (self.through.hole(), (a / self.thickness).min(1.0));
        // In a plate thicker than the data, a small crack keeps its a/r and a deep one its a/t.
        let deeper = self.thicker / (1.0 + depth * (self.thicker - 1.0));
        let [tension, bending, pin] = self.fitted(
            (depth * deeper).min(DEEPEST),
            (a / c).clamp(ASPECT.0, ASPECT.1),
        );

        let length = 2.0 * c / hole.diameter;
        let size = FRAC_PI_4 * length * depth;
        let mean = 1.0 / (1.0 + size);
        let [pulled, pressed] = self.through.betas(size, mean);
        let pulled = pulled / in_tension(mean);
        // The ellipse's sizes over their sum, and Ramanujan's series for its perimeter.
        let (deep, long) = (a / (a + c), c / (a + c));
        let perimeter = FRAC_PI_4 * (1.0 + 0.25 * (deep - long).powi(2));
        let gap = self.through.limit() - c;
        let near_edge = if gap < self.least_gap {
            depth * ((self.least_gap / gap.max(1e-16 * c)).sqrt().sqrt() - 1.0)
        } else {
            0.0
        };
        [0, 1].map(|i| {
            let front = (deep * self.cosines[i]).powi(2) + (long * self.sines[i]).powi(2);
            let ellipse = (PI * a * long * front.sqrt()).sqrt() / perimeter;
            let local = 1.0 / (1.0 + length * self.reaches[i]);
            let mut remote = hole.remote();
            if hole.bending != 0.0 {
                remote += hole.bending * (1.0 - (1.0 - bending[i]) / deeper);
            }
            let mut loads = remote * pulled * in_tension(local);
            if hole.bearing != 0.0 {
                loads += hole.bearing * pressed * pin[i].max(LEAST_PIN) * under_pin(local)
                    / under_pin(mean);
            }
            ellipse * tension[i].powi(8) * loads * (1.0 + near_edge * self.cosines[i])
        })
    }

    /// Notes how a crack lies outside the data. Shallower cracks and wider plates than theirs are
    /// limits that the base holds, and are not noted.
    pub fn check(&self, a: f64, c: f64, warnings: &Warnings) {
        let outside = |x: f64, (low, high): (f64, f64)| x < low - 1e-9 || x > high + 1e-9;
        let radius = 0.5 * self.through.hole().diameter;
        let angle = |angle: &f64| outside(angle.to_degrees(), (ANGLES[0], ANGLES[6]));
        for (applies, warning) in [
            (
                outside(self.thickness / radius, THICKNESS),
                Warning::FittedThickness,
            ),
            (outside(a / c, ASPECT), Warning::FittedAspect),
            (
                outside(a / self.thickness, (0.0, DEEPEST)),
                Warning::FittedDepth,
            ),
            (c > LONGEST * radius, Warning::FittedLength),
            (
                radius + c > (WIDEST + 1e-9) * (radius + self.through.limit()),
                Warning::FittedWidth,
            ),
            (self.angles.iter().any(angle), Warning::FittedAngle),
        ] {
            warnings.note_if(applies, warning);
        }
        let length = equivalent_length(a, c, self.thickness);
        self.through.check(length, warnings);
    }
}
