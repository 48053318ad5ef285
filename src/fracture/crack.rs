//! A crack in a geometry, and the limits at which its growth ends.

use super::part_through::PartThrough;
use super::service::Service;
use super::through::Through;
use crate::error::Result;
use crate::numerics::roots::bracketed;

#[derive(Clone)]
pub enum Solution<'a> {
    Through(Through<'a>),
    Part(PartThrough),
}

#[derive(Clone)]
pub struct Geometry<'a> {
    pub solution: Solution<'a>,
    /// The largest length that there is room or data for. It may be infinite.
    pub limit: f64,
}

/// Why growth stopped.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(u8)]
pub enum Cause {
    #[default]
    FinalSize,
    Toughness,
    NetSection,
    /// The crack has reached the geometry's limit.
    Limit,
    Arrest,
    MaxCycles,
}

/// A crack's length after some cycles. `depth` is infinite once it goes through the thickness.
#[derive(Clone, Copy, Debug, Default)]
pub struct Crack {
    pub cycles: f64,
    pub depth: f64,
    pub length: f64,
}

/// One crack to grow, and where to stop if it has not failed. Either stop may be infinite.
pub struct Case<'a> {
    pub geometry: &'a Geometry<'a>,
    pub service: &'a Service<'a>,
    pub final_length: f64,
    pub max_cycles: f64,
}

/// A length at which to stop looking for failure in a geometry with no limit.
const ENDLESS: f64 = 1e150;

impl Geometry<'_> {
    /// The part-through solution, if the crack has not broken through.
    #[inline]
    pub fn partial(&self, depth: f64) -> Option<&PartThrough> {
        match &self.solution {
            Solution::Part(part) if depth < part.breakthrough * part.thickness => Some(part),
            _ => None,
        }
    }

    #[inline]
    pub fn with_through<T>(&self, f: impl FnOnce(&Through) -> T) -> T {
        match &self.solution {
            Solution::Through(through) => f(through),
            Solution::Part(part) => f(&part.through()),
        }
    }

    /// K per unit stress for the depth, which is 0 for a through crack, and for the length.
    #[inline]
    pub fn intensities(&self, depth: f64, length: f64) -> [f64; 2] {
        match self.partial(depth) {
            Some(part) => part.intensities(depth, length),
            None => [0.0, self.with_through(|through| through.intensity(length))],
        }
    }

    /// The stresses at which the crack runs and at which the net section yields.
    pub fn strengths(&self, service: &Service, depth: f64, length: f64) -> [f64; 2] {
        let [first, second] = self.intensities(depth, length);
        let net = match self.partial(depth) {
            Some(part) => part.net_section(depth, length),
            None => self.with_through(|through| through.net_section(length)),
        };
        let yields = if service.yield_strength.is_finite() {
            service.yield_strength * net
        } else {
            f64::INFINITY
        };
        [service.toughness / first.max(second).max(0.0), yields]
    }
}

impl Case<'_> {
    /// Why a crack of this size has ended its life under `stress`, if it has.
    pub fn ended(&self, depth: f64, length: f64, stress: f64) -> Option<Cause> {
        let [runs, yields] = self.geometry.strengths(self.service, depth, length);
        let causes = [
            (runs <= stress, Cause::Toughness),
            (yields <= stress, Cause::NetSection),
            (length >= self.final_length, Cause::FinalSize),
            (length >= self.geometry.limit, Cause::Limit),
        ];
        causes.iter().find(|(met, _)| *met).map(|&(_, cause)| cause)
    }

    /// The first length from `start` on at which a through crack ends its life, and why.
    pub fn critical_length(&self, start: f64) -> Result<(f64, Cause)> {
        let stress = self.service.load.peak();
        if let Some(cause) = self.ended(f64::INFINITY, start, stress) {
            return Ok((start, cause));
        }
        let (last, cause) = if self.final_length <= self.geometry.limit {
            (self.final_length, Cause::FinalSize)
        } else {
            (self.geometry.limit, Cause::Limit)
        };
        let strengths = |length| self.geometry.strengths(self.service, f64::INFINITY, length);
        // K need not rise all the way, so look for the first crossing: at each knot, and in short
        // steps.
        let mut knots = self.geometry.with_through(|through| through.knots());
        knots.sort_by(f64::total_cmp);
        let mut low = start;
        while stress > 0.0 && low < last.min(ENDLESS) {
            let knot = knots
                .get(knots.partition_point(|&knot| knot <= low))
                .copied();
            let high = (1.5 * low)
                .max(1e-6 * last.min(1e6 * low))
                .min(last)
                .min(knot.unwrap_or(last));
            let excess = |length| {
                let [runs, yields] = strengths(length);
                stress - runs.min(yields)
            };
            if excess(high) >= 0.0 {
                let length = bracketed(excess, low, high, 1e-14 * low)?;
                let [runs, yields] = strengths(length);
                return Ok((
                    length,
                    if runs <= yields {
                        Cause::Toughness
                    } else {
                        Cause::NetSection
                    },
                ));
            }
            low = high;
        }
        Ok((last, cause))
    }
}
