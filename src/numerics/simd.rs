//! Four numbers at a time, with the instructions chosen at run time so that wheels stay portable.
//!
//! Write the hot code once, generic over [`Lanes`], inside a [`Kernel`], and call [`dispatch`].
//! Everything that handles lanes must be `#[inline(always)]`, closures included, or it is
//! compiled without the wider instructions. [`Scalar`] is the plain path, for other processors
//! and to test against.

use std::ops::{Add, Div, Mul, Sub};

use super::wide::{self, Wide};

pub type Quad = [f64; 4];

pub trait Lanes:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Div<Output = Self>
{
    /// Eight single-precision lanes, on the same instructions.
    type Wide: Wide;

    fn load(values: Quad) -> Self;
    fn store(self) -> Quad;
    /// `self * factor + term`.
    fn mul_add(self, factor: Self, term: Self) -> Self;
    fn sqrt(self) -> Self;
    fn abs(self) -> Self;
    fn min(self, other: Self) -> Self;
    fn max(self, other: Self) -> Self;
    /// `yes` where `self < other`, and `no` elsewhere.
    fn if_below(self, other: Self, yes: Self, no: Self) -> Self;
    /// Good to 1e-15 from -708 to 709. Beyond, it is 0 or infinite.
    fn exp(self) -> Self;
    /// Good to 1e-15 for finite numbers from 1e-307 up. For 0 it is -709 or less.
    fn ln(self) -> Self;
    /// The sums of four vectors, as one vector.
    fn sums(vectors: [Self; 4]) -> Self;

    #[inline(always)]
    fn splat(value: f64) -> Self {
        Self::load([value; 4])
    }

    #[inline(always)]
    fn scale(self, factor: f64) -> Self {
        self * Self::splat(factor)
    }

    /// `self` to a power, within the ranges of `ln` and `exp`.
    #[inline(always)]
    fn pow(self, exponent: Self) -> Self {
        (self.ln() * exponent).exp()
    }

    #[inline(always)]
    fn sum(self) -> f64 {
        let [a, b, c, d] = self.store();
        (a + c) + (b + d)
    }

    #[inline(always)]
    fn largest(self) -> f64 {
        let [a, b, c, d] = self.store();
        a.max(c).max(b.max(d))
    }
}

/// Work that can run on any kind of lanes. Mark `run` as `#[inline(always)]`.
pub trait Kernel {
    type Output;
    fn run<V: Lanes>(self) -> Self::Output;
}

/// Runs the kernel with the best instructions that this processor has.
pub fn dispatch<K: Kernel>(kernel: K) -> K::Output {
    #[cfg(target_arch = "x86_64")]
    if let Some(simd) = pulp::x86::V3::try_new() {
        return simd.vectorize(avx2::Call(kernel));
    }
    kernel.run::<Scalar>()
}

#[derive(Clone, Copy)]
pub struct Scalar(Quad);

macro_rules! each_lane {
    ($i:ident => $value:expr) => {
        Scalar(std::array::from_fn(|$i| $value))
    };
}

