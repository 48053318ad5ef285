//! What a user should know of a durability result.

use std::fmt;

use crate::fracture::Warning;
use crate::notes::rounded;

/// One doubt about a result.
#[derive(Clone, Debug, PartialEq)]
pub enum Note {
    /// This share of holes has no flaw, and never cracks.
    IdleHoles { share: f64 },
    /// Growth has another exponent than the `b` behind the initial quality.
    OtherExponent { b: f64 },
    /// A master curve was extended below its `first` size.
    BelowCurve { first: f64 },
    /// Cracks passed the `last` size of a master curve.
    PastCurve { last: f64 },
    /// Growth was extended below the `first` size for which there is a K.
    BelowSolution { first: f64 },
    /// Fracture mechanics was used outside its range.
    Fracture(Warning),
    /// Growth at the mean rate lasted only a few blocks of a spectrum.
    FewBlocks,
    /// A part-through crack that arrests was given the path of a smaller one.
    ArrestedShape,
    /// Most repeats of a bootstrap had no fit.
    FewRepeats { fitted: usize, resamples: usize },
    /// Turnbull's estimate did not settle.
    RoughSteps,
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::IdleHoles { share } => write!(
                f,
                "distribution gives a size of zero or less to {}% of holes, which are taken never \
                 to crack",
                rounded(100.0 * share, 3)
            ),
            Self::OtherExponent { b } => {
                write!(
                    f,
                    "b differs from the b={b} for which distribution was derived"
                )
            }
            Self::BelowCurve { first } => write!(
                f,
                "the master curve is too short: it is extended below its first size, {:?}",
                rounded(*first, 6)
            ),
            Self::PastCurve { last } => write!(
                f,
                "the master curve is too short: cracks past its last size, {:?}, count as failed",
                rounded(*last, 6)
            ),
            Self::BelowSolution { first } => write!(
                f,
                "the geometry has no K below the size {:?}, so growth there is taken as exponential",
                rounded(*first, 6)
            ),
            Self::Fracture(warning) => warning.fmt(f),
            Self::FewBlocks => write!(f, "growth lasts under 5 blocks, so the mean rate is rough"),
            Self::ArrestedShape => write!(
                f,
                "part-through cracks that grow and then stop all follow one path, whatever their \
                 start, so their lengths are approximate"
            ),
            Self::FewRepeats { fitted, resamples } => write!(
                f,
                "the intervals are rough: only {fitted} of {resamples} bootstrap repeats could be \
                 fitted; test more specimens, or choose reference_sizes nearer to upper"
            ),
            Self::RoughSteps => write!(f, "the plotted steps of the findings are approximate"),
        }
    }
}

/// The doubts about one result.
pub type Notes = crate::notes::Notes<Note>;
