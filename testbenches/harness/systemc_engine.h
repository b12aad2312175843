#pragma once

#include <memory>
#include <optional>

#include "dctsim/design.h"
#include "testbenches/harness/run.h"
#include "traces/waveform.h"

namespace dctsim {

/// Runs a netlist in the SystemC kernel. One cycle of reset comes first, so cycle `n` starts at the
/// rising edge at `n + 1` periods.
///
/// The kernel elaborates once in a process, so make every such engine before you run any. Each has
/// its own clock, which ticks only while that engine runs.
class SystemCEngine : public Engine {
 public:
  SystemCEngine(const Design& design, Picoseconds clock_period,
                const WaveformRequest& request = {});
  /// The netlist must outlive the engine. With its `design`, a waveform can have delays, and that
  /// of a bare core has the expected outputs too.
  SystemCEngine(const Netlist& netlist, Picoseconds clock_period,
                const WaveformRequest& request = {}, const Architecture* design = nullptr);
  ~SystemCEngine() override;

  void run(const Batch& inputs, Batch& outputs) override;
  Toggles toggles() const override;

  /// Runs just these cycles of a batch.
  void run_part(const Batch& inputs, Batch& outputs, int from, int end);
  /// Lets the time of so many cycles pass with the clock stopped.
  void skip(std::uint64_t cycles);

  /// Puts the waveform's files in place, if one was asked for. Its layout opens on any mismatch,
  /// or else on the first edge that came too soon. Gives the run its `lateness`.
  void commit_waveform(RunResult& run);

 private:
  class Bench;

  void reset();

  const Netlist& netlist_;
  std::optional<Design> design_;
  std::unique_ptr<Bench> bench_;
  Picoseconds clock_period_;
  WaveformRequest request_;
  std::optional<Waveform> waveform_;
  bool is_reset_ = false;
  std::uint64_t cycles_ = 0;
};

}  // namespace dctsim
