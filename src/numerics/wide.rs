//! Eight single-precision numbers at a time, for work that needs about six digits.
//! A kernel reaches them through [`super::simd::Lanes::Wide`], under the same rules.

use std::ops::{Add, Div, Mul, Sub};

pub const WIDTH: usize = 8;
pub type Octet = [f32; WIDTH];

pub trait Wide:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Div<Output = Self>
{
    fn load(values: Octet) -> Self;
    fn store(self) -> Octet;
    /// `self * factor + term`.
    fn mul_add(self, factor: Self, term: Self) -> Self;
    fn sqrt(self) -> Self;
    fn abs(self) -> Self;
    fn max(self, other: Self) -> Self;
    /// `yes` where `self < other`, and `no` elsewhere.
    fn if_below(self, other: Self, yes: Self, no: Self) -> Self;
    /// For positive, finite, normal numbers.
    fn ln(self) -> Self;
    fn transpose(rows: &mut [Octet; WIDTH]);

    #[inline(always)]
    fn splat(value: f32) -> Self {
        Self::load([value; WIDTH])
    }

    #[inline(always)]
    fn scale(self, factor: f32) -> Self {
        self * Self::splat(factor)
    }
}

#[derive(Clone, Copy)]
pub struct Plain(Octet);

macro_rules! each_lane {
    ($i:ident => $value:expr) => {
        Plain(std::array::from_fn(|$i| $value))
    };
}

macro_rules! operators {
    ($($name:ident $method:ident $wide:ident),*) => {$(
        impl $name for Plain {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                each_lane!(i => self.0[i].$method(other.0[i]))
            }
        }

        #[cfg(target_arch = "x86_64")]
        impl $name for avx2::Avx2 {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(avx2::simd().$wide(self.0, other.0))
            }
        }
    )*};
}

operators!(Add add add_f32x8, Sub sub sub_f32x8, Mul mul mul_f32x8, Div div div_f32x8);

impl Wide for Plain {
    #[inline(always)]
    fn load(values: Octet) -> Self {
        Self(values)
    }
    #[inline(always)]
    fn store(self) -> Octet {
        self.0
    }
    #[inline(always)]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        self * factor + term
    }
    #[inline(always)]
    fn sqrt(self) -> Self {
        each_lane!(i => self.0[i].sqrt())
    }
    #[inline(always)]
    fn abs(self) -> Self {
        each_lane!(i => self.0[i].abs())
    }
    #[inline(always)]
    fn max(self, other: Self) -> Self {
        other.if_below(self, self, other)
    }
    #[inline(always)]
    fn if_below(self, other: Self, yes: Self, no: Self) -> Self {
        each_lane!(i => if self.0[i] < other.0[i] { yes.0[i] } else { no.0[i] })
    }
    #[inline(always)]
    fn ln(self) -> Self {
        each_lane!(i => self.0[i].ln())
    }
    #[inline(always)]
    fn transpose(rows: &mut [Octet; WIDTH]) {
        *rows = std::array::from_fn(|j| std::array::from_fn(|i| rows[i][j]));
    }
}

#[cfg(target_arch = "x86_64")]
pub(super) mod avx2 {
    use std::arch::x86_64::__m256;
    use std::f32::consts::{LN_2, SQRT_2};

    use pulp::{cast, f32x8};

    use super::{Octet, WIDTH, Wide};
    pub(super) use crate::numerics::simd::avx2::simd;

    #[derive(Clone, Copy)]
    pub struct Avx2(pub f32x8);

    impl Wide for Avx2 {
        #[inline(always)]
        fn load(values: Octet) -> Self {
            Self(cast(values))
        }
        #[inline(always)]
        fn store(self) -> Octet {
            cast(self.0)
        }
        #[inline(always)]
        fn mul_add(self, factor: Self, term: Self) -> Self {
            Self(simd().mul_add_f32x8(self.0, factor.0, term.0))
        }
        #[inline(always)]
        fn sqrt(self) -> Self {
            Self(simd().sqrt_f32x8(self.0))
        }
        #[inline(always)]
        fn abs(self) -> Self {
            Self(simd().abs_f32x8(self.0))
        }
        #[inline(always)]
        fn max(self, other: Self) -> Self {
            Self(simd().max_f32x8(self.0, other.0))
        }
        #[inline(always)]
        fn if_below(self, other: Self, yes: Self, no: Self) -> Self {
            Self(simd().select_f32x8(simd().cmp_lt_f32x8(self.0, other.0), yes.0, no.0))
        }
        #[inline(always)]
        fn ln(self) -> Self {
            // Split into 2^k m, with m between 1/√2 and √2, and sum the series of atanh.
            let (s, one) = (simd(), Self::splat(1.0));
            let biased = s.shr_const_u32x8::<23>(cast(self.scale(SQRT_2).0));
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
            ratio.mul_add(series, k.scale(LN_2))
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
                rows[i + 4] =
                    cast(avx._mm256_permute2f128_ps::<0x31>(quarters[i], quarters[i + 4]));
            }
        }
    }
}
