#include "tools/synthesis/calibration.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "models/estimator/logic_cost.h"
#include "tools/synthesis/samples.h"

namespace dctsim {
namespace {

bool is_gated(const TrainingCase& sample) {
  return sample.design.architecture().options.clock_gating;
}

/// The sum of a figure over the designs that have no clock gates.
double ungated_total(const Samples& samples, const std::string& figure) {
  double sum = 0;
  for (int index = 0; index < size_of(samples.cases); ++index) {
    sum += is_gated(samples.cases[index]) ? 0 : samples.results[index].measured.at(figure);
  }
  return sum;
}

/// A flip-flop's own figures are measured, not fitted, so that the breakdown by kind of cell holds
/// as well as the total.
Features per_flip_flop(const Samples& samples, const std::string& figure, double scale) {
  Features weights{};
  weights[kRegisterBits] =
      scale * ungated_total(samples, figure) / ungated_total(samples, "flip_flops");
  return weights;
}

Picoseconds quantile_of(std::vector<double> times_ns, double share) {
  std::sort(times_ns.begin(), times_ns.end());
  return std::llround(1000 * times_ns[static_cast<int>(share * size_of(times_ns))]);
}

/// The starting point of the fit. The flip-flop's delays are those that the timing tool reports,
/// and the logic's are scaled to give the mean measured path.
Timing initial_timing(const Samples& samples, const Target& target) {
  const auto mean_path_ns = [&](const Timing& timing) {
    double sum = 0;
    for (const Netlist* netlist : samples.netlists()) {
      sum += in_ns(find_critical_path(*netlist, timing).delay());
    }
    return sum / size_of(samples.cases);
  };
  const std::vector<double> paths = samples.measured(kPathFigure);
  const double mean_ns = std::accumulate(paths.begin(), paths.end(), 0.0) / size_of(paths);
  const Timing nominal = nominal_timing(target.mapping);
  Timing timing = slowed(nominal, mean_ns / mean_path_ns(nominal));
  timing.has_wires = target.is_fpga();
  // Below the median, since a few paths start at a flip-flop that drives many enables.
  timing.clock_to_output = quantile_of(samples.measured("clock_to_output_ns"), 0.4);
  timing.setup = timing.enable_setup = quantile_of(samples.measured("setup_ns"), 0.5);
  return timing;
}

/// The last fit replaces `control_per_load` with a delay for each kind of load. A block RAM's
/// access time is not fitted: it comes from the slowest clock-to-output delay that was measured.
void fit_general_delays(const Samples& samples, int jobs, Timing& timing) {
  if (!samples.has(kPathFigure)) {
    return;
  }
  if (timing.has_wires) {
    const std::vector<double> starts_ns = samples.measured("clock_to_output_ns");
    const double slowest_ns = *std::max_element(starts_ns.begin(), starts_ns.end());
    timing.memory_access = std::llround(1000 * slowest_ns) - timing.clock_to_output;
  }
  timing.control_per_load = 0;
  timing.gate_level = timing.logic_level = timing.carry_to_carry / 3 + 1;
  timing.per_100_selects = (timing.has_wires ? 1 : 10) * timing.carry_to_carry;
  timing.per_100_gates = timing.per_100_of_logic = timing.per_100_selects / 2;
  fit_delays(samples, kGeneralDelays, jobs, timing);
}

void fit_cmos_weights(const Samples& samples, Target& target) {
  const std::vector<Features> counts = samples.counts();
  Features& area = target.area["area_um2"] = per_flip_flop(samples, "flip_flop_area_um2", 1);
  target.leakage_mw = per_flip_flop(samples, "flip_flop_static_mw", 1);
  const auto without_flip_flops = [](Features weights) {
    weights[kRegisterBits] = 0;
    return weights;
  };
  Target prior = with_assumed_logic(target);
  area = fit_weights(counts, samples.measured("area_um2"), kAreaTerms, area,
                     without_flip_flops(prior.area["area_um2"]));
  target.leakage_mw = fit_weights(counts, samples.measured("static_mw"), kAreaTerms,
                                  target.leakage_mw, without_flip_flops(prior.leakage_mw));
  Features clock = per_flip_flop(samples, "clock_mw_per_mhz", 1000);
  if (std::any_of(samples.cases.begin(), samples.cases.end(), is_gated)) {
    clock[kRestingBits] = clock[kRegisterBits];
  }
  target.energy_pj = fit_weights(counts, samples.measured(kPowerFigure, 1000), kEnergyTerms, clock);
  target.memory = memory_prices(target);
}

void fit_fpga_weights(const Samples& samples, Target& target) {
  Target blank = target;
  for (auto& [resource, weights] : blank.area) {
    weights = {};
  }
  Target prior = with_assumed_logic(blank);
  // The training frames are too narrow to need several banks of block RAM, so the weight of
  // kBankBits is fixed: two LUTs of 4 inputs choose among 4 banks.
  FeatureList terms = kFpgaTerms;
  terms.erase(std::find(terms.begin(), terms.end(), kBankBits));
  Features known{};
  if (target.flow == "virtex5") {
    // A pipeline's LUTs follow from the part's slices, so only general logic needs a fit.
    terms = {kGateBits, kXorBits, kChoiceBits, kTableNodes, kSteeredBits};
    known = target.area.at("luts");
    std::for_each(terms.begin(), terms.end(), [&](Feature term) { known[term] = 0; });
  }
  known[kBankBits] = target.flow == "ice40" ? 2.0 / 3 : 1.0 / 3;
  for (const char* resource : {"luts", "logic_cells"}) {
    if (samples.has(resource)) {
      target.area[resource] = fit_weights(samples.counts(), samples.measured(resource), terms,
                                          known, prior.area[resource]);
    }
  }
  target.energy_pj[kLogicToggles] = prior.energy_pj[kLogicToggles];
}

}  // namespace

Calibration calibrate(const Flow& flow, Target target, const CalibrationPlan& plan) {
  const int scheduled = plan.designs / 2;
  const int lean = plan.designs / 4;
  const int folded = plan.designs / 2;
  const int held_out_cores = plan.designs / 2;
  const int held_out_folded = plan.designs / 4;
  const int encoders = plan.designs / 10;
  const int held_out_encoders = plan.designs / 20;
  const bool can_gate = flow.can_gate_clocks();
  Calibration result{std::move(target), plan.designs + scheduled + lean + folded + encoders,
                     held_out_cores + held_out_folded + held_out_encoders};
  Progress progress("designs", result.designs + result.held_out_designs, plan.progress);
  const auto measure = [&](const std::vector<TrainingCase>& cases) {
    return measure_all(cases, flow, plan, progress);
  };
  Target& fitted = result.target;

  Samples training = measure(training_set(plan.designs, fitted.mapping));
  if (training.has(kPathFigure)) {
    fitted.timing = initial_timing(training, fitted);
  }
  fit_delays(training, kPipelineDelays, plan.jobs, fitted.timing);
  training.append(measure(scheduled_set(scheduled, fitted)));
  training.append(measure(lean_set(lean, fitted, can_gate)));
  fit_delays(training, kPipelineDelays, plan.jobs, fitted.timing);
  fitted.timing = slowed(fitted.timing, fitted.is_fpga() ? 1 : kLargeDesignMargin);

  training.append(measure(folded_set(folded, fitted, can_gate)));
  training.append(measure(encoder_set(encoders, fitted, can_gate)));
  fit_general_delays(training, plan.jobs, fitted.timing);
  (fitted.is_fpga() ? fit_fpga_weights : fit_cmos_weights)(training, fitted);
  result.fit_errors = errors_of(training, fitted);

  Samples held_out = measure(held_out_set(held_out_cores, fitted, can_gate));
  held_out.append(measure(held_out_folded_set(held_out_folded, fitted, can_gate)));
  held_out.append(measure(held_out_encoder_set(held_out_encoders, fitted, can_gate)));
  result.held_out_errors = errors_of(held_out, result.target);
  describe_accuracy(result);
  return result;
}

}  // namespace dctsim
