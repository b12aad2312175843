#include "models/estimator/fitting.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "models/estimator/critical_path.h"
#include "models/support/lists.h"
#include "models/support/parallel.h"
#include "models/transform/real_matrix.h"

namespace dctsim {

const std::vector<Delay> kPipelineDelays = {&Timing::wire_per_load,
                                            &Timing::operand_to_sum,
                                            &Timing::operand_to_carry,
                                            &Timing::carry_to_carry,
                                            &Timing::carry_to_sum,
                                            &Timing::logic_level,
                                            &Timing::control_per_load,
                                            &Timing::enable_setup,
                                            &Timing::inverter,
                                            &Timing::cut_carry,
                                            &Timing::first_carry_saving,
                                            &Timing::saving_past_1_bit,
                                            &Timing::saving_past_4_bits,
                                            &Timing::saving_past_8_bits,
                                            &Timing::saving_past_16_bits,
                                            &Timing::chain,
                                            &Timing::chain_per_bit,
                                            &Timing::carry_per_doubling};
const std::vector<Delay> kAdderDelays = {
    &Timing::wire_per_load,  &Timing::operand_to_sum,     &Timing::operand_to_carry,
    &Timing::carry_to_carry, &Timing::carry_per_doubling, &Timing::carry_to_sum,
    &Timing::inverter,       &Timing::cut_carry,          &Timing::first_carry_saving,
    &Timing::chain,          &Timing::chain_per_bit,      &Timing::carry_per_load,
    &Timing::ripple_carry,   &Timing::gate_level};
const std::vector<Delay> kGeneralDelays = {&Timing::gate_level,       &Timing::hold_logic,
                                           &Timing::logic_level,      &Timing::control_per_doubling,
                                           &Timing::enable_setup,     &Timing::per_100_selects,
                                           &Timing::per_100_gates,    &Timing::per_100_indirect,
                                           &Timing::per_100_of_logic, &Timing::merged_carry_saving};

namespace {

/// A weight that is twice its likely value counts as much as this error of one design.
constexpr double kPullOfLikely = 0.1;

/// Five digits are more than the fit knows, and keep the last bits of arithmetic out of the file.
double tidy(double value) {
  return std::stod(fmt::format("{:.4e}", value));
}

/// The size of a usual change to a delay, where that of most is `unit`.
double unit_of(Delay delay, double unit) {
  const bool is_per_100 = delay == &Timing::per_100_selects || delay == &Timing::per_100_gates ||
                          delay == &Timing::per_100_indirect || delay == &Timing::per_100_of_logic;
  return is_per_100 ? 10 * unit : unit;
}

/// A damped Gauss-Newton search. Each path is a sum of delays, so the errors are nearly linear.
class TimingFit {
 public:
  TimingFit(const std::vector<const Netlist*>& netlists, const std::vector<double>& measured_ns,
            const std::vector<Delay>& delays, int jobs)
      : netlists_(netlists), measured_ns_(measured_ns), delays_(delays), jobs_(jobs) {}

  Timing from(Timing timing) const {
    const auto unit = static_cast<double>(timing.carry_to_carry);
    for (bool has_gained = true; has_gained;) {
      const std::vector<double> errors = errors_of(timing);
      const RealMatrix slopes = slopes_at(timing, errors, unit);
      const Timing before = timing;
      double least = 0.998 * misfit(errors);
      has_gained = false;
      for (const double damping : {0.01, 0.03, 0.1, 0.3, 1.0, 3.0}) {
        const Timing moved = step(before, errors, slopes, damping, unit);
        if (const double now = misfit(errors_of(moved)); now < least) {
          least = now;
          timing = moved;
          has_gained = true;
        }
      }
    }
    return timing;
  }

 private:
  std::vector<double> errors_of(const Timing& timing) const {
    std::vector<double> errors(netlists_.size());
    for_each_index(size_of(errors), jobs_, [&](int sample) {
      errors[sample] =
          in_ns(find_critical_path(*netlists_[sample], timing).delay()) / measured_ns_[sample] - 1;
    });
    return errors;
  }

  static double misfit(const std::vector<double>& errors) { return dot_product(errors, errors); }

