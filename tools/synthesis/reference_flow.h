#pragma once

#include <string>

#include "tools/study/simulation.h"
#include "tools/synthesis/flow.h"

namespace dctsim {

struct Comparison {
  Simulation simulation;
  Figures estimated;
  Figures measured;
};

/// Where the tools' netlists, scripts and reports go, and the files that they must not replace.
struct KeptFiles {
  std::string folder;
  std::vector<std::string> input_paths;
};

/// Runs a reference flow on a design, with the same input as its estimate. A `cache_folder` keeps
/// measurements for another run. `announce`, if set, is called as each step starts. With a
/// `pixel_rate`, the estimate and the measurement also get the total power at the clock for that
/// rate.
Comparison compare_with_flow(const Design& design, const Workload& workload, const Flow& flow,
                             const std::string& cache_folder, const Announce& announce = {},
                             std::optional<double> pixel_rate = std::nullopt,
                             const KeptFiles& kept = {});

/// The figures of an estimate that a flow may measure.
Figures figures_of(const Cost& cost);

}  // namespace dctsim
