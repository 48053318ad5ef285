//! A crack's whole history, with as many points as a tolerance needs.

use super::crack::{Case, Cause, Crack};
use super::geometry::Front;
use super::track::Track;
use super::warning::Warnings;
use crate::control::Control;
use crate::error::{Error, Result};

/// A crack at one time.
#[derive(Clone, Copy, Debug)]
pub struct Point {
    /// Its age.
    pub cycles: f64,
    /// The cycles from here to the last point. It is summed from the end, so it keeps its digits
    /// where `cycles` is too large to tell the points apart.
    pub remaining: f64,
    /// Infinite for a through crack.
    pub depth: f64,
    /// Along the surface.
    pub length: f64,
    /// K per unit stress, at whichever end of the front runs first.
    pub k: f64,
    /// The K of residual stress there.
    pub residual_k: f64,
    /// The stress at which the net section yields. It may be infinite.
    pub yield_stress: f64,
    /// Both ends of the front.
    pub front: Front,
}

/// The growth of one crack.
#[derive(Clone, Debug)]
pub struct Curve {
    /// In order of time. At break-through there are two with the same cycles and length. A crack
    /// that arrests has its last point where it stops, at finite cycles.
    pub points: Vec<Point>,
    /// The life, which is infinite for a crack that arrests.
    pub cycles: f64,
    /// Why it ended.
    pub cause: Cause,
    /// What it was found in spite of.
    pub warnings: Warnings,
}

pub(super) struct Recorder {
    pub tolerance: f64,
    /// Until the end, `remaining` holds the cycles since the point before.
    points: Vec<Point>,
}

impl Point {
    fn new(case: &Case, crack: Crack) -> Self {
        let (geometry, resistance) = (case.geometry, case.service.resistance());
        let front = geometry.front(crack.depth, crack.length);
        let runs = |i: usize| resistance.fracture_stress(front.k[i], front.residual_k[i]);
        let peak = case.service.load.peak().max(f64::MIN_POSITIVE);
        let total = |i: usize| front.k[i] + front.residual_k[i] / peak;
        let partial = geometry.partial(crack.depth).is_some();
        let deepest = partial && (runs(0), -total(0)) < (runs(1), -total(1));
        Self {
            cycles: crack.cycles,
            remaining: 0.0,
            depth: if partial { crack.depth } else { f64::INFINITY },
            length: crack.length,
            k: front.k[usize::from(!deepest)],
            residual_k: front.residual_k[usize::from(!deepest)],
            yield_stress: resistance.yield_stress(front.net_section),
            front,
        }
    }

    /// The largest relative error at this point of a straight line in time between two others.
    fn departure(&self, from: &Self, to: &Self, peak: f64) -> f64 {
        let share = (self.cycles - from.cycles) / (to.cycles - from.cycles);
        let off = |f: &dyn Fn(&Self) -> f64, scale: f64| {
            ((f(from) + share * (f(to) - f(from)) - f(self)) / scale).abs()
        };
        // What is infinite throughout gives NaN, which `max` passes over.
        off(&|point| point.length, self.length)
            .max(off(&|point| point.depth, self.depth))
            .max(off(&|point| point.k, self.k))
            .max(off(&|point| point.yield_stress, self.yield_stress))
            .max(off(
                &|point| point.residual_k,
                self.residual_k.abs() + peak.abs() * self.k,
            ))
    }
}

impl Recorder {
    /// Adds a point, unless it is the last one again.
    pub fn push(&mut self, case: &Case, crack: Crack) {
        let point = Point::new(case, crack);
        let last = self.points.last().unwrap_or(&point);
        let key = |point: &Point| [point.cycles, point.depth, point.length];
        if self.points.is_empty() || key(last) != key(&point) {
            let remaining = point.cycles - last.cycles;
            self.points.push(Point { remaining, ..point });
        }
    }

    /// Adds the points of a smooth stretch after its first. `path` gives the crack from 0 to 1,
    /// with its cycles counted from any origin.
    pub fn follow(&mut self, case: &Case, path: impl Fn(f64) -> Crack) {
        let at = |t: f64| (t, Point::new(case, path(t)));
        let (mut from, mut ahead) = (at(0.0), vec![at(1.0)]);
        let origin = self.points.last().map_or(0.0, |last| last.cycles) - from.1.cycles;
        while let Some(&to) = ahead.last() {
            let stride = (to.1.length / from.1.length).max(to.1.depth / from.1.depth) - 1.0;
            let middle = at(0.5 * (from.0 + to.0));
            let rough = middle.1.departure(&from.1, &to.1, case.service.load.peak());
            if stride > 0.1 || (rough > self.tolerance && stride > 0.01 * self.tolerance) {
                ahead.push(middle);
                continue;
            }
            let last = self.points.last().copied().unwrap_or(from.1);
            self.points.push(Point {
                cycles: last.cycles.max(origin + to.1.cycles),
                remaining: (to.1.cycles - from.1.cycles).max(0.0),
                length: last.length.max(to.1.length),
                ..to.1
            });
            from = to;
            ahead.pop();
        }
    }
}

impl Case<'_> {
    /// Grows a crack and keeps its history. Straight lines in time between the points give the
    /// sizes, K and the yield stress to the relative `tolerance`, from 1e-8 to 0.1. In growth row
    /// by row they do not show the ripple within a block that grows the crack by under its root.
    pub fn curve(&self, start: Crack, tolerance: f64, control: &Control) -> Result<Curve> {
        if !(1e-8..=0.1).contains(&tolerance) {
            return Err(Error::Invalid(format!(
                "tolerance must be from 1e-8 to 0.1, got {tolerance}"
            )));
        }
        let warnings = Warnings::default();
        let mut track = Track::new(&warnings, control);
        let points = Vec::new();
        track.recorder = Some(Recorder { tolerance, points });
        track.record(self, start);
        let end = self.run(start, &mut track)?;
        let mut points = track
            .recorder
            .map_or(Vec::new(), |recorder| recorder.points);
        if let [_, .., last] = &mut points[..] {
            // The sum of the stretches differs from the life by rounding.
            last.length = end.crack.length;
            if end.cause != Cause::Arrest {
                last.cycles = end.crack.cycles;
            }
        }
        let (mut remaining, mut next) = (0.0, [f64::INFINITY; 2]);
        for point in points.iter_mut().rev() {
            remaining += std::mem::replace(&mut point.remaining, remaining);
            next = [point.cycles.min(next[0]), point.length.min(next[1])];
            [point.cycles, point.length] = next;
        }
        Ok(Curve {
            points,
            cycles: end.crack.cycles,
            cause: end.cause,
            warnings,
        })
    }
}
