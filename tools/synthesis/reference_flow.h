#pragma once

#include <string>

#include "tools/study/simulation.h"
#include "tools/synthesis/overclocking.h"

namespace dctsim {

struct Comparison {
  Simulation simulation;
  Figures estimated;
  Figures measured;
  /// Only if the plan wants details. Its own figures have moved to `measured`.
  Measurement details;
  std::vector<Overclocking> overclocking;
};

/// Where the tools' netlists, scripts and reports go, and the files that they must not replace.
struct KeptFiles {
  std::string folder;
  std::vector<std::string> input_paths;
};

struct FlowPlan {
  /// Keeps measurements for another run.
  std::string cache_folder;
  /// The estimate and the measurement also get the total power at the clock for this rate.
  std::optional<double> pixel_rate;
  /// If set, this is called as each step starts.
  Announce announce;
  KeptFiles kept;
  bool wants_details = false;
  /// The gates run at each. The first is the clock of the estimate, and of the gates' waveform.
  std::vector<Picoseconds> periods;
  /// With any, those runs code them, and do not take the workload.
  std::vector<std::shared_ptr<const GreyImage>> pictures;
  WaveformRequest waveform;
  int jobs = 1;
};

/// Runs a reference flow on a design, with the same input as its estimate.
Comparison compare_with_flow(const Design& design, const Workload& workload, const Flow& flow,
                             const FlowPlan& plan);

/// The figures of an estimate that a flow may measure.
Figures figures_of(const Cost& cost);

}  // namespace dctsim
