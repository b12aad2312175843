// Counting toggles. Included once for each instruction set.
#if defined(DCTSIM_TOGGLES_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_TOGGLES_INL_H
#undef DCTSIM_TOGGLES_INL_H
#else
#define DCTSIM_TOGGLES_INL_H
#endif

#include <algorithm>

#include "models/fast/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::simd::HWY_NAMESPACE {

/// Sums `ones_at(cycle)` over a batch, in the order of the cycles.
template <typename U, typename OnesAt>
HWY_INLINE int sum_over(int cycles, OnesAt ones_at) {
  const int step = lanes<U>();
  Vector<U> sums = splat<U>(0);
  int cycle = 0;
  for (; cycle + 4 * step <= cycles; cycle += 4 * step) {
    sums = hn::Add(sums, ones_at(cycle));
    sums = hn::Add(sums, ones_at(cycle + step));
    sums = hn::Add(sums, ones_at(cycle + 2 * step));
    sums = hn::Add(sums, ones_at(cycle + 3 * step));
  }
  for (; cycle < cycles; cycle += step) {
    sums = hn::Add(sums, first<U>(ones_at(cycle), std::min(step, cycles - cycle)));
  }
  return sum_of<U>(sums);
}

template <typename T>
int total(const void* flags, int cycles) {
  return sum_over<Unsigned<T>>(
      cycles, [=](int cycle) DCTSIM_INLINE { return load<Unsigned<T>>(flags, cycle); });
}

template <typename T>
HWY_INLINE Vector<Unsigned<T>> changes(Vector<T> values, Vector<T> earlier, std::uint64_t mask) {
  const Vector<T> changed = hn::And(hn::Xor(values, earlier), splat<T>(mask));
  return hn::PopulationCount(hn::BitCast(Tag<Unsigned<T>>(), changed));
}

template <typename T>
int toggles(const void* values, std::uint64_t mask, int cycles) {
  return sum_over<Unsigned<T>>(cycles, [=](int cycle) DCTSIM_INLINE {
    return changes<T>(load<T>(values, cycle), load<T>(values, cycle - 1), mask);
  });
}

#if HWY_TARGET == HWY_AVX3 || HWY_TARGET == HWY_AVX3_DL

/// The last lane of `before`, and then all but the last of `values`. Highway 1.0 has no such move.
template <typename T>
HWY_INLINE Vector<T> one_cycle_earlier(Vector<T> values, Vector<T> before) {
  if constexpr (sizeof(T) == 8) {
    return {_mm512_alignr_epi64(values.raw, before.raw, 7)};
  } else if constexpr (sizeof(T) == 4) {
    return {_mm512_alignr_epi32(values.raw, before.raw, 15)};
  } else {
    return {_mm512_alignr_epi8(values.raw, _mm512_alignr_epi64(values.raw, before.raw, 6), 14)};
  }
}

/// Stores `vector_at(cycle)` for a batch, and counts the toggles while the values are in registers.
template <typename T, typename VectorAt>
HWY_INLINE int fill_net(const Destination& net, int cycles, VectorAt vector_at) {
  void* const values = net.values;
  const std::uint64_t counted = net.counted;
  Vector<T> before = splat<T>(static_cast<const T*>(values)[-1]);
  return sum_over<Unsigned<T>>(cycles, [&](int cycle) DCTSIM_INLINE {
    const Vector<T> now = vector_at(cycle);
    store<T>(now, values, cycle);
    const Vector<T> earlier = one_cycle_earlier<T>(now, before);
    before = now;
    return changes<T>(now, earlier, counted);
  });
}

#else

template <typename T, typename VectorAt>
HWY_INLINE int fill_net(const Destination& net, int cycles, VectorAt vector_at) {
  fill<T>(net.values, cycles, vector_at);
  return toggles<T>(net.values, net.counted, cycles);
}

#endif

}  // namespace dctsim::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
