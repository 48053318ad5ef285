//! Loads in closed form. The arrays of each function broadcast.

use ndarray::ArrayD;
use numpy::{IntoPyArray, PyArrayDyn, PyReadonlyArrayDyn};
use pyo3::prelude::*;

use crate::error::Result;
use crate::loads::fuselage::{self, Flight, Fuselage, SkinStresses};
use crate::loads::sonic;
use crate::numerics::broadcast::map;

type Given<'py> = PyReadonlyArrayDyn<'py, f64>;
type Found<'py> = Bound<'py, PyArrayDyn<f64>>;

fn each<U, const N: usize>(given: [&Given; N], f: impl FnMut([f64; N]) -> U) -> Result<ArrayD<U>> {
    let views = given.map(|given| given.as_array());
    map(views.each_ref().map(|view| &**view), f)
}

#[derive(IntoPyObject)]
struct Stresses<'py> {
    hoop: Found<'py>,
    longitudinal: Found<'py>,
    shear: Found<'py>,
    principal: Found<'py>,
    pressure: Found<'py>,
    bending: Found<'py>,
}

#[pyfunction]
fn fuselage_stresses<'py>(
    radius: Given<'py>,
    thickness: Given,
    pressure: Given,
    moment: Given,
    torque: Given,
    angle: Given,
    stiffening: Given,
) -> PyResult<Stresses<'py>> {
    let given = [
        &radius,
        &thickness,
        &pressure,
        &moment,
        &torque,
        &angle,
        &stiffening,
    ];
    let found = each(
        given,
        |[
            radius,
            thickness,
            pressure,
            moment,
            torque,
            angle,
            stiffening,
        ]| {
            let place = Fuselage {
                radius,
                thickness,
                pressure,
                moment,
                torque,
                angle,
                stiffening,
            };
            place.stresses()
        },
    )?;
    let column = |of: fn(&SkinStresses) -> f64| found.map(of).into_pyarray(radius.py());
    Ok(Stresses {
        hoop: column(|stresses| stresses.hoop),
        longitudinal: column(|stresses| stresses.longitudinal),
        shear: column(|stresses| stresses.shear),
        principal: column(|stresses| stresses.principal),
        pressure: column(|stresses| stresses.pressure),
        bending: column(|stresses| stresses.bending),
    })
}

#[pyfunction]
fn fuselage_moment<'py>(
    station: Given<'py>,
    weight: Given,
    length: Given,
    wing: Given,
    load_factor: Given,
) -> PyResult<Found<'py>> {
    let given = [&station, &weight, &length, &wing, &load_factor];
    let found = each(given, |[station, weight, length, wing, load_factor]| {
        fuselage::fuselage_moment(station, weight, length, wing, load_factor)
    })?;
    Ok(found.into_pyarray(station.py()))
}

#[pyfunction]
fn gust_load_factor<'py>(
    gust: Given<'py>,
    speed: Given,
    density: Given,
    wing_loading: Given,
    lift_slope: Given,
    mass_ratio: Option<Given>,
) -> PyResult<Found<'py>> {
    let ratios = mass_ratio.as_ref().unwrap_or(&gust);
    let given = [&gust, &speed, &density, &wing_loading, &lift_slope, ratios];
    let found = each(
        given,
        |[gust, speed, density, wing_loading, lift_slope, ratio]| {
            let mass_ratio = mass_ratio.is_some().then_some(ratio);
            let flight = Flight {
                speed,
                density,
                wing_loading,
                lift_slope,
                mass_ratio,
            };
            flight.load_factor(gust)
        },
    )?;
    Ok(found.into_pyarray(gust.py()))
}

#[pyfunction]
fn sound_spectral_density<'py>(
    level: Given<'py>,
    frequency: Given,
    bandwidth: Given,
    megapascals: f64,
) -> PyResult<Found<'py>> {
    let found = each(
        [&level, &frequency, &bandwidth],
        |[level, frequency, bandwidth]| {
            sonic::sound_spectral_density(level, frequency, bandwidth, megapascals)
        },
    )?;
    Ok(found.into_pyarray(level.py()))
}

#[pyfunction]
fn miles<'py>(spectral_density: Given<'py>, frequency: Given, q: Given) -> PyResult<Found<'py>> {
    let found = each(
        [&spectral_density, &frequency, &q],
        |[density, frequency, q]| sonic::miles(density, frequency, q),
    )?;
    Ok(found.into_pyarray(spectral_density.py()))
}

#[pyfunction]
fn shell_frequency<'py>(
    parameter: Given<'py>,
    radius: Given,
    modulus: Given,
    density: Given,
    poisson: Given,
) -> PyResult<Found<'py>> {
    let given = [&parameter, &radius, &modulus, &density, &poisson];
    let found = each(given, |[parameter, radius, modulus, density, poisson]| {
        sonic::shell_frequency(parameter, radius, modulus, density, poisson)
    })?;
    Ok(found.into_pyarray(parameter.py()))
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(fuselage_moment, module)?)?;
    module.add_function(wrap_pyfunction!(fuselage_stresses, module)?)?;
    module.add_function(wrap_pyfunction!(gust_load_factor, module)?)?;
    module.add_function(wrap_pyfunction!(miles, module)?)?;
    module.add_function(wrap_pyfunction!(shell_frequency, module)?)?;
    module.add_function(wrap_pyfunction!(sound_spectral_density, module)?)
}
