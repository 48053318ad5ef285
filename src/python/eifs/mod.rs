//! Conversions for `eifs`.

mod component;
mod fits;
mod flaws;
mod growth;

use pyo3::prelude::*;

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    growth::register(module)?;
    flaws::register(module)?;
    component::register(module)?;
    fits::register(module)
}
