//! The risk of failure on a flight, summed over a crack's age on its growth curve and its
//! toughness.
//!
//! Tables have a row per age, a step apart, and a column per toughness. The last age is the end of
//! the curve, and a crack that reaches it stays there.

use crate::numerics::simd::{Kernel, Lanes, Quad};

/// Below this exposure, 1 - exp(-x) is x (1 - x / 2) to ten digits.
const SLIGHT: f64 = 1e-5;
/// Beyond this, no crack survives to matter.
const FATAL: f64 = 700.0;

pub struct Tables<'a> {
    /// Columns, in fours.
    pub quads: usize,
    /// The probability of failure in one step.
    pub hazard: &'a [Quad],
    /// The sum of -ln(1 - hazard) up to and including each age.
    pub exposure: &'a [Quad],
    /// The probability of each age and toughness at step 0.
    pub mass: &'a [Quad],
    /// The ages that have any.
    pub ages: &'a [usize],
}

/// The probabilities of failing in `step`, of having failed before it, and of reaching it.
pub struct Outlook<'a> {
    pub tables: &'a Tables<'a>,
    pub step: usize,
}

impl Kernel for Outlook<'_> {
    type Output = [f64; 3];

    #[inline(always)]
    fn run<V: Lanes>(self) -> [f64; 3] {
        let Tables {
            quads,
            hazard,
            exposure,
            mass,
            ages,
        } = *self.tables;
        let (last, zero, one) = (hazard.len() / quads - 1, V::splat(0.0), V::splat(1.0));
        let row = |age: usize| age * quads..(age + 1) * quads;
        let [mut failing, mut failed, mut alive] = [zero; 3];
        for &age in ages {
            let (now, before) = ((age + self.step).min(last), (age + self.step - 1).min(last));
            // A crack that starts at the end has its exposure in the first step all the same.
            let start = if age == last && self.step > 1 {
                last - 1
            } else {
                age
            };
            let exposures = exposure[row(before)].iter().zip(&exposure[row(start)]);
            for ((&mass, &hazard), (&before, &start)) in
                mass[row(age)].iter().zip(&hazard[row(now)]).zip(exposures)
            {
                let (mass, x) = (V::load(mass), V::load(before) - V::load(start));
                let slight = x.mul_add(x.scale(-0.5), x);
                let (lost, kept) = if x.largest() < SLIGHT {
                    (slight, one - slight)
                } else {
                    let kept = x.if_below(V::splat(FATAL), (zero - x).exp(), zero);
                    (x.if_below(V::splat(SLIGHT), slight, one - kept), kept)
                };
                failed = mass.mul_add(lost, failed);
                alive = mass.mul_add(kept, alive);
                failing = (mass * kept).mul_add(V::load(hazard), failing);
            }
        }
        [failing.sum(), failed.sum(), alive.sum()]
    }
}
