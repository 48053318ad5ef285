//! Many single cracks at once, with parameters that broadcast.

use std::borrow::Cow;

use super::centre::{Input, Lives, Series};
use super::clock::Shared;
use super::crack::{Case, Cause, Crack, End};
use super::failure::Material;
use super::geometry::{Geometry, Solution};
use super::load::Load;
use super::results::{CHUNK, Results, chunks, each};
use super::retardation::Order;
use super::service::{Service, Services};
use super::through::Through;
use super::track::Track;
use super::warning::{Warning, Warnings};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::numerics::simd::dispatch;
use crate::numerics::varying::{Varying, common_shape};

/// A table pays for this many cracks, and for one under a load of this many levels.
const MANY_CRACKS: usize = 32;
const MANY_LEVELS: usize = 8;

/// Cracks to grow. Every field broadcasts against the others.
#[derive(Clone)]
pub struct Batch {
    /// The parts.
    pub geometry: Varying<Geometry>,
    /// Their materials.
    pub material: Varying<Material>,
    /// Their loads.
    pub load: Varying<Load>,
    /// How the cycles are applied.
    pub order: Varying<Order>,
    /// The initial depths, which are infinite for through cracks.
    pub depth: Varying<f64>,
    /// The initial lengths.
    pub length: Varying<f64>,
    /// The lengths to stop at, which may be infinite.
    pub final_length: Varying<f64>,
    /// The cycles to stop at, which may be infinite.
    pub max_cycles: Varying<f64>,
}

/// A batch in one shape.
pub(super) struct Spread {
    batch: Batch,
    services: Services,
}

impl Spread {
    pub(super) fn with_case<T>(&self, i: usize, f: impl FnOnce(&Case, Crack) -> T) -> T {
        let (batch, mut service) = (&self.batch, self.services.at(i));
        let (geometry, order) = (batch.geometry.at(i), batch.order.get(i));
        if let Cow::Owned(own) = &service
            && order == Order::Mean
            && own.load.levels() > MANY_LEVELS
        {
            service = Cow::Owned(service.into_owned().tabulated());
        }
        let case = Case {
            order,
            final_length: batch.final_length.get(i),
            max_cycles: batch.max_cycles.get(i),
            ..Case::new(&geometry, &service)
        };
        f(&case, Crack::new(batch.depth.get(i), batch.length.get(i)))
    }

    /// One clock for all the through cracks, where that may serve.
    fn shared(&self, control: &Control) -> Result<Option<Shared>> {
        let (batch, count) = (&self.batch, self.batch.length.len());
        if count < MANY_CRACKS || batch.geometry.same().is_none() {
            return Ok(None);
        }
        let extreme = |values: &Varying<f64>, pick: fn(f64, f64) -> f64| {
            let count = if values.same().is_some() { 1 } else { count };
            (0..count).map(|i| values.get(i)).fold(f64::NAN, pick)
        };
        self.with_case(0, |case, _| {
            let case = Case {
                final_length: extreme(&batch.final_length, f64::max),
                ..*case
            };
            let from = extreme(&batch.length, f64::min);
            if !(case.order.is_mean_under(&case.service.load) && from > 0.0) {
                return Ok(None);
            }
            Shared::new(&case, from, self.services.are_same(), control)
        })
    }

    fn grow(
        &self,
        i: usize,
        shared: Option<&Shared>,
        warnings: &Warnings,
        control: &Control,
    ) -> Result<End> {
        control.check()?;
        let mut track = Track::new(warnings, control);
        track.shared = shared;
        self.with_case(i, |case, start| case.run(start, &mut track))
    }

    /// The life of element `i` in the terms of the centre crack's series for the exponent `m`.
    #[inline(always)]
    fn centre_crack(&self, i: usize, m: f64) -> Option<Input> {
        let (batch, service) = (&self.batch, self.services.at(i));
        let Geometry {
            solution: Solution::Through(Through::Centre { width }),
            residual: None,
        } = *batch.geometry.at(i)
        else {
            return None;
        };
        let (start, last) = (batch.length.get(i), batch.final_length.get(i));
        Input::new(width, &service, start, last)
            .filter(|_| service.power_law.is_some_and(|law| law.m == m))
    }

    /// The exponent of the series, where it may give these lives in closed form.
    fn centre_exponent(&self) -> Option<f64> {
        let batch = &self.batch;
        let plain = batch.length.len() >= MANY_CRACKS
            && batch.order.same() == Some(&Order::Mean)
            && batch.max_cycles.same() == Some(&f64::INFINITY);
        let m = plain.then(|| self.services.at(0).power_law)??.m;
        self.centre_crack(0, m)
            .and(self.centre_crack(1, m))
            .map(|_| m)
    }
}

