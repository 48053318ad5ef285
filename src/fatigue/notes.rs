//! What a user should know of a fatigue result.

use std::fmt;

use crate::notes::rounded;

/// One doubt about a result.
#[derive(Clone, Debug, PartialEq)]
pub enum Note {
    /// A curve for one stress `ratio`, with no correction, met cycles at others.
    OtherRatio { ratio: f64 },
    /// A scatter that depends on stress reached this `deviation`, above one decade.
    WideScatter { deviation: f64 },
    /// The likeliest endurance limit is not above zero.
    NoLimit,
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::OtherRatio { ratio } => write!(
                f,
                "the curve is for R = {} and has no mean_stress correction, so cycles at other \
                 ratios count by their range alone; choose one, or fatigue.Walker(gamma=1) to \
                 ignore the mean",
                rounded(ratio, 6)
            ),
            Self::WideScatter { deviation } => write!(
                f,
                "scatter reaches {:?} decades of life at this stress, which is likely far below \
                 the stresses it was fitted to",
                rounded(deviation, 3)
            ),
            Self::NoLimit => write!(
                f,
                "the tests show no endurance limit, so it is held at 0 and has no interval"
            ),
        }
    }
}

/// The doubts about one result.
pub type Notes = crate::notes::Notes<Note>;
