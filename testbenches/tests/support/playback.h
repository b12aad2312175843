#pragma once

#include <vector>

#include "testbenches/harness/run.h"
#include "testbenches/tests/support/designs.h"

namespace dctsim::test {

struct Playback {
  /// The output ports in every cycle, valid or not.
  std::vector<Words> words;
  std::vector<bool> valid;
  Toggles toggles;
  Verdict verdict;
};

/// Plays a stimulus through an engine and a scoreboard, in batches of random lengths.
Playback play(const Architecture& design, Engine& engine, const std::vector<Cycle>& stimulus,
              const Observer& observer = {});

Playback play_fast(const Architecture& design, const std::vector<Cycle>& stimulus);

/// What a ResultChecker finds, one result at a time, in what a playback gave.
Verdict checked_in_order(const Architecture& design, const std::vector<Cycle>& stimulus,
                         const Playback& playback);

}  // namespace dctsim::test
