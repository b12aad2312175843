// The kernels that evaluate cells. Included once for each instruction set.
#if defined(DCTSIM_CELL_KERNELS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_CELL_KERNELS_INL_H
#undef DCTSIM_CELL_KERNELS_INL_H
#else
#define DCTSIM_CELL_KERNELS_INL_H
#endif

#include "models/fast/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::simd::HWY_NAMESPACE {

template <typename T>
HWY_INLINE int toggles(const Destination& net, int cycles) {
  using U = Unsigned<T>;
  const void* const values = net.values;
  const Vector<U> mask = splat<U>(low_mask(net.format.width));
  Vector<U> counts = splat<U>(0);
  int cycle = 0;
  for (; cycle + lanes<T>() <= cycles; cycle += lanes<T>()) {
    const Vector<U> changed = hn::Xor(load<U>(values, cycle), load<U>(values, cycle - 1));
    counts = hn::Add(counts, hn::PopulationCount(hn::And(changed, mask)));
  }
  if (cycle < cycles) {
    const Vector<U> changed = hn::Xor(load<U>(values, cycle), load<U>(values, cycle - 1));
    counts = hn::Add(counts, hn::PopulationCount(first<U>(hn::And(changed, mask), cycles - cycle)));
  }
  return sum_of<U>(counts);
}

template <typename T, bool kSubtract, bool kPlain>
HWY_INLINE void add_loop(const Destination& sum, Operand left, Operand right, const void* carry,
                         int cycles) {
  void* const values = sum.values;
  const Vector<T> mask = splat<T>(low_mask(sum.format.width));
  const Vector<T> sign = splat<T>(sum.format.sign_bit());
  for (int cycle = 0; cycle < cycles; cycle += lanes<T>()) {
    const Vector<T> a = kPlain ? load<T>(left.values, cycle) : load_shifted<T>(left, cycle);
    Vector<T> b = kPlain ? load<T>(right.values, cycle) : load_shifted<T>(right, cycle);
    if (!kPlain && carry != nullptr) {
      b = hn::Add(b, load<T>(carry, cycle));
    }
    store<T>(wrap<T>(kSubtract ? hn::Sub(a, b) : hn::Add(a, b), mask, sign), values, cycle);
  }
}

template <typename T>
int add(const Destination& sum, Operand left, Operand right, const void* carry, bool subtract,
        int cycles) {
  const bool is_plain = left.shift == 0 && right.shift == 0 && carry == nullptr;
  if (is_plain && subtract) {
    add_loop<T, true, true>(sum, left, right, carry, cycles);
  } else if (is_plain) {
    add_loop<T, false, true>(sum, left, right, carry, cycles);
  } else if (subtract) {
    add_loop<T, true, false>(sum, left, right, carry, cycles);
  } else {
    add_loop<T, false, false>(sum, left, right, carry, cycles);
  }
  return toggles<T>(sum, cycles);
}

/// Wrapping distributes over OR, so each part is wrapped by itself.
template <typename T>
HWY_INLINE void merge_part(const Destination& merged, Part part, bool is_first, int cycles) {
  void* const values = merged.values;
  const Vector<T> mask = splat<T>(part.mask & low_mask(merged.format.width));
  const Vector<T> sign = splat<T>(merged.format.sign_bit());
  for (int cycle = 0; cycle < cycles; cycle += lanes<T>()) {
    Vector<T> bits = wrap<T>(load_shifted<T>(part.operand, cycle), mask, sign);
    if (part.select != nullptr) {
      bits = hn::And(bits, hn::Neg(load<T>(part.select, cycle)));
    }
    store<T>(is_first ? bits : hn::Or(bits, load<T>(values, cycle)), values, cycle);
  }
}

template <typename T>
int merge(const Destination& merged, const Part* parts, int count, int cycles) {
  for (int index = 0; index < count; ++index) {
    merge_part<T>(merged, parts[index], index == 0, cycles);
  }
  return toggles<T>(merged, cycles);
}

template <typename T>
int hold(const Destination& held, const Part& part, int cycles) {
  merge_part<T>(held, {part.operand}, true, cycles);
  auto* const values = static_cast<T*>(held.values);
  const auto* const select = static_cast<const T*>(part.select);
  for (int start = 0; start < cycles; start += lanes<T>()) {
    if (hn::AllTrue(Tag<T>(), hn::Eq(load<T>(select, start), splat<T>(1)))) {
      continue;
    }
    for (int cycle = start; cycle < start + lanes<T>(); ++cycle) {
      values[cycle] = select[cycle] != 0 ? values[cycle] : values[cycle - 1];
    }
  }
  return toggles<T>(held, cycles);
}

template <typename T>
int count(const Destination& count, const void* enable, const void* running, int modulus,
          int cycles) {
  auto* const values = static_cast<T*>(count.values);
  int value = static_cast<int>(values[-1]);
  for (int cycle = 0; cycle < cycles; ++cycle) {
    value += static_cast<int>(static_cast<const T*>(enable)[cycle]);
    if (value == modulus || static_cast<const T*>(running)[cycle] == 0) {
      value = 0;
    }
    values[cycle] = static_cast<T>(value);
  }
  return toggles<T>(count, cycles);
}

template <typename T>
int match(const Destination& match, const void* enable, const void* values, int value, int cycles) {
  for (int cycle = 0; cycle < cycles; cycle += lanes<T>()) {
    const auto is_equal = hn::Eq(load<T>(values, cycle), splat<T>(value));
    store<T>(hn::IfThenElseZero(is_equal, load<T>(enable, cycle)), match.values, cycle);
  }
  return toggles<T>(match, cycles);
}

template <typename T>
void invert(void* inverted, const void* flags, int cycles) {
  for (int cycle = 0; cycle < cycles; cycle += lanes<T>()) {
    store<T>(hn::Xor(load<T>(flags, cycle), splat<T>(1)), inverted, cycle);
  }
}

}  // namespace dctsim::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
