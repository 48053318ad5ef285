//! A detail made ready for sums, and the fate of one crack in it.

use super::detail::Detail;
use super::overload::{CERTAIN, Overload};
use super::path::Path;
use super::sum::{Sums, Variable};
use crate::error::Result;
use crate::probability::Function;

/// One crack with nothing random left in it but the stresses that it will meet.
#[derive(Clone, Copy, Debug)]
pub struct Crack {
    /// Its age on the [`Path`] before its first flight.
    pub age: f64,
    pub rate: f64,
    pub toughness: f64,
}

impl Crack {
    #[inline]
    pub fn age_after(&self, flights: f64) -> f64 {
        self.age + self.rate * flights
    }

    /// Whether it is at the end of the curve after these flights, whatever the rounding.
    #[inline]
    pub fn has_ended(&self, flights: f64) -> bool {
        self.age_after(flights) >= 1e-14 * self.age
    }
}

pub struct Model {
    pub path: Path,
    pub overload: Overload,
    pub initial: Variable,
    pub toughness: Variable,
    pub rate: Variable,
    pub median_stress: f64,
    /// The error allowed in an exposure.
    precision: f64,
}

impl Model {
    /// A chance of failure in one flight that is below `least` is taken as none.
    pub fn new(detail: &Detail, least: f64, sums: &Sums) -> Result<Self> {
        detail.check()?;
        let toughness = Variable::new(&detail.toughness, sums)?;
        Ok(Self {
            path: Path::new(detail, [0.0, -4.0, 4.0].map(|z| toughness.at(z))),
            overload: Overload::new(&detail.max_stress, least, sums)?,
            initial: Variable::new(&detail.initial, sums)?,
            toughness,
            rate: Variable::new(&detail.rate_scatter, sums)?,
            median_stress: detail.max_stress.at(Function::Ppf, 0.5)?,
            precision: sums.tolerance / 50.0,
        })
    }

    /// The factor on the growth rate at a score. The far tail of a normal one is kept above zero.
    #[inline]
    pub fn rate_at(&self, score: f64) -> f64 {
        self.rate.at(score).clamp(1e-12, 1e12)
    }

    /// The age at which a crack of median toughness breaks under `stress`, or under the median of
    /// the largest stress in a flight.
    pub fn critical_age(&self, stress: Option<f64>) -> f64 {
        let stress = stress.unwrap_or(self.median_stress);
        self.path.critical_age(self.toughness.at(0.0), stress)
    }

    /// The logarithm of the chance that a crack survives its first `flights`.
    #[inline]
    pub fn ln_survival(&self, crack: &Crack, flights: f64) -> f64 {
        let exposure = self.exposure(crack, 1.0, flights, |_| self.precision);
        if exposure < CERTAIN {
            -exposure
        } else {
            f64::NEG_INFINITY
        }
    }

    /// The logarithm of the chance that it fails on one of its flights from `first` to `last`,
    /// having reached them.
    #[inline]
    pub fn ln_failure(&self, crack: &Crack, first: f64, last: f64) -> f64 {
        let exposure = self.exposure(crack, first, last, |sum| self.precision * sum.min(1.0));
        (-(-exposure).exp_m1()).ln()
    }

    /// The exposure of a run of flights. It is summed from the last backwards, a segment of the
    /// tables at a time, until what is left is below what is `allowed` for the sum so far.
    fn exposure(
        &self,
        crack: &Crack,
        first: f64,
        mut last: f64,
        allowed: impl Fn(f64) -> f64,
    ) -> f64 {
        if last < first {
            return 0.0;
        }
        if crack.has_ended(last) {
            return CERTAIN;
        }
        let mut sum = 0.0;
        loop {
            let (segment, start) = self.path.segment(crack.age_after(last));
            let weakness =
                |flight| (self.path).weakness(segment, crack.age_after(flight), crack.toughness);
            let from = match segment {
                0 => first,
                _ => ((start - crack.age) / crack.rate).ceil().clamp(first, last),
            };
            sum += if from == last {
                self.overload.exposure(weakness(last))
            } else {
                (self.overload).of_flights(weakness(from), weakness(last), last - from + 1.0)
            };
            if from == first || sum >= CERTAIN {
                return sum;
            }
            last = from - 1.0;
            let weakest = self.path.weakest_before(segment, crack.toughness);
            if (from - first) * self.overload.exposure(weakest) <= allowed(sum) {
                return sum;
            }
        }
    }
}
