//! The equations for median life.

use std::f64::consts::LOG10_E;

use super::cycle::Cycle;
use super::mean_stress::MeanStress;
use super::strain_life::StrainLife;

/// The stress ratio at which a curve was measured, and the correction that carries it to others.
/// With no correction, cycles count by their range.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TestRatio {
    pub ratio: f64,
    pub mean_stress: Option<MeanStress>,
}

impl TestRatio {
    /// The amplitude of equal damage at this ratio.
    fn amplitude(self, cycle: Cycle) -> f64 {
        let Some(correction) = self.mean_stress else {
            return cycle.amplitude();
        };
        match correction.reversed(cycle.peak, cycle.valley) {
            f64::INFINITY => f64::INFINITY,
            _ if cycle.valley == self.ratio * cycle.peak => cycle.amplitude(),
            reversed => correction.at_ratio(reversed, self.ratio),
        }
    }

    /// Whether the curve says nothing of this cycle's mean stress.
    pub(super) fn misses(self, Cycle { peak, valley }: Cycle) -> bool {
        let elsewhere = (valley - self.ratio * peak).abs() > 1e-6 * peak.abs();
        self.mean_stress.is_none() && elsewhere && peak > valley
    }
}

/// σa = `a` N^`b` (Chacon, 2021, Eq. 1), for nominally elastic cycles.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Basquin {
    pub a: f64,
    pub b: f64,
    /// An amplitude.
    pub endurance_limit: f64,
    pub tests: TestRatio,
}

/// N = 10⁵ ((S - limit) / (`index` - limit))^`exponent`, with S the maximum stress (Chacon, 2021,
/// Eq. 15).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct QualityIndex {
    pub index: f64,
    pub exponent: f64,
    /// A maximum stress.
    pub endurance_limit: f64,
    pub tests: TestRatio,
}

/// log10 N = `a1` - `a2` log10(max (1 - R)^`a3` - `a4`): the form of MMPDS, as given by Goksel
/// (2013), Eqs. 4.3 to 4.6.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct EquivalentStress {
    pub a1: f64,
    pub a2: f64,
    pub a3: f64,
    pub a4: f64,
}

/// The median life under a cycle. It holds over the lives and ratios of the tests behind it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Equation {
    Basquin(Basquin),
    QualityIndex(QualityIndex),
    EquivalentStress(EquivalentStress),
    StrainLife(StrainLife),
}

impl Equation {
    /// log10 of the median life, and the stress that a scatter depends on.
    pub(super) fn median(&self, cycle: Cycle) -> (f64, f64) {
        // The margin keeps a stress at the limit from passing it by rounding.
        let passes = |stress: f64, limit: f64| stress > limit * (1.0 + 1e-14);
        let log10 = |x: f64| LOG10_E * x.ln();
        let (finite, stress) = match self {
            Self::Basquin(line) => {
                let stress = line.tests.amplitude(cycle);
                let life = || log10(stress / line.a) / line.b;
                (passes(stress, line.endurance_limit).then(life), stress)
            }
            Self::QualityIndex(curve) => {
                let stress = 2.0 * curve.tests.amplitude(cycle) / (1.0 - curve.tests.ratio);
                let limit = curve.endurance_limit;
                let life =
                    || 5.0 + curve.exponent * log10((stress - limit) / (curve.index - limit));
                (passes(stress, limit).then(life), stress)
            }
            Self::EquivalentStress(_) if cycle.peak <= 0.0 => (None, 0.0),
            Self::EquivalentStress(curve) => {
                let stress = cycle.peak * (1.0 - cycle.valley / cycle.peak).powf(curve.a3);
                let life = || curve.a1 - curve.a2 * log10(stress - curve.a4);
                ((stress > curve.a4).then(life), stress)
            }
            Self::StrainLife(curve) => (Some(curve.log_life(cycle)), cycle.amplitude()),
        };
        (finite.unwrap_or(f64::INFINITY), stress)
    }

    pub(super) fn tests(&self) -> Option<TestRatio> {
        match *self {
            Self::Basquin(Basquin { tests, .. })
            | Self::QualityIndex(QualityIndex { tests, .. }) => Some(tests),
            _ => None,
        }
    }
}
