//! The probability of failure by a method chosen to suit the limit state.
//!
//! A short subset simulation gives the order of the probability. A common failure is then counted.
//! For a rare one, a [`Survey`] fits a sampling density to every part of the failure region that it
//! finds, and fresh samples from that give the answer. Where no density fits, subset simulation does.

mod approach;
mod fit;
mod importance;
mod scouts;
mod survey;

use ndarray::{Array2, Axis};
use rand::RngExt;

use super::sampling::{Draws, Levels, Tally, interval};
use super::vectors::{Vector, normals, stacked};
use super::{Limit, Method, Mixture, Sampled, Sampling, Warning};
use crate::error::{Error, Result};
use crate::probability::streams::stream;
pub use importance::{importance_plan, importance_sampling};
use survey::Survey;

/// The most samples of a run, times the square of its target: a million at 5%.
const BUDGET: f64 = 2500.0;
/// The most numbers that a level of subset simulation holds.
const MOST_VALUES: usize = 20_000_000;
/// How often the density is fitted anew because its samples proved much worse than foreseen.
const REFITS: usize = 3;

/// What an estimate is to achieve.
#[derive(Clone, Copy)]
pub struct Aim {
    pub seed: u64,
    /// The coefficient of variation.
    pub target: f64,
    pub confidence: f64,
    /// A probability that is as good as none.
    pub floor: f64,
    /// The share of the probability that may come from points where g is undefined.
    pub undefined: f64,
}

impl Aim {
    pub fn new(seed: u64, target: f64) -> Self {
        Self {
            seed,
            target,
            confidence: 0.95,
            floor: 0.0,
            undefined: (0.3 * target).min(0.01),
        }
    }

    /// A count that suits a target of 5%, scaled to this one. A part of the failure region that is
    /// missed biases the result by its share, so the search for parts grows as 1 / target.
    fn scaled(&self, count: usize) -> usize {
        (count as f64 * (0.05 / self.target).clamp(0.4, 10.0)) as usize
    }

    /// Whether counting failures is about as cheap as finding a better way.
    fn is_common(&self, pilot: &Levels) -> bool {
        let needed = (1.0 / pilot.pf - 1.0) / self.target.powi(2);
        pilot.found() && (pilot.pf > 0.25 || needed < self.scaled(7000) as f64)
    }
}

/// Random numbers that are never used twice, apart from those of the other methods.
struct Numbers {
    seed: u64,
    purpose: u64,
}

impl Numbers {
    fn new(seed: u64) -> Self {
        Self {
            seed,
            purpose: 1 << 40,
        }
    }

    fn purpose(&mut self) -> u64 {
        self.purpose += 2;
        self.purpose
    }

    fn normals(&mut self, count: usize, width: usize) -> Array2<f64> {
        normals(self.seed, self.purpose(), 0..count as u64, width)
    }

    fn draws(&mut self, limit: &Limit, mixture: Option<&Mixture>, count: usize) -> Result<Draws> {
        let u = match mixture {
            Some(mixture) => mixture.draw(self.seed, self.purpose(), 0..count as u64),
            None => self.normals(count, limit.dimension()),
        };
        Draws::new(limit, u, mixture)
    }

    /// A subset simulation in which an undefined g fails.
    fn levels(&mut self, limit: &Limit, samples: usize, floor: f64) -> Result<Levels> {
        let seed = stream(self.seed, self.purpose(), 0).random();
        Levels::new(&limit.undefined_as(f64::NEG_INFINITY), samples, seed, floor)
    }
}

/// A probability, and what was learnt on the way.
pub struct Estimate {
    pub sampled: Sampled,
    /// Points around which failure is likely, the most likely first.
    pub places: Vec<Vector>,
    /// The share of the probability that comes from points where g is undefined.
    pub undefined: f64,
}

/// Fresh samples from one density.
struct Run<'a> {
    limit: &'a Limit<'a>,
    mixture: Option<Mixture>,
    aim: Aim,
    tally: Tally,
    undefined: f64,
    /// The batch with the heaviest failure.
    heaviest: Option<Draws>,
}

impl<'a> Run<'a> {
    fn new(limit: &'a Limit<'a>, mixture: Option<Mixture>, aim: Aim) -> Self {
        Self {
            limit,
            mixture,
            aim,
            tally: Tally::default(),
            undefined: 0.0,
            heaviest: None,
        }
    }

