#pragma once

#include <map>
#include <string>

#include "tools/synthesis/reference_flow.h"

namespace dctsim {

/// Absolute relative errors over a set of designs.
struct ErrorSummary {
  double mean = 0;
  double worst = 0;
};

struct Calibration {
  Target target;
  int designs = 0;
  /// By figure, on the designs that the fit used.
  std::map<std::string, ErrorSummary> errors;
};

/// Runs a CMOS flow on a fixed set of generated designs, and fits a target to what it measures.
Calibration calibrate(const Flow& flow, const std::string& name, int jobs, Progress::Show progress);

}  // namespace dctsim
