#pragma once

#include <optional>
#include <string>

#include "dctsim/design.h"
#include "models/support/progress.h"
#include "tools/study/estimate.h"
#include "tools/study/workload.h"
#include "traces/waveform_request.h"

namespace dctsim {

enum class EngineKind { kSystemC, kFast };

inline const char* engine_name(EngineKind engine) {
  return engine == EngineKind::kFast ? "fast" : "systemc";
}

struct SimulationPlan {
  Workload workload;
  Gap gap;
  EngineKind engine = EngineKind::kSystemC;
  std::optional<Picoseconds> clock_period;
  std::string output_path;
  /// With the fast engine, SystemC runs just its window.
  WaveformRequest waveform;
  Observer observer;
  int jobs = 1;
  Progress::Show progress = Progress::Show::kNever;
  /// For a stream: the share of cycles in which the receiver is not ready.
  double stalls = 0;
  /// Instead of a clock period: millions of input samples in a second.
  std::optional<double> pixel_rate;
  /// Where an encoder's files are kept, if anywhere; and the files that they must not replace.
  std::string jpeg_folder;
  std::vector<std::string> input_paths;
  /// Of a sensor; by default, the least that the design needs.
  std::optional<Blanking> blanking;
  /// For each frame in turn; by default, the contract's.
  std::vector<int> quality_port;
};

struct Simulation {
  EngineKind engine = EngineKind::kFast;
  std::string workload;
  RunResult run;
  Estimate estimate;
};

class ResultFile;

/// Throws an Error for a plan that asks what the design cannot do.
void check_plan(const Contract& contract, const SimulationPlan& plan);

/// The draft of the plan's output file; null if it has none.
std::unique_ptr<ResultFile> open_results(const Architecture& design, const SimulationPlan& plan);

/// The samples that a design takes in a cycle of a plan's stream, with a ready receiver. The
/// waits within a frame depend on the picture, so a design that takes frames runs on each, and
/// the slowest counts.
double pace_of(const Design& design, const SimulationPlan& plan);

/// Runs a design, checks every output, writes the files of the plan, and estimates the hardware.
Simulation simulate(const Design& design, SimulationPlan plan);

}  // namespace dctsim
