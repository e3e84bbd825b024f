//! Finding the vector instructions that the processor has, and choosing code for them at run time.
//!
//! Each engine keeps its kernels in its own `kernels` folder, with a portable twin for each that says
//! plainly what it does. A kernel on bytes is written once, over [`Bytes`]. Other hot loops are ordinary
//! Rust, which [`Lanes::vectorized`] compiles once for each set of instructions.

#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod bytes;
#[cfg(target_arch = "aarch64")]
pub(crate) mod neon;
mod portable;

use crate::{Error, Simd};
pub(crate) use bytes::{Bytes, Kernel, Part};

impl Simd {
    /// The instructions that this choice stands for, or an error if the processor lacks them.
    pub fn resolve(self) -> Result<Self, Error> {
        let candidates = Self::ALL[1..].iter().copied();
        let mut allowed = candidates.filter(|&simd| self == simd || self == Self::Auto);
        allowed.find(|simd| simd.is_present()).ok_or(Error::SimdUnavailable(self))
    }

    fn is_present(self) -> bool {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Avx512 => avx512::is_present(),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2 => avx2::is_present(),
            Self::Neon => cfg!(target_arch = "aarch64"),
            _ => self == Self::Portable,
        }
    }
}

/// Instructions that the processor is known to have.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lanes(Simd);

/// Calls a function in the caller's module `avx512`, `avx2`, `neon` or `portable`, as the lanes allow.
macro_rules! dispatch {
    ($lanes:expr, $kernel:ident($($argument:expr),*)) => {
        match $lanes.simd() {
            // SAFETY: `Lanes::new` found these instructions on the processor.
            #[cfg(target_arch = "x86_64")]
            $crate::Simd::Avx512 => unsafe { avx512::$kernel($($argument),*) },
            // SAFETY: `Lanes::new` found these instructions on the processor.
            #[cfg(target_arch = "x86_64")]
            $crate::Simd::Avx2 => unsafe { avx2::$kernel($($argument),*) },
            // SAFETY: `Lanes::new` found these instructions on the processor.
            #[cfg(target_arch = "aarch64")]
            #[allow(unused_unsafe, reason = "some kernels are the portable ones")]
            $crate::Simd::Neon => unsafe { neon::$kernel($($argument),*) },
            _ => portable::$kernel($($argument),*),
        }
    };
}
pub(crate) use dispatch;

impl Lanes {
    pub fn new(simd: Simd) -> Result<Self, Error> {
        simd.resolve().map(Self)
    }

    /// Never `Auto`.
    #[inline]
    pub fn simd(self) -> Simd {
        self.0
    }

    /// Whether they are AVX-512 with its shuffles of bytes.
    #[cfg(target_arch = "x86_64")]
    #[inline]
    pub fn has_vbmi(self) -> bool {
        self.0 == Simd::Avx512 && avx512::has_vbmi()
    }

    /// Each set of instructions that the processor has. It names the others, past the test harness's
    /// capture of output, so that a green run does not seem to have covered them.
    #[cfg(test)]
    pub fn all_for_test() -> impl Iterator<Item = Self> {
        use std::io::Write;
        static REPORT: std::sync::Once = std::sync::Once::new();
        let all = Simd::ALL[1..].iter().copied();
        REPORT.call_once(|| {
            for simd in all.clone().filter(|simd| !simd.is_present()) {
                _ = writeln!(
                    std::io::stderr(),
                    "skipped the {simd} kernels: this processor lacks them"
                );
            }
        });
        all.flat_map(Self::new)
    }

    /// Runs a kernel on these instructions. `None` for the portable ones, which have no vectors.
    #[inline]
    pub fn run<K: Kernel>(self, kernel: K) -> Option<K::Output> {
        match self.0 {
            // SAFETY: `Lanes::new` found these instructions on the processor.
            #[cfg(target_arch = "x86_64")]
            Simd::Avx512 => Some(unsafe { avx512::run(kernel) }),
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            Simd::Avx2 => Some(unsafe { avx2::run(kernel) }),
            // SAFETY: as above.
            #[cfg(target_arch = "aarch64")]
            Simd::Neon => Some(unsafe { neon::run(kernel) }),
            _ => None,
        }
    }

    /// Runs `work`, which must be `#[inline(always)]` to be compiled for these instructions.
    #[inline]
    pub fn vectorized<R>(self, work: impl FnOnce() -> R) -> R {
        dispatch!(self, vectorized(work))
    }
}
