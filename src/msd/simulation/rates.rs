//! The growth rates that a batch of trials draws.

use std::borrow::Cow;

use ndarray::{Array2, ArrayView2, Axis};

use super::{Ostergaard, Study, Varied};
use crate::error::{Error, Result};
use crate::fracture::{Law, Material, Service};
use crate::probability::{Function, normal};

/// `which` and `factors` broadcast to (trials, ligaments).
pub struct Rates<'a> {
    pub services: Cow<'a, [Service]>,
    pub which: Array2<usize>,
    /// They give the growth in one of the study's units.
    pub factors: Array2<f64>,
}

impl Rates<'_> {
    /// The service that sets a trial's strength.
    pub fn service(&self, trial: usize) -> &Service {
        &self.services[self.which[[trial % self.which.nrows(), 0]]]
    }
}

fn service(study: &Study, law: Law) -> Service {
    let material = Material {
        law,
        ..study.material.clone()
    };
    Service::new(&material, &study.load)
}

/// The services that all the trials of a study share.
pub fn shared_services(study: &Study) -> Result<Vec<Service>> {
    match study.scatter.as_ref().map(|scatter| &scatter.varied) {
        Some(Varied::Laws(laws)) if laws.is_empty() => {
            Err(Error::Invalid("laws must not be empty".into()))
        }
        Some(Varied::Laws(laws)) => Ok(Vec::from_iter(
            laws.iter()
                .map(|law| service(study, law.clone()).tabulated()),
        )),
        _ => Ok(vec![Service::new(&study.material, &study.load).tabulated()]),
    }
}

/// The rates at scores that have a row per trial.
pub fn rates<'a>(
    study: &Study,
    shared: &'a [Service],
    scores: ArrayView2<f64>,
) -> Result<Rates<'a>> {
    let mut rates = Rates {
        services: Cow::Borrowed(shared),
        which: Array2::zeros((1, 1)),
        factors: Array2::ones((1, 1)),
    };
    match study.scatter.as_ref().map(|scatter| &scatter.varied) {
        None => {}
        Some(Varied::Rate(factor)) => {
            rates.factors = factor.map(Function::AtScore, scores)?;
            if let Some(factor) = rates.factors.iter().find(|f| !(0.0..1e100).contains(*f)) {
                return Err(Error::Invalid(format!(
                    "scatter must give finite factors of at least 0, but a draw gave {factor:.3e}"
                )));
            }
        }
        Some(Varied::Laws(laws)) => {
            let pick = |z| ((normal::cdf(z) * laws.len() as f64) as usize).min(laws.len() - 1);
            rates.which = scores.mapv(pick);
        }
        Some(Varied::Ostergaard(units)) => {
            let (m, f) = scores.split_at(Axis(1), scores.ncols() / 2);
            let drawn = |(&m, &f)| service(study, units.law(Ostergaard::at_scores(m, f)));
            rates.services = m.iter().zip(f).map(drawn).collect();
            rates.which = Array2::from_shape_fn(m.dim(), |(i, j)| i * m.ncols() + j);
        }
    }
    rates.factors *= study.cycles_per_unit;
    Ok(rates)
}
