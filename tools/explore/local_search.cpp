#include "tools/explore/local_search.h"

#include <cmath>
#include <utility>

namespace dctsim {
namespace {

/// So many designs are coded at once. It is fixed, so that no result depends on the threads.
constexpr int kCodedAtOnce = 2;
/// Violations that are no share of a limit. A picture over the rate is a near miss, which other
/// word lengths may mend, while a design that overfills its FPGA counts as far off.
constexpr double kViolationPerImageOverRate = 0.02;
constexpr double kViolationForOverfilling = 0.5;
/// One stage less can halve the clock, so a design with less speed to spare may lose its rate.
constexpr double kSafeRateRatio = 2;

}  // namespace

Goal with_only(LimitsOn kept, Goal goal) {
  for (const Figure& figure : figures()) {
    if (figure.is_of_coding() != (kept == LimitsOn::kQuality)) {
      goal.limits.erase(&figure);
    }
  }
  return goal;
}

double LocalSearch::violation(const Trial& trial, const Goal& goal) const {
  if (!trial.record.is_built()) {
    return HUGE_VAL;
  }
  return shortfall(trial.record, goal) + (needs_pixel_rate ? trial.rate_miss : 0) +
         (trial.record.overfills ? kViolationForOverfilling : 0) +
         kViolationPerImageOverRate * std::max(0, trial.record.images_over_rate - usual_over_rate);
}

std::vector<Trial> LocalSearch::ranked(const Candidates& designs, const Goal& goal) {
  trials_.price(designs);
  std::vector<Trial> trials = mapped(
      distinct_designs(designs), [&](const SweepDesign& design) { return trials_.known(design); });
  std::stable_sort(trials.begin(), trials.end(), [&](const Trial& one, const Trial& other) {
    if (!one.record.is_built() || !other.record.is_built()) {
      return one.record.is_built();
    }
    if (violation(one, goal) != violation(other, goal)) {
      return violation(one, goal) < violation(other, goal);
    }
    return is_preferred(one.record, other.record, goal);
  });
  return trials;
}

Candidates LocalSearch::best_few(const Candidates& designs, const Goal& goal, int count) {
  while (true) {
    Candidates best;
    Candidates uncoded;
    for (const Trial& trial : ranked(designs, goal)) {
      if (size_of(best) < count && size_of(uncoded) < kCodedAtOnce) {
        (trial.has_coded ? best : uncoded).push_back(trial.design);
      }
    }
    if (uncoded.empty()) {
      return best;
    }
    trials_.code(uncoded);
  }
}

SweepDesign LocalSearch::descend(SweepDesign design, const Goal& goal) {
  const auto move_among = [&](const Candidates& neighbours) {
    const SweepDesign best = best_of(concatenated({design}, neighbours), goal);
    return std::exchange(design, best).key() != best.key();
  };
  // Either kind of step may mend a design that is too slow or too costly, so the two compete.
  bool has_moved = true;
  while (has_moved && violation(trials_.known(design), with_only(LimitsOn::kCost, goal)) > 0) {
    has_moved = move_among(
        concatenated(space_.structure_neighbours(design), space_.precision_neighbours(design)));
  }
  do {
    has_moved = move_among(space_.precision_neighbours(design)) ||
                move_among(space_.structure_neighbours(design)) ||
                (clock_matters(design, goal) && move_among(space_.diagonal_neighbours(design)));
  } while (has_moved);
  return design;
}

bool LocalSearch::clock_matters(const SweepDesign& design, const Goal& goal) const {
  const double safe_rate = needs_pixel_rate ? kSafeRateRatio * plan_.pixel_rate.value_or(0) : 0;
  return goal.rests_on("delay") || trials_.known(design).highest_rate < safe_rate;
}

}  // namespace dctsim
