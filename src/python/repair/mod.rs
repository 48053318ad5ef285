//! Conversions for `repair`.

mod holes;
mod plan;
mod strip;

use pyo3::prelude::*;

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    holes::register(module)?;
    plan::register(module)?;
    strip::register(module)
}
