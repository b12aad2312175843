#pragma once

/// Marks a function of plain loops, which must not throw. GCC compiles it for each width of vector,
/// and the loader picks one. All give the same bits, since no sum is reordered or fused.
#if defined(__x86_64__) && !defined(__clang__) && !defined(__SANITIZE_ADDRESS__) && \
    !defined(__SANITIZE_THREAD__)
#define DCTSIM_WIDE_VECTORS __attribute__((target_clones("avx512f", "avx2", "default"), flatten))
#else
#define DCTSIM_WIDE_VECTORS
#endif
