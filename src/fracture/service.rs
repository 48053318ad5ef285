//! A material under a load: the mean growth rate, and the strengths that end growth.

use super::laws::{Law, walker_range};

#[derive(Clone, Copy)]
pub enum Load<'a> {
    Constant {
        max: f64,
        min: f64,
    },
    /// Rows of (max, min, count) that repeat, with the largest stress and the sum of the counts.
    Block {
        rows: &'a [[f64; 3]],
        peak: f64,
        cycles: f64,
    },
}

impl Load<'_> {
    pub fn peak(&self) -> f64 {
        match *self {
            Self::Constant { max, .. } | Self::Block { peak: max, .. } => max,
        }
    }

    /// The mean over the cycles of `f(max, min)`.
    #[inline]
    pub fn mean(&self, f: impl Fn(f64, f64) -> f64) -> f64 {
        match *self {
            Self::Constant { max, min } => f(max, min),
            Self::Block { rows, cycles, .. } => {
                rows.iter()
                    .map(|&[max, min, count]| count * f(max, min))
                    .sum::<f64>()
                    / cycles
            }
        }
    }

    /// The constant range at R = 0 that does the same damage under Walker's law with no threshold.
    #[inline]
    pub fn equivalent_range(&self, m: f64, gamma: f64) -> f64 {
        let range = |max: f64, min| {
            if max > 0.0 && max > min {
                walker_range(max, min, gamma)
            } else {
                0.0
            }
        };
        match *self {
            Self::Constant { max, min } => range(max, min),
            Self::Block { peak, .. } if peak <= 0.0 => 0.0,
            Self::Block { peak, .. } => {
                peak * self
                    .mean(|max, min| (range(max, min) / peak).powf(m))
                    .powf(1.0 / m)
            }
        }
    }
}

/// da/dN = c (range k)^m where range k is above the threshold, for k = K per unit stress.
#[derive(Clone, Copy)]
pub struct PowerLaw {
    pub c: f64,
    pub m: f64,
    pub range: f64,
    pub threshold: f64,
}

#[derive(Clone, Copy)]
pub struct Service<'a> {
    pub law: Law<'a>,
    pub load: Load<'a>,
    /// Both are infinite where the material has none.
    pub yield_strength: f64,
    pub toughness: f64,
    /// Set where the mean rate has this form.
    pub power_law: Option<PowerLaw>,
}

impl<'a> Service<'a> {
    /// `known_range` is the load's equivalent range, where that has been found already.
    #[inline]
    pub fn new(
        law: Law<'a>,
        load: Load<'a>,
        yield_strength: f64,
        toughness: f64,
        known_range: Option<f64>,
    ) -> Self {
        let power_law = match law {
            Law::Walker {
                c,
                m,
                gamma,
                threshold,
            } if threshold == 0.0 || matches!(load, Load::Constant { .. }) => Some(PowerLaw {
                c,
                m,
                range: known_range.unwrap_or_else(|| load.equivalent_range(m, gamma)),
                threshold,
            }),
            _ => None,
        };
        Self {
            law,
            load,
            yield_strength,
            toughness,
            power_law,
        }
    }

    /// The mean da/dN without retardation, on a crack of `size` whose K per unit stress is `k`.
    #[inline]
    pub fn rate(&self, k: f64, size: f64) -> f64 {
        match self.power_law {
            _ if k <= 0.0 => 0.0,
            Some(PowerLaw {
                c,
                m,
                range,
                threshold,
            }) => {
                if range * k > threshold {
                    c * (range * k).powf(m)
                } else {
                    0.0
                }
            }
            None => self
                .load
                .mean(|max, min| self.law.rate(k * max, k * min, size)),
        }
    }
}
