//! Growth curves.

use numpy::{IntoPyArray, PyArrayDyn, PyReadonlyArrayDyn};
use pyo3::prelude::*;

use crate::eifs::{
    FractureGrowth, Growth, MasterCurve, Notes, PowerGrowth, Segment, StressLaw, StressSegment,
};
use crate::fracture::{Geometry, Load, Material};
use crate::numerics::broadcast::map;
use crate::python::run::supervise;

/// An array of answers, and the text of each warning.
pub type Noted<'py> = (Bound<'py, PyArrayDyn<f64>>, Vec<String>);

/// The core's form of a `striation.eifs.Growth`, which holds it as `_native`.
#[pyclass(frozen, name = "Growth", module = "striation._core.eifs")]
pub struct PyGrowth(Growth);

/// An argument of this type takes a `striation.eifs.Growth`.
impl<'py> FromPyObject<'_, 'py> for Growth {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        let native = object.getattr(pyo3::intern!(object.py(), "_native"))?;
        Ok(native.cast::<PyGrowth>()?.get().0.clone())
    }
}

/// `answer` for each pair of values, with the GIL released.
fn each_pair<'py>(
    first: PyReadonlyArrayDyn<'py, f64>,
    second: PyReadonlyArrayDyn<'py, f64>,
    answer: impl Fn(f64, f64, &mut Notes) -> f64 + Sync,
) -> PyResult<Noted<'py>> {
    let (py, first, second) = (first.py(), first.as_array(), second.as_array());
    let mut notes = Notes::default();
    let answers = py.detach(|| map([&first, &second], |[a, b]| answer(a, b, &mut notes)));
    Ok((answers?.into_pyarray(py), notes.messages()))
}

#[pymethods]
impl PyGrowth {
    #[staticmethod]
    fn power(q: [f64; 2], b: [f64; 2], transition: f64) -> Self {
        let [below, above] = [0, 1].map(|i| Segment { q: q[i], b: b[i] });
        Self(Growth::Power(PowerGrowth {
            below,
            above,
            transition,
        }))
    }

    #[staticmethod]
    fn master(time: Vec<f64>, size: Vec<f64>) -> PyResult<Self> {
        Ok(Self(MasterCurve::new(time, &size)?.into()))
    }

    #[staticmethod]
    fn fracture(
        geometry: Geometry,
        material: Material,
        load: Load,
        cycles_per_unit: f64,
        run: &Bound<'_, PyAny>,
    ) -> PyResult<Self> {
        let curve = supervise(run, |control| {
            FractureGrowth::new(geometry, &material, &load, cycles_per_unit, control)
        })?;
        Ok(Self(curve.into()))
    }

    fn size<'py>(
        &self,
        start: PyReadonlyArrayDyn<'py, f64>,
        time: PyReadonlyArrayDyn<'py, f64>,
    ) -> PyResult<Noted<'py>> {
        each_pair(start, time, |start, time, notes| {
            let end = self.0.size(start, time);
            self.0.note(start, end, notes);
            end
        })
    }

    fn time<'py>(
        &self,
        start: PyReadonlyArrayDyn<'py, f64>,
        end: PyReadonlyArrayDyn<'py, f64>,
    ) -> PyResult<Noted<'py>> {
        each_pair(start, end, |start, end, notes| {
            self.0.note(start, end, notes);
            self.0.time(start, end)
        })
    }
}

#[pyclass(frozen, name = "StressLaw", module = "striation._core.eifs")]
pub struct PyStressLaw(pub StressLaw);

#[pymethods]
impl PyStressLaw {
    #[new]
    fn new(xi: [f64; 2], gamma: [f64; 2], b: [f64; 2], transition: f64) -> Self {
        let [below, above] = [0, 1].map(|i| StressSegment {
            xi: xi[i],
            gamma: gamma[i],
            b: b[i],
        });
        Self(StressLaw {
            below,
            above,
            transition,
        })
    }

    #[staticmethod]
    fn fit(stress: Vec<f64>, q: Vec<f64>) -> PyResult<(f64, f64)> {
        let line = StressSegment::fit(&stress, &q, 1.0)?;
        Ok((line.xi, line.gamma))
    }

    fn rates(&self, stress: f64) -> PyResult<(f64, f64)> {
        let growth = self.0.at(stress)?;
        Ok((growth.below.q, growth.above.q))
    }
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_class::<PyGrowth>()?;
    module.add_class::<PyStressLaw>()
}
