#pragma once

#include "tools/explore/sweep_result.h"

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

/// Such as `29.12 dB`.
std::string amount_text(const Figure& figure, double value, const std::string& area_unit);

/// Such as `the area would be 612 LUTs, 7.9 % less`.
std::string gain_text(const Figure& named, const PointRecord& winner, const PointRecord& other);

/// For each limit, from the points of one target.
std::vector<LimitFinding> limit_findings(const SweepResult& result, const std::string& target);

}  // namespace dctsim
