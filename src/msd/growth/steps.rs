//! Error-controlled steps from a settled state to the next event.

use super::margins::Margins;
use super::state::State;
use super::study::{Study, Trial};
use crate::error::{Error, Result};
use crate::msd::outcome::Cause;
use crate::numerics::adams::Adams;
use crate::numerics::simd::Lanes;

/// A run that lasts this many cycles is taken to have arrested.
const FOREVER: f64 = 1e100;
const MOST_STEPS: usize = 1_000_000;
/// A step must leave this share of what is left of each ligament.
const LEAST_OPEN: f64 = 0.2;
/// A step that moves no coordinate by more than this is accepted whatever its error estimate.
const LEAST_PROGRESS: f64 = 1e-11;
/// The share of the allowed step that is taken, and the most by which a step may exceed the last.
const CAUTION: f64 = 0.75;
const MOST_GROWTH: f64 = 3.0;
/// History points per step.
const RECORDS: usize = 4;

pub enum Next {
    /// The state has moved to the end of a step, and K is wanted there.
    Evaluate,
    /// The state has moved to where this margin runs out.
    Event(usize),
    End(Cause),
}

#[derive(Default)]
pub struct Stepper {
    pub margins: Margins,
    adams: Adams,
    /// The cycles since the last event, and the most that there may be.
    elapsed: f64,
    limit: f64,
    start: f64,
    step: f64,
    progress: f64,
    /// The step that the last error estimate allowed, or 0.
    affordable: f64,
    tries: usize,
    /// What was left of each ligament at the start of the step, and at its predicted end.
    gaps: [Vec<f64>; 2],
}

impl Stepper {
    /// The cycles at the end of the step being tried.
    pub fn cycles(&self) -> f64 {
        self.start + self.elapsed + self.step
    }

    /// Starts from a settled state whose rates and margins have been found.
    #[inline(always)]
    pub fn start<V: Lanes>(&mut self, study: &Study, trial: &Trial, state: &mut State) -> Next {
        let step = 0.75 * study.allowances[0] / self.adams.restart::<V>(&state.y, &state.rates);
        if step >= FOREVER {
            return Next::End(Cause::Arrest);
        }
        (self.start, self.limit) = (state.cycles, trial.max_cycles - state.cycles);
        if self.limit <= 0.0 {
            return Next::End(Cause::MaxCycles);
        }
        (self.elapsed, self.affordable, self.tries) = (0.0, 0.0, 0);
        self.margins.accept(None);
        self.gaps[0].clone_from(&state.gaps);
        self.propose::<V>(study, state, step)
    }

    #[inline(always)]
    fn is_open(&self, state: &State) -> bool {
        state
            .gaps
            .iter()
            .zip(&self.gaps[0])
            .fold(true, |open, (gap, was)| open & (*gap >= LEAST_OPEN * was))
    }

    /// Moves the state to the predicted end of the step, or of a shorter one.
    #[inline(always)]
    fn propose<V: Lanes>(&mut self, study: &Study, state: &mut State, step: f64) -> Next {
        self.step = step.min(self.limit - self.elapsed);
        loop {
            self.progress = self.adams.predict::<V>(self.step, &mut state.y);
            state.place::<V>(study);
            if self.is_open(state) {
                return Next::Evaluate;
            }
            if self.step < f64::MIN_POSITIVE {
                return Next::End(Cause::Toughness);
            }
            self.step *= 0.7;
        }
    }

    /// Moves the state along the corrected step by `span`, keeping the history if that is wanted.
    #[inline(always)]
    fn follow<V: Lanes>(&mut self, study: &Study, state: &mut State, span: f64) {
        let points = if state.history.is_some() { RECORDS } else { 1 };
        for point in 1..=points {
            let part = span * (point as f64 / points as f64);
            self.adams.interpolate::<V>(part, &mut state.y);
            state.place::<V>(study);
            state.cycles = self.start + self.elapsed + part;
            state.record();
        }
    }

