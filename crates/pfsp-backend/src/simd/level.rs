//! The vector levels, and which of them get kernels of their own.

use fearless_simd::Level;

/// Narrowest first.
pub(super) fn up_to(best: Level) -> Vec<Level> {
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    if best.as_sse2().is_some() {
        let levels = [
            best.as_sse2().map(Level::Sse2),
            best.as_sse4_2().map(Level::Sse4_2),
            best.as_avx2().map(Level::Avx2),
            best.as_avx512().map(Level::Avx512),
        ];
        return levels.into_iter().flatten().collect();
    }
    vec![best]
}

/// Old processors and times of 64 bits are not worth the time that it takes to compile a kernel for
/// each case. They get the more general ones.
pub(super) const fn is_rare<S: fearless_simd::Simd, L>() -> bool {
    is_old::<S>() || size_of::<L>() == 8
}

/// Whether this is an x86 processor without AVX2.
pub(super) const fn is_old<S: fearless_simd::Simd>() -> bool {
    cfg!(target_arch = "x86_64") && size_of::<S::u16s>() < 32
}
