//! Conversions for the risk of a detail.

use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;
use rayon::prelude::*;

use super::run::supervise;
use crate::error::Result;
use crate::numerics::simd::dispatch;
use crate::risk::{Outlook, Tables};

#[pyfunction]
fn outlook<'py>(
    tables: [PyReadonlyArray1<'py, f64>; 3],
    columns: usize,
    steps: Vec<usize>,
    run: &Bound<'py, PyAny>,
) -> PyResult<Bound<'py, PyArray1<f64>>> {
    let [hazard, exposure, mass] = [
        tables[0].as_slice()?,
        tables[1].as_slice()?,
        tables[2].as_slice()?,
    ];
    let rows = supervise(run, |control| {
        let occupied = mass
            .chunks(columns)
            .enumerate()
            .filter(|(_, row)| row.iter().any(|&mass| mass > 0.0));
        let ages: Vec<usize> = occupied.map(|(age, _)| age).collect();
        let [hazard, exposure, mass] = [hazard, exposure, mass].map(|table| table.as_chunks().0);
        let tables = &Tables {
            quads: columns / 4,
            hazard,
            exposure,
            mass,
            ages: &ages,
        };
        steps
            .par_iter()
            .map(|&step| control.check().map(|()| dispatch(Outlook { tables, step })))
            .collect::<Result<Vec<_>>>()
    })?;
    Ok(rows.into_flattened().into_pyarray(run.py()))
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(outlook, module)?)
}
