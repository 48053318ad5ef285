//! K, residual strength and growth for crack states of one row.
//!
//! A state is a size for each site, from the bore, with 0 where there is no crack. Each state's
//! result depends on that state alone, and so not on the number of threads.

use ndarray::{Array2, ArrayView2, ArrayViewMut2, Axis, Slice};
use rayon::prelude::*;

use super::cracks::Cracks;
use super::criteria::Strength;
use super::fast::Plan;
use super::growth::{Chunk, Conditions, Crew, Shift, Study};
use super::initiation::{Initiation, Sensitivity};
use super::intensity::{Panel, Probe};
use super::outcome::{History, Note, Notes, Outcome};
use super::residual::Residual;
use super::row::Row;
use super::rules::Rules;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::fracture::service::Service;
use crate::numerics::simd::dispatch;

/// A row under its rules, with all that can be prepared before its cracks are known. Threads
/// share it.
pub struct Engine<'a> {
    panel: Panel,
    plan: Option<Plan>,
    rules: Rules,
    initiation: Option<Initiation>,
    control: &'a Control,
}

/// Working memory for one thread. It stops allocating once it has seen its largest state.
#[derive(Default)]
pub struct Workspace {
    crew: Crew,
    cracks: Cracks,
    probe: Probe,
}

/// A batch of states, a row each, which growth leaves as they end.
pub struct States<'a> {
    /// A column per site, in standard layout.
    pub sizes: ArrayViewMut2<'a, f64>,
    /// Miner's sum at each site, likewise. Without initiation it has no columns.
    pub damage: ArrayViewMut2<'a, f64>,
    pub outcomes: &'a mut [Outcome],
    /// Empty if they are not wanted.
    pub histories: &'a mut [History],
}

/// K per unit gross stress.
pub struct Intensities {
    /// A row per state and a column per site, with NaN where there is no tip.
    pub k: Array2<f64>,
    pub notes: Notes,
}

fn misshapen(name: &str) -> Error {
    Error::Invalid(format!(
        "{name} does not fit the row and the number of states"
    ))
}

/// Part of a table whose rows may be one for all.
fn rows_of<T>(mut table: ArrayView2<T>, rows: Slice) -> ArrayView2<T> {
    if table.nrows() > 1 {
        table.slice_axis_inplace(Axis(0), rows);
    }
    table
}

impl<'a> Engine<'a> {
    /// Fails if a rule is out of range, or the row is too large for the method.
    pub fn new(row: &Row, rules: Rules, control: &'a Control) -> Result<Self> {
        rules.check()?;
        let panel = Panel::new(row.clone(), rules.method)?;
        Ok(Self {
            plan: panel.lockstep(Study::new(&panel, &rules, None, control).k_tolerance()),
            panel,
            rules,
            initiation: None,
            control,
        })
    }

    /// Lets uncracked sites gather damage, and start a crack of `size` when it is full.
    pub fn with_initiation(mut self, size: f64, sensitivity: Sensitivity) -> Result<Self> {
        self.initiation = Some(Initiation::new(
            &self.panel,
            size,
            sensitivity,
            self.control,
        )?);
        Ok(self)
    }

    pub fn row(&self) -> &Row {
        &self.panel.row
    }

    pub fn rules(&self) -> &Rules {
        &self.rules
    }

    /// How many of `states` a thread should take at a time: enough to keep its lanes full, and few
    /// enough to share out evenly.
    pub fn chunk_length(&self, states: usize) -> usize {
        let shares = rayon::current_num_threads();
        let least = if self.plan.is_some() { 32 } else { 1 };
        let length = (states / (8 * shares)).min(8192 / self.row().sites());
        length.max(least.min(states.div_ceil(shares))).max(1)
    }

    fn check_sizes(&self, sizes: &[f64]) -> Result<()> {
        match sizes.iter().find(|size| !(0.0..).contains(*size)) {
            Some(size) => Err(Error::Invalid(format!(
                "cracks must be at least 0, got {size}"
            ))),
            None if sizes.len() != self.row().sites() => Err(misshapen("cracks")),
            None => Ok(()),
        }
    }

    /// K at every tip of every state, in parallel. A crack that is longer than its ligament has its
    /// K at the site beyond the last hole that it crosses.
    pub fn intensities(&self, sizes: ArrayView2<f64>) -> Result<Intensities> {
        let (row, sizes) = (self.row(), sizes.as_standard_layout());
        let mut k = Array2::from_elem(sizes.raw_dim(), f64::NAN);
        let length = self.chunk_length(sizes.nrows());
        let chunks = k.axis_chunks_iter_mut(Axis(0), length).into_par_iter();
        let notes = chunks
            .zip(sizes.axis_chunks_iter(Axis(0), length))
            .map_init(Probe::default, |probe, (mut k, sizes)| {
                let mut notes = Notes::default();
                for (mut k, sizes) in k.rows_mut().into_iter().zip(sizes.rows()) {
                    let sizes = sizes.as_slice().unwrap_or_default();
                    self.check_sizes(sizes)?;
                    probe.cracks.set(row, sizes);
                    if probe.cracks.reach_an_edge() {
                        return Err(Error::Invalid(
                            "cracks must be short of the panel's edge".into(),
                        ));
                    }
                    if probe.solve_closely(&self.panel, self.control)? {
                        notes |= Note::RoughK.into();
                    }
                    for site in (0..row.sites()).filter(|&site| probe.cracks.has_tip(site)) {
                        k[site] = probe.amplitudes[site] * probe.cracks.sizes[site].sqrt();
                    }
                }
                self.control.advance(sizes.nrows());
                Ok(notes)
            })
            .try_reduce(Notes::default, |mut all, notes| {
                all |= notes;
                Ok(all)
            })?;
        Ok(Intensities { k, notes })
    }

