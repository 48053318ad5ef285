//! Many crack states of one panel, in parallel. Each state's result depends on that state alone.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use rayon::prelude::*;

use super::crew::{Chunk, Crew, Shift, Trials};
use super::criteria::Strength;
use super::growth::Outcome;
use super::intensity::{Panel, Probe};
use super::residual::Residual;
use super::row::Cracks;
use super::state::{History, Study};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::numerics::simd::dispatch;

/// How many states a thread takes at a time: enough to be cheap, few enough to share out evenly.
fn chunk_length(states: usize, sites: usize) -> usize {
    (states / (8 * rayon::current_num_threads()))
        .min(8192 / sites)
        .max(1)
}

/// K per unit gross stress at every site of every state, and NaN where there is no tip.
/// Also whether any state is beyond the accuracy of its method.
pub fn intensities(panel: &Panel, sizes: &[f64], control: &Control) -> Result<(Vec<f64>, bool)> {
    let strained = AtomicBool::new(false);
    let sites = 2 * panel.row.holes();
    let length = sites * chunk_length(sizes.len() / sites, sites);
    let mut out = vec![f64::NAN; sizes.len()];
    out.par_chunks_mut(length)
        .zip(sizes.par_chunks(length))
        .try_for_each_init(Probe::default, |probe, (out, sizes)| {
            for (out, sizes) in out.chunks_mut(sites).zip(sizes.chunks(sites)) {
                probe.cracks.set(&panel.row, sizes);
                if probe.solve_closely(panel, control)? {
                    strained.store(true, Relaxed);
                }
                for site in (0..sites).filter(|&site| probe.cracks.has_tip(site)) {
                    out[site] = probe.amplitudes[site] * sizes[site].sqrt();
                }
            }
            control.advance(sizes.len() / sites);
            Ok::<_, Error>(())
        })?;
    Ok((out, strained.into_inner()))
}

/// The residual strength of every state.
pub fn strengths(
    panel: &Panel,
    sizes: &[f64],
    strength: impl Fn(usize) -> Strength + Sync,
    continuing: f64,
    control: &Control,
) -> Result<Vec<f64>> {
    let states = sizes.par_chunks(2 * panel.row.holes()).enumerate();
    states
        .map_init(<(Cracks, Probe)>::default, |(cracks, probe), (i, sizes)| {
            cracks.set(&panel.row, sizes);
            let residual = Residual {
                panel,
                strength: &strength(i),
                continuing,
                tolerance: 1e-7,
                enough: f64::INFINITY,
            };
            control.advance(1);
            residual.strength(cracks, probe, control)
        })
        .collect()
}

/// Grows every state, and leaves the final sizes and damage in place of the first. `histories` has
/// a place per state, or is empty if they are not wanted.
pub fn grow(
    study: &Study,
    trials: &impl Trials,
    sizes: &mut [f64],
    damage: &mut [f64],
    outcomes: &mut [Outcome],
    histories: &mut [History],
) -> Result<()> {
    let sites = 2 * study.panel.row.holes();
    let (length, plan) = (
        chunk_length(outcomes.len(), sites),
        study.panel.lockstep(study.k_tolerance()),
    );
    let (mut damage, mut histories) = (
        damage.chunks_mut(length * sites),
        histories.chunks_mut(length),
    );
    let chunks = outcomes
        .chunks_mut(length)
        .zip(sizes.chunks_mut(length * sites))
        .enumerate();
    let chunks: Vec<_> = chunks
        .map(|(index, (outcomes, sizes))| Chunk {
            first: index * length,
            sizes,
            damage: damage.next().unwrap_or_default(),
            outcomes,
            histories: histories.next().unwrap_or_default(),
        })
        .collect();
    chunks
        .into_par_iter()
        .with_max_len(1)
        .try_for_each_init(Crew::default, |crew, chunk| {
            dispatch(Shift {
                crew,
                study,
                plan: plan.as_ref(),
                trials,
                chunk,
            })
        })
}
