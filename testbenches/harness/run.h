#pragma once

#include <cstdint>
#include <functional>

#include "testbenches/scoreboard/scoreboard.h"
#include "testbenches/stimulus/stimulus.h"

namespace dctsim {

/// The clock edges in a waveform with delays that came too soon for some register's new value.
struct Lateness {
  std::uint64_t edges = 0;
  /// The cycle that the first one starts, and the register that missed it by most.
  std::uint64_t first_cycle = 0;
  NetId first_cell = kNoNet;
};

struct RunResult {
  std::uint64_t vectors = 0;
  std::uint64_t cycles = 0;
  Verdict verdict;
  Toggles toggles;
  /// Of a stream: the cycles in which a beat was offered and not taken, and the cycles from the
  /// first offer until the last beat was taken.
  std::uint64_t input_waits = 0;
  std::uint64_t input_cycles = 0;
  /// From the last beat that it took to the last that it gave.
  std::uint64_t tail_cycles = 0;
  /// Of an encoder: those waits that came after a frame's first pixel, and the files that it gave.
  std::uint64_t waits_in_frames = 0;
  std::vector<std::string> files;
  /// The frames in which a sensor's bytes were lost.
  std::uint64_t overruns = 0;
  /// The blocks that lost coefficients to a cap on bytes; and the table of each file.
  std::uint64_t cut_blocks = 0;
  std::vector<int> file_tables;
  std::optional<Lateness> lateness;

  /// Of the nets that a waveform shows.
  std::uint64_t total_toggles(const Netlist& netlist) const;
  std::size_t largest_file_bytes() const;
};

/// Sees each batch after it has been simulated and checked.
using Observer = std::function<void(const Batch& inputs, const Batch& outputs)>;

/// The narrowest lane for a design, and a batch whose nets stay in the cache.
BatchShape batch_shape(const Architecture& design);

/// Streams a whole stimulus through an engine and a scoreboard, in constant memory.
RunResult run_checked(const Architecture& design, Engine& engine, Stimulus& stimulus,
                      const Observer& observer = {});

}  // namespace dctsim
