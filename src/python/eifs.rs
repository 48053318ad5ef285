//! Conversions for `eifs`.

use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;
use rayon::prelude::*;

use super::run::supervise;
use crate::eifs::calibration::{Design, Time};
use crate::eifs::counts::Count;

/// Asks `question` of the count in each case. `probability` has a row of zones per case.
fn each_count<T: Send>(
    holes: &[u64],
    probability: &[f64],
    least: f64,
    run: &Bound<'_, PyAny>,
    question: impl Fn(usize, &Count) -> T + Sync,
) -> PyResult<Vec<T>> {
    supervise(run, |control| {
        let cases = probability.par_chunks(holes.len()).enumerate();
        cases
            .map(|(case, zones)| {
                let count = Count::new(holes, zones, least, control)?;
                control.advance(1);
                Ok(question(case, &count))
            })
            .collect()
    })
}

#[pyfunction]
fn count_bounds<'py>(
    holes: Vec<u64>,
    probability: PyReadonlyArray1<'py, f64>,
    tail: f64,
    run: &Bound<'py, PyAny>,
) -> PyResult<Bound<'py, PyArray1<f64>>> {
    let bounds = each_count(&holes, probability.as_slice()?, tail, run, |_, count| {
        let (low, high) = count.bounds(tail);
        [low as f64, high as f64]
    })?;
    Ok(bounds.into_flattened().into_pyarray(run.py()))
}

#[pyfunction]
fn count_above<'py>(
    holes: Vec<u64>,
    probability: PyReadonlyArray1<'py, f64>,
    allowed: PyReadonlyArray1<'py, f64>,
    least: f64,
    run: &Bound<'py, PyAny>,
) -> PyResult<Bound<'py, PyArray1<f64>>> {
    let allowed = allowed.as_slice()?;
    let above = |case: usize, count: &Count| count.more_than(allowed[case] as u64);
    Ok(each_count(&holes, probability.as_slice()?, least, run, above)?.into_pyarray(run.py()))
}

/// A design crosses the boundary as `(specimens, lags, likelihood)`.
impl<'py> FromPyObject<'_, 'py> for Design {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        let (specimens, lags, likelihood) = object.extract()?;
        Ok(Self {
            specimens,
            lags,
            likelihood,
        })
    }
}

#[pyfunction]
fn fit(design: Design, reduced: Vec<f64>, run_out: Vec<bool>) -> Option<(f64, f64, Vec<f64>, f64)> {
    let pairs = reduced.into_iter().zip(run_out);
    let times: Vec<Time> = pairs
        .map(|(reduced, run_out)| Time { reduced, run_out })
        .collect();
    let fit = design.fit(&times)?;
    Some((fit.shape, fit.scale, fit.scales, fit.disparity))
}

#[pyfunction]
fn bootstrap<'py>(
    design: Design,
    weibull: (f64, f64),
    ends: Vec<f64>,
    errors: PyReadonlyArray1<'py, f64>,
    seed: u64,
    run: &Bound<'py, PyAny>,
) -> PyResult<Bound<'py, PyArray1<f64>>> {
    let errors = errors.as_slice()?;
    let fits = supervise(run, |control| {
        design.bootstrap(weibull, &ends, errors, seed, control)
    })?;
    Ok(fits.into_flattened().into_pyarray(run.py()))
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(bootstrap, module)?)?;
    module.add_function(wrap_pyfunction!(count_above, module)?)?;
    module.add_function(wrap_pyfunction!(count_bounds, module)?)?;
    module.add_function(wrap_pyfunction!(fit, module)?)
}
