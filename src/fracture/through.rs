//! K of cracks through the thickness, per unit stress, against their size `a`.

use std::f64::consts::{FRAC_PI_2, PI};
use std::sync::{Arc, LazyLock};

use super::lone_hole::{self, PIN, UNIFORM_D};
use super::warning::{Warning, Warnings};
use crate::numerics::chebyshev::evaluate as chebyshev;
use crate::numerics::interpolate::linear;

#[derive(Clone)]
pub enum Through {
    /// Half length a, with Feddersen's secant correction.
    Centre {
        width: f64,
    },
    /// Tada's formula, for ends that are free to rotate.
    Edge {
        width: f64,
    },
    /// Tada's formula for two equal edge cracks.
    DoubleEdge {
        width: f64,
    },
    /// ASTM E647's compact specimen, per unit force.
    Compact {
        width: f64,
        thickness: f64,
    },
    Hole(Hole),
    /// Broek's lap joint, in which every hole has two equal cracks (Battelle report, Eq. 7-12).
    LapJoint {
        diameter: f64,
        pitch: f64,
        width: f64,
        bearing: f64,
        bending: f64,
    },
    Table {
        sizes: Arc<[f64]>,
        betas: Arc<[f64]>,
    },
    /// The sum of each part's K times its weight.
    Sum(Vec<(f64, Through)>),
    /// The first part's K, times the betas of the others or one plus their excesses over one.
    Compound {
        parts: Vec<Through>,
        additive: bool,
    },
}

/// One crack or two equal ones at a central hole. The stresses are ratios to the load's.
#[derive(Clone, Copy)]
pub struct Hole {
    pub diameter: f64,
    pub width: f64,
    pub cracks: f64,
    pub bypass: f64,
    pub bearing: f64,
    pub bending: f64,
}

const TERMS: usize = 20;

/// For one crack and for two in an infinite sheet, Chebyshev series in λ = r / (r + a) of K / √a
/// under unit tension and under a unit pair of pin loads on a hole of unit radius, the latter over
/// λ.
static LONE: LazyLock<[[[f64; TERMS]; 2]; 2]> = LazyLock::new(|| {
    [0.0, 1.0].map(|opposite| {
        let mut series = [[0.0; TERMS]; 2];
        for k in 0..TERMS {
            let angle = PI * (k as f64 + 0.5) / TERMS as f64;
            let lambda = 0.5 + 0.5 * angle.cos();
            let size = 1.0 / lambda - 1.0;
            let reactions = lone_hole::solve([opposite * size, size]);
            let tension = reactions[0].amplitude[1] - reactions[UNIFORM_D].amplitude[1];
            for (terms, value) in series
                .iter_mut()
                .zip([tension, reactions[PIN].amplitude[1] / lambda])
            {
                for (n, term) in terms.iter_mut().enumerate() {
                    *term += value * (n as f64 * angle).cos() * if n == 0 { 1.0 } else { 2.0 }
                        / TERMS as f64;
                }
            }
        }
        series
    })
});

pub fn secant_root(angle: f64) -> f64 {
    angle.min(FRAC_PI_2).cos().sqrt().recip()
}

impl Hole {
    /// Newman's correction for finite width. `depth` is √(a / t), and 1 for a through crack.
    pub fn width_factor(&self, size: f64, depth: f64) -> f64 {
        let span = (self.diameter + self.cracks * size) / (self.width - (2.0 - self.cracks) * size);
        secant_root(FRAC_PI_2 * self.diameter / self.width) * secant_root(FRAC_PI_2 * span * depth)
    }

    fn intensity(&self, a: f64) -> f64 {
        let lambda = self.diameter / (self.diameter + 2.0 * a);
        let [tension, pin] = &LONE[usize::from(self.cracks > 1.0)];
        // Half of a one-sided pin load acts as remote stress, and half as an opposed pair.
        let remote = self.bypass
            + 0.5 * self.bearing * self.diameter / self.width
            + self.bending * (0.4 + 0.2 * lambda);
        let x = 2.0 * lambda - 1.0;
        let paired = if self.bearing == 0.0 {
            0.0
        } else {
            2.0 * self.bearing * lambda * chebyshev(pin, x)
        };
        // For the same K, point forces open a slit twice as much as a uniform stress does, and so
        // the edges reflect twice as much.
        let width = self.width_factor(a, 1.0);
        (remote * chebyshev(tension, x) * width + paired * (2.0 * width - 1.0)) * a.sqrt()
    }
}

