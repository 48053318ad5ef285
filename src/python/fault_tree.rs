//! Conversions for `fault_tree`.

use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1, PyReadonlyArray2};
use pyo3::prelude::*;

use super::run::supervise;
use crate::fault_tree::{Gate, Tree};

#[pyclass(frozen, module = "striation._core.fault_tree")]
struct Diagram(Tree);

#[pymethods]
impl Diagram {
    #[new]
    fn new(
        events: usize,
        gates: Vec<(usize, Vec<usize>)>,
        run: &Bound<'_, PyAny>,
    ) -> PyResult<Self> {
        let gates: Vec<Gate> = gates
            .into_iter()
            .map(|(k, inputs)| match (k, &inputs[..]) {
                (0, &[test, yes, no]) => Gate::Choice([test, yes, no]),
                _ => Gate::AtLeast(k, inputs),
            })
            .collect();
        supervise(run, |control| Tree::new(events, &gates, control)).map(Self)
    }

    fn probability<'py>(
        &self,
        probabilities: PyReadonlyArray2<'py, f64>,
        run: &Bound<'py, PyAny>,
    ) -> PyResult<Bound<'py, PyArray1<f64>>> {
        let table = probabilities.as_array();
        let given = |event, case| table[[event, case]];
        let top = supervise(run, |control| {
            self.0.probability(table.ncols(), given, control)
        })?;
        Ok(top.into_pyarray(run.py()))
    }

    fn conditional<'py>(
        &self,
        probabilities: PyReadonlyArray1<'py, f64>,
        run: &Bound<'py, PyAny>,
    ) -> PyResult<Bound<'py, PyArray1<f64>>> {
        let probabilities = probabilities.as_slice()?;
        let top = supervise(run, |control| self.0.conditional(probabilities, control))?;
        Ok(top.into_pyarray(run.py()))
    }

    fn cut_sets(
        &self,
        max_order: Option<usize>,
        run: &Bound<'_, PyAny>,
    ) -> PyResult<Vec<Vec<u32>>> {
        let order = max_order.unwrap_or(usize::MAX);
        supervise(run, |control| self.0.cut_sets(order, control))
    }
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_class::<Diagram>()
}
