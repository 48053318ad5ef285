//! Continuous distributions in closed form, accurate in both tails.

use super::normal;

/// The parameters are taken as checked: finite, with positive scales and shapes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Distribution {
    Normal {
        mean: f64,
        std: f64,
    },
    /// ln(x - shift) is normal.
    LogNormal {
        mu: f64,
        sigma: f64,
        shift: f64,
    },
    /// F = 1 - exp(-((x - location) / scale)^shape).
    Weibull {
        shape: f64,
        scale: f64,
        location: f64,
    },
    /// Largest value: F = exp(-exp(-(x - location) / scale)).
    Gumbel {
        location: f64,
        scale: f64,
    },
    Uniform {
        low: f64,
        high: f64,
    },
    /// F = exp(-(ln(upper / x) / scale)^shape) on 0 < x <= upper (Rudd and others, 1982).
    WeibullCompatible {
        upper: f64,
        shape: f64,
        scale: f64,
    },
}

use Distribution::*;

/// A probability, held in whichever form keeps its digits.
#[derive(Clone, Copy)]
enum Level {
    /// The probability below the value.
    Below(f64),
    /// The probability above it.
    Above(f64),
    /// The standard normal score with the same probability below it.
    Score(f64),
}

impl Level {
    fn mirrored(self) -> Self {
        match self {
            Self::Below(p) => Self::Above(p),
            Self::Above(q) => Self::Below(q),
            Self::Score(z) => Self::Score(-z),
        }
    }

    fn score(self) -> f64 {
        match self {
            Self::Below(p) => normal::ppf(p),
            Self::Above(q) => -normal::ppf(q),
            Self::Score(z) => z,
        }
    }

    fn below(self) -> f64 {
        match self {
            Self::Below(p) => p,
            Self::Above(q) => 1.0 - q,
            Self::Score(z) => normal::cdf(z),
        }
    }

    /// -ln of the probability below.
    fn minus_ln_below(self) -> f64 {
        match self {
            Self::Below(p) => -p.ln(),
            Self::Above(q) => -(-q).ln_1p(),
            Self::Score(z) => -normal::ln_cdf(z),
        }
        .abs()
    }
}

/// The density of the standard Weibull distribution at `t`.
fn weibull_pdf(shape: f64, t: f64) -> f64 {
    let survival = (-t.powf(shape)).exp();
    if t >= 0.0 && survival > 0.0 {
        shape * t.powf(shape - 1.0) * survival
    } else {
        0.0
    }
}

impl Distribution {
    pub fn pdf(&self, x: f64) -> f64 {
        match *self {
            _ if x.is_infinite() => 0.0,
            Normal { mean, std } => normal::pdf((x - mean) / std) / std,
            LogNormal { mu, sigma, shift } if x > shift => {
                normal::pdf(((x - shift).ln() - mu) / sigma) / sigma / (x - shift)
            }
            Weibull {
                shape,
                scale,
                location,
            } => weibull_pdf(shape, (x - location) / scale) / scale,
            Gumbel { location, scale } => {
                let t = ((x - location) / scale).max(-700.0);
                (-t - (-t).exp()).exp() / scale
            }
            Uniform { low, high } if (low..=high).contains(&x) => 1.0 / (high - low),
            WeibullCompatible {
                upper,
                shape,
                scale,
            } if x > 0.0 => weibull_pdf(shape, (upper / x).ln() / scale) / scale / x,
            _ => 0.0,
        }
    }

    pub fn cdf(&self, x: f64) -> f64 {
        self.tail(x, false)
    }

    pub fn sf(&self, x: f64) -> f64 {
        self.tail(x, true)
    }

    pub fn ppf(&self, p: f64) -> f64 {
        self.quantile(Level::Below(p))
    }

    pub fn isf(&self, q: f64) -> f64 {
        self.quantile(Level::Above(q))
    }

    /// The value with the same probability below it as the standard normal score `z`.
    pub fn at_score(&self, z: f64) -> f64 {
        self.quantile(Level::Score(z))
    }

    fn tail(&self, x: f64, above: bool) -> f64 {
        let gaussian = |z: f64| normal::cdf(if above { -z } else { z });
        let exponential = |t: f64, complement| {
            if complement {
                -(-t).exp_m1()
            } else {
                (-t).exp()
            }
        };
        match *self {
            Normal { mean, std } => gaussian((x - mean) / std),
            LogNormal { mu, sigma, shift } => gaussian(((x - shift).max(0.0).ln() - mu) / sigma),
            Weibull {
                shape,
                scale,
                location,
            } => exponential(((x - location).max(0.0) / scale).powf(shape), !above),
            Gumbel { location, scale } => exponential(((location - x) / scale).exp(), above),
            Uniform { low, high } => {
                (if above { high - x } else { x - low } / (high - low)).clamp(0.0, 1.0)
            }
            WeibullCompatible {
                upper,
                shape,
                scale,
            } => {
                let x = x.clamp(0.0, upper).abs();
                exponential((((upper - x) / x).ln_1p() / scale).powf(shape), above)
            }
        }
    }

    fn quantile(&self, level: Level) -> f64 {
        match *self {
            Normal { mean, std } => mean + std * level.score(),
            LogNormal { mu, sigma, shift } => shift + (mu + sigma * level.score()).exp(),
            Weibull {
                shape,
                scale,
                location,
            } => location + scale * level.mirrored().minus_ln_below().powf(1.0 / shape),
            Gumbel { location, scale } => location - scale * level.minus_ln_below().ln(),
            Uniform { low, high } => match level.below() {
                p if p < 0.5 => low + (high - low) * p,
                _ => high - (high - low) * level.mirrored().below(),
            },
            WeibullCompatible {
                upper,
                shape,
                scale,
            } => upper * (-scale * level.minus_ln_below().powf(1.0 / shape)).exp(),
        }
    }
}
