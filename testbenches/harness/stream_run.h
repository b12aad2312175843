#pragma once

#include "testbenches/harness/run.h"
#include "testbenches/scoreboard/sequence_checker.h"

namespace dctsim {

struct StreamPlan {
  /// The share of cycles in which the receiver is not ready, below 1; and what chooses them.
  double stalls = 0;
  std::uint64_t seed = 1;
  /// The design hangs if no beat moves in so many cycles with the receiver ready.
  int patience = 0;
  /// Sees each cycle, as a batch of one.
  Observer observer;
  /// Hear of each beat that goes in, and of each that comes out.
  std::function<void(const Beat&)> on_input;
  std::function<void(const Beat&)> on_output;
};

/// Drives a netlist's stream or sensor ports until all beats are in and all that they call for are
/// out. Besides wrong beats, these are mismatches: a beat that changes or goes before it is taken,
/// an overrun, and a hang, which ends the run.
RunResult run_stream(const Netlist& netlist, Engine& engine, BeatSource& source,
                     SequenceChecker& checker, const StreamPlan& plan);

}  // namespace dctsim
