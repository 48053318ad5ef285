//! Vectors in AVX2 registers.

use std::arch::x86_64::__m256;
use std::f64::consts::{LN_2, LOG2_E, SQRT_2};
use std::ops::{Add, Div, Mul, Sub};

use pulp::x86::V3;
use pulp::{cast, f32x8, f64x4};

use super::vector::{Lanes, Octet, Quad, Vector, WIDTH, Wide};

#[derive(Clone, Copy)]
pub struct Double(f64x4);

#[derive(Clone, Copy)]
pub struct Single(f32x8);

#[inline(always)]
fn simd() -> V3 {
    // SAFETY: this module is private, and `dispatch` hands out its types only after it has found
    // that the processor has these instructions.
    unsafe { V3::new_unchecked() }
}

macro_rules! vector {
    ($name:ident, $number:ty, $array:ty:
     $add:ident $sub:ident $mul:ident $div:ident $mul_add:ident $sqrt:ident $abs:ident
     $min:ident $max:ident $below:ident $select:ident) => {
        vector!(@ $name: Add add $add, Sub sub $sub, Mul mul $mul, Div div $div);

        impl Vector for $name {
            type Number = $number;
            type Array = $array;

            #[inline(always)]
            fn load(values: $array) -> Self {
                Self(cast(values))
            }
            #[inline(always)]
            fn store(self) -> $array {
                cast(self.0)
            }
            #[inline(always)]
            fn splat(value: $number) -> Self {
                Self::load([value; _])
            }
            #[inline(always)]
            fn mul_add(self, factor: Self, term: Self) -> Self {
                Self(simd().$mul_add(self.0, factor.0, term.0))
            }
            #[inline(always)]
            fn sqrt(self) -> Self {
                Self(simd().$sqrt(self.0))
            }
            #[inline(always)]
            fn abs(self) -> Self {
                Self(simd().$abs(self.0))
            }
            #[inline(always)]
            fn min(self, other: Self) -> Self {
                Self(simd().$min(self.0, other.0))
            }
            #[inline(always)]
            fn max(self, other: Self) -> Self {
                Self(simd().$max(self.0, other.0))
            }
            #[inline(always)]
            fn chosen(self) -> Self {
                let mask = simd().$below(Self::splat(0.0).0, self.0);
                Self(std::hint::black_box(cast(mask)))
            }
            #[inline(always)]
            fn overwrite(self, place: &mut $array, values: $array) {
                let (s, old) = (simd(), cast(*place));
                let change = s.and_u32x8(s.xor_u32x8(old, cast(values)), cast(self.0));
                *place = cast(s.xor_u32x8(old, change));
            }
            #[inline(always)]
            fn if_below(self, other: Self, yes: Self, no: Self) -> Self {
                Self(simd().$select(simd().$below(self.0, other.0), yes.0, no.0))
            }
        }
    };
    (@ $name:ident: $($operator:ident $method:ident $instruction:ident),*) => {$(
        impl $operator for $name {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(simd().$instruction(self.0, other.0))
            }
        }
    )*};
}

vector!(Double, f64, Quad: add_f64x4 sub_f64x4 mul_f64x4 div_f64x4 mul_add_f64x4 sqrt_f64x4
    abs_f64x4 min_f64x4 max_f64x4 cmp_lt_f64x4 select_f64x4);
vector!(Single, f32, Octet: add_f32x8 sub_f32x8 mul_f32x8 div_f32x8 mul_add_f32x8 sqrt_f32x8
    abs_f32x8 min_f32x8 max_f32x8 cmp_lt_f32x8 select_f32x8);

/// 2^52. Adding it to a small positive number rounds that into the low bits.
const SHIFTER: f64 = 4_503_599_627_370_496.0;
/// ln 2 less its nearest double.
const LN_2_REST: f64 = 2.319_046_813_846_299_6e-17;

/// The first `N` terms of a polynomial, as its even and odd halves so that the two chains overlap.
#[inline(always)]
fn polynomial<const N: usize>(x: Double, coefficients: &[f64]) -> Double {
    let square = x * x;
    let (mut even, mut odd) = (
        Double::splat(coefficients[N - 2]),
        Double::splat(coefficients[N - 1]),
    );
    for pair in (0..N / 2 - 1).rev() {
        even = even.mul_add(square, Double::splat(coefficients[2 * pair]));
        odd = odd.mul_add(square, Double::splat(coefficients[2 * pair + 1]));
    }
    odd.mul_add(x, even)
}

/// Taylor coefficients of exp(x) in x, and of 2 atanh(s) / s in s².
const SERIES: ([f64; 14], [f64; 10]) = {
    let (mut exp, mut atanh, mut k) = ([1.0; 14], [2.0; 10], 1);
    while k < 14 {
        exp[k] = exp[k - 1] / k as f64;
        if k < 10 {
            atanh[k] = 2.0 / (2 * k + 1) as f64;
        }
        k += 1;
    }
    (exp, atanh)
};

