// Vector helpers. Included once for each instruction set.
#if defined(DCTSIM_LANES_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_LANES_INL_H
#undef DCTSIM_LANES_INL_H
#else
#define DCTSIM_LANES_INL_H
#endif

#include <hwy/highway.h>

#include <type_traits>

#include "models/fast/kernels.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::simd::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// At most 64 bytes, so that four vectors fit a stream's slack.
template <typename T>
using Tag = hn::CappedTag<T, 64 / sizeof(T)>;

template <typename T>
using Vector = hn::Vec<Tag<T>>;

template <typename T>
using Unsigned = std::make_unsigned_t<T>;

template <typename T>
HWY_INLINE int lanes() {
  return static_cast<int>(hn::Lanes(Tag<T>()));
}

template <typename T>
HWY_INLINE Vector<T> splat(std::uint64_t bits) {
  return hn::Set(Tag<T>(), static_cast<T>(bits));
}

template <typename T>
HWY_INLINE Vector<T> load(const void* values, int cycle) {
  return hn::LoadU(Tag<T>(), static_cast<const T*>(values) + cycle);
}

template <typename T>
HWY_INLINE void store(Vector<T> vector, void* values, int cycle) {
  hn::StoreU(vector, Tag<T>(), static_cast<T*>(values) + cycle);
}

template <typename T>
HWY_INLINE Vector<T> load_shifted(Operand operand, int cycle) {
  const Vector<T> values = load<T>(operand.values, cycle);
  return operand.shift >= 0 ? hn::ShiftLeftSame(values, operand.shift)
                            : hn::ShiftRightSame(values, -operand.shift);
}

/// Zeroes the lanes from `count` on.
template <typename T>
HWY_INLINE Vector<T> first(Vector<T> vector, int count) {
  return hn::IfThenElseZero(hn::FirstN(Tag<T>(), count), vector);
}

/// Format::wrap(), given the format's mask and sign bit.
template <typename T>
HWY_INLINE Vector<T> wrap(Vector<T> bits, Vector<T> mask, Vector<T> sign) {
  return hn::Sub(hn::Xor(hn::And(bits, mask), sign), sign);
}

template <typename T>
HWY_INLINE int sum_of(Vector<T> vector) {
  return static_cast<Unsigned<T>>(hn::GetLane(hn::SumOfLanes(Tag<T>(), vector)));
}

}  // namespace dctsim::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
