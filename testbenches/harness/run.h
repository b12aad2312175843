#pragma once

#include <cstdint>
#include <functional>

#include "testbenches/scoreboard/scoreboard.h"
#include "testbenches/stimulus/stimulus.h"

namespace dctsim {

struct RunResult {
  std::uint64_t vectors = 0;
  std::uint64_t cycles = 0;
  Verdict verdict;
  Toggles toggles;

  std::uint64_t total_toggles() const;
};

/// Sees each batch after it has been simulated and checked.
using Observer = std::function<void(const Batch& inputs, const Batch& outputs)>;

/// The narrowest lane for a design, and a batch whose nets stay in the cache.
BatchShape batch_shape(const Architecture& design);

/// Streams a whole stimulus through an engine and a scoreboard, in constant memory.
RunResult run_checked(const Architecture& design, Engine& engine, Stimulus& stimulus,
                      const Observer& observer = {});

}  // namespace dctsim
