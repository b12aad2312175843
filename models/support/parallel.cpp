#include "models/support/parallel.h"

#include <sched.h>
#include <sys/resource.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <system_error>
#include <thread>
#include <vector>

namespace dctsim {
namespace {

/// Under a cap on addresses, threads may take half, or their stacks would leave none for the work.
int affordable_threads(int wanted) {
  // A stack of 8 MiB, and an arena of 64 MiB for malloc.
  constexpr rlim_t kBytesPerThread = rlim_t{72} << 20;
  rlimit cap{RLIM_INFINITY, RLIM_INFINITY};
  ::getrlimit(RLIMIT_AS, &cap);
  return static_cast<int>(std::min<rlim_t>(wanted, 1 + cap.rlim_cur / 2 / kBytesPerThread));
}

}  // namespace

int available_cores() {
  cpu_set_t cores;
  return ::sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

void for_each_index(int count, int jobs, const std::function<void(int)>& task) {
  std::atomic<int> next{0};
  std::vector<std::exception_ptr> failures(count);
  const auto work = [&] {
    for (int index = next++; index < count; index = next++) {
      try {
        task(index);
      } catch (...) {
        failures[index] = std::current_exception();
        next = count;
      }
    }
  };

  const int threads = affordable_threads(std::min(jobs, count));
  std::vector<std::thread> helpers;
  try {
    for (int helper = 1; helper < threads; ++helper) {
      helpers.emplace_back(work);
    }
  } catch (const std::system_error&) {
    // The threads that did start take all the work.
  }
  work();
  for (std::thread& helper : helpers) {
    helper.join();
  }
  for (const std::exception_ptr& failure : failures) {
    if (failure) {
      std::rethrow_exception(failure);
    }
  }
}

}  // namespace dctsim
