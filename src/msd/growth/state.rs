//! One panel at one moment: its cracks and damage, their rates, and how near each event is.

use super::study::{Study, Trial};
use super::tips::Tips;
use crate::error::Result;
use crate::msd::intensity::Probe;
use crate::msd::outcome::{Cause, History};
use crate::msd::residual::Residual;
use crate::msd::row::{CUT, ligament_of};
use crate::numerics::simd::{Lanes, Quad};

/// Damage this close to 1 starts a crack, so that equal sites start together.
const FULL_DAMAGE: f64 = 1.0 - 1e-9;

/// The events that follow those of the ligaments in the list of margins. Each site's initiation is
/// last.
const FAILURES: [Cause; 3] = [Cause::Toughness, Cause::NetSection, Cause::ResidualStrength];

#[derive(Default)]
pub struct State {
    pub probe: Probe,
    /// The cycles at the last event, or the last point of the history.
    pub cycles: f64,
    /// Miner's sum at each site.
    pub damage: Vec<f64>,
    /// The coordinate of each site, u at a tip and the damage at an uncracked site, and its rate.
    pub y: Vec<Quad>,
    pub rates: Vec<Quad>,
    /// What is left of each ligament, and 0 where it is cut.
    pub gaps: Vec<f64>,
    pub history: Option<History>,
    tips: Tips,
    power_law: bool,
    /// For residual strength, which links up a copy of the cracks.
    spare: Probe,
}

impl State {
    pub fn begin(&mut self, study: &Study, trial: &Trial, sizes: &[f64], damage: &[f64]) {
        let row = &study.panel.row;
        self.cycles = 0.0;
        self.probe.cracks.set(row, sizes);
        damage.clone_into(&mut self.damage);
        self.tips.reset(sizes.len(), row.radius);
        for values in [&mut self.y, &mut self.rates] {
            values.resize(sizes.len().div_ceil(4), [0.0; 4]);
        }
        self.power_law = (0..row.ligaments.len()).all(|ligament| {
            let Some(law) = trial.power_law(ligament) else {
                return false;
            };
            for site in (2 * ligament).saturating_sub(1)..sizes.len().min(2 * ligament + 1) {
                self.tips.set_power_law(site, law);
            }
            true
        });
        self.record();
    }

    /// Adds the present state to the history, if one is kept and the state is new.
    pub fn record(&mut self) {
        let (Some(history), sizes) = (&mut self.history, &self.probe.cracks.sizes) else {
            return;
        };
        if !history.ends_with(sizes) || history[history.len() - sizes.len() - 1] != self.cycles {
            history.push(self.cycles);
            history.extend_from_slice(sizes);
        }
    }

    /// Starts the cracks that are due and cuts the ligaments that are spent.
    pub fn close_up(&mut self, study: &Study) {
        let cracks = &mut self.probe.cracks;
        if let Some(initiation) = &study.initiation {
            for (site, &damage) in self.damage.iter().enumerate() {
                if damage >= FULL_DAMAGE && cracks.is_bare(site) {
                    cracks.sizes[site] = initiation.size;
                }
            }
        }
        cracks.close_up(&study.panel.row, study.continuing);
    }

    /// Sets the coordinates from the cracks and the damage.
    #[inline(always)]
    pub fn find_coordinates<V: Lanes>(&mut self, study: &Study) {
        let cracks = &self.probe.cracks;
        for site in 0..cracks.sizes.len() {
            self.tips.set_moving(site, cracks.has_tip(site));
            self.y.as_flattened_mut()[site] = self.damage.get(site).copied().unwrap_or(0.0);
        }
        self.tips.coordinates::<V>(&cracks.sizes, &mut self.y);
        cracks.gaps(&study.panel.row, &mut self.gaps);
    }

    /// Sets the cracks and the damage from the coordinates.
    #[inline(always)]
    pub fn place<V: Lanes>(&mut self, study: &Study) {
        self.tips.place::<V>(&self.y, &mut self.probe.cracks.sizes);
        for (site, damage) in self.damage.iter_mut().enumerate() {
            if !self.tips.is_moving(site) {
                *damage = self.y.as_flattened()[site];
            }
        }
        self.probe.cracks.gaps(&study.panel.row, &mut self.gaps);
    }

