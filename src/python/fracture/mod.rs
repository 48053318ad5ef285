//! Conversions for growth laws and single cracks.

pub mod specs;

use numpy::{IntoPyArray, PyArray1};
use pyo3::prelude::*;
use rayon::prelude::*;

use super::run::supervise;
use crate::error::Result;
use specs::{Services, Spec};

type Out<'py, T = f64> = Bound<'py, PyArray1<T>>;

/// `f` of each element of a batch, in parallel, with progress and Ctrl-C.
fn each<T: Send + Clone + Default>(
    count: usize,
    run: &Bound<'_, PyAny>,
    f: impl Fn(usize, &crate::control::Control) -> Result<T> + Sync,
) -> PyResult<Vec<T>> {
    let mut out = vec![T::default(); count];
    supervise(run, |control| {
        let length = (count / (16 * rayon::current_num_threads())).clamp(1, 1024);
        out.par_chunks_mut(length)
            .enumerate()
            .try_for_each(|(chunk, out)| {
                for (i, out) in (chunk * length..).zip(out.iter_mut()) {
                    control.check()?;
                    *out = f(i, control)?;
                }
                control.advance(out.len());
                Ok(())
            })
    })?;
    Ok(out)
}

#[pyfunction]
fn rates<'py>(
    material: Spec<'py>,
    cycles: Spec<'py>,
    count: usize,
    run: &Bound<'py, PyAny>,
) -> PyResult<(Out<'py>, u8)> {
    let services = Services::new(&material, &cycles)?;
    let rates = each(count, run, |i, _| {
        Ok(services.at(i).rate(1.0, f64::INFINITY))
    })?;
    Ok((rates.into_pyarray(run.py()), services.departures.bits()))
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(rates, module)?)
}