impl Through {
    #[inline]
    pub fn intensity(&self, a: f64) -> f64 {
        let plain = (PI * a).sqrt();
        match *self {
            Self::Centre { width } => plain * secant_root(PI * a / width),
            Self::Edge { width } => {
                let angle = (FRAC_PI_2 * a / width).min(FRAC_PI_2);
                let polynomial = 0.752 + 2.02 * a / width + 0.37 * (1.0 - angle.sin()).powi(3);
                plain * tangent_root(angle) * polynomial / angle.cos()
            }
            Self::DoubleEdge { width } => {
                let angle = (PI * a / width).min(FRAC_PI_2);
                plain * tangent_root(angle) * (1.0 + 0.122 * angle.cos().powi(4))
            }
            Self::Compact { width, thickness } => {
                let x = (a / width).min(1.0);
                let polynomial = 0.886 + x * (4.64 + x * (-13.32 + x * (14.72 - 5.6 * x)));
                (2.0 + x) * polynomial / ((1.0 - x).powf(1.5) * thickness * width.sqrt())
            }
            Self::Hole(hole) => hole.intensity(a),
            Self::LapJoint {
                diameter,
                pitch,
                width,
                bearing,
                bending,
            } => {
                let a = a + 0.5 * diameter;
                let beta = 0.39 * (1.0 + 0.16 * (a / width).powi(2)) * bending
                    + secant_root(PI * a / width) * (1.0 - 0.5 * bearing)
                    + pitch * bearing / (2.0 * PI * a);
                beta * (PI * a).sqrt()
            }
            Self::Table {
                ref sizes,
                ref betas,
            } => plain * linear(sizes, betas, a),
            Self::Sum(ref parts) => parts
                .iter()
                .map(|(weight, part)| weight * part.intensity(a))
                .sum(),
            Self::Compound {
                ref parts,
                additive,
            } => {
                let betas = parts[1..].iter().map(|part| part.intensity(a) / plain);
                parts[0].intensity(a)
                    * if additive {
                        1.0 + betas.map(|beta| beta - 1.0).sum::<f64>()
                    } else {
                        betas.product()
                    }
            }
        }
    }

    /// The load at which the net section yields, over the yield strength.
    #[inline]
    pub fn net_section(&self, a: f64) -> f64 {
        match *self {
            Self::Centre { width } | Self::DoubleEdge { width } => 1.0 - 2.0 * a / width,
            Self::Edge { width } => 1.0 - a / width,
            Self::Compact { width, thickness } => {
                // The plane-stress limit load of the EPRI handbook.
                let left = width - a;
                1.072
                    * thickness
                    * ((4.0 * a * a + 4.0 * a * left + 2.0 * left * left).sqrt() - 2.0 * a - left)
            }
            Self::Hole(hole) => {
                let gross = hole.bypass + hole.bearing * hole.diameter / hole.width;
                (1.0 - (hole.diameter + hole.cracks * a) / hole.width) / gross.max(0.0)
            }
            Self::LapJoint {
                diameter, pitch, ..
            } => 1.0 - (diameter + 2.0 * a) / pitch,
            Self::Table { .. } => f64::INFINITY,
            Self::Sum(ref parts) => {
                let loads = parts
                    .iter()
                    .map(|(weight, part)| weight / part.net_section(a));
                loads.sum::<f64>().max(0.0).recip()
            }
            Self::Compound { ref parts, .. } => parts
                .iter()
                .map(|part| part.net_section(a))
                .fold(f64::INFINITY, f64::min),
        }
    }

    /// The solutions that this one is made of.
    fn parts(&self) -> impl Iterator<Item = &Self> {
        let (weighted, plain) = match self {
            Self::Sum(parts) => (&parts[..], &[][..]),
            Self::Compound { parts, .. } => (&[][..], &parts[..]),
            _ => (&[][..], &[][..]),
        };
        weighted.iter().map(|(_, part)| part).chain(plain)
    }

    /// The largest size that there is room or data for. It may be infinite.
    #[inline]
    pub fn limit(&self) -> f64 {
        match *self {
            Self::Centre { width } | Self::DoubleEdge { width } => width / 2.0,
            Self::Edge { width } | Self::Compact { width, .. } => width,
            Self::Hole(hole) => (hole.width - hole.diameter) / 2.0,
            Self::LapJoint {
                diameter,
                pitch,
                width,
                ..
            } => (pitch.min(width) - diameter) / 2.0,
            Self::Table { ref sizes, .. } => sizes[sizes.len() - 1],
            Self::Sum(_) | Self::Compound { .. } => {
                self.parts().map(Self::limit).fold(f64::INFINITY, f64::min)
            }
        }
    }

    /// The least size that the solution is for.
    pub fn least(&self) -> f64 {
        match self {
            Self::Compact { width, .. } => 0.2 * width,
            Self::Table { sizes, .. } => sizes[0],
            _ => self.parts().map(Self::least).fold(0.0, f64::max),
        }
    }

    /// Whether a table bounds the sizes, and not only the plate.
    pub fn ends_with_table(&self) -> bool {
        matches!(self, Self::Table { .. }) || self.parts().any(Self::ends_with_table)
    }

    /// Notes how a crack lies outside the published range.
    pub fn check(&self, a: f64, warnings: &Warnings) {
        match self {
            Self::Compact { .. } => {
                warnings.note_if(a < self.least() * (1.0 - 1e-9), Warning::CompactTooShort);
            }
            Self::Hole(hole) => {
                warnings.note_if(hole.diameter > hole.width / 2.0, Warning::HoleTooWide);
            }
            _ => self.parts().for_each(|part| part.check(a, warnings)),
        }
    }

    /// The sizes between which K may be other than smooth.
    pub fn knots(&self) -> Vec<f64> {
        match self {
            Self::Table { sizes, .. } => sizes.to_vec(),
            _ => self.parts().flat_map(Self::knots).collect(),
        }
    }
}

fn tangent_root(angle: f64) -> f64 {
    if angle > 0.0 {
        (angle.tan() / angle).sqrt()
    } else {
        1.0
    }
}
