#pragma once

#include "testbenches/harness/systemc_engine.h"

namespace dctsim {

/// Records a window of a run that the fast engine makes. SystemC joins a few blocks before it,
/// which overwrite every register, and so the waveform is that of a whole run.
class WindowTracer {
 public:
  WindowTracer(const Design& design, Picoseconds clock_period, const WaveformRequest& request,
               Gap gap);

  /// The next batch of a run, which ends with its vector number `vectors`.
  void take(const Batch& inputs, std::uint64_t vectors);

  /// Instead: draws the part that it needs of so many random vectors, with no gaps.
  void take_random(std::uint64_t seed, std::uint64_t vectors);

  void commit(RunResult& run) { engine_.commit_waveform(run); }

 private:
  bool is_needed(const Batch& inputs, int at, std::uint64_t vector);

  const Architecture& design_;
  WaveformRequest request_;
  SystemCEngine engine_;
  Batch outputs_;
  /// SystemC joins with the first even block from this cycle on.
  std::uint64_t earliest_cycle_;
  /// Of the next batch.
  std::uint64_t cycle_ = 0;
  std::uint64_t vectors_ = 0;
  /// The cycle that SystemC has come to.
  std::optional<std::uint64_t> reached_;
  int idle_cycles_ = 0;
};

}  // namespace dctsim
