//! Conversions for growth laws and single cracks.

mod geometries;
pub mod specs;

use numpy::{IntoPyArray, PyArray1};
use pyo3::prelude::*;
use rayon::prelude::*;

use super::run::supervise;
use crate::control::Control;
use crate::error::Result;
use crate::fracture::averaged::History;
use crate::fracture::centre::{Input, Lives, Series};
use crate::fracture::crack::{Case, Cause, Crack};
use crate::fracture::ordered::Retardation;
use crate::numerics::simd::dispatch;
use geometries::geometry;
use specs::{Model, Services, Spec};

type Out<'py, T = f64> = Bound<'py, PyArray1<T>>;

const CHUNK: usize = 1024;

/// Fills a batch in parallel. `fill` takes a chunk and the index of its first element.
fn chunks<T: Send + Clone + Default>(
    count: usize,
    run: &Bound<'_, PyAny>,
    fill: impl Fn(usize, &mut [T], &Control) -> Result<()> + Sync,
) -> PyResult<Vec<T>> {
    let mut out = vec![T::default(); count];
    supervise(run, |control| {
        let length = (count / (16 * rayon::current_num_threads())).clamp(1, CHUNK);
        out.par_chunks_mut(length)
            .enumerate()
            .try_for_each(|(chunk, out)| {
                control.check()?;
                fill(chunk * length, out, control)?;
                control.advance(out.len());
                Ok(())
            })
    })?;
    Ok(out)
}

/// `f` of each element of a batch.
fn each<T: Send + Clone + Default>(
    count: usize,
    run: &Bound<'_, PyAny>,
    f: impl Fn(usize, &Control) -> Result<T> + Sync,
) -> PyResult<Vec<T>> {
    chunks(count, run, |first, out, control| {
        for (i, out) in (first..).zip(out) {
            control.check()?;
            *out = f(i, control)?;
        }
        Ok(())
    })
}

/// A batch of cracks as `striation._fracture.problem.Problem` describes it.
#[derive(FromPyObject)]
struct ProblemSpec<'py> {
    geometry: Spec<'py>,
    material: Spec<'py>,
    load: Spec<'py>,
    /// Depth, length, final length and most cycles.
    cracks: Spec<'py>,
    /// The retardation and the rows in their order, for growth cycle by cycle.
    order: Option<Spec<'py>>,
    elements: usize,
}

struct Problem<'a> {
    geometry: Model<'a>,
    services: Services<'a>,
    cracks: Model<'a>,
    order: Option<Model<'a>>,
}

impl ProblemSpec<'_> {
    fn problem(&self) -> PyResult<Problem<'_>> {
        Ok(Problem {
            geometry: self.geometry.model()?,
            services: Services::new(&self.material, &self.load)?,
            cracks: self.cracks.model()?,
            order: self.order.as_ref().map(Spec::model).transpose()?,
        })
    }
}

impl Problem<'_> {
    fn with_case<T>(&self, i: usize, f: impl FnOnce(&Case, Crack) -> Result<T>) -> Result<T> {
        let [depth, length, final_length, max_cycles] = self.cracks.at(i);
        let case = Case {
            geometry: &geometry(&self.geometry, i)?,
            service: &self.services.at(i),
            final_length,
            max_cycles,
        };
        f(
            &case,
            Crack {
                cycles: 0.0,
                depth,
                length,
            },
        )
    }

    fn grow(&self, i: usize, history: &mut History, control: &Control) -> Result<(Crack, Cause)> {
        self.with_case(i, |case, start| {
            let Some(order) = &self.order else {
                return case.grow_averaged(start, history, control);
            };
            let retardation = match order.kind {
                "Wheeler" => {
                    let [exponent, constraint] = order.at(i);
                    Retardation::Wheeler {
                        exponent,
                        constraint,
                    }
                }
                "Willenborg" => {
                    let [shutoff, threshold, constraint] = order.at(i);
                    Retardation::Willenborg {
                        shutoff,
                        threshold,
                        constraint,
                    }
                }
                _ => Retardation::None,
            };
            case.grow_ordered(
                start,
                order.tables[0].as_chunks().0,
                retardation,
                history,
                control,
            )
        })
    }

    /// The series that gives these lives in closed form, if there is one.
    fn series(&self, count: usize) -> Option<Series> {
        let plain = count > 0
            && self.geometry.kind == "CenterCrack"
            && self.order.is_none()
            && self.services.has_one_exponent();
        plain.then(|| Series::new(self.services.at(0).power_law?.m))?
    }
}

