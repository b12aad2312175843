#include "tools/synthesis/arcs.h"

#include <map>

#include "models/support/bits.h"
#include "models/support/fail.h"
#include "models/support/text.h"

namespace dctsim {
namespace {

/// How well the `when` condition of an arc matches a state. An arc with no condition is the
/// default, for the states that no other arc covers.
enum Match { kFails, kDefault, kHolds };

Match match_of(const std::optional<liberty::Logic>& when, std::uint32_t state) {
  if (!when) {
    return kDefault;
  }
  return when->holds(state) ? kHolds : kFails;
}

}  // namespace

double EnergyTerms::at(double slew, double load) const {
  double sum = 0;
  for (const auto& [table, weight] : terms) {
    sum += weight * table->at(slew, load);
  }
  return sum;
}

EnergyTerms energy_of(const liberty::Cell& cell, int pin, bool value, int cause,
                      std::uint32_t state) {
  const bool is_output = pin != cause;
  std::map<std::string, std::map<Match, std::vector<const liberty::Table*>>> by_rail;
  for (const liberty::PowerArc& arc : cell.pins[pin].power) {
    const auto& table = arc.energy[value ? 1 : 0];
    if (table && (arc.from_pin == cause || arc.from_pin == liberty::PowerArc::kAnyPin)) {
      by_rail[arc.rail][match_of(arc.when, state)].push_back(&*table);
    }
  }
  if (is_output && by_rail.empty()) {
    fail("{}: it has no internal_power for a {} of {} from {}", cell.place, value ? "rise" : "fall",
         excerpt(cell.variables[pin]), excerpt(cell.variables[cause]));
  }
  EnergyTerms energy;
  for (const auto& [rail, by_match] : by_rail) {
    // If no condition of an input matches, the input costs nothing: a library counts the energy of
    // that state in the output's tables.
    const auto& [match, tables] = *by_match.rbegin();
    for (const liberty::Table* table : tables) {
      if (match != kFails || is_output) {
        energy.terms.emplace_back(table, 1.0 / size_of(tables));
      }
    }
  }
  return energy;
}

const liberty::TimingArc& arc_of(const liberty::Cell& cell, int output, bool value, int cause,
                                 std::uint32_t state) {
  const bool follows = (state >> cause & 1) == (value ? 1 : 0);
  const liberty::TimingArc* best = nullptr;
  std::pair<bool, Match> best_rank;
  for (const liberty::TimingArc& arc : cell.pins[output].timing) {
    const std::pair rank(arc.sense != (follows ? "negative_unate" : "positive_unate"),
                         match_of(arc.when, state));
    if (arc.from_pin == cause && arc.delay[value ? 1 : 0] && arc.slew[value ? 1 : 0] &&
        (best == nullptr || rank > best_rank)) {
      best = &arc;
      best_rank = rank;
    }
  }
  if (best == nullptr) {
    fail("{}: it has no timing from {} to {}", cell.place, excerpt(cell.variables[cause]),
         excerpt(cell.variables[output]));
  }
  return *best;
}

}  // namespace dctsim
