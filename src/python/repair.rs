//! Conversions for `repair`.

use numpy::{IntoPyArray, PyArray1};
use pyo3::prelude::*;

use super::run::supervise;
use crate::repair::sheet::{Cutout, Sheet};
use crate::repair::stack::{self, Hole, Spring};

type SheetSpec = ([Vec<f64>; 2], f64, f64, Option<[f64; 5]>);
type Flat<'py> = Bound<'py, PyArray1<f64>>;

#[pyfunction]
fn solve<'py>(
    sheets: Vec<SheetSpec>,
    holes: Vec<(usize, [f64; 5])>,
    springs: Vec<Spring>,
    applied: [f64; 3],
    run: &Bound<'py, PyAny>,
) -> PyResult<(Flat<'py>, Flat<'py>, Flat<'py>)> {
    let sheets: Vec<Sheet> = sheets
        .into_iter()
        .map(|(lines, stiffness, poisson, cutout)| Sheet {
            lines,
            stiffness,
            poisson,
            cutout: cutout.map(|[x, y, half_x, half_y, radius]| Cutout {
                centre: [x, y],
                half: [half_x, half_y],
                radius,
            }),
        })
        .collect();
    let holes: Vec<Hole> = holes
        .into_iter()
        .map(|(sheet, [x, y, half_x, half_y, radius])| Hole {
            sheet,
            centre: [x, y],
            radius,
            half: [half_x, half_y],
        })
        .collect();
    let solution = supervise(run, |control| {
        stack::solve(&sheets, &holes, &springs, applied, control)
    })?;
    let py = run.py();
    Ok((
        solution.forces.into_flattened().into_pyarray(py),
        solution.around.into_flattened().into_pyarray(py),
        solution.skin.into_flattened().into_pyarray(py),
    ))
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(solve, module)?)
}
