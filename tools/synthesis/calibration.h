#pragma once

#include <map>
#include <string>

#include "tools/synthesis/reference_flow.h"

namespace dctsim {

struct CalibrationPlan {
  /// How many designs the first fit takes. The later fits take about as many more, and two thirds
  /// as many are held out to judge them.
  int designs = 96;
  std::string cache_folder;
  int jobs = 1;
  Progress::Show progress = Progress::Show::kNever;
};

/// Relative errors over a set of designs.
struct ErrorSummary {
  double mean = 0;
  double worst = 0;
  /// The mean of the signed errors. Below 0, the estimates are too low.
  double bias = 0;
  /// The share of pairs of designs that the estimate ranks as the flow does. Pairs with equal
  /// measurements do not count.
  double same_order = 0;
};

struct Calibration {
  Target target;
  int designs = 0;
  int held_out_designs = 0;
  /// By figure.
  std::map<std::string, ErrorSummary> fit_errors;
  std::map<std::string, ErrorSummary> held_out_errors;
  /// The calibration of the speed mapping, if that was fitted too.
  std::shared_ptr<const Calibration> for_speed;
  /// Those of the built adders that were fitted, by `cells` and `gates`.
  std::map<std::string, std::shared_ptr<const Calibration>> adders;
};

/// Runs a flow on a fixed set of generated designs, and fits the delays and weights of `target`'s
/// mapping to the measurements. The target's `trust` then gives its errors on held-out designs.
Calibration calibrate(const Flow& flow, Target target, const CalibrationPlan& plan);

/// Does the same for the built adders that the result's target lacks, and that the flow can map.
void calibrate_adders(const Flow& flow, Calibration& result, const CalibrationPlan& plan);

}  // namespace dctsim
