//! Growth at the mean rate of the load, whose cost does not depend on the cycles lived.

use super::crack::{Case, Cause, Crack};
use super::part_through::PartThrough;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::numerics::quadrature::adaptive;
use crate::numerics::roots::bracketed;

const TOLERANCE: f64 = 1e-8;
/// A spectrum's many thresholds may use these up, by which time each matters very little.
const MOST_HALVINGS: usize = 300;
/// Points in the history of a through crack.
const RECORDS: usize = 200;

/// The points that a run has passed through, if they are wanted.
pub type History<'a> = Option<&'a mut Vec<Crack>>;

pub fn record(history: &mut History, crack: Crack) {
    if let Some(points) = history {
        points.push(crack);
    }
}

impl Case<'_> {
    fn through_rate(&self, length: f64) -> f64 {
        self.service
            .rate(self.geometry.intensities(f64::INFINITY, length)[1], length)
    }

    /// The cycles for a through crack to grow between two lengths, and infinity if it arrests.
    fn cycles_between(&self, from: f64, to: f64) -> f64 {
        let mut breaks = self.geometry.with_through(|through| through.knots());
        breaks.retain(|&knot| from < knot && knot < to);
        breaks.extend([from, to]);
        breaks.sort_by(f64::total_cmp);
        // A table's K is least at a knot, which the quadrature would step over.
        if breaks[..breaks.len() - 1]
            .iter()
            .any(|&length| self.through_rate(length) == 0.0)
        {
            return f64::INFINITY;
        }
        breaks.iter_mut().for_each(|length| *length = length.ln());
        adaptive(
            |x| x.exp() / self.through_rate(x.exp().clamp(from, to)),
            &breaks,
            TOLERANCE,
            MOST_HALVINGS,
        )
    }

    /// The length between two others at which the rate first falls to zero.
    fn arrest_length(&self, mut from: f64, mut to: f64) -> f64 {
        for _ in 0..if self.through_rate(from) > 0.0 { 40 } else { 0 } {
            let middle = from.sqrt() * to.sqrt();
            let reached =
                self.through_rate(middle) > 0.0 && self.cycles_between(from, middle).is_finite();
            *(if reached { &mut from } else { &mut to }) = middle;
        }
        from
    }

    fn grow_through(&self, start: Crack, history: &mut History) -> Result<(Crack, Cause)> {
        let (mut length, mut cause) = self.critical_length(start.length)?;
        let from = start.length;
        if length > from && self.through_rate(from) == f64::INFINITY {
            (length, cause) = (from, Cause::Toughness);
        } else if length > from
            && self.through_rate(length.min(1e150) * (1.0 - 1e-9)) == f64::INFINITY
        {
            // The law itself becomes unstable on the way.
            let stable = |x: f64| {
                if self.through_rate(x.exp()).is_finite() {
                    -1.0
                } else {
                    1.0
                }
            };
            length = bracketed(stable, from.ln(), length.min(1e150).ln(), 1e-12)?.exp();
            cause = Cause::Toughness;
        }
        let reach = length.min(1e150);
        let mut span = if reach > from {
            self.cycles_between(from, reach)
        } else {
            0.0
        };
        let mut reached = span;
        if span == f64::INFINITY {
            (length, cause) = (self.arrest_length(from, reach), Cause::Arrest);
            reached = if length > from {
                self.cycles_between(from, length)
            } else {
                0.0
            };
        }
        let left = self.max_cycles - start.cycles;
        if left < reached {
            let shortfall = |x: f64| {
                if x > from.ln() {
                    self.cycles_between(from, x.exp()) - left
                } else {
                    -left
                }
            };
            length = bracketed(shortfall, from.ln(), length.min(reach).ln() + 1e-15, 1e-11)
                .map_or(length, f64::exp);
            (span, cause) = (left, Cause::MaxCycles);
        }
        let mut crack = Crack {
            depth: f64::INFINITY,
            ..start
        };
        for point in 1..if history.is_some() && length > from {
            RECORDS
        } else {
            0
        } {
            let next = from * (length.min(reach) / from).powf(point as f64 / RECORDS as f64);
            crack.cycles += self.cycles_between(crack.length, next);
            crack.length = next;
            record(history, crack);
        }
        Ok((
            Crack {
                cycles: start.cycles + span,
                length,
                ..crack
            },
            cause,
        ))
    }

    /// The change in (ln depth, ln length, cycles) per unit of ln depth + ln length.
    fn direction(&self, part: &PartThrough, [a, c, _]: [f64; 3]) -> [f64; 3] {
        let sizes = [
            a.exp().min(part.thickness),
            c.exp().min(self.geometry.limit),
        ];
        let k = part.intensities(sizes[0], sizes[1]);
        let [deeper, longer] =
            [0, 1].map(|i| (self.service.rate(k[i], sizes[i]) / sizes[i]).min(1e200));
        [deeper, longer, 1.0].map(|rate| rate / (deeper + longer))
    }

    /// Grows depth and length until the crack breaks through, which gives no cause, or ends.
    fn grow_partial(
        &self,
        part: &PartThrough,
        start: Crack,
        history: &mut History,
        control: &Control,
    ) -> Result<(Crack, Option<Cause>)> {
        let moved = |y: [f64; 3], by: f64, slope: [f64; 3]| [0, 1, 2].map(|i| y[i] + by * slope[i]);
        let runge_kutta = |y: [f64; 3], h: f64| {
            let first = self.direction(part, y);
            let second = self.direction(part, moved(y, 0.5 * h, first));
            let third = self.direction(part, moved(y, 0.5 * h, second));
            let fourth = self.direction(part, moved(y, h, third));
            moved(
                y,
                h / 6.0,
                [0, 1, 2].map(|i| first[i] + 2.0 * (second[i] + third[i]) + fourth[i]),
            )
        };
        let crack = |[a, c, cycles]: [f64; 3]| Crack {
            cycles,
            depth: a.exp(),
            length: c.exp(),
        };
        let event = |at: Crack| match self.geometry.partial(at.depth) {
            _ if at.cycles >= self.max_cycles => Some(Some(Cause::MaxCycles)),
            None => Some(None),
            Some(_)
                if part
                    .intensities(at.depth, at.length)
                    .iter()
                    .any(|&k| self.service.rate(k, at.length) == f64::INFINITY) =>
            {
                Some(Some(Cause::Toughness))
            }
            Some(_) => self
                .ended(at.depth, at.length, self.service.load.peak())
                .map(Some),
        };
        if let Some(cause) = event(start) {
            return Ok((start, cause));
        }
        let longest = if history.is_some() { 0.03 } else { 0.5 };
        let (mut y, mut h) = ([start.depth.ln(), start.length.ln(), start.cycles], 0.03);
        for _ in 0..100_000 {
            control.check()?;
            let (whole, halves) = (
                runge_kutta(y, h),
                runge_kutta(runge_kutta(y, 0.5 * h), 0.5 * h),
            );
            if !halves.iter().chain(&whole).all(|value| value.is_finite()) {
                if h < 1e-10 {
                    return Ok((
                        Crack {
                            cycles: f64::INFINITY,
                            ..crack(y)
                        },
                        Some(Cause::Arrest),
                    ));
                }
                h *= 0.1;
                continue;
            }
            let error = (whole[0] - halves[0])
                .abs()
                .max(((whole[2] - halves[2]) / halves[2]).abs())
                / (10.0 * TOLERANCE);
            if error <= 1.0 || h < 1e-10 {
                if event(crack(halves)).is_some() {
                    let passed = |span| {
                        if event(crack(runge_kutta(y, span))).is_some() || span == h {
                            1.0
                        } else {
                            -1.0
                        }
                    };
                    let end = crack(runge_kutta(
                        y,
                        (bracketed(passed, 0.0, h, 1e-12).unwrap_or(0.0) + 2e-12).min(h),
                    ));
                    return Ok((end, event(end).or(event(crack(halves))).flatten()));
                }
                y = halves;
                record(history, crack(y));
            }
            h = (h * (0.8 * error.powf(-0.2)).clamp(0.1, 4.0)).min(longest);
        }
        Err(Error::Convergence(
            "the growth of the part-through crack did not converge".into(),
        ))
    }

    /// Grows a crack to its end. The history gets the points in between, break-through among them.
    pub fn grow_averaged(
        &self,
        mut crack: Crack,
        history: &mut History,
        control: &Control,
    ) -> Result<(Crack, Cause)> {
        if let Some(part) = self.geometry.partial(crack.depth) {
            let (end, cause) = self.grow_partial(part, crack, history, control)?;
            if let Some(cause) = cause {
                return Ok((end, cause));
            }
            crack = Crack {
                depth: f64::INFINITY,
                ..end
            };
            record(history, crack);
        }
        self.grow_through(crack, history)
    }
}