    /// Judges the step, now that its rates and margins have been found, and goes on.
    #[inline(always)]
    pub fn resume<V: Lanes>(
        &mut self,
        study: &Study,
        trial: &Trial,
        state: &mut State,
        finite: bool,
    ) -> Result<Next> {
        self.tries += 1;
        if self.tries > MOST_STEPS {
            return Err(Error::Convergence(format!(
                "tolerance: {} was not met in {MOST_STEPS} steps",
                study.tolerance
            )));
        }
        let (step, progress, elapsed) = (self.step, self.progress, self.elapsed);
        let slack = study.tolerance * (elapsed + step);
        let next = 'judged: {
            if !finite {
                // The growth law itself becomes unstable within this step.
                if step <= 0.1 * slack || progress < LEAST_PROGRESS {
                    state.cycles = self.cycles();
                    return Ok(Next::End(Cause::Toughness));
                }
                break 'judged 0.5 * step;
            }
            let error = self.adams.correct::<V>(&state.rates, &mut state.y);
            let order = self.adams.order();
            // A step that is a small part of the life may be less accurate. That also lets a short
            // one cross a jump in the rates, such as a threshold.
            let allowed = study.allowances[order - 1] * progress
                + study.tolerance * (10.0 * progress * elapsed / step).min(3.0);
            let room = match (allowed / error, order) {
                (ratio, 1) => ratio,
                (ratio, 2) => ratio.sqrt(),
                (ratio, _) => ratio.sqrt().sqrt(),
            };

            if error > allowed && progress.max(error) > LEAST_PROGRESS {
                self.affordable = 0.0;
                break 'judged step * (CAUTION * room).max(0.2);
            }
            std::mem::swap(&mut self.gaps[1], &mut state.gaps);
            state.place::<V>(study);
            if !self.is_open(state) {
                break 'judged 0.5 * step;
            }
            // The ligaments' margins were found at the predicted state.
            for ((margin, gap), predicted) in self
                .margins
                .tried
                .iter_mut()
                .zip(&state.gaps)
                .zip(&self.gaps[1])
            {
                *margin += gap - predicted;
            }

            // Where the allowed step is shrinking, expect it to go on shrinking.
            let affordable = step * room;
            let trend = if order > 2 {
                (affordable / self.affordable).clamp(0.5, 1.0)
            } else {
                1.0
            };
            let mut next = (CAUTION * affordable * if trend.is_nan() { 1.0 } else { trend })
                .min(MOST_GROWTH * step);
            let left = self.limit - elapsed;
            if let Some(crossing) = self.margins.first_crossing(step, 2.0 * next) {
                let span = step + crossing.time;
                let near = crossing.time.abs() <= 0.1 * slack || progress < LEAST_PROGRESS;
                let known = near || (crossing.doubt <= 0.5 * slack && crossing.time <= 0.3 * step);
                if known && span <= left {
                    self.follow::<V>(study, state, span);
                    return Ok(Next::Event(crossing.index));
                }
                if crossing.time <= 0.0 {
                    break 'judged span.max(0.1 * step);
                }
                next = next.min(crossing.time);
            }
            if state.history.is_some() {
                self.follow::<V>(study, state, step);
            }
            if step == left {
                state.cycles = trial.max_cycles;
                return Ok(Next::End(Cause::MaxCycles));
            }
            self.adams.accept::<V>(&state.y);
            self.margins.accept(Some(step));
            std::mem::swap(&mut self.gaps[0], &mut state.gaps);
            (self.elapsed, self.affordable) = (elapsed + step, affordable);
            if self.elapsed >= FOREVER || state.rates.iter().all(|&rates| rates == [0.0; 4]) {
                return Ok(Next::End(Cause::Arrest));
            }
            next
        };
        Ok(self.propose::<V>(study, state, next))
    }
}