impl Double {
    #[inline(always)]
    fn exp_to<const N: usize>(self) -> Self {
        let x = Self::splat(710.0).min(Self::splat(-709.0).max(self));
        let bias = Self::splat(SHIFTER + 1023.0);
        let biased = x.mul_add(Self::splat(LOG2_E), bias);
        let k = biased - bias;
        let rest = k.mul_add(Self::splat(-LN_2_REST), k.mul_add(Self::splat(-LN_2), x));
        let power = Self(cast(simd().shl_const_u64x4::<52>(cast(biased.0))));
        polynomial::<N>(rest, &SERIES.0) * power
    }
    #[inline(always)]
    fn ln_to<const N: usize>(self) -> Self {
        // Split into 2^k m, with m between 1/√2 and √2.
        let s = simd();
        let biased = s.shr_const_u64x4::<52>(cast(self.scale(SQRT_2).0));
        let k =
            Self(s.or_f64x4(cast(biased), Self::splat(SHIFTER).0)) - Self::splat(SHIFTER + 1023.0);
        let lifted = s.wrapping_add_u64x4(cast(self.0), cast(Self::splat(1.0).0));
        let m = Self(cast(
            s.wrapping_sub_u64x4(lifted, s.shl_const_u64x4::<52>(biased)),
        ));
        let ratio = (m - Self::splat(1.0)) / (m + Self::splat(1.0));
        ratio.mul_add(polynomial::<N>(ratio * ratio, &SERIES.1), k.scale(LN_2))
    }
}

impl Lanes for Double {
    type Wide = Single;

    #[inline(always)]
    fn exp(self) -> Self {
        self.exp_to::<14>()
    }
    #[inline(always)]
    fn ln(self) -> Self {
        self.ln_to::<10>()
    }
    #[inline(always)]
    fn rough_exp(self) -> Self {
        self.exp_to::<8>()
    }
    #[inline(always)]
    fn rough_ln(self) -> Self {
        self.ln_to::<4>()
    }
    #[inline(always)]
    fn sums([a, b, c, d]: [Self; 4]) -> Self {
        let avx = simd().avx;
        let (ab, cd) = (
            avx._mm256_hadd_pd(cast(a.0), cast(b.0)),
            avx._mm256_hadd_pd(cast(c.0), cast(d.0)),
        );
        let crossed = avx._mm256_permute2f128_pd::<0x21>(ab, cd);
        Self(cast(avx._mm256_add_pd(
            avx._mm256_blend_pd::<0b1100>(ab, cd),
            crossed,
        )))
    }
}

impl Wide for Single {
    #[inline(always)]
    fn ln(self) -> Self {
        // Split into 2^k m, with m between 1/√2 and √2, and sum the series of atanh.
        let (s, one) = (simd(), Self::splat(1.0));
        let biased = s.shr_const_u32x8::<23>(cast(self.scale(SQRT_2 as f32).0));
        let k = Self(s.convert_i32x8_to_f32x8(cast(biased))) - Self::splat(127.0);
        let lifted = s.wrapping_add_u32x8(cast(self.0), cast(one.0));
        let m = Self(cast(
            s.wrapping_sub_u32x8(lifted, s.shl_const_u32x8::<23>(biased)),
        ));
        let ratio = (m - one) / (m + one);
        let mut series = Self::splat(2.0 / 7.0);
        for coefficient in [2.0 / 5.0, 2.0 / 3.0, 2.0] {
            series = series.mul_add(ratio * ratio, Self::splat(coefficient));
        }
        ratio.mul_add(series, k.scale(LN_2 as f32))
    }
    #[inline(always)]
    fn transpose(rows: &mut [Octet; WIDTH]) {
        let avx = simd().avx;
        let mut quarters = [avx._mm256_setzero_ps(); WIDTH];
        for half in [0, 4] {
            let [a, b, c, d]: [__m256; 4] =
                cast([rows[half], rows[half + 1], rows[half + 2], rows[half + 3]]);
            let (ab, cd) = (avx._mm256_unpacklo_ps(a, b), avx._mm256_unpacklo_ps(c, d));
            quarters[half] = avx._mm256_shuffle_ps::<0x44>(ab, cd);
            quarters[half + 1] = avx._mm256_shuffle_ps::<0xEE>(ab, cd);
            let (ab, cd) = (avx._mm256_unpackhi_ps(a, b), avx._mm256_unpackhi_ps(c, d));
            quarters[half + 2] = avx._mm256_shuffle_ps::<0x44>(ab, cd);
            quarters[half + 3] = avx._mm256_shuffle_ps::<0xEE>(ab, cd);
        }
        for i in 0..4 {
            rows[i] = cast(avx._mm256_permute2f128_ps::<0x20>(quarters[i], quarters[i + 4]));
            rows[i + 4] = cast(avx._mm256_permute2f128_ps::<0x31>(quarters[i], quarters[i + 4]));
        }
    }
    #[inline(always)]
    fn lanes_below(self, other: Self) -> u8 {
        let below = simd().cmp_lt_f32x8(self.0, other.0);
        simd().avx._mm256_movemask_ps(cast(below)) as u8
    }
}
