//! Crack growth laws: da/dN for one cycle.
//!
//! Unless a law says otherwise, the compressive part of a cycle is ignored, as in ASTM E647: for
//! R < 0, ΔK is K max and R counts as 0.

use super::tables::{HarterT, RateTable};

#[derive(Clone, Copy)]
pub enum Law<'a> {
    /// C (ΔK (1 - R)^(γ - 1))^m, and 0 where the term in brackets is at or below the threshold
    /// (Walker, 1970). Paris's law has γ = 1.
    Walker {
        c: f64,
        m: f64,
        gamma: f64,
        threshold: f64,
    },
    /// C (ΔK - threshold)^m.
    ModifiedParis {
        c: f64,
        m: f64,
        threshold: f64,
    },
    /// C ΔK^m / ((1 - R) Kc - ΔK) (Forman, Kearney and Engle, 1967).
    Forman {
        c: f64,
        m: f64,
        kc: f64,
        threshold: f64,
    },
    /// C ((ΔK - threshold) / √(1 - K max / Kc))^m.
    HartmanSchijve {
        c: f64,
        m: f64,
        kc: f64,
        threshold: f64,
    },
    Nasgro(Nasgro),
    Table(RateTable<'a>),
    HarterT(HarterT<'a>),
}

/// Forman and Mettu's equation with Newman's closure function. It takes the whole range at R < 0.
#[derive(Clone, Copy)]
pub struct Nasgro {
    pub c: f64,
    pub m: f64,
    pub p: f64,
    pub q: f64,
    pub kc: f64,
    /// At R = 0, for a long crack.
    pub threshold: f64,
    /// Cth for R ≥ 0 and for R < 0.
    pub spread: [f64; 2],
    pub intrinsic_size: f64,
    pub closure: [f64; 4],
}

impl Nasgro {
    /// Newman's A0 to A3, from the constraint factor and S max over the flow stress.
    pub fn closure(alpha: f64, flow_ratio: f64) -> [f64; 4] {
        let cosine = (std::f64::consts::FRAC_PI_2 * flow_ratio).cos();
        let a0 = (0.825 - 0.34 * alpha + 0.05 * alpha * alpha) * cosine.powf(1.0 / alpha);
        let a1 = (0.415 - 0.071 * alpha) * flow_ratio;
        let a3 = 2.0 * a0 + a1 - 1.0;
        [a0, a1, 1.0 - a0 - a1 - a3, a3]
    }

    fn rate(&self, k_max: f64, r: f64, size: f64) -> f64 {
        // The closure function is given down to R = -2.
        let ([a0, a1, a2, a3], r) = (self.closure, r.max(-2.0));
        let opening = if r < 0.0 {
            a0 + a1 * r
        } else {
            r.max(a0 + r * (a1 + r * (a2 + r * a3)))
        };
        let (range, effective) = (k_max * (1.0 - r), (1.0 - opening) / (1.0 - r));
        let exponent = 1.0 + self.spread[usize::from(r < 0.0)] * r;
        let small = if self.intrinsic_size > 0.0 {
            (1.0 + self.intrinsic_size / size).powf(-0.5)
        } else {
            1.0
        };
        let threshold = self.threshold * small * (effective / (1.0 - a0)).powf(-exponent);
        if k_max >= self.kc {
            f64::INFINITY
        } else if range <= threshold {
            0.0
        } else {
            self.c * (effective * range).powf(self.m) * (1.0 - threshold / range).powf(self.p)
                / (1.0 - k_max / self.kc).powf(self.q)
        }
    }
}

impl Law<'_> {
    /// da/dN for a cycle between two values of K, on a crack of `size`. It is infinite where the
    /// law is unstable.
    #[inline]
    pub fn rate(&self, k_max: f64, k_min: f64, size: f64) -> f64 {
        if k_max <= 0.0 || k_min >= k_max {
            return 0.0;
        }
        let range = k_max - k_min.max(0.0);
        match *self {
            _ if k_max == f64::INFINITY => f64::INFINITY,
            Self::Walker {
                c,
                m,
                gamma,
                threshold,
            } => {
                let driving = walker_range(k_max, k_min, gamma);
                if driving > threshold {
                    c * driving.powf(m)
                } else {
                    0.0
                }
            }
            Self::Forman { kc, .. } | Self::HartmanSchijve { kc, .. } if k_max >= kc => {
                f64::INFINITY
            }
            Self::ModifiedParis { threshold, .. }
            | Self::Forman { threshold, .. }
            | Self::HartmanSchijve { threshold, .. }
                if range <= threshold =>
            {
                0.0
            }
            Self::ModifiedParis { c, m, threshold } => c * (range - threshold).powf(m),
            Self::Forman { c, m, kc, .. } => c * range.powf(m) / (range / k_max * (kc - k_max)),
            Self::HartmanSchijve {
                c,
                m,
                kc,
                threshold,
            } => c * ((range - threshold) / (1.0 - k_max / kc).sqrt()).powf(m),
            Self::Nasgro(law) => law.rate(k_max, k_min / k_max, size),
            Self::Table(table) => table.rate(range, k_min / k_max),
            Self::HarterT(table) => table.rate(k_max, k_min / k_max),
        }
    }
}

/// Walker's equivalent range at R = 0, for a cycle with a tensile part.
#[inline]
pub fn walker_range(max: f64, min: f64, gamma: f64) -> f64 {
    let range = max - min.max(0.0);
    if gamma == 1.0 {
        range
    } else {
        max * (range / max).powf(gamma)
    }
}
