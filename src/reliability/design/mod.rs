//! FORM and SORM: the probability from the shape of g at its design point.

mod check;
mod corner;
mod descent;
mod differences;
mod search;
mod second_order;
mod system;

use std::fmt::{self, Display};

use ndarray::Array1;

use super::vectors::Vector;
use super::{Limit, Model, Problem, Warning};
use crate::error::{Error, Result};
use crate::probability::normal;
pub(super) use check::check;
pub use search::DesignPoint;
use search::Search;
pub use second_order::SecondOrder;

/// The searches from other starts that a system's component, or importance sampling, is given.
const OTHER_STARTS: usize = 8;

/// The order of an approximation at the design point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Approximation {
    Form,
    Sorm,
}

impl Display for Approximation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Form => "FORM",
            Self::Sorm => "SORM",
        })
    }
}

/// How to search for a design point.
#[derive(Clone, Debug)]
pub struct Options {
    /// A point of standard normal space to search from. The default is the origin.
    pub start: Option<Array1<f64>>,
    /// The least step for finite differences. It is widened where g is noisy.
    pub step: f64,
    /// Whether to test the result by sampling, and warn if it is off by a factor of about 2.
    pub check: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            start: None,
            step: 1e-4,
            check: true,
        }
    }
}

impl Options {
    fn search(
        &self,
        limit: &Limit,
        others: usize,
        wants_curvatures: bool,
    ) -> Result<Vec<DesignPoint>> {
        let origin = Vector::zeros(limit.dimension());
        let start = self.start.as_ref().unwrap_or(&origin);
        if start.len() != origin.len() {
            return Err(Error::Invalid(
                "start must have a value for each random variable".into(),
            ));
        }
        let search = Search {
            limit,
            step: self.step,
            wants_curvatures,
        };
        search.all(start, others)
    }
}

/// A design point and the probability that follows from it.
#[derive(Clone, Debug)]
pub struct Form {
    /// That of the design point, or for a system, -Φ⁻¹(pf).
    pub beta: f64,
    /// Φ(-β) from [`form`], and Breitung's from [`sorm`].
    pub pf: f64,
    pub point: DesignPoint,
    /// From [`sorm`].
    pub second_order: Option<SecondOrder>,
    /// The number of points at which g was evaluated, with those of the check.
    pub calls: u64,
    pub warnings: Vec<Warning>,
}

impl Form {
    fn at(point: DesignPoint, limit: &Limit) -> Self {
        Self {
            beta: point.beta(),
            pf: normal::cdf(-point.beta()),
            point,
            second_order: None,
            calls: limit.calls(),
            warnings: Vec::new(),
        }
    }

    pub(super) fn method(&self) -> Approximation {
        match self.second_order {
            Some(_) => Approximation::Sorm,
            None => Approximation::Form,
        }
    }
}

impl Approximation {
    /// The textbook value, with no check.
    pub(super) fn unchecked(self, problem: &Problem, options: &Options) -> Result<Form> {
        let limit = problem.limit();
        if let Model::System { joint, components } = &problem.model {
            if self == Self::Sorm {
                return Err(Error::Invalid(
                    "problem must be one limit state for sorm; a System takes form or a sampling method".into(),
                ));
            }
            let planes = system::Planes::new(problem.space, *joint, components, options, &limit)?;
            let (pf, point) = planes.solve()?;
            return Ok(Form {
                beta: -normal::ppf(pf),
                pf,
                ..Form::at(point, &limit)
            });
        }
        let point = options.search(&limit, 0, self == Self::Sorm)?.remove(0);
        let mut found = Form::at(point, &limit);
        if self == Self::Sorm {
            let Some(curvatures) = &found.point.curvatures else {
                return Err(Error::Convergence(
                    "the limit state is infinite beside its design point, so it has no curvature; use reliability.probability".into(),
                ));
            };
            let formulas = SecondOrder::new(found.beta, curvatures.view());
            let lost = formulas.lost();
            if formulas.breitung.is_nan() {
                return Err(Error::Convergence(Warning::Curvature(lost).to_string()));
            } else if !lost.is_empty() {
                found.warnings.push(Warning::Curvature(lost));
            }
            (found.pf, found.second_order) = (formulas.breitung, Some(formulas));
        }
        if self == Self::Sorm && found.point.is_corner && !options.check {
 found.warnings.push(Warning::Corner);
}
if found.point.has_rival && !options.check {
            found.warnings.push(Warning::Rival);
        }
        Ok(found)
    }

    /// [`form`] or [`sorm`].
    pub fn solve(self, problem: &Problem, options: &Options) -> Result<Form> {
        let mut found = self.unchecked(problem, options)?;
        if options.check {
            let limit = problem.limit();
            found.warnings.extend(check(&limit, &[&found])?);
            found.calls += limit.calls();
        }
        Ok(found)
    }
}

/// The first-order reliability method. A system's components are each replaced by the tangent
/// planes at all their design points.
pub fn form(problem: &Problem, options: &Options) -> Result<Form> {
    Approximation::Form.solve(problem, options)
}

/// The second-order reliability method, for one limit state.
pub fn sorm(problem: &Problem, options: &Options) -> Result<Form> {
    Approximation::Sorm.solve(problem, options)
}

/// The distinct design points that searches from the origin and `starts` other places find, the
/// most likely first.
pub fn design_points(limit: &Limit, starts: usize, step: f64) -> Result<Vec<Form>> {
    let options = Options {
        step,
        ..Options::default()
    };
    let points = options.search(limit, starts, false)?.into_iter();
    Ok(points.map(|point| Form::at(point, limit)).collect())
}

/// The design points to sample around, nearest first. There are none where the origin fails or the
/// search does. The calls are counted on `limit`.
pub(super) fn centres(problem: &Problem, limit: &Limit) -> Result<Vec<Vector>> {
    let options = Options::default();
    let found = match &problem.model {
        Model::One(_) => options.search(limit, OTHER_STARTS, false),
        Model::System { components, .. } if system::is_nested(components) => Ok(Vec::new()),
        Model::System { joint, components } => {
            system::Planes::new(problem.space, *joint, components, &options, limit)
                .and_then(|planes| planes.design_points())
        }
    };
    let points = match found {
        Err(Error::Convergence(_)) => Vec::new(),
        found => found?,
    };
    let nearest = points.first().map_or(0.0, DesignPoint::beta);
    let near = |point: &DesignPoint| nearest > 0.0 && point.beta() < nearest + 3.0;
    Ok(points.into_iter().filter(near).map(|at| at.u).collect())
}
