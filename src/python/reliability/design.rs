//! FORM, SORM and sweeps.

use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use super::problem::{Posed, Space, callback};
use super::sampling::Effort;
use super::texts;
use crate::reliability::{self, Approximation, DesignPoint, Options, Solver};

/// Each solver by its name in Python.
const SOLVERS: [(&str, Solver); 7] = [
    ("form", Solver::Approximation(Approximation::Form)),
    ("sorm", Solver::Approximation(Approximation::Sorm)),
    ("monte_carlo", Solver::MonteCarlo),
    ("importance_sampling", Solver::ImportanceSampling),
    ("directional", Solver::Directional),
    ("subset", Solver::Subset),
    ("probability", Solver::Probability),
];

fn solver(name: &str) -> PyResult<Solver> {
    let known = SOLVERS.iter().find(|known| known.0 == name);
    known
        .map(|known| known.1)
        .ok_or_else(|| PyValueError::new_err(format!("there is no method {name}")))
}

fn approximation(second_order: bool) -> Approximation {
    match second_order {
        true => Approximation::Sorm,
        false => Approximation::Form,
    }
}

#[pyfunction]
fn solvers() -> Vec<&'static str> {
    SOLVERS.iter().map(|known| known.0).collect()
}

#[pyclass(frozen, get_all, module = "striation._core.reliability")]
pub struct Form {
    beta: f64,
    pf: f64,
    calls: u64,
    u: Py<PyArray1<f64>>,
    alpha: Py<PyArray1<f64>>,
    curvatures: Option<Py<PyArray1<f64>>>,
    has_rival: bool,
    hohenbichler: Option<f64>,
    tvedt: Option<f64>,
    warnings: Vec<String>,
}

impl Form {
    fn new(py: Python<'_>, found: reliability::Form) -> Self {
        let array = |values: ndarray::Array1<f64>| values.into_pyarray(py).unbind();
        Self {
            beta: found.beta,
            pf: found.pf,
            calls: found.calls,
            u: array(found.point.u),
            alpha: array(found.point.alpha),
            curvatures: found.point.curvatures.map(array),
            has_rival: found.point.has_rival,
            hohenbichler: found.second_order.map(|pf| pf.hohenbichler),
            tvedt: found.second_order.map(|pf| pf.tvedt),
            warnings: texts(&found.warnings),
        }
    }
}

#[pyfunction]
#[pyo3(signature = (posed, *, second_order, start, step, check))]
fn approximate(
    py: Python<'_>,
    posed: Posed,
    second_order: bool,
    start: Option<PyReadonlyArray1<f64>>,
    step: f64,
    check: bool,
) -> PyResult<Form> {
    let start = start.map(|u| u.as_array().to_owned());
    let options = Options { start, step, check };
    let found = approximation(second_order).solve(&posed.problem(), &options)?;
    Ok(Form::new(py, found))
}

#[pyfunction]
fn design_points(py: Python<'_>, posed: Posed, starts: usize, step: f64) -> PyResult<Vec<Form>> {
    let found = reliability::design_points(&posed.problem().limit(), starts, step)?;
    Ok(found.into_iter().map(|one| Form::new(py, one)).collect())
}

#[pyfunction]
#[pyo3(signature = (*, u, alpha, x, below, above, step))]
fn sensitivity(
    u: PyReadonlyArray1<f64>,
    alpha: PyReadonlyArray1<f64>,
    x: PyReadonlyArray1<f64>,
    below: &Space,
    above: &Space,
    step: f64,
) -> PyResult<(f64, f64)> {
    let point = DesignPoint {
        u: u.as_array().to_owned(),
        alpha: alpha.as_array().to_owned(),
        curvatures: None,
        has_rival: false,
        is_corner: false,
    };
    Ok(point.sensitivity(x.as_array(), [&below.0, &above.0], step)?)
}

#[pyclass(frozen, get_all, module = "striation._core.reliability")]
pub struct Column {
    pf: Vec<f64>,
    intervals: Vec<(f64, f64)>,
}

#[pyfunction]
#[pyo3(signature = (posed, variable, values, *, methods, effort, check, done))]
fn sweep(
    posed: Posed,
    variable: &str,
    values: PyReadonlyArray1<f64>,
    methods: Vec<String>,
    effort: Effort,
    check: bool,
    done: &Bound<'_, PyAny>,
) -> PyResult<(Vec<Column>, Vec<String>)> {
    let solvers = methods.iter().map(|name| solver(name));
    let found = reliability::sweep(
        &posed.problem(),
        variable,
        values.as_array(),
        &solvers.collect::<PyResult<Vec<_>>>()?,
        effort.into(),
        check,
        || callback(done.call0().map(drop)),
    )?;
    let column = |reliability::Column { pf, intervals }| Column { pf, intervals };
    let columns = found.columns.into_iter().map(column).collect();
    Ok((columns, texts(&found.warnings)))
}

#[pyfunction]
#[pyo3(signature = (posed, variable, target, *, between, second_order, check))]
fn invert(
    posed: Posed,
    variable: &str,
    target: f64,
    between: (f64, f64),
    second_order: bool,
    check: bool,
) -> PyResult<(f64, Vec<String>)> {
    let (problem, method) = (posed.problem(), approximation(second_order));
    let (value, warnings) =
        reliability::invert(&problem, variable, target, between, method, check)?;
    Ok((value, texts(&warnings)))
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_class::<Form>()?;
    module.add_class::<Column>()?;
    module.add_function(wrap_pyfunction!(solvers, module)?)?;
    module.add_function(wrap_pyfunction!(approximate, module)?)?;
    module.add_function(wrap_pyfunction!(design_points, module)?)?;
    module.add_function(wrap_pyfunction!(sensitivity, module)?)?;
    module.add_function(wrap_pyfunction!(sweep, module)?)?;
    module.add_function(wrap_pyfunction!(invert, module)?)
}
