#pragma once

#include "tools/explore/search_trials.h"

namespace dctsim {

/// What one limit does to a sweep's answer.
struct LimitFinding {
  const Figure* figure;
  /// `binds` or `slack` if there is a winner; else `out of reach`, or `conflicts` if only the other
  /// limits keep it out of reach.
  std::string verdict;
  std::string sentence;
  /// The other point that the sentence speaks of, if any.
  const PointRecord* point = nullptr;
};

/// The goal with one limit eased by a step: half a dB of PSNR, or a tenth of most other figures.
Goal eased(Goal goal, const Figure* figure);

/// The goal of coming as near as can be to one limit, within the others.
Goal aimed_at(Goal goal, const Figure* figure);

/// For each limit, from the points of one target.
std::vector<LimitFinding> limit_findings(const SweepResult& result, const std::string& target);

/// A sentence on what the plan's pixel rate does to a search's answer. `is_met` says whether the
/// best design meets all the needs.
std::string rate_finding(const SweepPlan& plan, const Trials& trials, const Trial& best,
                         bool is_met);

}  // namespace dctsim
