//! Conversions for the reliability methods. They run on the caller's thread, since nearly all their
//! time is in the limit state, which is Python and so heeds Ctrl-C by itself.

use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;

use crate::error::{Error, Result};
use crate::reliability::form::Search;
use crate::reliability::{Limit, directional, subset};

/// Runs `method` on `g`, a Python function from flat points to their values.
fn with_limit<T>(
    g: &Bound<'_, PyAny>,
    dimension: usize,
    method: impl FnOnce(&Limit) -> Result<T>,
) -> PyResult<T> {
    let call = |points: &[f64]| -> PyResult<Vec<f64>> {
        let values = g.call1((PyArray1::from_slice(g.py(), points),))?;
        Ok(values
            .extract::<PyReadonlyArray1<f64>>()?
            .as_array()
            .to_vec())
    };
    let batch = |points: &[f64]| call(points).map_err(|error| Error::Callback(Box::new(error)));
    Ok(method(&Limit {
        dimension,
        batch: &batch,
    })?)
}

type Point = (Vec<f64>, Vec<f64>, Option<Vec<f64>>, bool);

#[pyfunction]
fn design_points(
    g: &Bound<'_, PyAny>,
    start: Vec<f64>,
    step: f64,
    others: usize,
    wants_curvatures: bool,
) -> PyResult<Vec<Point>> {
    let points = with_limit(g, start.len(), |limit| {
        Search {
            limit,
            step,
            wants_curvatures,
        }
        .all(&start, others)
    })?;
    Ok(points
        .into_iter()
        .map(|point| (point.u, point.alpha, point.curvatures, point.has_rival))
        .collect())
}

#[pyfunction]
fn along_rays(g: &Bound<'_, PyAny>, dimension: usize, directions: Vec<f64>) -> PyResult<Vec<f64>> {
    with_limit(g, dimension, |limit| {
        directional::probabilities(limit, &directions)
    })
}

#[pyfunction]
fn subsets(
    g: &Bound<'_, PyAny>,
    dimension: usize,
    samples: usize,
    seed: u64,
    confidence: f64,
) -> PyResult<([f64; 3], f64, Vec<[f64; 2]>)> {
    let found = with_limit(g, dimension, |limit| {
        subset::estimate(limit, samples, seed, confidence)
    })?;
    Ok((found.probability, found.variation, found.levels))
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(design_points, module)?)?;
    module.add_function(wrap_pyfunction!(along_rays, module)?)?;
    module.add_function(wrap_pyfunction!(subsets, module)?)
}
