//! Vector instructions, chosen at run time.
//!
//! Each loop is a function of its own inside the one that holds it, and so has that name in a profile. Rust never
//! fuses or reorders floating-point operations, so every version of a loop gives the same bits.

pub use multiversion::multiversion;

/// The larger of two numbers in one instruction, where `f64::max` takes three to look for NaN.
#[inline(always)]
pub fn max(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

/// The smaller of two numbers; see [`max`].
#[inline(always)]
pub fn min(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

/// The loop of [`sum`], in eight interleaved parts so that it can be vectorised.
#[inline(always)]
pub fn sum_of(len: usize, term: impl Fn(usize) -> f64) -> f64 {
    const BATCH: usize = 256;
    let (mut terms, mut parts) = ([0.0; BATCH], [0.0; 8]);
    for start in (0..len).step_by(BATCH) {
        let count = BATCH.min(len - start);
        for (at, slot) in terms[..count].iter_mut().enumerate() {
            *slot = term(start + at);
        }
        terms[count..count.next_multiple_of(8)].fill(0.0);
        for group in terms[..count.next_multiple_of(8)].as_chunks::<8>().0 {
            parts.iter_mut().zip(group).for_each(|(part, term)| *part += term);
        }
    }
    parts.iter().sum()
}

/// Compiles a function for AVX-512, for AVX2 and for neither. Only what is inlined into it gains.
#[macro_export]
macro_rules! versions {
    ($($function:tt)*) => {
        #[$crate::simd::multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx+avx2+fma"), attrs(inline))]
        #[inline]
        $($function)*
    };
}

/// Any work with vector instructions: `vectorised!(|| work)`.
#[macro_export]
macro_rules! vectorised {
    ($work:expr) => {{
        $crate::simd::versions! {
            fn vectorised<R>(work: impl FnOnce() -> R) -> R {
                work()
            }
        }
        vectorised(
            #[inline(always)]
            $work,
        )
    }};
}

/// A vectorised loop: `fill!(out, |at| value)`, `fill!(out, |at, old| value)` or
/// `fill!(first, second, |at| [value, value])`. The kernel takes what it uses by value.
///
/// As an argument of its own, the output is known not to overlap what the kernel reads, so the loop can be vectorised.
#[macro_export]
macro_rules! fill {
    ($output:expr, |$at:pat_param| $value:expr) => {
        $crate::simd::fill!($output, |$at, _| $value)
    };
    ($output:expr, |$at:pat_param, $old:pat_param| $value:expr) => {{
        $crate::simd::versions! {
            fn fill<T: Copy + Default + std::ops::Add<Output = T>>(output: &mut [T], kernel: impl Fn(usize, T) -> T) {
                for (at, slot) in output.iter_mut().enumerate() {
                    // A kernel that may return the very number it was given compiles to a masked store, which is slow.
                    *slot = kernel(at, *slot + T::default());
                }
            }
        }
        fill(
            &mut $output[..],
            #[inline(always)]
            move |$at, $old| $value,
        )
    }};
    ($first:expr, $second:expr, |$at:pat_param| $values:expr) => {{
        $crate::simd::versions! {
            fn fill(first: &mut [f64], second: &mut [f64], kernel: impl Fn(usize) -> [f64; 2]) {
                for (at, (first, second)) in first.iter_mut().zip(second).enumerate() {
                    [*first, *second] = kernel(at);
                }
            }
        }
        fill(
            &mut $first[..],
            &mut $second[..],
            #[inline(always)]
            move |$at| $values,
        )
    }};
}

/// A vectorised sum: `sum!(len, |at| term)`.
#[macro_export]
macro_rules! sum {
    ($len:expr, |$at:pat_param| $term:expr) => {{
        $crate::simd::versions! {
            fn sum(len: usize, term: impl Fn(usize) -> f64) -> f64 {
                $crate::simd::sum_of(len, term)
            }
        }
        sum(
            $len,
            #[inline(always)]
            move |$at| $term,
        )
    }};
}

/// A part that several loops have in common: `kernel!(|at| value)`.
#[macro_export]
macro_rules! kernel {
    (|$at:pat_param| $value:expr) => {
        std::convert::identity(
            #[inline(always)]
            move |$at: usize| $value,
        )
    };
}

pub use {fill, kernel, sum, vectorised, versions};

/// The scalar product of two slices of one length.
#[inline]
pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    sum!(a.len(), |at| a[at] * b[at])
}

/// Unlike `==` it does not stop at the first difference, and so can be vectorised.
pub fn are_equal(first: &[f64], second: &[f64]) -> bool {
    vectorised!(|| first.iter().zip(second).fold(true, |are_equal, (a, b)| are_equal & (a == b)))
}
