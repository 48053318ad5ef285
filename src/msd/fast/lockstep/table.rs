//! The response of a lone hole, looked up in single precision.

use std::sync::LazyLock;

use crate::msd::fast::response::{ROWS, Response, SIDE, SPACING, START, TABLE};
use crate::numerics::simd::{Octet, WIDTH, Wide};

/// One response.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
pub struct Knot([Octet; ROWS / 2]);

/// The table in single precision.
pub struct Narrow(Vec<Knot>);

pub static NARROW: LazyLock<Narrow> = LazyLock::new(|| {
    let narrowed = |knot: &Response| {
        Knot(std::array::from_fn(|i| {
            std::array::from_fn(|j| knot.as_flattened()[WIDTH * i + j] as f32)
        }))
    };
    Narrow(TABLE.0.iter().map(narrowed).collect())
});

impl Narrow {
    /// Finds the response of a different hole in each of the lanes whose bit is set.
    #[inline(always)]
    pub fn look_up<W: Wide>(&self, v: [W; 2], mut lanes: u8, found: &mut [Knot; WIDTH]) {
        // Adding and taking away 2^23 rounds to a whole number.
        let (half, rounder) = (W::splat(0.5), W::splat(8_388_608.0));
        let (mut first, mut weights) = (W::splat(0.0), [[half; 3]; 2]);
        for (v, weights) in v.into_iter().zip(&mut weights) {
            let place = (v.mul_add(v, v) - W::splat(START as f32))
                .max(W::splat(0.0))
                .scale((1.0 / SPACING) as f32);
            let knot = (place + rounder) - rounder;
            let t = place - knot;
            *weights = [
                half * (half - t) * (half - t),
                W::splat(0.75) - t * t,
                half * (half + t) * (half + t),
            ];
            first = first.mul_add(W::splat(SIDE as f32), knot);
        }
        let mut products = [[0.0; WIDTH]; 9];
        for (k, product) in products.iter_mut().enumerate() {
            *product = (weights[0][k / 3] * weights[1][k % 3]).store();
        }
        let first = first.store();
        while lanes != 0 {
            let lane = lanes.trailing_zeros() as usize % WIDTH;
            lanes &= lanes - 1;
            let knots = &self.0[first[lane] as i32 as usize..][..2 * SIDE + 3];
            let mut sum = [W::splat(0.0); ROWS / 2];
            for (k, product) in products.iter().enumerate() {
                for (sum, &entries) in sum.iter_mut().zip(&knots[k / 3 * SIDE + k % 3].0) {
                    *sum = W::load(entries).mul_add(W::splat(product[lane]), *sum);
                }
            }
            for (entries, sum) in found[lane].0.iter_mut().zip(&sum) {
                *entries = sum.store();
            }
        }
    }
}

/// Turns a response for each lane into a vector for each entry.
#[inline(always)]
pub fn across_lanes<W: Wide>(found: &[Knot; WIDTH], response: &mut [[Octet; 4]; ROWS]) {
    let blocks = response.as_flattened_mut().as_chunks_mut::<WIDTH>().0;
    for (i, block) in blocks.iter_mut().enumerate() {
        let mut rows = [[0.0; WIDTH]; WIDTH];
        for (row, knot) in rows.iter_mut().zip(found) {
            *row = knot.0[i];
        }
        W::transpose(&mut rows);
        *block = rows;
    }
}
