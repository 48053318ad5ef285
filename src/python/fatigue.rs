//! Conversions for `fatigue`.

use numpy::ndarray::Zip;
use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;

use crate::fatigue::{self, Term};

type Column<'py> = PyReadonlyArray1<'py, f64>;

#[pyfunction]
fn power_sum_root<'py>(
    first_offset: Column<'py>,
    first_power: Column<'py>,
    second_offset: Column<'py>,
    second_power: Column<'py>,
) -> Bound<'py, PyArray1<f64>> {
    let py = first_offset.py();
    let terms = Zip::from(first_offset.as_array())
        .and(first_power.as_array())
        .and(second_offset.as_array())
        .and(second_power.as_array());
    let term = |&offset, &power| Term { offset, power };
    py.detach(|| terms.map_collect(|a, p, b, q| fatigue::power_sum_root(term(a, p), term(b, q))))
        .into_pyarray(py)
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(power_sum_root, module)?)
}
