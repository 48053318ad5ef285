//! Grows up to eight trials side by side on one thread, so that K is found for all at once.

use super::grower::Grower;
use super::study::{Conditions, Study};
use crate::error::Result;
use crate::msd::fast::{Lockstep, Plan};
use crate::msd::outcome::{History, Note, Outcome};
use crate::numerics::simd::WIDTH;
use crate::numerics::simd::{Kernel, Lanes};

/// Neighbouring states of a batch. `damage` and `histories` may be empty.
pub struct Chunk<'a> {
    pub sizes: &'a mut [f64],
    pub damage: &'a mut [f64],
    pub outcomes: &'a mut [Outcome],
    pub histories: &'a mut [History],
}

/// Which solver last found a lane's K, and so can start from its last solution.
#[derive(Clone, Copy, Default, PartialEq)]
enum Warm {
    #[default]
    Neither,
    Lockstep,
    /// With the cycles of its last two solutions, the latest first.
    General([f64; 2]),
}

#[derive(Default)]
struct Lane {
    grower: Grower,
    warm: Warm,
}

impl Lane {
    fn solve_alone(&mut self, study: &Study) -> Result<()> {
        let (cycles, ahead, before) = match (self.grower.stepping_to(), self.warm) {
            (Some(cycles), Warm::General([latest, before])) => {
                let ahead = (cycles - latest) / (latest - before);
                (
                    cycles,
                    Some(if ahead.is_nan() {
                        0.0
                    } else {
                        ahead.clamp(-1.0, 4.0)
                    }),
                    latest,
                )
            }
            (cycles, _) => (
                cycles.unwrap_or(self.grower.state.cycles),
                None,
                f64::NEG_INFINITY,
            ),
        };
        self.warm = Warm::General([cycles, before]);
        let probe = &mut self.grower.state.probe;
        if probe.solve(study.panel, study.k_tolerance(), ahead, study.control)? {
            self.grower.notes |= Note::RoughK.into();
        }
        Ok(())
    }

    fn hand_in(&mut self, outcome: Outcome, chunk: &mut Chunk, k: usize) {
        let state = &mut self.grower.state;
        for (values, all) in [
            (&state.probe.cracks.sizes, &mut *chunk.sizes),
            (&state.damage, &mut *chunk.damage),
        ] {
            all[k * values.len()..][..values.len()].copy_from_slice(values);
        }
        chunk.outcomes[k] = outcome;
        if let Some(history) = state.history.take() {
            chunk.histories[k] = history;
        }
    }
}

/// Working memory for one thread.
#[derive(Default)]
pub struct Crew {
    lanes: [Lane; WIDTH],
    lockstep: Lockstep,
}

/// A crew's work on one chunk.
pub struct Shift<'a> {
    pub crew: &'a mut Crew,
    pub study: &'a Study<'a>,
    pub plan: Option<&'a Plan>,
    pub trials: &'a Conditions<'a>,
    pub chunk: Chunk<'a>,
}

impl Kernel for Shift<'_> {
    type Output = Result<()>;

    #[inline(always)]
    fn run<V: Lanes>(self) -> Result<()> {
        let Self {
            crew: Crew { lanes, lockstep },
            study,
            plan,
            trials,
            mut chunk,
        } = self;
        let (row, count) = (&study.panel.row, chunk.outcomes.len());
        let (sites, damaged) = (chunk.sizes.len() / count, chunk.damage.len() / count);
        let lanes = &mut lanes[..if plan.is_some() { WIDTH } else { 1 }];
        let mut jobs = [const { None }; WIDTH];
        let mut waiting = 0..count;
        loop {
            study.control.check()?;
            let mut together = [false; WIDTH];
            for (index, (lane, job)) in lanes.iter_mut().zip(&mut jobs).enumerate() {
                while job.is_none()
                    && let Some(k) = waiting.next()
                {
                    if trials.max_cycles[k].is_nan() {
                        continue;
                    }
                    let trial = trials.trial(k, study);
                    lane.warm = Warm::Neither;
                    lane.grower.state.history = (!chunk.histories.is_empty()).then(History::new);
                    let (sizes, damage) = (
                        &chunk.sizes[k * sites..][..sites],
                        &chunk.damage[k * damaged..][..damaged],
                    );
                    match lane.grower.begin(study, &trial, sizes, damage) {
                        Some(outcome) => lane.hand_in(outcome, &mut chunk, k),
                        None => *job = Some((k, trial)),
                    }
                }
                let cracks = &lane.grower.state.probe.cracks;
                if let Some(plan) = plan
                    && job.is_some()
                    && plan.serves(row, cracks)
                {
                    lockstep.put(plan, index, &cracks.sizes, lane.warm == Warm::Lockstep);
                    together[index] = true;
                }
            }
            if jobs.iter().all(Option::is_none) {
                return Ok(());
            }
            if let Some(plan) = plan
                && together.contains(&true)
            {
                together = lockstep.solve::<V::Wide>(plan, together, study.k_tolerance());
            }
            for (index, (lane, job)) in lanes.iter_mut().zip(&mut jobs).enumerate() {
                let Some((k, trial)) = job else { continue };
                if together[index] {
                    lane.grower.state.probe.take(lockstep, index);
                    lane.warm = Warm::Lockstep;
                } else {
                    lane.solve_alone(study)?;
                }
                if let Some(outcome) = lane.grower.resume::<V>(study, trial)? {
                    lane.hand_in(outcome, &mut chunk, *k);
                    *job = None;
                }
            }
        }
    }
}