macro_rules! operators {
    ($($name:ident $method:ident $wide:ident),*) => {$(
        impl $name for Scalar {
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

operators!(Add add add_f64x4, Sub sub sub_f64x4, Mul mul mul_f64x4, Div div div_f64x4);

impl Lanes for Scalar {
    type Wide = wide::Plain;

    #[inline(always)]
    fn load(values: Quad) -> Self {
        Self(values)
    }
    #[inline(always)]
    fn store(self) -> Quad {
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
    fn min(self, other: Self) -> Self {
        self.if_below(other, self, other)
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
    fn exp(self) -> Self {
        each_lane!(i => self.0[i].exp())
    }
    #[inline(always)]
    fn ln(self) -> Self {
        each_lane!(i => self.0[i].max(1e-308).ln())
    }
    #[inline(always)]
    fn sums(vectors: [Self; 4]) -> Self {
        each_lane!(i => vectors[i].sum())
    }
}

#[cfg(target_arch = "x86_64")]
pub(super) mod avx2 {
    use std::f64::consts::{LN_2, LOG2_E, SQRT_2};

    use pulp::x86::V3;
    use pulp::{NullaryFnOnce, cast, f64x4};

    use super::{Kernel, Lanes, Quad};

    #[derive(Clone, Copy)]
    pub struct Avx2(pub f64x4);

    #[inline(always)]
    pub fn simd() -> V3 {
        // SAFETY: only `numerics` sees this module, and `dispatch` hands out `Avx2` only after it
        // has found that the processor has these instructions.
        unsafe { V3::new_unchecked() }
    }

    pub struct Call<K>(pub K);

    impl<K: Kernel> NullaryFnOnce for Call<K> {
        type Output = K::Output;
        #[inline(always)]
        fn call(self) -> K::Output {
            self.0.run::<Avx2>()
        }
    }

    /// 2^52. Adding it to a small positive number rounds that into the low bits.
    const SHIFTER: f64 = 4_503_599_627_370_496.0;
    /// ln 2 less its nearest double.
    const LN_2_REST: f64 = 2.319_046_813_846_299_6e-17;

    /// A polynomial, as its even and odd halves so that the two chains overlap.
    #[inline(always)]
    fn polynomial<const N: usize>(x: Avx2, coefficients: [f64; N]) -> Avx2 {
        let square = x * x;
        let (mut even, mut odd) = (
            Avx2::splat(coefficients[N - 2]),
            Avx2::splat(coefficients[N - 1]),
        );
        for pair in (0..N / 2 - 1).rev() {
            even = even.mul_add(square, Avx2::splat(coefficients[2 * pair]));
            odd = odd.mul_add(square, Avx2::splat(coefficients[2 * pair + 1]));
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

    impl Lanes for Avx2 {
        type Wide = super::wide::avx2::Avx2;

        #[inline(always)]
        fn load(values: Quad) -> Self {
            Self(cast(values))
        }
        #[inline(always)]
        fn store(self) -> Quad {
            cast(self.0)
        }
        #[inline(always)]
        fn mul_add(self, factor: Self, term: Self) -> Self {
            Self(simd().mul_add_f64x4(self.0, factor.0, term.0))
        }
        #[inline(always)]
        fn sqrt(self) -> Self {
            Self(simd().sqrt_f64x4(self.0))
        }
        #[inline(always)]
        fn abs(self) -> Self {
            Self(simd().abs_f64x4(self.0))
        }
        #[inline(always)]
        fn min(self, other: Self) -> Self {
            Self(simd().min_f64x4(self.0, other.0))
        }
        #[inline(always)]
        fn max(self, other: Self) -> Self {
            Self(simd().max_f64x4(self.0, other.0))
        }
        #[inline(always)]
        fn if_below(self, other: Self, yes: Self, no: Self) -> Self {
            Self(simd().select_f64x4(simd().cmp_lt_f64x4(self.0, other.0), yes.0, no.0))
        }
        #[inline(always)]
        fn exp(self) -> Self {
            let x = Self::splat(710.0).min(Self::splat(-709.0).max(self));
            let bias = Self::splat(SHIFTER + 1023.0);
            let biased = x.mul_add(Self::splat(LOG2_E), bias);
            let k = biased - bias;
            let rest = k.mul_add(Self::splat(-LN_2_REST), k.mul_add(Self::splat(-LN_2), x));
            let power = Self(cast(simd().shl_const_u64x4::<52>(cast(biased.0))));
            polynomial(rest, SERIES.0) * power
        }
        #[inline(always)]
        fn ln(self) -> Self {
            // Split into 2^k m, with m between 1/√2 and √2.
            let s = simd();
            let biased = s.shr_const_u64x4::<52>(cast(self.scale(SQRT_2).0));
            let k = Self(s.or_f64x4(cast(biased), Self::splat(SHIFTER).0))
                - Self::splat(SHIFTER + 1023.0);
            let lifted = s.wrapping_add_u64x4(cast(self.0), cast(Self::splat(1.0).0));
            let m = Self(cast(
                s.wrapping_sub_u64x4(lifted, s.shl_const_u64x4::<52>(biased)),
            ));
            let ratio = (m - Self::splat(1.0)) / (m + Self::splat(1.0));
            ratio.mul_add(polynomial(ratio * ratio, SERIES.1), k.scale(LN_2))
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
}

#[cfg(test)]
mod tests {
    use super::*;

    struct Functions(f64);

    impl Kernel for Functions {
        type Output = [Quad; 4];
        #[inline(always)]
        fn run<V: Lanes>(self) -> [Quad; 4] {
            let x = V::load([self.0, -self.0, self.0 * 1e-3, 1.0 / self.0]);
            let y = x.exp();
            let sums = V::sums([x * x, y, x.abs(), y.sqrt()]);
            [
                y.store(),
                x.abs().ln().store(),
                x.abs().pow(V::splat(2.6)).store(),
                sums.store(),
            ]
        }
    }

    #[test]
    fn the_vector_path_agrees_with_the_standard_library() {
        for step in 1..5000 {
            let x = 0.14 * f64::from(step);
            let (wide, plain) = (dispatch(Functions(x)), Functions(x).run::<Scalar>());
            for (a, b) in wide.as_flattened().iter().zip(plain.as_flattened()) {
                assert!((a - b).abs() <= 1e-14 * b.abs(), "{x}: {a} {b}");
            }
        }
    }

    #[test]
    fn exp_saturates() {
        assert_eq!(dispatch(Functions(1e4))[0][..2], [f64::INFINITY, 0.0]);
    }
}
