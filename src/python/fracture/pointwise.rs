//! K, strength, critical size and growth rate. Each function also gives the text of its warnings.

use pyo3::prelude::*;

use super::values;
use crate::fracture::{Geometry, Law, Material, pointwise};
use crate::numerics::varying::{Varying, common_shape};
use crate::python::run::try_briefly;

type Any<'py> = Bound<'py, PyAny>;

/// Whether the work is too little to be worth a pool of threads.
fn is_small<const N: usize>(shapes: [&[usize]; N]) -> bool {
    common_shape(shapes).iter().product::<usize>() <= 2000
}

#[pyfunction]
fn intensities<'py>(
    geometry: Varying<Geometry>,
    depth: Varying<f64>,
    length: Varying<f64>,
    run: &Any<'py>,
) -> PyResult<(Any<'py>, Any<'py>, Vec<String>)> {
    let small = is_small([geometry.shape(), depth.shape(), length.shape()]);
    let found = try_briefly(run, small, |control| {
        pointwise::fronts(&geometry, &depth, &length, control)
    })?;
    let at = |i: usize| values(run.py(), found.values.map(|front| front.k[i]));
    Ok((at(0)?, at(1)?, found.warnings.texts()))
}

#[pyfunction]
fn strengths<'py>(
    geometry: Varying<Geometry>,
    material: Varying<Material>,
    depth: Varying<f64>,
    length: Varying<f64>,
    run: &Any<'py>,
) -> PyResult<(Any<'py>, Any<'py>, Vec<String>)> {
    let small = is_small([
        geometry.shape(),
        material.shape(),
        depth.shape(),
        length.shape(),
    ]);
    let found = try_briefly(run, small, |control| {
        pointwise::strengths(&geometry, &material, &depth, &length, control)
    })?;
    Ok((
        values(run.py(), found.values.map(|stresses| stresses.toughness))?,
        values(run.py(), found.values.map(|stresses| stresses.net_section))?,
        found.warnings.texts(),
    ))
}

#[pyfunction]
fn critical_sizes<'py>(
    geometry: Varying<Geometry>,
    material: Varying<Material>,
    stress: Varying<f64>,
    aspect: Varying<f64>,
    run: &Any<'py>,
) -> PyResult<(Any<'py>, Vec<String>)> {
    let small = is_small([
        geometry.shape(),
        material.shape(),
        stress.shape(),
        aspect.shape(),
    ]);
    let found = try_briefly(run, small, |control| {
        pointwise::critical_sizes(&geometry, &material, &stress, &aspect, control)
    })?;
    Ok((values(run.py(), found.values)?, found.warnings.texts()))
}

#[pyfunction]
fn rates<'py>(
    law: Varying<Law>,
    max: Varying<f64>,
    min: Varying<f64>,
    run: &Any<'py>,
) -> PyResult<(Any<'py>, Vec<String>)> {
    let small = is_small([law.shape(), max.shape(), min.shape()]);
    let found = try_briefly(run, small, |control| {
        pointwise::rates(&law, &max, &min, control)
    })?;
    Ok((values(run.py(), found.values)?, found.warnings.texts()))
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(intensities, module)?)?;
    module.add_function(wrap_pyfunction!(strengths, module)?)?;
    module.add_function(wrap_pyfunction!(critical_sizes, module)?)?;
    module.add_function(wrap_pyfunction!(rates, module)?)
}