    /// The highest gross stress that one state carries.
    pub fn strength(&self, space: &mut Workspace, sizes: &[f64], service: &Service) -> Result<f64> {
        self.strength_of(space, sizes, &Strength::new(service, self.rules.link_up))
    }

    pub(crate) fn strength_with(
        &self,
        space: &mut Workspace,
        sizes: &[f64],
        yield_strength: f64,
        toughness: f64,
    ) -> Result<f64> {
        self.strength_of(
            space,
            sizes,
            &Strength {
                yield_strength,
                toughness,
                link_up: self.rules.link_up,
            },
        )
    }

    fn strength_of(
        &self,
        space: &mut Workspace,
        sizes: &[f64],
        strength: &Strength,
    ) -> Result<f64> {
        self.check_sizes(sizes)?;
        space.cracks.set(self.row(), sizes);
        let residual = Residual {
            panel: &self.panel,
            strength,
            continuing: self.rules.continuing(self.row()),
            tolerance: 1e-7,
            enough: f64::INFINITY,
        };
        residual.strength(&space.cracks, &mut space.probe, self.control)
    }

    fn check_batch(&self, conditions: &Conditions, states: &States) -> Result<()> {
        let (count, row) = (states.outcomes.len(), self.row());
        let damaged = if self.initiation.is_some() {
            row.sites()
        } else {
            0
        };
        let spreads = |(rows, columns): (usize, usize)| {
            [1, count].contains(&rows) && [1, row.ligaments.len()].contains(&columns)
        };
        let Conditions {
            which, services, ..
        } = conditions;
        let fits = [
            ("sizes", states.sizes.dim() == (count, row.sites())),
            ("damage", states.damage.len() == count * damaged),
            ("histories", [0, count].contains(&states.histories.len())),
            (
                "which",
                spreads(which.dim()) && which.iter().all(|&i| i < services.len()),
            ),
            ("factors", spreads(conditions.factors.dim())),
            (
                "draws",
                damaged == 0 || conditions.draws.dim() == (count, damaged),
            ),
            ("max_cycles", conditions.max_cycles.len() == count),
        ];
        match fits.into_iter().find(|(_, fits)| !fits) {
            Some((name, _)) => Err(misshapen(name)),
            None => Ok(()),
        }
    }

    /// Grows a batch of states on this thread. It reports no progress.
    pub fn grow(
        &self,
        space: &mut Workspace,
        conditions: &Conditions,
        states: States,
    ) -> Result<()> {
        if states.outcomes.is_empty() {
            return Ok(());
        }
        self.check_batch(conditions, &states)?;
        let chunk = Chunk {
            sizes: states
                .sizes
                .into_slice()
                .ok_or_else(|| misshapen("sizes"))?,
            damage: states
                .damage
                .into_slice()
                .ok_or_else(|| misshapen("damage"))?,
            outcomes: states.outcomes,
            histories: states.histories,
        };
        let Conditions {
            services,
            which,
            factors,
            draws,
            max_cycles,
            resumed,
            warnings,
        } = conditions;
        dispatch(Shift {
            crew: &mut space.crew,
            study: &Study::new(
                &self.panel,
                &self.rules,
                self.initiation.as_ref(),
                self.control,
            ),
            plan: self.plan.as_ref(),
            trials: &Conditions {
                services,
                which: which.view(),
                factors: factors.view(),
                draws: draws.view(),
                max_cycles: max_cycles.view(),
                resumed: *resumed,
                warnings,
            },
            chunk,
        })
    }

    /// Grows a batch of states in parallel.
    pub fn grow_all(&self, conditions: &Conditions, mut states: States) -> Result<()> {
        if states.outcomes.is_empty() {
            return Ok(());
        }
        self.check_batch(conditions, &states)?;
        let length = self.chunk_length(states.outcomes.len());
        let mut damage = states.damage.axis_chunks_iter_mut(Axis(0), length);
        let mut histories = states.histories.chunks_mut(length);
        let sizes = states.sizes.axis_chunks_iter_mut(Axis(0), length);
        let chunks: Vec<_> = (sizes.zip(states.outcomes.chunks_mut(length)))
            .map(|(sizes, outcomes)| States {
                sizes,
                damage: damage
                    .next()
                    .unwrap_or_else(|| ndarray::aview_mut2::<f64, 0>(&mut [])),
                outcomes,
                histories: histories.next().unwrap_or_default(),
            })
            .collect();
        let chunks = chunks.into_par_iter().enumerate().with_max_len(1);
        chunks.try_for_each_init(Workspace::default, |space, (index, states)| {
            let count = states.outcomes.len();
            let rows = Slice::from(index * length..index * length + count);
            let part = Conditions {
                services: conditions.services,
                which: rows_of(conditions.which.view(), rows),
                factors: rows_of(conditions.factors.view(), rows),
                draws: rows_of(conditions.draws.view(), rows),
                max_cycles: conditions.max_cycles.slice_axis(Axis(0), rows),
                resumed: conditions.resumed,
                warnings: conditions.warnings,
            };
            self.grow(space, &part, states)?;
            self.control.advance(count);
            Ok(())
        })
    }
}