    /// Takes at least `least` samples in all, and goes on to the target. Gives up at `most`.
    fn reaches(&mut self, numbers: &mut Numbers, least: f64, most: f64) -> Result<bool> {
        let largest = (MOST_VALUES / 10 / self.limit.dimension()).clamp(500, 32_768) as f64;
        loop {
            let (count, cov) = (self.tally.sums.count as f64, self.tally.sums.cov());
            let arrived = count >= least && cov <= self.aim.target;
            if arrived || count >= most {
                return Ok(arrived);
            }
            let wanted = match count < least {
                true => least - count,
                false => count * ((cov / self.aim.target).powi(2) - 1.0).clamp(0.1, 1.0),
            };
            let size = wanted.clamp(200.0, largest).ceil() as usize;
            let draws = numbers.draws(self.limit, self.mixture.as_ref(), size)?;
            self.undefined += draws.undefined;
            self.tally.add(draws.sums);
            if self.undefined > self.aim.undefined * self.tally.sums.total {
                draws.insist(self.limit, self.aim.undefined)?;
            }
            if draws.sums.largest >= self.tally.sums.largest {
                self.heaviest = Some(draws);
            }
        }
    }

    fn finish(self, places: Vec<Vector>) -> Result<Estimate> {
        let method = match self.mixture {
            Some(_) => Method::Importance,
            None => Method::MonteCarlo,
        };
        let (confidence, counted) = (self.aim.confidence, self.mixture.is_none());
        let mut sampled = self.tally.result(method, 0, confidence, counted)?;
        let (cov, target) = (sampled.cov, self.aim.target);
        if cov > target {
            sampled.warnings.push(Warning::Target { cov, target });
        }
        Ok(Estimate {
            sampled,
            places,
            undefined: self.undefined / self.tally.sums.total,
        })
    }
}

/// Up to `count` rows, evenly spread.
fn spread_of(points: &Array2<f64>, count: usize) -> Vec<Vector> {
    let rows = points.axis_iter(Axis(0));
    let stride = points.nrows().div_ceil(count).max(1);
    rows.step_by(stride).map(|u| u.to_owned()).collect()
}

/// The samples that each level of subset simulation takes for a target, and the levels.
fn subset_size(pf: f64, target: f64) -> (f64, f64) {
    let levels = (-pf.log10()).max(1.0);
    (35.0 * levels / target.powi(2), levels)
}

/// Independent subset simulations, averaged until they reach the target.
fn by_subsets(limit: &Limit, numbers: &mut Numbers, pf: f64, aim: Aim) -> Result<Option<Estimate>> {
    let (size, levels) = subset_size(pf, aim.target);
    let samples = (size as usize).min(MOST_VALUES / limit.dimension());
    let (mut runs, mut total, mut error) = (0.0, 0.0, 0f64);
    loop {
        let run = numbers.levels(limit, samples, aim.floor)?;
        if !run.found() {
            return Ok(None);
        }
        (runs, total, error) = (runs + 1.0, total + run.pf, error.hypot(run.pf * run.cov()));
        let (pf, cov, target) = (total / runs, error / total, aim.target);
        if cov > target
            && runs * samples as f64 * levels < (BUDGET / target.powi(2)).max(4.0 * size * levels)
        {
            continue;
        }
        let places = spread_of(&run.failures, 200);
        let some = stacked(&places, limit.dimension());
        let seen = Draws::new(limit, some, None)?;
        seen.insist(limit, aim.undefined)?;
        let mut sampled = run.result(0, aim.confidence)?;
        if runs > 1.0 {
            (sampled.pf, sampled.cov) = (pf, cov);
            sampled.interval = interval(pf, cov, aim.confidence);
            let last = sampled.course.nrows() - 1;
            sampled.course[(last, 1)] = pf;
        }
        if cov > target {
            sampled.warnings.push(Warning::Target { cov, target });
        }
        return Ok(Some(Estimate {
            sampled,
            places,
            undefined: seen.undefined / seen.sums.total.max(1.0),
        }));
    }
}