    /// Finds the rates and the margins from K. Returns whether every rate is finite.
    #[inline(always)]
    pub fn assess<V: Lanes>(
        &mut self,
        study: &Study,
        trial: &Trial,
        margins: &mut Vec<f64>,
    ) -> Result<bool> {
        let (panel, strength, stress) = (study.panel, &trial.strength, trial.peak_stress.max(0.0));
        let Probe {
            cracks,
            amplitudes,
            squares,
            ..
        } = &self.probe;
        if self.power_law {
            self.tips.power_rates::<V>(squares, &mut self.rates);
        } else {
            for (site, (&square, rate)) in squares
                .iter()
                .zip(self.rates.as_flattened_mut())
                .enumerate()
            {
                *rate = if square > 0.0 {
                    trial.rate(ligament_of(site), square.sqrt(), cracks.sizes[site])
                        * self.tips.stretch(site)
                } else {
                    0.0
                };
            }
        }

        let (loaded, ligaments) = (self.probe.loaded(panel), self.gaps.len());
        margins.resize(ligaments + FAILURES.len() + self.damage.len(), 0.0);
        let (of_ligaments, others) = margins.split_at_mut(ligaments);
        loaded.elastic_lengths(strength, stress, &self.gaps, of_ligaments);
        if !study.to_failure {
            // Only link-up between holes ends such a run, so a tip has to reach the edge itself.
            for j in [0, ligaments - 1] {
                of_ligaments[j] = self.gaps[j] - CUT * panel.row.ligaments[j];
            }
        }
        others[0] = strength.toughness - stress * loaded.largest_intensity();
        others[1] = if study.to_failure {
            loaded.net_section_stress(strength) - stress
        } else {
            f64::INFINITY
        };
        others[2] = f64::INFINITY;
        if let Some(required) = study.required_strength {
            let (continuing, tolerance) = (study.continuing, study.k_tolerance());
            let residual = Residual {
                panel,
                strength,
                continuing,
                tolerance,
                enough: 2.0 * required,
            };
            others[2] = residual.strength(cracks, &mut self.spare, study.control)? - required;
        }
        if let Some(initiation) = &study.initiation {
            for (site, (damage, margin)) in self
                .damage
                .iter()
                .zip(&mut others[FAILURES.len()..])
                .enumerate()
            {
                *margin = f64::INFINITY;
                if cracks.is_bare(site) {
                    self.rates.as_flattened_mut()[site] =
                        initiation.rate(site, trial.draw(site), amplitudes[site]);
                    *margin = 1.0 - damage;
                }
            }
        }
        let mut total = V::splat(0.0);
        for &rates in &self.rates {
            total = total + V::load(rates);
        }
        Ok(total.sum().is_finite())
    }

    /// Whether the net section or an edge ligament is fully plastic, by the last K that was found.
    pub fn has_yielded(&self, study: &Study, trial: &Trial) -> bool {
        let (loaded, stress) = (self.probe.loaded(study.panel), trial.peak_stress);
        loaded.net_section_stress(&trial.strength) <= stress
            || [0, study.panel.row.holes()]
                .iter()
                .any(|&j| loaded.link_up_stress(&trial.strength, j) <= stress)
    }

    /// Carries out the event of margin `index`, or gives the cause if it ends the run.
    pub fn apply(&mut self, study: &Study, index: usize) -> Option<Cause> {
        let row = &study.panel.row;
        match index.checked_sub(row.ligaments.len()) {
            None if index == 0 || index == row.holes() => return Some(Cause::Edge),
            None if !study.to_failure => return Some(Cause::LinkUp),
            None => self.probe.cracks.sever(row, index),
            Some(other) if other < FAILURES.len() => return Some(FAILURES[other]),
            Some(other) => self.damage[other - FAILURES.len()] = 1.0,
        }
        None
    }
}
