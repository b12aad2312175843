#pragma once

#include <vector>

#include "models/estimator/features.h"
#include "models/estimator/timing.h"
#include "models/netlist/netlist.h"

/// Both fits minimise the relative error, and keep every parameter at or above 0.
namespace dctsim {

/// Adds weights for `terms` to the `known` ones, to turn each row of counts into its measured
/// value. A term with a `likely` weight stays near that, unless the measurements say otherwise.
Features fit_weights(const std::vector<Features>& counts, const std::vector<double>& measured,
                     FeatureList terms, const Features& known, const Features& likely = {});

/// The same, where other cells than those counted have `explained` a part of each value.
Features fit_remainder(std::vector<Features> counts, const std::vector<double>& measured,
                       const std::vector<double>& explained, const FeatureList& terms);

using Delay = Picoseconds Timing::*;

/// The delays of a pipeline's logic, and those that no schedule depends on. A flip-flop's own are
/// measured, and the fixed part of a wire only ever adds to others, so no fit sets those.
extern const std::vector<Delay> kPipelineDelays;
extern const std::vector<Delay> kGeneralDelays;
/// Those that built adders have for themselves.
extern const std::vector<Delay> kAdderDelays;

/// With those delays times a factor.
Timing slowed(Timing timing, double factor, const std::vector<Delay>& delays = kPipelineDelays);

/// Sets `delays` so that each netlist has its measured critical path, by a search from `start`.
Timing fit_timing(const std::vector<const Netlist*>& netlists,
                  const std::vector<double>& measured_ns, const std::vector<Delay>& delays,
                  Timing start, int jobs);

}  // namespace dctsim
