#include "tools/synthesis/samples.h"

#include <fmt/core.h>

#include <cmath>

#include "models/netlist/adder_parts.h"
#include "models/support/lists.h"
#include "models/support/parallel.h"

namespace dctsim {
namespace {

ErrorSummary summary_of(const std::vector<double>& estimated, const std::vector<double>& measured) {
  ErrorSummary summary;
  int pairs = 0;
  int concordant = 0;
  for (int one = 0; one < size_of(measured); ++one) {
    const double error = estimated[one] / measured[one] - 1;
    summary.mean += std::abs(error) / size_of(measured);
    summary.bias += error / size_of(measured);
    summary.worst = std::max(summary.worst, std::abs(error));
    for (int other = 0; other < one; ++other) {
      pairs += measured[one] != measured[other] ? 1 : 0;
      concordant +=
          (measured[one] - measured[other]) * (estimated[one] - estimated[other]) > 0 ? 1 : 0;
    }
  }
  summary.same_order = static_cast<double>(concordant) / std::max(pairs, 1);
  return summary;
}

}  // namespace

void Samples::append(const Samples& more) {
  cases.insert(cases.end(), more.cases.begin(), more.cases.end());
  results.insert(results.end(), more.results.begin(), more.results.end());
}

std::vector<const Netlist*> Samples::netlists() const {
  return mapped(cases, [](const TrainingCase& one) { return &one.design.architecture().netlist; });
}

std::vector<Features> Samples::counts(Features Cost::*features) const {
  return mapped(results, [&](const Comparison& one) { return one.simulation.estimate.*features; });
}

std::vector<double> Samples::measured(const std::string& figure, double scale) const {
  return mapped(results, [&](const Comparison& one) { return scale * one.measured.at(figure); });
}

Samples measure_all(const std::vector<TrainingCase>& cases, const Flow& flow,
                    const CalibrationPlan& plan, Progress& progress) {
  Samples samples{cases, std::vector<Comparison>(cases.size())};
  for_each_index(size_of(cases), plan.jobs, [&](int index) {
    samples.results[index] =
        compare_with_flow(cases[index].design, cases[index].workload, flow, {plan.cache_folder});
    progress.advance();
  });
  return samples;
}

void fit_delays(const Samples& samples, const std::vector<Delay>& delays, int jobs,
                Timing& timing) {
  if (!samples.has(kPathFigure)) {
    return;
  }
  // Each netlist is timed thousands of times, so its built adders are made whole once.
  const std::vector<Netlist> whole = mapped(
      samples.netlists(), [](const Netlist* netlist) { return with_whole_adders(*netlist); });
  timing = fit_timing(mapped(whole, [](const Netlist& netlist) { return &netlist; }),
                      samples.measured(kPathFigure), delays, timing, jobs);
}

std::map<std::string, ErrorSummary> errors_of(const Samples& samples, const Target& target) {
  std::map<std::string, std::vector<double>> estimated;
  for (int index = 0; index < size_of(samples.cases); ++index) {
    const RunResult& run = samples.results[index].simulation.run;
    const Netlist& netlist = samples.cases[index].design.architecture().netlist;
    for (const auto& [figure, value] :
         figures_of(cost_of(netlist, target, run.toggles, run.cycles))) {
      estimated[figure].push_back(value);
    }
  }
  std::map<std::string, ErrorSummary> errors;
  for (const char* figure :
       {"area_um2", "luts", "logic_cells", kPathFigure, kPowerFigure, "static_mw"}) {
    if (samples.has(figure) && samples.results.front().measured.at(figure) > 0) {
      errors[figure] = summary_of(estimated[figure], samples.measured(figure));
    }
  }
  return errors;
}

void describe_accuracy(Calibration& result, const std::string& designs) {
  Target& target = result.target;
  const auto describe = [&](const char* aspect, const char* figure, const char* subject) {
    const ErrorSummary& errors = result.held_out_errors.at(figure);
    target.mean_errors[aspect] = std::round(1000 * errors.mean) / 1000;
    target.trust[aspect] = fmt::format(
        "On {} held-out {}, {} by {:.1f} % on average and {:.1f} % at worst, and {:.0f} % of "
        "pairs come in the same order.",
        result.held_out_designs, designs, subject, 100 * errors.mean, 100 * errors.worst,
        std::floor(100 * errors.same_order));
  };
  if (target.flow == "virtex5") {
    describe("area", "luts", "LUTs err against Yosys");
    target.trust["area"] += " Slices are unchecked.";
    return;
  }
  if (target.is_fpga()) {
    describe("area", "logic_cells", "logic cells err against nextpnr");
    describe("delay", kPathFigure, "it errs against nextpnr");
    return;
  }
  describe("area", "area_um2", "it errs against Yosys");
  describe("delay", kPathFigure, "it errs against OpenSTA");
  describe("power", kPowerFigure, "dynamic power errs against gate-level simulation");
  if (const auto errors = result.held_out_errors.find("static_mw");
      errors != result.held_out_errors.end()) {
    target.trust["power"] += fmt::format(
        " Static power errs against the cells' leakage by {:.1f} % on average and {:.1f} % at "
        "worst.",
        100 * errors->second.mean, 100 * errors->second.worst);
  }
}

}  // namespace dctsim
