//! The coordinate in which tips are moved, and their rates in it.
//!
//! A size a is carried as u = s - 1/s, with s = √(a / c). Growth is close to linear in u both for
//! cracks much smaller than the hole, where da/dN goes about as a^1.5, and for larger ones, where K
//! changes slowly. Long steps are then accurate.

use crate::fracture::service::PowerLaw;
use crate::numerics::simd::{Lanes, Quad};

/// c, in radii.
const KNEE: f64 = 0.05;
/// Smaller cracks, in units of c, are grown from this size.
const SMALLEST: f64 = 1e-100;

/// Four sites.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
struct Cell {
    /// 1 at a tip and 0 elsewhere.
    moving: Quad,
    /// du/da.
    stretch: Quad,
    /// For a power law: da/dN = coefficient (drive K²)^power, where drive K² is above the floor.
    coefficient: Quad,
    drive: Quad,
    power: Quad,
    floor: Quad,
}

#[derive(Default)]
pub struct Tips {
    knee: f64,
    cells: Vec<Cell>,
}

/// Quad `i` of a list with two values per hole. The last may be half empty.
#[inline(always)]
fn quad(values: &[f64], i: usize) -> Quad {
    match values[4 * i..] {
        [a, b, c, d, ..] => [a, b, c, d],
        [a, b] => [a, b, 0.0, 0.0],
        _ => [0.0; 4],
    }
}

impl Tips {
    pub fn reset(&mut self, sites: usize, radius: f64) {
        self.knee = KNEE * radius;
        self.cells.resize(sites.div_ceil(4), Cell::default());
    }

    pub fn set_power_law(&mut self, site: usize, law: PowerLaw) {
        let (cell, k) = (&mut self.cells[site / 4], site % 4);
        (cell.coefficient[k], cell.power[k]) = (law.c, 0.5 * law.m);
        (cell.drive[k], cell.floor[k]) = (law.range.powi(2), law.threshold.powi(2));
    }

    pub fn is_moving(&self, site: usize) -> bool {
        self.cells[site / 4].moving[site % 4] > 0.0
    }

    pub fn set_moving(&mut self, site: usize, moving: bool) {
        self.cells[site / 4].moving[site % 4] = f64::from(moving);
    }

    /// du/da at a site.
    pub fn stretch(&self, site: usize) -> f64 {
        self.cells[site / 4].stretch[site % 4]
    }

    /// Writes the coordinate of each tip, and leaves the other sites alone.
    #[inline(always)]
    pub fn coordinates<V: Lanes>(&mut self, sizes: &[f64], u: &mut [Quad]) {
        for (i, (cell, u)) in self.cells.iter_mut().zip(u).enumerate() {
            let s = V::load(quad(sizes, i))
                .scale(1.0 / self.knee)
                .max(V::splat(SMALLEST))
                .sqrt();
            let inverse = V::splat(1.0) / s;
            *u = V::splat(0.0)
                .if_below(V::load(cell.moving), s - inverse, V::load(*u))
                .store();
            cell.stretch = (inverse * inverse)
                .mul_add(inverse, inverse)
                .scale(0.5 / self.knee)
                .store();
        }
    }

    /// Moves the tips to the coordinates `u`.
    #[inline(always)]
    pub fn place<V: Lanes>(&mut self, u: &[Quad], sizes: &mut [f64]) {
        let (zero, per_knee) = (V::splat(0.0), 0.5 / self.knee);
        for (i, (cell, &u)) in self.cells.iter_mut().zip(u).enumerate() {
            let u = V::load(u);
            let large = (u.mul_add(u, V::splat(4.0)).sqrt() + u.abs()).scale(0.5);
            let small = V::splat(1.0) / large;
            let (s, inverse) = (
                u.if_below(zero, small, large),
                u.if_below(zero, large, small),
            );
            cell.stretch = (inverse * inverse)
                .mul_add(inverse, inverse)
                .scale(per_knee)
                .store();
            let new = zero
                .if_below(
                    V::load(cell.moving),
                    (s * s).scale(self.knee),
                    V::load(quad(sizes, i)),
                )
                .store();
            match sizes[4 * i..].first_chunk_mut() {
                Some(whole) => *whole = new,
                None => sizes[4 * i..][..2].copy_from_slice(&new[..2]),
            }
        }
    }

    /// Writes du/dN under the power laws, given K² per unit stress. It is 0 where there is no tip.
    #[inline(always)]
    pub fn power_rates<V: Lanes>(&self, squares: &[f64], rates: &mut [Quad]) {
        let (zero, one) = (V::splat(0.0), V::splat(1.0));
        // Two passes, so that the long chains of several quads overlap.
        for (i, (cell, rate)) in self.cells.iter().zip(rates.iter_mut()).enumerate() {
            let square = V::load(quad(squares, i)) * V::load(cell.drive);
            *rate = (zero.if_below(square, square, one).ln() * V::load(cell.power)).store();
        }
        for (i, (cell, rate)) in self.cells.iter().zip(rates).enumerate() {
            let growth = V::load(*rate).exp() * (V::load(cell.coefficient) * V::load(cell.stretch));
            *rate = V::load(cell.floor)
                .if_below(
                    V::load(quad(squares, i)) * V::load(cell.drive),
                    growth,
                    zero,
                )
                .store();
        }
    }
}
