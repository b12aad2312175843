#pragma once

#include <map>
#include <string>
#include <vector>

#include "tools/explore/point_record.h"

namespace dctsim {

/// What the designer wants.
struct Goal {
  std::vector<Metric> objectives = {kPsnr, kEnergy, kArea, kClock};
  /// The least of a benefit, or the most of a cost.
  std::map<Metric, double> limits;
  /// What makes a point the best.
  Metric best = kEnergy;
};

/// `min-psnr`, `max-area` and so on.
std::string limit_name(Metric metric);
Metric metric_named(const std::string& name);

/// Marks the points that meet the limits, and those of them that no other beats in one objective
/// without losing in another. Targets do not compete, since their units differ.
void rank(std::vector<PointRecord>& points, const Goal& goal);

/// For each target, the ranked points of its front, best first. The best point of all comes first
/// even if the objectives leave it off the front.
std::map<std::string, std::vector<const PointRecord*>> leaders(
    const std::vector<PointRecord>& points, const Goal& goal);

}  // namespace dctsim
