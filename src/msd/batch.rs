//! K, strength and life for arrays of crack states, in parallel.
//!
//! `sizes` has a row per state and a column per site. Materials, loads and limits are single, or
//! have an element per state in row-major order. Progress is counted in states.

use ndarray::{Array1, Array2, ArrayView1, ArrayView2, Axis, aview_mut2, aview2};

use super::engine::{Engine, States, Workspace};
use super::growth::{Conditions, RateCurve};
use super::outcome::{History, Notes, Outcome};
use crate::error::{Error, Result};
use crate::fracture::{Load, Material, Service, Services, Warnings};
use crate::numerics::varying::Varying;
use crate::parallel;

type Find<'a> = dyn Fn(&mut Workspace, usize, &[f64], &mut [f64]) -> Result<()> + Sync + 'a;

/// Where the growth of each state stopped.
pub struct Lives {
    pub sizes: Array2<f64>,
    pub outcomes: Vec<Outcome>,
    /// Empty unless they were asked for.
    pub histories: Vec<History>,
    /// The ways in which the laws were used outside their ranges.
    pub warnings: Warnings,
}

impl Lives {
    /// The text of everything that is in doubt.
    pub fn messages(&self) -> Vec<String> {
        let notes: Notes = self.outcomes.iter().map(|outcome| outcome.notes).collect();
        let yielded = self
            .outcomes
            .iter()
            .filter(|outcome| outcome.yielded)
            .count();
        let yielded = Outcome::yield_message(yielded, self.outcomes.len(), "states");
        [
            self.warnings.texts(),
            notes.messages(),
            Vec::from_iter(yielded),
        ]
        .concat()
    }
}

fn require_each<T: Clone + Send + Sync + 'static>(
    name: &str,
    values: &Varying<T>,
    states: usize,
) -> Result<()> {
    match values.len() {
        count if count == 1 || count == states => Ok(()),
        count => Err(Error::Invalid(format!(
            "{name} must be one for all or one for each of the {states} states, got {count}"
        ))),
    }
}

impl Engine<'_> {
    /// Calls `find` on the sizes of each state, with its index and its row of `out`.
    fn for_each_state(
        &self,
        sizes: ArrayView2<f64>,
        out: &mut Array2<f64>,
        find: &Find,
    ) -> Result<Notes> {
        let length = self.chunk_length(sizes.nrows());
        let chunks = out.axis_chunks_iter_mut(Axis(0), length).enumerate();
        let notes = parallel::map(chunks, |(chunk, mut out)| {
            let mut space = Workspace::default();
            for (out, index) in out.rows_mut().into_iter().zip(chunk * length..) {
                self.control().check()?;
                let out = out.into_slice().unwrap_or_default();
                find(&mut space, index, &sizes.row(index).to_vec(), out)?;
            }
            self.control().advance(out.nrows());
            Ok(space.notes)
        })?;
        Ok(notes.into_iter().collect())
    }

    /// [`Engine::intensity`] of each state.
    pub fn intensities(&self, sizes: ArrayView2<f64>) -> Result<(Array2<f64>, Notes)> {
        let mut k = Array2::zeros(sizes.dim());
        let notes = self.for_each_state(sizes, &mut k, &|space, _, sizes, k| {
            self.intensity(space, sizes, k)
        })?;
        Ok((k, notes))
    }

    /// [`Engine::strength`] of each state.
    pub fn strengths(
        &self,
        sizes: ArrayView2<f64>,
        material: &Varying<Material>,
    ) -> Result<(Array1<f64>, Notes)> {
        require_each("material", material, sizes.nrows())?;
        let mut strengths = Array2::zeros((sizes.nrows(), 1));
        let notes = self.for_each_state(sizes, &mut strengths, &|space, index, sizes, out| {
            out[0] = self.strength(space, sizes, material.at(index).resistance())?;
            Ok(())
        })?;
        Ok((strengths.remove_axis(Axis(1)), notes))
    }

    /// Grows each state until the rules end it, or to its `max_cycles`.
    pub fn lives(
        &self,
        sizes: ArrayView2<f64>,
        (material, load): (&Varying<Material>, &Varying<Load>),
        max_cycles: ArrayView1<f64>,
        history: bool,
    ) -> Result<Lives> {
        let count = sizes.nrows();
        let shape = crate::numerics::varying::common_shape([material.shape(), load.shape()]);
        require_each("material and load", &material.broadcast(&shape)?, count)?;
        let max_cycles = max_cycles
            .broadcast(count)
            .filter(|all| all.iter().all(|&most| most >= 0.0));
        let max_cycles = max_cycles.ok_or_else(|| {
            Error::Invalid(
                "max_cycles must be at least 0, and one for all or one for each state".into(),
            )
        })?;
        let services = Services::new(material, load, &shape, |material, load| {
            Service::new(material, load).tabulated()
        })?;
        let mut lives = Lives {
            sizes: sizes.as_standard_layout().into_owned(),
            outcomes: vec![Outcome::default(); count],
            histories: vec![History::new(); if history { count } else { 0 }],
            warnings: Warnings::default(),
        };
        let (length, curve) = (self.chunk_length(count), [RateCurve::default()]);
        let mut histories = lives.histories.chunks_mut(length);
        let chunks = lives
            .sizes
            .axis_chunks_iter_mut(Axis(0), length)
            .zip(lives.outcomes.chunks_mut(length));
        let chunks =
            chunks.map(|(sizes, outcomes)| (sizes, outcomes, histories.next().unwrap_or_default()));
        parallel::for_each(
            chunks.enumerate(),
            |(chunk, (mut sizes, outcomes, histories))| {
                let (first, count) = (chunk * length, outcomes.len());
                let own = if services.are_same() {
                    0..1
                } else {
                    first..first + count
                };
                let which = Array2::from_shape_fn((own.len(), 1), |(i, _)| i);
                let conditions = Conditions {
                    services: &Vec::from_iter(own.map(|i| services.at(i).into_owned())),
                    curves: if services.are_same() { &curve } else { &[] },
                    which: which.view(),
                    factors: aview2(&[[1.0]]),
                    draws: aview2::<f64, 0>(&[]),
                    max_cycles: max_cycles.slice_axis(Axis(0), (first..first + count).into()),
                    resumed: false,
                    warnings: &lives.warnings,
                };
                let states = States {
                    sizes: sizes.view_mut(),
                    damage: aview_mut2::<f64, 0>(&mut []),
                    outcomes,
                    histories,
                };
                self.grow(&mut Workspace::default(), &conditions, states)?;
                self.control().advance(count);
                Ok(())
            },
        )?;
        Ok(lives)
    }
}
