#include "models/rtl/kernel.h"

#include <algorithm>
#include <cmath>

#include "models/support/fail.h"

#if defined(__SANITIZE_ADDRESS__)
#define DCTSIM_HAS_ASAN
#elif defined(__has_feature)
#if __has_feature(address_sanitizer)
#define DCTSIM_HAS_ASAN
#endif
#endif

#ifdef DCTSIM_HAS_ASAN
#include <pthread.h>
#include <sanitizer/common_interface_defs.h>
#endif

namespace dctsim {
namespace {

/// When SystemC 2.3.4 returns from a thread process, it tells AddressSanitizer that the main stack
/// is empty, which leads to false reports at the next exception. This gives it the true bounds.
void restore_stack_bounds() {
#ifdef DCTSIM_HAS_ASAN
  pthread_attr_t attributes;
  void* bottom = nullptr;
  std::size_t size = 0;
  ::pthread_getattr_np(::pthread_self(), &attributes);
  ::pthread_attr_getstack(&attributes, &bottom, &size);
  ::pthread_attr_destroy(&attributes);
  void* fake_stack = nullptr;
  __sanitizer_start_switch_fiber(&fake_stack, bottom, size);
  __sanitizer_finish_switch_fiber(fake_stack, nullptr, nullptr);
#endif
}

}  // namespace

void start_kernel(const std::optional<sc_core::sc_time>& duration) {
  try {
    if (duration) {
      sc_core::sc_start(*duration);
    } else {
      sc_core::sc_start();
    }
  } catch (const sc_core::sc_report& report) {
    restore_stack_bounds();
    if (std::string_view(report.get_msg_type()) == kFailedCheck) {
      throw CheckFailed(report.get_msg());
    }
    throw;
  }
}

void run_kernel(std::optional<Picoseconds> duration) {
  start_kernel(duration ? std::optional(as_sc_time(*duration)) : std::nullopt);
  restore_stack_bounds();
}

Picoseconds simulated_time() {
  return static_cast<Picoseconds>(sc_core::sc_time_stamp().value() / as_sc_time(1).value());
}

void prepare_kernel(Picoseconds step) {
  using sc_core::sc_report_handler;
  if (sc_core::sc_get_status() != sc_core::SC_ELABORATION) {
    fail(
        "SystemC elaborates once in a process, and this one has; start another process, or use "
        "the fast engine");
  }
  const sc_core::sc_time tick = sc_core::sc_get_time_resolution();
  if (step % std::max(1LL, std::llround(1e12 * tick.to_seconds())) != 0) {
    fail(
        "SystemC's time resolution is {}, but this simulation needs steps of {} ps; set a finer "
        "one, or use the fast engine",
        tick.to_string(), step);
  }
  sc_report_handler::set_actions(sc_core::SC_INFO, sc_core::SC_DO_NOTHING);
  sc_report_handler::set_actions(sc_core::SC_WARNING, sc_core::SC_THROW);
}

}  // namespace dctsim
