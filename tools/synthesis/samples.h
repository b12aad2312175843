#pragma once

#include "models/estimator/fitting.h"
#include "tools/synthesis/calibration.h"
#include "tools/synthesis/training_set.h"

/// What the fit of a target and that of its built adders share.
namespace dctsim {

constexpr const char* kPathFigure = "critical_path_ns";
constexpr const char* kPowerFigure = "dynamic_mw_per_mhz";

/// Users' designs are larger than the training designs, so their critical path is the longest of
/// more paths. In four CMOS libraries it was longer by this factor.
constexpr double kLargeDesignMargin = 1.035;

/// Designs, with what a flow has measured.
struct Samples {
  std::vector<TrainingCase> cases;
  std::vector<Comparison> results;

  bool has(const std::string& figure) const { return results.front().measured.count(figure) > 0; }
  void append(const Samples& more);

  /// For each design.
  std::vector<const Netlist*> netlists() const;
  std::vector<Features> counts(Features Cost::*features = &Cost::features) const;
  std::vector<double> measured(const std::string& figure, double scale = 1) const;
};

Samples measure_all(const std::vector<TrainingCase>& cases, const Flow& flow,
                    const CalibrationPlan& plan, Progress& progress);

/// Fits nothing if the flow times nothing.
void fit_delays(const Samples& samples, const std::vector<Delay>& delays, int jobs, Timing& timing);

std::map<std::string, ErrorSummary> errors_of(const Samples& samples, const Target& target);

/// Gives the result's target its `trust` and `mean_errors`. `designs` names what was held out.
void describe_accuracy(Calibration& result, const std::string& designs = "designs");

}  // namespace dctsim
