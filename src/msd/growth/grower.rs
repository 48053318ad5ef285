//! One panel's life: steps from event to event, until one ends it.
//!
//! A [`Grower`] stops whenever it needs K, so that its caller can find K for several at once.

use super::state::State;
use super::steps::{Next, Stepper};
use super::study::{Study, Trial};
use crate::error::Result;
use crate::msd::outcome::{Cause, Notes, Outcome};
use crate::numerics::simd::Lanes;

/// Working memory for one trial at a time. After the first trials, growth allocates nothing.
#[derive(Default)]
pub struct Grower {
    pub state: State,
    stepper: Stepper,
    /// Whether the K that is wanted is at the end of a step, and not at an event.
    stepping: bool,
    first_link_up: f64,
    pub notes: Notes,
}

impl Grower {
    /// Starts from the given sizes and damage. With no outcome yet, K is wanted for `self.state`.
    pub fn begin(
        &mut self,
        study: &Study,
        trial: &Trial,
        sizes: &[f64],
        damage: &[f64],
    ) -> Option<Outcome> {
        self.state.begin(study, trial, sizes, damage);
        (self.first_link_up, self.notes) = (f64::INFINITY, Notes::default());
        let loaded = self.state.probe.loaded(study.panel);
        let yields =
            !trial.resumed && loaded.net_section_stress(&trial.strength) <= trial.peak_stress;
        self.settle(study, trial, yields.then_some(Cause::NetSection))
    }

    /// The cycles at which K is wanted, if that is at the end of a step.
    pub fn stepping_to(&self) -> Option<f64> {
        self.stepping.then(|| self.stepper.cycles())
    }

    /// Goes on once K has been found. With no outcome yet, K is wanted again.
    #[inline(always)]
    pub fn resume<V: Lanes>(&mut self, study: &Study, trial: &Trial) -> Result<Option<Outcome>> {
        let Self {
            state,
            stepper,
            stepping,
            ..
        } = self;
        if !*stepping {
            state.find_coordinates::<V>(study);
        }
        let finite = state.assess::<V>(study, trial, &mut stepper.margins.tried)?;
        let margins = &stepper.margins.tried;
        let next = if *stepping {
            stepper.resume::<V>(study, trial, state, finite)?
        } else if margins.iter().any(|&margin| margin <= 0.0) {
            // From the last, so that a failure comes before any link-up.
            let mut due = (0..margins.len())
                .rev()
                .filter(|&index| margins[index] <= 0.0);
            let end = due.find_map(|index| state.apply(study, index));
            return Ok(self.settle(study, trial, end));
        } else if finite {
            stepper.start::<V>(study, trial, state)
        } else {
            Next::End(Cause::Toughness)
        };
        let end = match next {
            Next::Evaluate => {
                *stepping = true;
                return Ok(None);
            }
            Next::Event(index) => state.apply(study, index),
            Next::End(cause) => Some(cause),
        };
        Ok(self.settle(study, trial, end))
    }

    /// Follows up an event: ends the run, or asks for K to see what else is due.
    fn settle(&mut self, study: &Study, trial: &Trial, end: Option<Cause>) -> Option<Outcome> {
        let state = &mut self.state;
        self.stepping = false;
        if end.is_none() {
            state.close_up(study);
        }
        state.record();
        let cracks = &state.probe.cracks;
        if end == Some(Cause::LinkUp) || cracks.have_linked_up() {
            self.first_link_up = self.first_link_up.min(state.cycles);
        }
        let cause = match end {
            Some(cause) => cause,
            None if cracks.reach_an_edge() => Cause::Edge,
            None if cracks.have_linked_up() && !study.to_failure => Cause::LinkUp,
            None => return None,
        };
        let yielded = !study.to_failure
            && state.cycles > 0.0
            && cause != Cause::Edge
            && state.has_yielded(study, trial);
        let cycles = if cause == Cause::Arrest {
            f64::INFINITY
        } else {
            state.cycles
        };
        Some(Outcome {
            cycles,
            first_link_up: self.first_link_up,
            cause,
            yielded,
            notes: self.notes,
        })
    }
}