impl Batch {
    /// Through cracks of the given lengths, which grow at the mean rate until they fail.
    pub fn new(
        geometry: impl Into<Varying<Geometry>>,
        material: impl Into<Varying<Material>>,
        load: impl Into<Varying<Load>>,
        length: impl Into<Varying<f64>>,
    ) -> Self {
        Self {
            geometry: geometry.into(),
            material: material.into(),
            load: load.into(),
            order: Order::Mean.into(),
            depth: f64::INFINITY.into(),
            length: length.into(),
            final_length: f64::INFINITY.into(),
            max_cycles: f64::INFINITY.into(),
        }
    }

    /// The shape that the fields broadcast to.
    pub fn shape(&self) -> Vec<usize> {
        let models = [
            self.geometry.shape(),
            self.material.shape(),
            self.load.shape(),
            self.order.shape(),
        ];
        let numbers = [
            &self.depth,
            &self.length,
            &self.final_length,
            &self.max_cycles,
        ];
        common_shape(models.into_iter().chain(numbers.map(Varying::shape)))
    }

    pub(super) fn spread(&self) -> Result<Spread> {
        let shape = &self.shape();
        let batch = Self {
            geometry: self.geometry.broadcast(shape)?,
            material: self.material.clone(),
            load: self.load.clone(),
            order: self.order.broadcast(shape)?,
            depth: self.depth.broadcast(shape)?,
            length: self.length.broadcast(shape)?,
            final_length: self.final_length.broadcast(shape)?,
            max_cycles: self.max_cycles.broadcast(shape)?,
        };
        let services = Services::new(&self.material, &self.load, shape, |material, load| {
            let many = batch.length.len() >= MANY_CRACKS;
            match batch.order.get(0).is_mean_under(load) {
                false => Service::unprepared(material, load),
                true if many || load.levels() > MANY_LEVELS => {
                    Service::new(material, load).tabulated()
                }
                true => Service::new(material, load),
            }
        })?;
        Ok(Spread { batch, services })
    }

    /// `f` of the case and the initial crack of a batch that has one element.
    pub fn with_single<T>(&self, f: impl FnOnce(&Case, Crack) -> Result<T>) -> Result<T> {
        let spread = self.spread()?;
        if spread.batch.length.len() != 1 {
            let shape = self.shape();
            return Err(Error::Invalid(format!(
                "one crack is needed, got shape {shape:?}"
            )));
        }
        spread.with_case(0, f)
    }

    /// Grows every crack, and gives `f` of how it ended.
    pub fn grow<T: Send + Clone + Default>(
        &self,
        f: impl Fn(End) -> T + Sync,
        control: &Control,
    ) -> Result<Results<T>> {
        let spread = self.spread()?;
        let shared = spread.shared(control)?;
        each(&self.shape(), control, |i, warnings| {
            spread.grow(i, shared.as_ref(), warnings, control).map(&f)
        })
    }

    /// The cycles that every crack lives, and why it ends.
    pub fn lives(&self, control: &Control) -> Result<Results<(f64, Cause)>> {
        let life = |end: End| (end.crack.cycles, end.cause);
        let spread = self.spread()?;
        let m = spread.centre_exponent();
        let Some((m, series)) = m.and_then(|m| Some((m, Series::new(m)?))) else {
            let shared = spread.shared(control)?;
            return each(&self.shape(), control, |i, warnings| {
                spread.grow(i, shared.as_ref(), warnings, control).map(life)
            });
        };
        let blocks = matches!(spread.services.at(0).load, Load::Block { .. });
        chunks(&self.shape(), control, |first, out, warnings| {
            let known = &mut [None; CHUNK][..out.len()];
            let (series, input) = (&series, |i| spread.centre_crack(i, m));
            dispatch(Lives {
                series,
                input,
                first,
                out: known,
            });
            for ((i, out), known) in (first..).zip(out).zip(known) {
                *out =
                    known.map_or_else(|| spread.grow(i, None, warnings, control).map(life), Ok)?;
                if blocks && known.is_some() {
                    let few = spread.services.at(i).load.has_few_blocks_in(out.0);
                    warnings.note_if(few, Warning::FewBlocks);
                }
            }
            Ok(())
        })
    }

    /// [`Case::initial_size`] of every element. Only the ratio of `depth` to `length` is used.
    pub fn initial_sizes(&self, control: &Control) -> Result<Results<f64>> {
        let spread = self.spread()?;
        each(&self.shape(), control, |i, warnings| {
            spread.with_case(i, |case, crack| {
                case.initial_size(crack.depth / crack.length, warnings, control)
            })
        })
    }
}
