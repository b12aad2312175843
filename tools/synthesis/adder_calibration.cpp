// Fits built adders on top of a target, whose other figures stay as they are.

#include "models/support/lists.h"
#include "tools/synthesis/samples.h"

namespace dctsim {
namespace {

/// Where the fit starts, and all that a flow with no timing has: each level of gates takes a LUT,
/// or in CMOS a third of a flip-flop's delay.
Timing assumed_adder_timing(const Target& target, AdderKind kind) {
  Timing timing = target.timing;
  for (const Delay saving :
       {&Timing::first_carry_saving, &Timing::saving_past_1_bit, &Timing::saving_past_4_bits,
        &Timing::saving_past_8_bits, &Timing::saving_past_16_bits, &Timing::merged_carry_saving,
        &Timing::inverter, &Timing::cut_carry, &Timing::chain, &Timing::chain_per_bit,
        &Timing::carry_per_doubling}) {
    timing.*saving = 0;
  }
  const Picoseconds level =
      target.is_fpga() ? timing.logic_level + timing.wire_to(1) : timing.clock_to_output / 3 + 1;
  timing.operand_to_carry = timing.carry_to_carry = timing.ripple_carry = level;
  timing.operand_to_sum = timing.carry_to_sum = target.is_fpga() ? timing.logic_level : level;
  // A LUT of six inputs takes two levels of a network.
  if (target.flow == "virtex5") {
    timing.ripple_carry = timing.carry_to_carry = level / 2;
  }
  timing.looks_ahead = has_carry_network(kind) && !target.is_fpga();
  return timing;
}

class AdderFit {
 public:
  /// A kind with a carry network stands for all four.
  AdderFit(Target base, AdderKind kind) : base_(std::move(base)), kind_(kind) {
    built_.flow = base_.flow;
    built_.mapping = base_.mapping;
    built_.trust = base_.trust;
    built_.timing = assumed_adder_timing(base_, kind);
    for (const auto& [resource, weights] : base_.area) {
      built_.area[resource] = {};
    }
  }

  Calibration run(const Flow& flow, const CalibrationPlan& plan) {
    // Four networks need more designs than one chain does.
    const int round = std::max(4, plan.designs / (has_carry_network(kind_) ? 3 : 8));
    // The scheduler seeks out whatever the fit has underrated, above all in slices of a network.
    std::vector<BuiltSet> sets = {BuiltSet::kFirst, BuiltSet::kSecond};
    sets.insert(sets.end(), has_carry_network(kind_) && !base_.is_fpga() ? 1 : 0, BuiltSet::kCut);
    Calibration result{{}, size_of(sets) * round, round};
    Progress progress("designs", result.designs + result.held_out_designs, plan.progress);
    const auto measure = [&](BuiltSet set) {
      return measure_all(built_set(set, round, extended(), kind_), flow, plan, progress);
    };
    Samples training;
    for (const BuiltSet set : sets) {
      training.append(measure(set));
      fit_timing_to(training, plan.jobs);
    }
    built_.timing = slowed(built_.timing, base_.is_fpga() ? 1 : kLargeDesignMargin, kAdderDelays);
    fit_weights_to(training);

    result.fit_errors = errors_of(training, with_adder(extended(), kind_));
    result.held_out_errors = errors_of(measure(BuiltSet::kHeldOut), with_adder(extended(), kind_));
    result.target = built_;
    describe_accuracy(result, has_carry_network(kind_) ? "designs with carry networks"
                                                       : "designs with full-adder cells");
    return result;
  }

 private:
  /// The base, with what has been fitted so far.
  Target extended() const {
    Target target = base_;
    (kind_ == AdderKind::kCells ? target.for_cells : target.for_gates) =
        std::make_shared<const Target>(built_);
    return target;
  }

  void fit_timing_to(const Samples& samples, int jobs) {
    built_.timing = with_adder(extended(), kind_).timing;
    fit_delays(samples, kAdderDelays, jobs, built_.timing);
  }

  /// The samples were estimated with no weights for their adders, so as the other cells alone.
  static Features weights_for(const Samples& samples, const std::string& figure,
                              const FeatureList& terms, double scale = 1) {
    const auto others = [&](const Comparison& one) { return scale * one.estimated.at(figure); };
    return fit_remainder(samples.counts(&Cost::built_features), samples.measured(figure, scale),
                         mapped(samples.results, others), terms);
  }

  void fit_weights_to(const Samples& samples) {
    for (const char* resource : {"area_um2", "luts", "logic_cells"}) {
      if (samples.has(resource)) {
        built_.area[resource] = weights_for(samples, resource, kBuiltAreaTerms);
      }
    }
    if (!base_.is_fpga()) {
      built_.leakage_mw = weights_for(samples, "static_mw", kBuiltAreaTerms);
      built_.energy_pj = weights_for(samples, kPowerFigure, kBuiltEnergyTerms, 1000);
      return;
    }
    // No flow knows these. About half of the gates end a LUT, whose toggles cost like a sum's.
    built_.energy_pj = base_.energy_pj;
    built_.energy_pj[kPartToggles] = base_.energy_pj[kSumToggles] / 2;
    if (base_.flow == "virtex5") {
      constexpr double kLutsInSlice = 4;
      for (const Feature term : kBuiltAreaTerms) {
        built_.area["slices"][term] = built_.area["luts"][term] / kLutsInSlice;
      }
    }
  }

  Target base_;
  AdderKind kind_;
  Target built_;
};

}  // namespace

void calibrate_adders(const Flow& flow, Calibration& result, const CalibrationPlan& plan) {
  Target& target = result.target;
  const auto fit = [&](const char* name, AdderKind kind) {
    const auto fitted = std::make_shared<const Calibration>(AdderFit(target, kind).run(flow, plan));
    result.adders[name] = fitted;
    return std::make_shared<const Target>(fitted->target);
  };
  if (!target.for_cells && flow.has_full_adder()) {
    target.for_cells = fit("cells", AdderKind::kCells);
  }
  if (!target.for_gates) {
    target.for_gates = fit("gates", AdderKind::kRipple);
  }
}

}  // namespace dctsim
