//! Conversions for a row of cracked holes.

use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1, PyReadwriteArray1};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use super::fracture::specs::{Column, Services, Spec};
use super::run::supervise;
use crate::control::Control;
use crate::error::Result;
use crate::fracture::service::{PowerLaw, Service};
use crate::msd::batch;
use crate::msd::crew::Trials;
use crate::msd::criteria::{LinkUp, Strength};
use crate::msd::growth::Outcome;
use crate::msd::initiation::{Axis, DamageTable, Initiation, Sensitivity};
use crate::msd::intensity::{Method, Panel};
use crate::msd::row::{CUT, Row};
use crate::msd::state::{Rates, Study, Trial};
use crate::msd::steps::Allowances;

type In<'py> = PyReadonlyArray1<'py, f64>;
type Out<'py, T = f64> = Bound<'py, PyArray1<T>>;

/// A panel and a method, as (width, diameter, positions, shares of the load, method).
struct PanelSpec(Row, Method);

impl<'py> FromPyObject<'_, 'py> for PanelSpec {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        let (width, diameter, centres, shares, method): (_, _, _, Vec<f64>, String) =
            object.extract()?;
        let method = match method.as_str() {
            "fast" => Method::Fast,
            "exact" => Method::Exact,
            "compounding" => Method::Compounding,
            _ => return Err(PyValueError::new_err(format!("unknown method {method}"))),
        };
        Ok(Self(Row::new(width, diameter, centres, &shares), method))
    }
}

impl PanelSpec {
    fn build(self) -> Result<Panel> {
        Panel::new(self.0, self.1)
    }
}

/// Swift's rule is `None`, and Smith's is (slope, intercept, one inch).
fn link_up(smith: Option<(f64, f64, f64)>) -> LinkUp {
    smith.map_or(LinkUp::Swift, |(slope, intercept, inch)| LinkUp::Smith {
        slope,
        intercept,
        inch,
    })
}

#[derive(FromPyObject)]
struct Rules {
    to_failure: bool,
    smith: Option<(f64, f64, f64)>,
    tolerance: f64,
    continuing: f64,
    required_strength: Option<f64>,
}

#[derive(FromPyObject)]
struct InitiationSpec<'py> {
    size: f64,
    exponent: f64,
    table: Option<(In<'py>, [Axis; 2])>,
    factors: In<'py>,
}

impl InitiationSpec<'_> {
    fn parts(&self) -> PyResult<(f64, Sensitivity<'_>)> {
        let sensitivity = match &self.table {
            None => Sensitivity::Power {
                exponent: self.exponent,
            },
            Some((roots, axes)) => Sensitivity::Curve {
                table: DamageTable {
                    roots: roots.as_slice()?,
                    axes: *axes,
                },
                factors: self.factors.as_slice()?,
            },
        };
        Ok((self.size, sensitivity))
    }
}

/// The trials of one call. The material has `groups` elements per trial: one, or one per ligament.
struct Batch<'a> {
    services: Services<'a>,
    groups: usize,
    factors: Column<'a>,
    link_up: LinkUp,
    draws: &'a [f64],
    max_cycles: &'a [f64],
    resumed: bool,
}

struct LigamentRates<'a> {
    batch: &'a Batch<'a>,
    /// The trial's first element, and its service.
    first: usize,
    service: Service<'a>,
}

impl LigamentRates<'_> {
    #[inline]
    fn with<T>(&self, ligament: usize, f: impl FnOnce(&Service, f64) -> T) -> T {
        let Batch {
            services,
            groups,
            factors,
            ..
        } = self.batch;
        let i = self.first + ligament.min(groups - 1);
        if i == self.first || services.has_one_law {
            f(&self.service, factors.at(i))
        } else {
            f(&services.at(i), factors.at(i))
        }
    }
}

impl Rates for LigamentRates<'_> {
    fn rate(&self, ligament: usize, k: f64, size: f64) -> f64 {
        self.with(ligament, |service, factor| factor * service.rate(k, size))
    }

    #[inline]
    fn power_law(&self, ligament: usize) -> Option<PowerLaw> {
        self.with(ligament, |service, factor| {
            service.power_law.map(|law| PowerLaw {
                c: factor * law.c,
                ..law
            })
        })
    }
}

impl Trials for Batch<'_> {
    fn trial(&self, i: usize) -> Trial<'_, impl Rates> {
        let (first, sites) = (i * self.groups, self.draws.len() / self.max_cycles.len());
        let service = self.services.at(first);
        Trial {
            rates: LigamentRates {
                batch: self,
                first,
                service,
            },
            peak_stress: service.load.peak(),
            strength: Strength {
                yield_strength: service.yield_strength,
                toughness: service.toughness,
                link_up: self.link_up,
            },
            draws: &self.draws[i * sites..][..sites],
            max_cycles: self.max_cycles[i],
            resumed: self.resumed,
        }
    }
}

