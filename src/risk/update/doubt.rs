//! The warnings of an update.

use std::fmt;

use crate::notes::rounded;

/// A reason to doubt an update.
#[derive(Clone, Debug, PartialEq)]
pub enum Doubt {
    /// The findings put a parameter where its prior did not expect it.
    Conflict {
        name: String,
        /// The prior's probability below the middle of the posterior.
        below: f64,
    },
    /// Even the best values of the parameters expect another number of cracks.
    Count { found: usize, expected: f64 },
    /// Even they expect other sizes.
    Sizes { too_large: bool },
    /// The weights fell on too few draws.
    FewDraws { effective: f64 },
    /// The sampling error of a predictive risk, relative to it, is large.
    FewModels { error: f64 },
}

impl fmt::Display for Doubt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let misfit = "the findings conflict with the prior or with the model: at best";
        match self {
            Self::Conflict { name, below } => write!(
                f,
                "the findings conflict with the prior: they put {name} where the prior had only \
                 {:.0e} {} it",
                below.min(1.0 - below).max(1e-16),
                if *below < 0.5 { "below" } else { "above" }
            ),
            Self::Count { found, expected } => {
                write!(
                    f,
                    "{misfit} it expects {} cracks, and {found} were found",
                    rounded(*expected, 3)
                )
            }
            Self::Sizes { too_large } => {
                let side = if *too_large { "smaller" } else { "larger" };
                write!(f, "{misfit} it expects {side} cracks than were measured")
            }
            Self::FewDraws { effective } => write!(
                f,
                "the effective sample size is only {effective:.0}; ask for more draws, or use fewer \
                 parameters"
            ),
            Self::FewModels { error } => write!(
                f,
                "the predictive risk comes from the far tail of the parameters, and has a sampling \
                 error of {:.0}%; ask for more models",
                100.0 * error
            ),
        }
    }
}