  /// By sample, how far its error moves when each delay grows by `unit`.
  RealMatrix slopes_at(const Timing& timing, const std::vector<double>& errors, double unit) const {
    RealMatrix slopes(errors.size());
    for (const Delay delay : delays_) {
      const Picoseconds nudge = std::max(1LL, std::llround(unit_of(delay, unit) / 20));
      Timing nudged = timing;
      nudged.*delay += nudge;
      const std::vector<double> moved = errors_of(nudged);
      for (int sample = 0; sample < size_of(errors); ++sample) {
        slopes[sample].push_back((moved[sample] - errors[sample]) * unit_of(delay, unit) /
                                 static_cast<double>(nudge));
      }
    }
    return slopes;
  }

  /// The last fit could explain away a level of logic, but reports show it, and no gate is free.
  Picoseconds least_of(Delay delay, const Timing& timing) const {
    const bool is_level = delay == &Timing::gate_level || delay == &Timing::logic_level;
    return is_level && delays_ == kGeneralDelays ? timing.carry_to_carry / 8 : 0;
  }

  /// A delay that would fall too low is held where it is, and the step is worked out again.
  Timing step(const Timing& timing, const std::vector<double>& errors, RealMatrix slopes,
              double damping, double unit) const {
    for (int index = 0; index < size_of(delays_); ++index) {
      slopes.emplace_back(delays_.size())[index] = damping;
    }
    Timing moved = timing;
    for (int pass = 0; pass < 2; ++pass) {
      const RealMatrix inverse = pseudo_inverse(slopes);
      for (int index = 0; index < size_of(delays_); ++index) {
        const Delay delay = delays_[index];
        const double change = -unit_of(delay, unit) * dot_product(errors, inverse[index]);
        const Picoseconds least = least_of(delay, timing);
        moved.*delay = std::max<Picoseconds>(least, timing.*delay + std::llround(change));
        slopes[errors.size() + index][index] = moved.*delay == least && change < 0 ? 1000 : damping;
      }
    }
    return moved;
  }

  const std::vector<const Netlist*>& netlists_;
  const std::vector<double>& measured_ns_;
  const std::vector<Delay>& delays_;
  int jobs_;
};

}  // namespace

/// Solves by least squares, and drops the most negative weight until none is.
Features fit_weights(const std::vector<Features>& counts, const std::vector<double>& measured,
                     FeatureList terms, const Features& known, const Features& likely) {
  if (terms.empty() || *std::min_element(measured.begin(), measured.end()) <= 0) {
    return known;
  }
  RealMatrix shares(counts.size());
  std::vector<double> unexplained;
  for (int sample = 0; sample < size_of(counts); ++sample) {
    unexplained.push_back(1 - weighted_sum(counts[sample], known) / measured[sample]);
    for (const Feature feature : terms) {
      shares[sample].push_back(counts[sample][feature] / measured[sample]);
    }
  }
  for (int term = 0; term < size_of(terms); ++term) {
    if (likely[terms[term]] > 0) {
      shares.emplace_back(terms.size())[term] = kPullOfLikely / likely[terms[term]];
      unexplained.push_back(kPullOfLikely);
    }
  }
  const std::vector<double> solution = mapped(
      pseudo_inverse(shares), [&](const auto& row) { return dot_product(row, unexplained); });
  if (const auto lowest = std::min_element(solution.begin(), solution.end()); *lowest < 0) {
    terms.erase(terms.begin() + (lowest - solution.begin()));
    return fit_weights(counts, measured, terms, known, likely);
  }
  Features weights = known;
  for (int term = 0; term < size_of(terms); ++term) {
    weights[terms[term]] += solution[term];
  }
  std::transform(weights.begin(), weights.end(), weights.begin(), tidy);
  return weights;
}

Features fit_remainder(std::vector<Features> counts, const std::vector<double>& measured,
                       const std::vector<double>& explained, const FeatureList& terms) {
  // The other cells stand in the place of a feature that no adder has, with a weight of 1.
  for (int sample = 0; sample < size_of(counts); ++sample) {
    counts[sample][kRegisterBits] = explained[sample];
  }
  Features known{};
  known[kRegisterBits] = 1;
  Features weights = fit_weights(counts, measured, terms, known);
  weights[kRegisterBits] = 0;
  return weights;
}

Timing slowed(Timing timing, double factor, const std::vector<Delay>& delays) {
  for (const Delay delay : delays) {
    timing.*delay = std::llround(factor * static_cast<double>(timing.*delay));
  }
  return timing;
}

Timing fit_timing(const std::vector<const Netlist*>& netlists,
                  const std::vector<double>& measured_ns, const std::vector<Delay>& delays,
                  Timing start, int jobs) {
  return TimingFit(netlists, measured_ns, delays, jobs).from(std::move(start));
}

}  // namespace dctsim
