//! Growth laws given as tables. They interpolate linearly in ln ΔK and ln da/dN, and note every
//! departure from their range.

use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

use crate::numerics::interpolate::{interval, linear};

/// The ways in which a run has left a table, as bits.
#[derive(Default)]
pub struct Departures(AtomicU8);

impl Departures {
    /// ΔK was below the first point, where the rate is taken as 0.
    pub const BELOW: u8 = 1;
    /// ΔK was above the last point, where the last interval is extended.
    pub const ABOVE: u8 = 2;
    /// R was outside the curves, and the nearest was used.
    pub const RATIO: u8 = 4;

    pub fn note(&self, bit: u8) {
        if self.bits() & bit != bit {
            self.0.fetch_or(bit, Relaxed);
        }
    }

    pub fn bits(&self) -> u8 {
        self.0.load(Relaxed)
    }

    /// The rate at `ln_range` on the curve whose points are (`ln_range_at(i)`, `ln_rates[i]`).
    fn follow(&self, ln_rates: &[f64], ln_range_at: impl Fn(usize) -> f64, ln_range: f64) -> f64 {
        // Rounding must not put a point of the table outside it.
        const ROUNDING: f64 = 1e-12;
        let (mut low, mut high) = (0, ln_rates.len() - 1);
        if ln_range < ln_range_at(low) - ROUNDING {
            self.note(Self::BELOW);
            return 0.0;
        }
        if ln_range > ln_range_at(high) + ROUNDING {
            self.note(Self::ABOVE);
        }
        while high - low > 1 {
            let middle = (low + high) / 2;
            *(if ln_range_at(middle) <= ln_range {
                &mut low
            } else {
                &mut high
            }) = middle;
        }
        linear(
            &[ln_range_at(low), ln_range_at(high)],
            &ln_rates[low..=high],
            ln_range,
        )
        .exp()
    }
}

/// Curves at several stress ratios, each as ln ΔK at the same rates.
#[derive(Clone, Copy)]
pub struct RateTable<'a> {
    pub ln_rates: &'a [f64],
    pub ratios: &'a [f64],
    /// A curve after another.
    pub ln_ranges: &'a [f64],
    pub departures: &'a Departures,
}

impl RateTable<'_> {
    /// Between curves, ln ΔK at each rate is linear in R.
    pub fn rate(&self, range: f64, r: f64) -> f64 {
        let (first, last) = (self.ratios[0], self.ratios[self.ratios.len() - 1]);
        let r = if first >= 0.0 { r.max(0.0) } else { r };
        if r < first - 1e-9 || r > last + 1e-9 {
            self.departures.note(Departures::RATIO);
        }
        let points = self.ln_rates.len();
        let (curve, share) = if first < last {
            let i = interval(self.ratios, r);
            (
                i,
                (r.clamp(first, last) - self.ratios[i]) / (self.ratios[i + 1] - self.ratios[i]),
            )
        } else {
            (0, 0.0)
        };
        let at = |i: usize| {
            let low = self.ln_ranges[curve * points + i];
            if share > 0.0 {
                low + share * (self.ln_ranges[(curve + 1) * points + i] - low)
            } else {
                low
            }
        };
        self.departures.follow(self.ln_rates, at, range.ln())
    }
}

/// Harter's T method: ΔK at R = 0 and a Walker exponent at each rate.
#[derive(Clone, Copy)]
pub struct HarterT<'a> {
    pub ln_rates: &'a [f64],
    pub ln_ranges: &'a [f64],
    pub exponents: &'a [f64],
    /// Beyond these the curve shifts no further.
    pub ratios: [f64; 2],
    pub departures: &'a Departures,
}

impl HarterT<'_> {
    /// ΔK = ΔK₀ (1 - R)^(1 - m) for R ≥ 0, and K max = ΔK₀ (1 - R)^(m - 1) for R < 0.
    pub fn rate(&self, k_max: f64, r: f64) -> f64 {
        let shift = -(1.0 - r.clamp(self.ratios[0], self.ratios[1])).ln().abs();
        let at = |i: usize| self.ln_ranges[i] + (1.0 - self.exponents[i]) * shift;
        self.departures
            .follow(self.ln_rates, at, (k_max * (1.0 - r.max(0.0))).ln())
    }
}
