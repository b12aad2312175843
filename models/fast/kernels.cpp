#include "models/fast/kernels.h"

#include <cstring>
#include <type_traits>

// Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "models/fast/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "models/fast/cell_kernels-inl.h"
#include "models/fast/testbench_kernels-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::simd::HWY_NAMESPACE {

template <typename T>
constexpr Kernels kKernels = {add<T>,    merge<T>, hold<T>,     count<T>,  match<T>,
                              invert<T>, total<T>, multiply<T>, differ<T>, draw<T>};

const Kernels* kernel_table(Lane lane) {
  if (lane == Lane::k16) {
    return &kKernels<std::int16_t>;
  }
  return lane == Lane::k32 ? &kKernels<std::int32_t> : &kKernels<std::int64_t>;
}

}  // namespace dctsim::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace dctsim::simd {

HWY_EXPORT(kernel_table);

const Kernels& kernels_for(Lane lane) {
  return *HWY_DYNAMIC_DISPATCH(kernel_table)(lane);
}

}  // namespace dctsim::simd
#endif