/// The probability of failure, or `None` if no failure is found. `known` are design points, if any
/// are to hand. The calls are left on `limit`.
pub fn estimate(limit: &Limit, known: &[Vector], aim: Aim) -> Result<Option<Estimate>> {
    let mut numbers = Numbers::new(aim.seed);
    let pilot = numbers.levels(limit, aim.scaled(1000), aim.floor)?;
    let (least, budget) = (aim.scaled(1000) as f64, BUDGET / aim.target.powi(2));
    if aim.is_common(&pilot) {
        let mut run = Run::new(limit, None, aim);
        run.reaches(&mut numbers, least, budget.max(least))?;
        return run.finish(spread_of(&pilot.failures, 20)).map(Some);
    }
    let Some(mut survey) = Survey::new(limit, &pilot, known, aim, &mut numbers)? else {
        return Ok(None);
    };
    let (size, levels) = subset_size(survey.pf, aim.target);
    let affordable = (size * levels).clamp(least, budget.max(least));
    for _ in 0..REFITS {
        let needed = survey.samples_needed().max(least);
        if !survey.is_complete || needed > affordable {
            break;
        }
        let mut run = Run::new(limit, Some(survey.mixture()), aim);
        if run.reaches(&mut numbers, needed, (4.0 * needed).min(affordable))? {
            return run.finish(survey.places()).map(Some);
        }
        survey.adapt(run.heaviest, &mut numbers)?;
    }
    // Subset simulation follows g, which may lead away from failures that the survey has seen.
    if pilot.found()
        && let Some(found) = by_subsets(limit, &mut numbers, pilot.pf, aim)?
        && found.sampled.pf * (3.0 * found.sampled.cov).exp() > survey.lower_bound()
    {
        return Ok(Some(found));
    }
    let mut run = Run::new(limit, Some(survey.mixture()), aim);
    let needed = survey.samples_needed().max(least);
    run.reaches(&mut numbers, needed.min(budget), budget)?;
    if run.tally.sums.total == 0.0 {
        return Ok(None);
    }
    let mut found = run.finish(survey.places())?;
    if !survey.is_complete || needed > budget {
        found.sampled.warnings.insert(0, Warning::Uncovered);
    }
    Ok(Some(found))
}

pub(super) fn no_failure() -> Error {
    Error::Convergence(
        "no failure was found, by following g downhill or by sampling up to 8 times as widely as the variables scatter: the limit state may never fail".into(),
    )
}

/// Lets the limit state speak for itself, with errors and warnings, at points that matter.
fn hear(limit: &Limit, points: &[Vector]) -> Result<()> {
    let points = stacked(points, limit.dimension());
    limit.values(points.view()).map(drop)
}

/// The probability of failure to a coefficient of variation of `target`, by Monte Carlo, adaptive
/// importance sampling or subset simulation. It is an error to find no failure.
pub fn probability(limit: &Limit, seed: u64, target: f64, confidence: f64) -> Result<Sampled> {
    if !(target > 0.0 && target <= 1.0) {
        return Err(Error::Invalid(format!(
            "target_cov must be above 0 and at most 1, got {target}"
        )));
    }
    let sampling = Sampling {
        samples: 1,
        seed,
        confidence,
    };
    sampling.require(1)?;
    // Above a tenth, a sample is too small to judge its own error.
    let aim = Aim {
        confidence,
        ..Aim::new(seed, target.min(0.1))
    };
    hear(limit, &[Vector::zeros(limit.dimension())])?;
    let found = estimate(limit, &[], aim)?.ok_or_else(no_failure)?;
    let mut sampled = found.sampled;
    let safe = (1.0 - sampled.pf) * sampled.samples as f64;
    // Where nearly everything fails, a count says little of its own error, and safety is the rare
    // event to look for.
    if sampled.method == Method::MonteCarlo && safe < 50.0 && sampled.pf > 0.5 {
        let aim = Aim {
            target: 0.1,
            floor: f64::EPSILON,
            undefined: 1.0,
            ..aim
        };
        let defined = limit.undefined_as(f64::NEG_INFINITY);
        if let Some(Estimate { sampled: rest, .. }) = estimate(&defined.opposite(), &[], aim)?
            && (rest.pf * rest.cov < target * (1.0 - rest.pf) || safe == 0.0)
        {
            sampled = complement(rest);
        }
    } else if found.undefined == 0.0 {
        let g = |u: &Vector| limit.undefined_as(f64::INFINITY).at(u);
        for place in found.places.iter().take(3) {
            if g(place)?.is_finite() {
                hear(limit, std::slice::from_ref(place))?;
            }
        }
    }
    sampled.calls = limit.calls();
    Ok(sampled)
}

/// The probability of the opposite event.
fn complement(mut sampled: Sampled) -> Sampled {
    let (pf, (low, high)) = (1.0 - sampled.pf, sampled.interval);
    sampled.course.column_mut(1).mapv_inplace(|p| 1.0 - p);
    sampled.warnings.retain(|said| *said == Warning::Uncovered);
    Sampled {
        pf,
        interval: (1.0 - high, 1.0 - low),
        cov: sampled.cov * sampled.pf / pf,
        ..sampled
    }
}
