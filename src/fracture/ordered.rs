//! Growth through the rows of a block in their order, with retardation after overloads.
//!
//! Cycles that together barely move the crack are taken at once, and so are whole blocks, once the
//! retardation repeats from block to block. The cost is therefore bounded however long the life.

use std::f64::consts::PI;

use super::averaged::{History, record};
use super::crack::{Case, Cause, Crack};
use crate::control::Control;
use crate::error::Result;

/// The relative growth after which K is found again, and the most that is taken at once.
const STRIDE: f64 = 1e-4;
/// The relative growth between points of the history.
const RECORD: f64 = 0.01;

/// The plastic zone is (K / yield)² / (π constraint).
#[derive(Clone, Copy)]
pub enum Retardation {
    None,
    /// The rate is multiplied by (zone / what is left of the overload's zone)^exponent.
    Wheeler {
        exponent: f64,
        constraint: f64,
    },
    /// Gallagher's generalisation: both K are lowered by a share of what K max lacks of reaching
    /// the overload's zone. An overload of `shutoff` times K max stops growth.
    Willenborg {
        shutoff: f64,
        threshold: f64,
        constraint: f64,
    },
}

#[derive(Clone, Copy, Default)]
struct Tip {
    size: f64,
    /// K per unit stress, and the size up to which that holds.
    k: f64,
    fresh_until: f64,
    /// How far the overload's zone reaches ahead of the tip.
    ahead: f64,
}

impl Retardation {
    /// The rate of a tip in one cycle, and the growth over which it changes little.
    #[inline]
    fn rate(self, case: &Case, tip: &mut Tip, max: f64, min: f64) -> (f64, f64) {
        let (law, k_max, k_min) = (&case.service.law, tip.k * max, tip.k * min);
        let stride = STRIDE * tip.size;
        let (Self::Wheeler { constraint, .. } | Self::Willenborg { constraint, .. }) = self else {
            return (law.rate(k_max, k_min, tip.size), stride);
        };
        let zone = (k_max.max(0.0) / case.service.yield_strength).powi(2) / (PI * constraint);
        tip.ahead = tip.ahead.max(zone);
        let rate = match self {
            _ if zone == tip.ahead || zone == 0.0 => {
                return (law.rate(k_max, k_min, tip.size), stride);
            }
            Self::Willenborg {
                shutoff, threshold, ..
            } => {
                let share = (1.0 - threshold / k_max).max(0.0) / (shutoff - 1.0);
                let lowered = share * k_max * ((tip.ahead / zone).sqrt() - 1.0);
                law.rate(k_max - lowered, k_min - lowered, tip.size)
            }
            Self::Wheeler { exponent, .. } => {
                (zone / tip.ahead).powf(exponent) * law.rate(k_max, k_min, tip.size)
            }
            Self::None => 0.0,
        };
        (rate, stride.min(1e-3 * tip.ahead))
    }
}

struct March<'a> {
    case: &'a Case<'a>,
    cycles: f64,
    /// The depth and the length. The depth is infinite for a through crack.
    tips: [Tip; 2],
    /// The stress that the crack bears, or minus infinity once it has reached a final size.
    strength: f64,
    recorded: [f64; 2],
}

