//! A stress-life curve with its scatter.

use std::f64::consts::LN_10;

use super::cycle::Cycle;
use super::equations::Equation;
use super::notes::{Note, Notes};
use crate::error::{Error, Result};
use crate::numerics::roots::bracketed;
use crate::probability::normal;

/// The deviation of log10 life.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Scatter {
    Constant(f64),
    /// a / S² + b / S + c, with S the stress in the curve's equation (Chacon, 2021, Eq. 14).
    OfStress {
        a: f64,
        b: f64,
        c: f64,
    },
}

impl Scatter {
    pub fn at(self, stress: f64) -> f64 {
        match self {
            Self::Constant(deviation) => deviation,
            Self::OfStress { a, b, c } => (a / stress + b) / stress + c,
        }
    }
}

/// The normal distribution of log10 life. The deviation is zero where life is zero or infinite.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct LogLife {
    pub mean: f64,
    pub deviation: f64,
}

impl LogLife {
    pub(super) const ENDLESS: Self = Self {
        mean: f64::INFINITY,
        deviation: 0.0,
    };

    /// The life by which this share of parts has failed.
    pub fn quantile(self, probability: f64) -> f64 {
        let spread = if probability == 0.5 {
            0.0
        } else {
            normal::ppf(probability) * self.deviation
        };
        10f64.powf(self.mean + spread)
    }

    /// The inverse of the median life.
    pub fn damage(self) -> f64 {
        (-LN_10 * self.mean).exp()
    }
}

/// A median life, and the lognormal scatter about it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SnCurve {
    pub equation: Equation,
    pub scatter: Scatter,
}

impl SnCurve {
    /// The life in cycles at constant amplitude. It fails where the scatter is negative.
    pub fn log_life(&self, cycle: Cycle, notes: &mut Notes) -> Result<LogLife> {
        if cycle.peak <= cycle.valley {
            return Ok(LogLife::ENDLESS);
        }
        if let Some(tests) = self.equation.tests().filter(|tests| tests.misses(cycle)) {
            notes.add(Note::OtherRatio { ratio: tests.ratio });
        }
        let (mean, stress) = self.equation.median(cycle);
        match self.scatter.at(stress) {
            _ if !mean.is_finite() => Ok(LogLife {
                mean,
                deviation: 0.0,
            }),
            deviation if deviation >= 0.0 => Ok(LogLife { mean, deviation }),
            deviation => Err(Error::Invalid(format!(
                "scatter must be at least 0 at every stress, got {deviation:?} at {stress:?}"
            ))),
        }
    }

    /// Notes a deviation that is far outside any data. Call it where the deviation is used.
    pub fn note_scatter(&self, LogLife { deviation, .. }: LogLife, notes: &mut Notes) {
        if matches!(self.scatter, Scatter::OfStress { .. }) && deviation > 1.0 {
            notes.add(Note::WideScatter { deviation });
        }
    }

    /// The maximum stress that gives a median life of 10^`log_life` at a stress `ratio` below one,
    /// or the endurance limit if that is higher. It is good to 1e-12.
    pub fn strength(&self, log_life: f64, ratio: f64) -> Result<f64> {
        let unit = Cycle {
            peak: 1.0,
            valley: ratio,
        };
        let shortfall = |x: f64| log_life - self.equation.median(unit.scaled(x.exp())).0;
        let found = bracketed(shortfall, -300.0, 300.0, 1e-12).map_err(|_| {
            Error::Convergence(format!("no stress gives a life of 10^{log_life} cycles"))
        })?;
        Ok(found.exp())
    }
}
