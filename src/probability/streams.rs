//! Random streams that belong to trials, so results do not depend on threads or chunks.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;

/// SplitMix64's bijective scrambler (Steele, Lea and Flood, 2014).
fn mix(mut x: u64) -> u64 {
    x = x.wrapping_add(0x9e37_79b9_7f4a_7c15);
    x = (x ^ (x >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    x = (x ^ (x >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    x ^ (x >> 31)
}

/// The generator of one trial. `purpose` separates the independent uses of one seed.
pub fn stream(seed: u64, purpose: u64, trial: u64) -> Xoshiro256PlusPlus {
    Xoshiro256PlusPlus::seed_from_u64(mix(mix(mix(seed) ^ purpose) ^ trial))
}

/// Fills `out` with `width` standard normal numbers for each trial from `first` on.
pub fn standard_normals(seed: u64, purpose: u64, first: u64, width: usize, out: &mut [f64]) {
    for (trial, row) in (first..).zip(out.chunks_mut(width.max(1))) {
        let mut rng = stream(seed, purpose, trial);
        row.fill_with(|| rng.sample(StandardNormal));
    }
}
