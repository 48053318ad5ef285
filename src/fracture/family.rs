//! The lives of many cracks that differ only in their initial size.
//!
//! Life is a smooth function of that size, nearly everywhere. So ln life is fitted against ln size
//! by Chebyshev series, on pieces that are halved until the last terms are small. Cracks in a piece
//! that does not fit, or that holds too few of them to pay, are left to be grown one by one.

use std::collections::VecDeque;
use std::sync::LazyLock;

use super::crack::{Cause, End};
use super::warning::Warnings;
use crate::error::{Error, Result};
use crate::numerics::chebyshev::{Lobatto, evaluate};
use crate::parallel;

const NODES: usize = 13;
/// A piece pays for this many cracks.
pub(super) const FEWEST: usize = 8 * NODES;
const MOST_TRIES: usize = 64;

static RULE: LazyLock<Lobatto<NODES>> = LazyLock::new(Lobatto::new);

struct Piece {
    low: f64,
    high: f64,
    /// 2 / ln (high / low), or 0 if they are equal.
    stretch: f64,
    series: [f64; NODES],
    cause: Cause,
    warnings: Warnings,
}

pub(super) struct Family(Vec<Piece>);

/// Grows the crack of a given initial length. It gives `None` for one whose life is not smooth.
type Grow<'a> = &'a (dyn Fn(f64, &Warnings) -> Result<Option<End>> + Sync);

impl Piece {
    fn fit(low: f64, high: f64, tolerance: f64, grow: Grow) -> Result<Option<Self>> {
        let (span, warnings) = ((high / low).ln(), Warnings::default());
        let ends = parallel::map(RULE.nodes, |t| {
            match grow((low * (0.5 * span * (1.0 + t)).exp()).min(high), &warnings) {
                Err(Error::Interrupted) => Err(Error::Interrupted),
                // It need not be a crack of the batch.
                outcome => Ok(outcome.ok().flatten()),
            }
        })?;
        let Some(ends) = ends.into_iter().collect::<Option<Vec<_>>>() else {
            return Ok(None);
        };
        let (values, cause) = (
            std::array::from_fn(|i| ends[i].crack.cycles.ln()),
            ends[0].cause,
        );
        let fits = RULE.tail(&values, 3) <= tolerance && ends.iter().all(|end| end.cause == cause);
        Ok(fits.then(|| Self {
            low,
            high,
            stretch: if span > 0.0 { 2.0 / span } else { 0.0 },
            series: RULE.series(&values),
            cause,
            warnings,
        }))
    }
}

impl Family {
    /// For cracks of these initial `lengths`, to a relative `tolerance`.
    pub fn new(mut lengths: Vec<f64>, tolerance: f64, grow: Grow) -> Result<Self> {
        let (mut pieces, mut waiting) = (Vec::new(), VecDeque::from([&mut lengths[..]]));
        for _ in 0..MOST_TRIES {
            let Some(lengths) = waiting.pop_front() else {
                break;
            };
            let widen =
                |(low, high): (f64, f64), &length: &f64| (low.min(length), high.max(length));
            let (low, high) = lengths.iter().fold((f64::INFINITY, 0.0), widen);
            if let Some(piece) = Piece::fit(low, high, tolerance, grow)? {
                pieces.push(piece);
                continue;
            }
            let (middle, mut below) = (low.sqrt() * high.sqrt(), 0);
            for i in 0..lengths.len() {
                if lengths[i] < middle {
                    lengths.swap(i, below);
                    below += 1;
                }
            }
            let (count, halves) = (lengths.len(), lengths.split_at_mut(below));
            let pays = |half: &&mut [f64]| (FEWEST..count).contains(&half.len());
            waiting.extend([halves.0, halves.1].into_iter().filter(pays));
        }
        pieces.sort_by(|a, b| a.low.total_cmp(&b.low));
        Ok(Self(pieces))
    }

    /// The life of a crack, its cause and the warnings of its piece, if it is in one.
    #[inline]
    pub fn life(&self, length: f64) -> Option<(f64, Cause, &Warnings)> {
        let piece = self
            .0
            .get(self.0.partition_point(|piece| piece.high < length))?;
        (length >= piece.low).then(|| {
            let t = piece.stretch * (length / piece.low).ln() - 1.0;
            (
                evaluate(&piece.series, t).exp(),
                piece.cause,
                &piece.warnings,
            )
        })
    }
}
