//! Watches one state for the time at which its residual strength falls to what is required.
//!
//! Until something would give at the required stress, the ordinary margins are taken at that stress
//! and nothing more is needed. From then on the strength is found at every step, starting from the
//! ligaments that are known to give.

use super::study::{Study, Trial};
use crate::msd::cracks::Cracks;
use crate::msd::peak;
use crate::msd::residual::{Cascade, Residual};

/// The strength need not be known beyond this many times what is required.
const ENOUGH: f64 = 1.5;

#[derive(Default)]
pub struct Watch {
    /// Whether the strength is found at every step.
    pub on: bool,
    /// The ligaments that give at the required stress.
    pub given: Vec<usize>,
    /// Whether the cascade wants K.
    pub probing: bool,
    pub cascade: Cascade,
    /// By how much the strength exceeds what is required.
    pub margin: f64,
}

fn residual<'a>(study: &'a Study, trial: &'a Trial, required: f64) -> Residual<'a> {
    Residual {
        panel: study.panel,
        strength: &trial.strength,
        continuing: study.continuing,
        enough: ENOUGH * required,
    }
}

impl Watch {
    pub fn begin(&mut self) {
        self.given.clear();
        (self.on, self.probing, self.margin) = (false, false, f64::INFINITY);
    }

    /// Turns the watch on if smaller cracks than these might be the weaker.
    pub fn settle(&mut self, study: &Study, cracks: &Cracks) {
        self.on |= study.required_strength.is_some()
            && (cracks.have_linked_up() || peak::has_heavy_pins(&study.panel.row));
    }

    /// The required stress, while the margins are taken at it.
    #[inline]
    pub fn stress(&self, study: &Study, trial: &Trial) -> Option<f64> {
        study
            .required_strength
            .filter(|&required| !self.on && required > trial.peak_stress)
    }

    /// Starts to find the strength of `cracks`.
    pub fn probe(&mut self, study: &Study, trial: &Trial, cracks: &Cracks) {
        if let Some(required) = study.required_strength {
            let found = self
                .cascade
                .begin(&residual(study, trial, required), cracks, &self.given);
            self.note(found, required);
        }
    }

    /// Goes on, with K / √a for the state that the cascade wanted.
    pub fn feed(&mut self, study: &Study, trial: &Trial, amplitudes: &[f64]) {
        if let Some(required) = study.required_strength {
            let found = self
                .cascade
                .feed(&residual(study, trial, required), amplitudes);
            self.note(found, required);
        }
    }

    fn note(&mut self, strength: Option<f64>, required: f64) {
        self.probing = strength.is_none();
        self.margin = strength.unwrap_or(f64::INFINITY) - required;
    }
}
