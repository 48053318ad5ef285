//! Exceedance curves, and their stepping into levels (Battelle's repair report, section 5.3.1).

use std::fmt;

use crate::notes::rounded;

/// The number of levels that a smooth curve is given unless the user chooses.
const DEFAULT_LEVELS: usize = 16;
/// The error in Σ n Δσ³ of those levels that passes without a note.
const ROUGH: f64 = 0.05;

/// Peaks rise to `max`, and valleys fall to `min`, this often.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point {
    pub exceedances: f64,
    pub max: f64,
    pub min: f64,
}

/// One doubt about a spectrum.
#[derive(Clone, Debug, PartialEq)]
pub enum Note {
    /// The default levels give this `ratio` of the curve's Σ n Δσ³.
    FewLevels { ratio: f64 },
    /// The `highest` peak came under half a time in the block, which now ends at `kept`.
    Clipped { highest: f64, kept: f64 },
}

/// The doubts about one spectrum.
pub type Notes = crate::notes::Notes<Note>;

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::FewLevels { ratio } => write!(
                f,
                "the default {DEFAULT_LEVELS} levels give {} times the curve's sum of cubed ranges; \
                 pass more levels",
                rounded(ratio, 3)
            ),
            Self::Clipped { highest, kept } => write!(
                f,
                "whole cycles leave out the peaks from {} up to {}, which come under half a time \
                 in the block; pass more flights",
                rounded(kept, 4),
                rounded(highest, 4)
            ),
        }
    }
}

/// How often peaks and valleys reach each stress in a block of flying. It is clipped at its first
/// point and truncated at its last.
#[derive(Clone, Debug, PartialEq)]
pub struct ExceedanceCurve {
    /// By rising exceedances, with `max` never rising, `min` never falling, and a range at first.
    pub points: Vec<Point>,
    /// Whether each point is a level, or else they are joined by straight lines in ln exceedances.
    pub stepped: bool,
}

/// The stepped curve of those of `levels` that have a range and hold some cycles.
pub(super) fn steps(levels: impl IntoIterator<Item = Point>) -> ExceedanceCurve {
    let mut before = 0.0;
    let kept = |level: &Point| {
        let holds = level.exceedances > before * (1.0 + 1e-10);
        before = level.exceedances.max(before);
        holds && level.max > level.min
    };
    ExceedanceCurve {
        points: levels.into_iter().filter(kept).collect(),
        stepped: true,
    }
}

impl ExceedanceCurve {
    /// The number of peaks at or above `stress`.
    pub fn peaks_above(&self, stress: f64) -> f64 {
        self.reaching(|point| -point.max, -stress)
    }

    /// The number of valleys at or below `stress`.
    pub fn valleys_below(&self, stress: f64) -> f64 {
        self.reaching(|point| point.min, stress)
    }

    fn reaching(&self, rising: fn(&Point) -> f64, stress: f64) -> f64 {
        let next = self.points.partition_point(|point| rising(point) <= stress);
        match (self.points[..next].last(), self.points.get(next)) {
            (None, _) => 0.0,
            (Some(point), Some(next)) if !self.stepped => {
                let share = (stress - rising(point)) / (rising(next) - rising(point));
                point.exceedances * (next.exceedances / point.exceedances).powf(share)
            }
            (Some(point), _) => point.exceedances,
        }
    }

    /// The corners of the curve as it is drawn.
    pub fn outline(&self) -> Vec<Point> {
        if !self.stepped {
            return self.points.clone();
        }
        let corners = |(i, &level): (usize, &Point)| {
            let exceedances = self.points[i.saturating_sub(1)].exceedances;
            [
                Point {
                    exceedances,
                    ..level
                },
                level,
            ]
        };
        self.points.iter().enumerate().flat_map(corners).collect()
    }

    /// Whether the range falls to nothing at the end. If not, `step` needs two levels or more.
    pub fn closes(&self) -> bool {
        let range = |index: usize| self.points[index].max - self.points[index].min;
        range(self.points.len() - 1) <= 1e-12 * range(0)
    }

    /// The curve as `levels` steps, evenly spaced in range. Between two levels, the vertical step
    /// cuts off equal areas on the semi-logarithmic diagram (Figure 5-11).
    pub fn step(&self, levels: usize) -> Self {
        let (corners, closes) = (self.outline(), self.closes());
        let (first, last) = (corners[0], corners[corners.len() - 1]);
        // The depth below the largest range rises along the curve.
        let depth = |point: &Point| (first.max - first.min) - (point.max - point.min);
        let (exceedances, deepest) = (last.exceedances, depth(&last));
        if deepest == 0.0 {
            return steps([Point {
                exceedances,
                ..first
            }]);
        }
        let ln = |point: &Point| point.exceedances.ln();
        let mut areas = vec![0.0];
        for ends in corners.windows(2) {
            let width = depth(&ends[1]) - depth(&ends[0]);
            areas.push(areas[areas.len() - 1] + 0.5 * width * (ln(&ends[0]) + ln(&ends[1])));
        }
        // The stresses at a depth, and the area under ln exceedances down to it.
        let at = |rung: f64| {
            let i = corners.partition_point(|corner| depth(corner) <= rung) - 1;
            let (from, run) = (&corners[i], rung - depth(&corners[i]));
            let (to, share) = corners
                .get(i + 1)
                .map_or((from, 0.0), |to| (to, run / (depth(to) - depth(from))));
            let along = |of: fn(&Point) -> f64| of(from) + share * (of(to) - of(from));
            let area = areas[i] + 0.5 * run * (ln(from) + along(|point| point.exceedances.ln()));
            (along(|point| point.max), along(|point| point.min), area)
        };
        let (gaps, bottom) = match closes {
            true => (levels, first.max - first.min),
            false => (levels.saturating_sub(1), deepest),
        };
        let rung = |i: usize| match i < gaps {
            true => i as f64 * (bottom / gaps as f64),
            false => bottom,
        };
        steps((0..levels).map(|i| {
            let (max, min, area) = at(rung(i));
            let exceedances = match i < gaps {
                true => ((at(rung(i + 1)).2 - area) / (rung(i + 1) - rung(i))).exp(),
                false => exceedances,
            };
            Point {
                exceedances,
                max,
                min,
            }
        }))
    }

    /// The cycles of each level.
    pub(super) fn counts(&self) -> Vec<f64> {
        let before = [0.0]
            .into_iter()
            .chain(self.points.iter().map(|p| p.exceedances));
        let pairs = self.points.iter().zip(before);
        pairs
            .map(|(point, before)| point.exceedances - before)
            .collect()
    }

    /// A stepped curve's own levels, or else 16, with a note if those are too few.
    pub fn levelled(&self, notes: &mut Notes) -> Self {
        if self.stepped {
            return steps(self.points.iter().copied());
        }
        let largest = self.points[0].max - self.points[0].min;
        let damage = |curve: &Self| -> f64 {
            let levels = curve.points.iter().zip(curve.counts());
            levels
                .map(|(p, count)| count * ((p.max - p.min) / largest).powi(3))
                .sum()
        };
        // The error falls as the square of the number of levels, so these have next to none.
        let (usual, many) = (self.step(DEFAULT_LEVELS), self.step(32 * DEFAULT_LEVELS));
        let ratio = damage(&usual) / damage(&many);
        if (ratio - 1.0).abs() > ROUGH {
            notes.add(Note::FewLevels { ratio });
        }
        usual
    }
}
