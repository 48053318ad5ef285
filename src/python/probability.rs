//! Distributions, random streams and intervals.

use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::probability::distribution::Distribution;
use crate::probability::{intervals, normal, streams};

/// A closed-form distribution crosses the boundary as `(family, parameters)`.
impl<'py> FromPyObject<'_, 'py> for Distribution {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        let (family, parameters): (String, Vec<f64>) = object.extract()?;
        Ok(match (family.as_str(), parameters.as_slice()) {
            ("normal", &[mean, std]) => Self::Normal { mean, std },
            ("lognormal", &[mu, sigma, shift]) => Self::LogNormal { mu, sigma, shift },
            ("weibull", &[shape, scale, location]) => Self::Weibull {
                shape,
                scale,
                location,
            },
            ("gumbel", &[location, scale]) => Self::Gumbel { location, scale },
            ("uniform", &[low, high]) => Self::Uniform { low, high },
            ("weibull_compatible", &[upper, shape, scale]) => Self::WeibullCompatible {
                upper,
                shape,
                scale,
            },
            _ => {
                return Err(PyValueError::new_err(format!(
                    "unknown distribution {family}"
                )));
            }
        })
    }
}

#[pyfunction]
fn evaluate<'py>(
    distribution: Distribution,
    function: &str,
    values: PyReadonlyArray1<'py, f64>,
) -> PyResult<Bound<'py, PyArray1<f64>>> {
    let function = match function {
        "pdf" => Distribution::pdf,
        "cdf" => Distribution::cdf,
        "sf" => Distribution::sf,
        "ppf" => Distribution::ppf,
        "isf" => Distribution::isf,
        "at_score" => Distribution::at_score,
        _ => {
            return Err(PyValueError::new_err(format!(
                "unknown function {function}"
            )));
        }
    };
    let (py, values) = (values.py(), values.as_array());
    Ok(py
        .detach(|| values.mapv(|x| function(&distribution, x)))
        .into_pyarray(py))
}

#[pyfunction]
fn normal_ln_cdf(z: PyReadonlyArray1<'_, f64>) -> Bound<'_, PyArray1<f64>> {
    z.as_array().mapv(normal::ln_cdf).into_pyarray(z.py())
}

#[pyfunction]
fn standard_normals(
    py: Python<'_>,
    seed: u64,
    purpose: u64,
    first: u64,
    trials: usize,
    width: usize,
) -> Bound<'_, PyArray1<f64>> {
    let mut out = vec![0.0; trials * width];
    py.detach(|| streams::standard_normals(seed, purpose, first, width, &mut out));
    out.into_pyarray(py)
}

#[pyfunction]
fn proportion_interval(events: u64, trials: u64, confidence: f64) -> PyResult<(f64, f64)> {
    Ok(intervals::proportion(events, trials, confidence)?)
}

#[pyfunction]
fn quantile_ranks(p: f64, trials: u64, confidence: f64) -> PyResult<(u64, u64)> {
    Ok(intervals::quantile_ranks(p, trials, confidence)?)
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(evaluate, module)?)?;
    module.add_function(wrap_pyfunction!(normal_ln_cdf, module)?)?;
    module.add_function(wrap_pyfunction!(standard_normals, module)?)?;
    module.add_function(wrap_pyfunction!(proportion_interval, module)?)?;
    module.add_function(wrap_pyfunction!(quantile_ranks, module)?)
}