#[pyfunction]
fn lives<'py>(
    spec: ProblemSpec<'py>,
    run: &Bound<'py, PyAny>,
) -> PyResult<(Out<'py>, Out<'py, u8>, u8)> {
    let problem = spec.problem()?;
    let series = problem.series(spec.elements);
    let lives = chunks(
        spec.elements,
        run,
        |first, out: &mut [(f64, Cause)], control| {
            let known = &mut [None; CHUNK][..out.len()];
            if let Some(series) = &series {
                let input = |i| {
                    let [_, length, final_length] = problem.cracks.at(i);
                    Input::new(
                        problem.geometry.numbers[1].at(i),
                        &problem.services.at(i),
                        length,
                        final_length,
                    )
                };
                dispatch(Lives {
                    series,
                    input,
                    first,
                    out: known,
                });
            }
            for ((i, out), known) in (first..).zip(out).zip(known) {
                *out = match *known {
                    Some(life) => life,
                    None => control
                        .check()
                        .and_then(|()| problem.grow(i, &mut None, control))
                        .map(|(end, cause)| (end.cycles, cause))?,
                };
            }
            Ok(())
        },
    )?;
    let (cycles, causes): (Vec<f64>, Vec<u8>) = lives
        .iter()
        .map(|&(cycles, cause)| (cycles, cause as u8))
        .unzip();
    Ok((
        cycles.into_pyarray(run.py()),
        causes.into_pyarray(run.py()),
        problem.services.departures.bits(),
    ))
}

#[pyfunction]
fn evaluate<'py>(
    what: &str,
    spec: ProblemSpec<'py>,
    run: &Bound<'py, PyAny>,
) -> PyResult<(Out<'py>, u8)> {
    let problem = spec.problem()?;
    let pairs = each(spec.elements, run, |i, control| match what {
        "ends" => problem
            .grow(i, &mut None, control)
            .map(|(end, cause)| [end.length, f64::from(cause as u8)]),
        _ => problem.with_case(i, |case, Crack { depth, length, .. }| match what {
            "intensities" => Ok(case.geometry.intensities(depth, length)),
            "strengths" => Ok(case.geometry.strengths(case.service, depth, length)),
            _ => case
                .critical_length(length)
                .map(|(length, cause)| [length, f64::from(cause as u8)]),
        }),
    })?;
    Ok((
        pairs.into_flattened().into_pyarray(run.py()),
        problem.services.departures.bits(),
    ))
}

#[pyfunction]
fn history<'py>(spec: ProblemSpec<'py>, run: &Bound<'py, PyAny>) -> PyResult<(Out<'py>, u8, u8)> {
    let problem = spec.problem()?;
    let mut points = vec![problem.with_case(0, |_, start| Ok(start))?];
    let (end, cause) = supervise(run, |control| {
        problem.grow(0, &mut Some(&mut points), control)
    })?;
    let rows = points
        .iter()
        .chain([&end])
        .flat_map(|point| [point.cycles, point.depth, point.length]);
    Ok((
        PyArray1::from_iter(run.py(), rows),
        cause as u8,
        problem.services.departures.bits(),
    ))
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
    module.add_function(wrap_pyfunction!(lives, module)?)?;
    module.add_function(wrap_pyfunction!(evaluate, module)?)?;
    module.add_function(wrap_pyfunction!(history, module)?)?;
    module.add_function(wrap_pyfunction!(rates, module)?)
}