#[pyfunction]
fn intensities<'py>(
    panel: PanelSpec,
    sizes: In<'py>,
    run: &Bound<'py, PyAny>,
) -> PyResult<(Out<'py>, bool)> {
    let sizes = sizes.as_slice()?;
    let (k, strained) = supervise(run, |control| {
        batch::intensities(&panel.build()?, sizes, control)
    })?;
    Ok((k.into_pyarray(run.py()), strained))
}

#[pyfunction]
fn strengths<'py>(
    panel: PanelSpec,
    rules: Rules,
    sizes: In<'py>,
    yield_strength: In<'py>,
    toughness: In<'py>,
    run: &Bound<'py, PyAny>,
) -> PyResult<Out<'py>> {
    let (sizes, yield_strength, toughness) = (
        sizes.as_slice()?,
        yield_strength.as_slice()?,
        toughness.as_slice()?,
    );
    let link_up = link_up(rules.smith);
    let strength = |i| Strength {
        yield_strength: yield_strength[i],
        toughness: toughness[i],
        link_up,
    };
    let work = |control: &Control| {
        batch::strengths(&panel.build()?, sizes, strength, rules.continuing, control)
    };
    Ok(supervise(run, work)?.into_pyarray(run.py()))
}

#[derive(FromPyObject)]
struct StatesSpec<'py> {
    sizes: PyReadwriteArray1<'py, f64>,
    damage: PyReadwriteArray1<'py, f64>,
    draws: In<'py>,
    max_cycles: In<'py>,
    resumed: bool,
}

type Grown<'py> = (
    Out<'py>,
    Out<'py>,
    Out<'py, u8>,
    Out<'py, bool>,
    Vec<Out<'py>>,
    u8,
);

#[pyfunction]
fn grow<'py>(
    panel: PanelSpec,
    rules: Rules,
    services: (Spec<'py>, Spec<'py>, usize, In<'py>),
    initiation: Option<InitiationSpec<'py>>,
    mut states: StatesSpec<'py>,
    history: bool,
    run: &Bound<'py, PyAny>,
) -> PyResult<Grown<'py>> {
    let (material, load, groups, factors) = &services;
    let trials = Batch {
        services: Services::new(material, load)?,
        groups: *groups,
        factors: Column(factors.as_slice()?),
        link_up: link_up(rules.smith),
        draws: states.draws.as_slice()?,
        max_cycles: states.max_cycles.as_slice()?,
        resumed: states.resumed,
    };
    let initiation = initiation.as_ref().map(InitiationSpec::parts).transpose()?;
    let count = trials.max_cycles.len();
    let (sizes, damage) = (states.sizes.as_slice_mut()?, states.damage.as_slice_mut()?);
    let mut outcomes = vec![Outcome::default(); count];
    let mut histories = vec![Vec::new(); if history { count } else { 0 }];
    supervise(run, |control| {
        let panel = &panel.build()?;
        let initiation = initiation
            .map(|(size, sensitivity)| Initiation::new(panel, size, sensitivity, control));
        let Rules {
            to_failure,
            tolerance,
            continuing,
            required_strength,
            ..
        } = rules;
        let study = Study {
            panel,
            to_failure,
            tolerance,
            continuing,
            required_strength,
            allowances: Allowances::new(tolerance),
            initiation: initiation.transpose()?,
            control,
        };
        batch::grow(
            &study,
            &trials,
            sizes,
            damage,
            &mut outcomes,
            &mut histories,
        )
    })?;
    let py = run.py();
    Ok((
        PyArray1::from_iter(py, outcomes.iter().map(|outcome| outcome.cycles)),
        PyArray1::from_iter(py, outcomes.iter().map(|outcome| outcome.first_link_up)),
        PyArray1::from_iter(py, outcomes.iter().map(|outcome| outcome.cause as u8)),
        PyArray1::from_iter(py, outcomes.iter().map(|outcome| outcome.yielded)),
        histories
            .into_iter()
            .map(|history| history.into_pyarray(py))
            .collect(),
        trials.services.departures.bits(),
    ))
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("CUT", CUT)?;
    module.add_function(wrap_pyfunction!(intensities, module)?)?;
    module.add_function(wrap_pyfunction!(strengths, module)?)?;
    module.add_function(wrap_pyfunction!(grow, module)?)
}
