//! Residual strength of given states.

use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;
use rayon::prelude::*;

use super::panel::PyRow;
use crate::error::Result;
use crate::msd::{Engine, Rules, Workspace};
use crate::python::run::supervise;

#[pyfunction]
fn strengths<'py>(
    row: &PyRow,
    rules: Rules,
    sizes: PyReadonlyArray1<'py, f64>,
    yield_strength: PyReadonlyArray1<'py, f64>,
    toughness: PyReadonlyArray1<'py, f64>,
    run: &Bound<'py, PyAny>,
) -> PyResult<Bound<'py, PyArray1<f64>>> {
    let (sizes, yields, breaks) = (
        sizes.as_slice()?,
        yield_strength.as_slice()?,
        toughness.as_slice()?,
    );
    let found = supervise(run, |control| {
        let engine = Engine::new(&row.0, rules, control)?;
        let states = sizes.par_chunks(row.0.sites()).enumerate();
        states
            .map_init(Workspace::default, |space, (i, sizes)| {
                control.advance(1);
                engine.strength_with(space, sizes, yields[i], breaks[i])
            })
            .collect::<Result<Vec<_>>>()
    })?;
    Ok(found.into_pyarray(run.py()))
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(strengths, module)?)
}
