#include "models/engines/simd/kernels.h"

#include <algorithm>
#include <atomic>
#include <cstdlib>
#include <cstring>
#include <type_traits>

#include "models/support/text.h"

// Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "models/engines/simd/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "models/engines/simd/cell_kernels-inl.h"
#include "models/engines/simd/rises-inl.h"
#include "models/engines/simd/stripes-inl.h"
#include "models/engines/simd/testbench_kernels-inl.h"

HWY_BEFORE_NAMESPACE();
namespace dctsim::simd::HWY_NAMESPACE {

template <typename T>
constexpr Kernels kKernels = {
    kLanes<T>,       stripe<T>,   unstripe<T>, close_batch<T>, hold<T>,   walk<T>, count_rises<T>,
    add_counting<T>, add<T>,      merge<T>,    look_up<T>,     match<T>,  copy<T>, invert<T>,
    total<T>,        multiply<T>, divide<T>,   gaps<T>,        differ<T>, draw<T>};

const Kernels* kernel_table(Lane lane) {
  if (lane == Lane::k16) {
    return &kKernels<std::int16_t>;
  }
  return lane == Lane::k32 ? &kKernels<std::int32_t> : &kKernels<std::int64_t>;
}

#ifdef HWY_TARGET_STR
/// The extensions that the compiler may use for these kernels, with commas between.
const char* extensions_used() {
  return HWY_TARGET_STR;
}
#endif

}  // namespace dctsim::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace dctsim::simd {

namespace {

struct InstructionSet {
  std::int64_t target;
  const Kernels* (*table)(Lane);
};

/// The widest first.
std::vector<InstructionSet> runnable_with([[maybe_unused]] const Extensions& present) {
  std::vector<InstructionSet> sets;
#if HWY_ARCH_X86
  const auto offer = [&](InstructionSet set, const char* (*used)()) {
    if (set.table == nullptr) {
      return;
    }
    const std::vector<std::string> needed = split(used(), ',');
    const auto is_present = [&](const std::string& name) { return present.count(name) > 0; };
    if (std::all_of(needed.begin(), needed.end(), is_present)) {
      sets.push_back(set);
    }
  };
  offer({HWY_AVX3_DL, HWY_CHOOSE_AVX3_DL(kernel_table)}, HWY_CHOOSE_AVX3_DL(extensions_used));
  offer({HWY_AVX3, HWY_CHOOSE_AVX3(kernel_table)}, HWY_CHOOSE_AVX3(extensions_used));
  offer({HWY_AVX2, HWY_CHOOSE_AVX2(kernel_table)}, HWY_CHOOSE_AVX2(extensions_used));
  offer({HWY_SSE4, HWY_CHOOSE_SSE4(kernel_table)}, HWY_CHOOSE_SSE4(extensions_used));
#endif
  sets.push_back({HWY_STATIC_TARGET, &HWY_STATIC_DISPATCH(kernel_table)});
  return sets;
}

std::atomic<const InstructionSet*> chosen = nullptr;

const std::vector<InstructionSet>& available() {
  static const std::vector<InstructionSet> sets = runnable_with(extensions_of_processor());
  return sets;
}

}  // namespace

std::vector<std::string> instruction_sets(const Extensions& present) {
  std::vector<std::string> names;
  for (const InstructionSet& set : runnable_with(present)) {
    names.emplace_back(hwy::TargetName(set.target));
  }
  return names;
}

void use_instruction_set(const std::string& wanted) {
  const std::vector<std::string> names = instruction_sets();
  const std::string name = require_name("DCTSIM_SIMD instruction set", wanted, names);
  chosen = &available()[std::find(names.begin(), names.end(), name) - names.begin()];
}

const Kernels& kernels_for(Lane lane) {
  if (chosen == nullptr) {
    const char* wanted = std::getenv("DCTSIM_SIMD");
    use_instruction_set(wanted == nullptr || *wanted == 0 ? instruction_sets().front() : wanted);
  }
  return *chosen.load()->table(lane);
}

}  // namespace dctsim::simd
#endif
