//! Scatter in growth rate, between panels or between the ligaments of each.

use crate::fracture::Law;
use crate::fracture::laws::ModifiedParis;
use crate::msd::Row;
use crate::probability::Distribution;

/// What takes one draw.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Per {
    Panel,
    /// The two at the edges included.
    Ligament,
}

/// What is drawn.
#[derive(Clone)]
pub enum Varied {
    /// A factor on the growth rate (Chacon, 2021, Eq. 46).
    Rate(Distribution),
    /// One of these, equally likely, in place of the material's law.
    Laws(Vec<Law>),
    /// C and m of 2024-T3, in place of the material's law.
    Ostergaard(Ostergaard),
}

/// Scatter in growth rate.
#[derive(Clone)]
pub struct Scatter {
    pub varied: Varied,
    pub per: Per,
}

impl Scatter {
    /// How many scores a trial takes.
    pub(super) fn scores(&self, row: &Row) -> usize {
        let each = 1 + usize::from(matches!(self.varied, Varied::Ostergaard(_)));
        match self.per {
            Per::Panel => each,
            Per::Ligament => each * (row.holes() + 1),
        }
    }
}

/// Ostergaard and Hillberry's scatter of C (ΔK − 2.75)^m, in inches and ksi, for 2024-T3 at R = 0.2,
/// as given by Rohrbaugh and others (1994), Eqs. 7 to 12.
#[derive(Clone, Copy, Debug)]
pub struct Ostergaard {
    /// One inch, and one ksi √in, in the study's units.
    pub inch: f64,
    pub ksi_root_inch: f64,
}

impl Ostergaard {
    /// The mean and the variance of log10 m, and of log10(F − 0.807).
    const LOG_M: [f64; 2] = [0.35508, 7.1162e-4];
    const LOG_F: [f64; 2] = [-0.737, 0.025];
    /// In ksi √in.
    pub const THRESHOLD: f64 = 2.75;

    /// C and m in inches and ksi.
    fn constants(log_m: f64, log_f: f64) -> [f64; 2] {
        let ten = |power: f64| (std::f64::consts::LN_10 * power).exp();
        let c = ten(-5.7792 - 4.6150 * log_m) / (0.807 + ten(log_f));
        [c, ten(log_m)]
    }

    /// C and m at two standard normal scores, in inches and ksi.
    pub fn at_scores(m: f64, f: f64) -> [f64; 2] {
        let at = |[mean, variance]: [f64; 2], score: f64| mean + variance.sqrt() * score;
        Self::constants(at(Self::LOG_M, m), at(Self::LOG_F, f))
    }

    /// C and m at the means of m and F, in inches and ksi.
    pub fn at_means() -> [f64; 2] {
        let at = |[mean, variance]: [f64; 2]| mean + 0.5 * std::f64::consts::LN_10 * variance;
        Self::constants(at(Self::LOG_M), at(Self::LOG_F))
    }

    pub(super) fn law(self, [c, m]: [f64; 2]) -> Law {
        Law::from(ModifiedParis {
            c: c * self.inch / self.ksi_root_inch.powf(m),
            m,
            threshold: Self::THRESHOLD * self.ksi_root_inch,
        })
    }
}
