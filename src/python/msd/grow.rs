//! Growth of given states.

use ndarray::{Array2, ArrayView1, ArrayView2, ArrayViewMut2};
use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1, PyReadwriteArray1};
use pyo3::prelude::*;

use super::panel::PyRow;
use crate::fracture::{Load, Material, Service, Services, Warnings};
use crate::msd::{Conditions, Engine, Notes, Outcome, Rules, States};
use crate::numerics::varying::Varying;
use crate::python::run::supervise;

type In<'py> = PyReadonlyArray1<'py, f64>;
type Out<'py, T = f64> = Bound<'py, PyArray1<T>>;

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
    Vec<String>,
    Vec<String>,
);

#[pyfunction]
fn grow<'py>(
    row: &PyRow,
    rules: Rules,
    services: (
        Varying<Material>,
        Varying<Load>,
        Vec<usize>,
        (usize, usize),
        numpy::PyReadonlyArray2<'py, f64>,
    ),
    mut states: StatesSpec<'py>,
    history: bool,
    run: &Bound<'py, PyAny>,
) -> PyResult<Grown<'py>> {
    let (material, load, whole, shape, factors) = &services;
    let source = Services::new(material, load, whole, |material, load| {
        Service::new(material, load).tabulated()
    })?;
    let warnings = Warnings::default();
    let services: Vec<_> = (0..shape.0 * shape.1)
        .map(|i| source.at(i).into_owned())
        .collect();
    let which = Array2::from_shape_fn(*shape, |(i, j)| i * shape.1 + j);
    let (max_cycles, draws) = (states.max_cycles.as_slice()?, states.draws.as_slice()?);
    let count = max_cycles.len();
    let table = |values: usize| (count, values / count.max(1));
    let (sizes, damage) = (states.sizes.as_slice_mut()?, states.damage.as_slice_mut()?);
    let conditions = Conditions {
        services: &services,
        which: which.view(),
        factors: factors.as_array(),
        draws: ArrayView2::from_shape(table(draws.len()), draws).unwrap(),
        max_cycles: ArrayView1::from(max_cycles),
        resumed: states.resumed,
        warnings: &warnings,
    };
    let mut outcomes = vec![Outcome::default(); count];
    let mut histories = vec![Vec::new(); if history { count } else { 0 }];
    supervise(run, |control| {
        let engine = Engine::new(&row.0, rules, control)?;
        let states = States {
            sizes: ArrayViewMut2::from_shape(table(sizes.len()), sizes).unwrap(),
            damage: ArrayViewMut2::from_shape(table(damage.len()), damage).unwrap(),
            outcomes: &mut outcomes,
            histories: &mut histories,
        };
        engine.grow_all(&conditions, states)
    })?;
    let mut notes = Notes::default();
    outcomes.iter().for_each(|outcome| notes |= outcome.notes);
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
        warnings.texts(),
        notes.messages(),
    ))
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(grow, module)?)
}
