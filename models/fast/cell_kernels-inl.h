// The kernels that evaluate cells. Included once for each instruction set.
#if defined(DCTSIM_CELL_KERNELS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_CELL_KERNELS_INL_H
#undef DCTSIM_CELL_KERNELS_INL_H
#else
#define DCTSIM_CELL_KERNELS_INL_H
#endif

#include <algorithm>

#include "models/fast/toggles-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::simd::HWY_NAMESPACE {

template <typename T, bool kSubtract>
HWY_INLINE int add_or_subtract(const Destination& sum, const Addition& addition, int cycles) {
  const auto combine = [wrap = Wrap<T>(sum.format)](Vector<T> left, Vector<T> right) DCTSIM_INLINE {
    return wrap(kSubtract ? hn::Sub(left, right) : hn::Add(left, right));
  };
  const Operand left = addition.left;
  const Operand right = addition.right;
  const Operand carry = addition.carry;
  if (carry.values != nullptr) {
    return fill_net<T>(sum, cycles, [=](int cycle) DCTSIM_INLINE {
      return combine(load_operand<T>(left, cycle),
                     hn::Add(load_operand<T>(right, cycle), load_operand<T>(carry, cycle)));
    });
  }
  if (left.is_plain() && right.is_plain()) {
    return fill_net<T>(sum, cycles, [=](int cycle) DCTSIM_INLINE {
      return combine(load<T>(left.values, cycle), load<T>(right.values, cycle));
    });
  }
  return fill_net<T>(sum, cycles, [=](int cycle) DCTSIM_INLINE {
    return combine(load_operand<T>(left, cycle), load_operand<T>(right, cycle));
  });
}

template <typename T>
int add(const Destination& sum, const Addition& addition, int cycles) {
  return addition.subtract ? add_or_subtract<T, true>(sum, addition, cycles)
                           : add_or_subtract<T, false>(sum, addition, cycles);
}

template <typename T>
HWY_INLINE Vector<T> load_part(const Part& part, int cycle) {
  const Operand& operand = part.operand;
  const Vector<T> bits =
      operand.is_plain() ? load<T>(operand.values, cycle) : load_operand<T>(operand, cycle);
  return part.select == nullptr ? bits : hn::And(bits, hn::Neg(load<T>(part.select, cycle)));
}

template <typename T>
int take(const Destination& net, const Part& part, int cycles) {
  const Wrap<T> wrap(net.format);
  if (part.select == nullptr && part.operand.is_plain()) {
    return fill_net<T>(net, cycles, [wrap, values = part.operand.values](int cycle) DCTSIM_INLINE {
      return wrap(load<T>(values, cycle));
    });
  }
  return fill_net<T>(net, cycles, [wrap, part](int cycle) DCTSIM_INLINE {
    return wrap(load_part<T>(part, cycle));
  });
}

/// Wrapping distributes over OR, so each part is wrapped by itself.
template <typename T>
int merge(const Destination& merged, const Part* parts, int count, int cycles) {
  if (count <= 1) {
    return count == 0 ? 0 : take<T>(merged, parts[0], cycles);
  }
  void* const values = merged.values;
  const Wrap<T> wrap(merged.format);
  const auto with = [=](Part part) DCTSIM_INLINE {
    return [=](int cycle) DCTSIM_INLINE {
      return hn::Or(load<T>(values, cycle), wrap(load_part<T>(part, cycle)));
    };
  };
  fill<T>(values, cycles, [wrap, part = parts[0]](int cycle) DCTSIM_INLINE {
    return wrap(load_part<T>(part, cycle));
  });
  for (int index = 1; index < count - 1; ++index) {
    fill<T>(values, cycles, with(parts[index]));
  }
  return fill_net<T>(merged, cycles, with(parts[count - 1]));
}

template <typename T>
int hold(const Destination& held, const Part& part, int cycles) {
  const int toggles_if_enabled = take<T>(held, {part.operand}, cycles);
  if (total<T>(part.select, cycles) == cycles) {
    return toggles_if_enabled;
  }
  auto* const values = static_cast<T*>(held.values);
  const auto* const select = static_cast<const T*>(part.select);
  T value = values[-1];
  for (int cycle = 0; cycle < cycles; ++cycle) {
    value = select[cycle] != 0 ? values[cycle] : value;
    values[cycle] = value;
  }
  return toggles<T>(values, held.counted, cycles);
}

template <typename T>
int count(const Destination& count, const void* enable, const void* running, int modulus,
          int cycles) {
  auto* const values = static_cast<T*>(count.values);
  // A counter that never rests repeats itself, so only its first round is stepped through.
  const bool is_steady = total<T>(enable, cycles) + total<T>(running, cycles) == 2 * cycles;
  int done = is_steady ? std::min(cycles, modulus) : cycles;
  int value = static_cast<int>(values[-1]);
  for (int cycle = 0; cycle < done; ++cycle) {
    value += static_cast<int>(static_cast<const T*>(enable)[cycle]);
    if (value == modulus || static_cast<const T*>(running)[cycle] == 0) {
      value = 0;
    }
    values[cycle] = static_cast<T>(value);
  }
  for (; done < cycles; done *= 2) {
    std::copy_n(values, std::min(done, cycles - done), values + done);
  }
  return toggles<T>(values, count.counted, cycles);
}

template <typename T>
int match(const Destination& match, const void* enable, const void* values, int value, int cycles) {
  return fill_net<T>(match, cycles, [=](int cycle) DCTSIM_INLINE {
    const auto is_equal = hn::Eq(load<T>(values, cycle), splat<T>(value));
    return hn::IfThenElseZero(is_equal, load<T>(enable, cycle));
  });
}

template <typename T>
void copy(void* copy, const void* values, int cycles) {
  fill<T>(copy, cycles, [=](int cycle) DCTSIM_INLINE { return load<T>(values, cycle); });
}

template <typename T>
void invert(void* inverted, const void* flags, int cycles) {
  fill<T>(inverted, cycles,
          [=](int cycle) DCTSIM_INLINE { return hn::Xor(load<T>(flags, cycle), splat<T>(1)); });
}

}  // namespace dctsim::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
