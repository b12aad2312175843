// The kernels that make stimulus and check results. Included once for each instruction set.
#if defined(DCTSIM_TESTBENCH_KERNELS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef DCTSIM_TESTBENCH_KERNELS_INL_H
#undef DCTSIM_TESTBENCH_KERNELS_INL_H
#else
#define DCTSIM_TESTBENCH_KERNELS_INL_H
#endif

#include <cstring>

#include "models/fast/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::simd::HWY_NAMESPACE {

/// Highway 1.0 multiplies 64-bit lanes only on AVX-512.
template <typename U>
HWY_INLINE Vector<U> times(Vector<U> values, U weight) {
  constexpr bool kHasWideMultiply = HWY_TARGET == HWY_AVX3 || HWY_TARGET == HWY_AVX3_DL;
  if constexpr (HWY_TARGET != HWY_SCALAR && (sizeof(U) < 8 || kHasWideMultiply)) {
    return hn::Mul(values, splat<U>(weight));
  } else {
    U products[64 / sizeof(U)];
    store<U>(values, products, 0);
    for (int lane = 0; lane < lanes<U>(); ++lane) {
      products[lane] = static_cast<U>(std::uint64_t{products[lane]} * weight);
    }
    return load<U>(products, 0);
  }
}

template <typename T>
void multiply(void* sum, const Product* products, int count, int cycles) {
  using U = Unsigned<T>;
  const int step = lanes<T>();
  for (int cycle = 0; cycle < cycles; cycle += 4 * step) {
    Vector<U> sum0 = splat<U>(0);
    Vector<U> sum1 = sum0;
    Vector<U> sum2 = sum0;
    Vector<U> sum3 = sum0;
    for (const Product* term = products; term != products + count; ++term) {
      const auto accumulate = [&](auto weigh) DCTSIM_INLINE {
        sum0 = hn::Add(sum0, weigh(load<U>(term->values, cycle)));
        sum1 = hn::Add(sum1, weigh(load<U>(term->values, cycle + step)));
        sum2 = hn::Add(sum2, weigh(load<U>(term->values, cycle + 2 * step)));
        sum3 = hn::Add(sum3, weigh(load<U>(term->values, cycle + 3 * step)));
      };
      const auto weight = static_cast<U>(term->weight);
      if (sizeof(U) == 8 && term->weight == 1) {
        accumulate([](Vector<U> values) DCTSIM_INLINE { return values; });
      } else if (sizeof(U) == 8 && term->weight == -1) {
        accumulate([](Vector<U> values) DCTSIM_INLINE { return hn::Sub(splat<U>(0), values); });
      } else {
        accumulate([weight](Vector<U> values) DCTSIM_INLINE { return times(values, weight); });
      }
    }
    store<U>(sum0, sum, cycle);
    store<U>(sum1, sum, cycle + step);
    store<U>(sum2, sum, cycle + 2 * step);
    store<U>(sum3, sum, cycle + 3 * step);
  }
}

template <typename T>
HWY_INLINE Vector<T> difference(const void* one, const void* other, const void* select, int cycle) {
  const Vector<T> bits = hn::Xor(load<T>(one, cycle), load<T>(other, cycle));
  return select == nullptr ? bits : hn::And(bits, hn::Neg(load<T>(select, cycle)));
}

template <typename T>
bool differ(const void* one, const void* other, const void* select, int cycles) {
  Vector<T> any = splat<T>(0);
  int cycle = 0;
  for (; cycle + lanes<T>() <= cycles; cycle += lanes<T>()) {
    any = hn::Or(any, difference<T>(one, other, select, cycle));
  }
  any = hn::Or(any, first<T>(difference<T>(one, other, select, cycle), cycles - cycle));
  return !hn::AllTrue(Tag<T>(), hn::Eq(any, splat<T>(0)));
}

/// Hashes a counter under a key, with the constants of Wellons's "lowbias32".
HWY_INLINE void hash_counter(std::uint32_t* words, std::uint64_t key, std::uint32_t first,
                             int count) {
  using U = std::uint32_t;
  Vector<U> counter = hn::Add(hn::Iota(Tag<U>(), 0), splat<U>(first + key));
  for (int index = 0; index < count; index += lanes<U>()) {
    Vector<U> bits = times(hn::Xor(counter, hn::ShiftRight<16>(counter)), U{0x7feb352d});
    bits = hn::Xor(bits, splat<U>(key >> 32));
    bits = times(hn::Xor(bits, hn::ShiftRight<15>(bits)), U{0x846ca68b});
    store<U>(hn::Xor(bits, hn::ShiftRight<16>(bits)), words, index);
    counter = hn::Add(counter, splat<U>(lanes<U>()));
  }
}

/// Each hashed word gives one 32-bit sample or two 16-bit ones.
template <typename T, typename Sample>
HWY_INLINE void draw_samples(T* values, const Format& format, std::uint64_t key,
                             std::uint32_t first, int cycles) {
  static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "the low half must come first");
  constexpr int kPerWord = 4 / sizeof(Sample);
  HWY_ALIGN std::uint32_t words[kMostCycles + 32];
  const int skipped = static_cast<int>(first % kPerWord);
  hash_counter(words, key, first / kPerWord, ceil_div(skipped + cycles, kPerWord));

  const auto* const samples = reinterpret_cast<const std::byte*>(words) + skipped * sizeof(Sample);
  const auto mask = static_cast<Sample>(low_mask(format.width));
  const auto sign = static_cast<Unsigned<T>>(format.sign_bit());
  for (int cycle = 0; cycle < cycles; ++cycle) {
    Sample sample = 0;
    std::memcpy(&sample, samples + cycle * sizeof(Sample), sizeof(Sample));
    values[cycle] = static_cast<T>((static_cast<Unsigned<T>>(sample & mask) ^ sign) - sign);
  }
}

template <typename T>
void draw(void* values, const Format& format, std::uint64_t key, std::uint32_t first, int cycles) {
  if (format.width <= 16) {
    draw_samples<T, std::uint16_t>(static_cast<T*>(values), format, key, first, cycles);
  } else {
    draw_samples<T, std::uint32_t>(static_cast<T*>(values), format, key, first, cycles);
  }
}

}  // namespace dctsim::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
