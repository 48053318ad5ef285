//! When ligaments link up and the panel fails.

use std::f64::consts::PI;

use super::cracks::Cracks;
use super::link_up::LinkUp;
use super::row::{CUT, Row, facing, facing_sums};
use crate::fracture::service::Service;

#[derive(Clone, Copy, Debug)]
pub struct Strength {
    pub yield_strength: f64,
    /// Infinite where the material has none.
    pub toughness: f64,
    pub link_up: LinkUp,
}

impl Strength {
    pub fn new(service: &Service, link_up: LinkUp) -> Self {
        Self {
            yield_strength: service.yield_strength,
            toughness: service.toughness,
            link_up,
        }
    }
}

/// A crack state with the square of K per unit stress at each site.
#[derive(Clone, Copy)]
pub struct Loaded<'a> {
    pub row: &'a Row,
    pub cracks: &'a Cracks,
    pub squares: &'a [f64],
}

impl Loaded<'_> {
    /// Writes the length of each ligament that is still elastic under `stress`. `gaps` is what is
    /// left of them, and a cut one is out of play.
    #[inline(always)]
    pub fn elastic_lengths(&self, strength: &Strength, stress: f64, gaps: &[f64], out: &mut [f64]) {
        facing_sums(self.squares, out);
        if strength.link_up != LinkUp::Swift {
            for (squares, &gap) in out.iter_mut().zip(gaps) {
                *squares *= strength.link_up.severity(gap).powi(2);
            }
        }
        let per_square = (stress / strength.yield_strength).powi(2) * (1.0 / PI);
        for ((out, &gap), length) in out.iter_mut().zip(gaps).zip(&self.row.ligaments) {
            *out = if gap > 0.0 {
                gap - (*out * per_square).max(CUT * length)
            } else {
                f64::INFINITY
            };
        }
    }

    /// The gross stress at which plastic zones fill uncut ligament `j`.
    pub fn link_up_stress(&self, strength: &Strength, j: usize) -> f64 {
        let ([left, right], gap) = (facing(self.squares, j), self.cracks.gap(self.row, j));
        strength.yield_strength * (PI * gap / (left + right)).sqrt()
            / strength.link_up.severity(gap)
    }

    /// The uncut ligament that links up at the lowest gross stress, and that stress.
    pub fn weakest_ligament(&self, strength: &Strength) -> (usize, f64) {
        let stresses = self
            .uncut()
            .map(|(j, _)| (j, self.link_up_stress(strength, j)));
        stresses.fold((0, f64::INFINITY), |weakest, next| {
            if next.1 < weakest.1 { next } else { weakest }
        })
    }

    /// The largest K per unit stress.
    #[inline]
    pub fn largest_intensity(&self) -> f64 {
        self.squares
            .iter()
            .fold(
                0.0,
                |largest, &square| if square > largest { square } else { largest },
            )
            .sqrt()
    }

    /// The gross stress at which the net section yields.
    #[inline]
    pub fn net_section_stress(&self, strength: &Strength) -> f64 {
        strength.yield_strength * self.uncut().map(|(_, gap)| gap).sum::<f64>() / self.row.width
    }

    #[inline]
    fn uncut(&self) -> impl Iterator<Item = (usize, f64)> {
        let ligaments = (0..self.row.ligaments.len()).filter(|&j| !self.cracks.cut[j]);
        ligaments.map(|j| (j, self.cracks.gap(self.row, j)))
    }
}