impl March<'_> {
    fn crack(&self) -> Crack {
        Crack {
            cycles: self.cycles,
            depth: self.tips[0].size,
            length: self.tips[1].size,
        }
    }

    /// Finds K again if a tip has outgrown it. It is taken half a stride ahead, to be right on
    /// average.
    #[inline]
    fn refresh(&mut self, history: &mut History) {
        if self.tips.iter().all(|tip| tip.size <= tip.fresh_until) {
            return;
        }
        let (case, geometry) = (self.case, self.case.geometry);
        if geometry.partial(self.tips[0].size).is_none() {
            self.tips[0].size = f64::INFINITY;
        }
        let [depth, length] = self.tips.map(|tip| tip.size);
        let [runs, yields] = geometry.strengths(case.service, depth, length.min(geometry.limit));
        let last = case.final_length.min(geometry.limit);
        self.strength = if length < last {
            runs.min(yields)
        } else {
            f64::NEG_INFINITY
        };
        let k = geometry.intensities(depth, (length * (1.0 + 0.5 * STRIDE)).min(geometry.limit));
        for (tip, k) in self.tips.iter_mut().zip(k) {
            (tip.k, tip.fresh_until) = (k, tip.size * (1.0 + 0.999 * STRIDE));
        }
        if depth > self.recorded[0] || length > self.recorded[1] {
            self.recorded = [depth, length].map(|size| size * (1.0 + RECORD));
            record(history, self.crack());
        }
    }

    /// Goes through one row, and adds its growth to `grown`.
    #[inline]
    fn row(
        &mut self,
        &[max, min, count]: &[f64; 3],
        retardation: Retardation,
        grown: &mut [f64; 2],
        history: &mut History,
    ) -> Option<Cause> {
        let (case, mut left) = (self.case, count);
        while left > 0.0 {
            self.refresh(history);
            if max >= self.strength {
                let Crack { depth, length, .. } = self.crack();
                let unloaded = case.ended(depth, length, f64::NEG_INFINITY);
                return unloaded.or(case.ended(depth, length, max));
            }
            if self.cycles >= case.max_cycles {
                return Some(Cause::MaxCycles);
            }
            let (mut cycles, mut rates) = (left.min(case.max_cycles - self.cycles), [0.0; 2]);
            for (tip, rate) in self
                .tips
                .iter_mut()
                .zip(&mut rates)
                .filter(|(tip, _)| tip.k > 0.0)
            {
                let stride;
                (*rate, stride) = retardation.rate(case, tip, max, min);
                if *rate * cycles > stride {
                    cycles = cycles.min((stride / *rate).floor().max(1.0));
                }
            }
            if !(rates[0] + rates[1]).is_finite() {
                return Some(Cause::Toughness);
            }
            for ((tip, rate), grown) in self.tips.iter_mut().zip(rates).zip(grown.iter_mut()) {
                (tip.size, tip.ahead, *grown) = (
                    tip.size + rate * cycles,
                    tip.ahead - rate * cycles,
                    *grown + rate * cycles,
                );
            }
            (self.cycles, left) = (self.cycles + cycles, left - cycles);
        }
        None
    }
}

impl Case<'_> {
    /// Like `grow_averaged`, through `rows` of (max, min, count) over and over.
    pub fn grow_ordered(
        &self,
        start: Crack,
        rows: &[[f64; 3]],
        retardation: Retardation,
        history: &mut History,
        control: &Control,
    ) -> Result<(Crack, Cause)> {
        let sizes = [start.depth, start.length];
        let tips = sizes.map(|size| Tip {
            size,
            ..Tip::default()
        });
        let mut march = March {
            case: self,
            cycles: start.cycles,
            tips,
            strength: 0.0,
            recorded: sizes.map(|size| size * (1.0 + RECORD)),
        };
        let (block, mut repeats): (f64, bool) = (rows.iter().map(|row| row[2]).sum(), false);
        loop {
            let mut grown = [0.0; 2];
            for part in rows.chunks(4096) {
                control.check()?;
                if let Some(cause) = part
                    .iter()
                    .find_map(|row| march.row(row, retardation, &mut grown, history))
                {
                    let mut end = march.crack();
                    end.length = end
                        .length
                        .min(self.final_length.min(self.geometry.limit).max(start.length));
                    return Ok((end, cause));
                }
            }
            if std::mem::replace(&mut repeats, true) {
                let strides = march
                    .tips
                    .iter()
                    .zip(grown)
                    .map(|(tip, grown)| STRIDE * tip.size / grown);
                let blocks = strides.fold(f64::INFINITY, f64::min);
                if blocks > 1e200 {
                    return Ok((
                        Crack {
                            cycles: f64::INFINITY,
                            ..march.crack()
                        },
                        Cause::Arrest,
                    ));
                }
                let blocks = blocks.min((self.max_cycles - march.cycles) / block).floor();
                march.cycles += blocks * block;
                for (tip, grown) in march.tips.iter_mut().zip(grown) {
                    tip.size += blocks * grown;
                }
            }
        }
    }
}
