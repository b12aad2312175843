#pragma once

#include "tools/explore/point_record.h"

namespace dctsim {

/// What the designer wants.
struct Goal {
  std::vector<const Figure*> objectives = {objective_named("psnr"), objective_named("energy"),
                                           objective_named("area"), objective_named("clock")};
  /// The least of a benefit, or the most of a cost.
  std::map<const Figure*, double> limits;
  /// What makes a point the best.
  const Figure* best = objective_named("energy");

  bool decides_by(const Figure* figure) const { return figure == best || limits.count(figure) > 0; }
  /// Whether a figure that it decides by rests on the estimate of `area`, `delay` or `power`.
  bool rests_on(const std::string& estimate) const;
  bool uses(const Figure* figure) const {
    return decides_by(figure) || std::count(objectives.begin(), objectives.end(), figure) > 0;
  }
};

/// Marks the points that meet the limits, and those of them that no other beats in one objective
/// without losing in another. Targets do not compete, since their units differ. A figure that a
/// point lacks counts as the worst. A point that overspends the rate on more images than another
/// does is not feasible. Also marks the points that repeat an earlier one's hardware.
void rank(std::vector<PointRecord>& points, const Goal& goal);

/// The images that even the thriftiest point cannot code in as few bits as the sweep's rate.
int fewest_over_rate(const std::vector<PointRecord>& points);

/// Whether nothing in the goal says how good the pictures must be.
bool leaves_quality_open(const Goal& goal);

/// The size of an FPGA is always a limit.
bool meets_limits(const PointRecord& point, const Goal& goal);

/// How far a point is from the limits that it misses, as the sum of its shares of them.
double shortfall(const PointRecord& point, const Goal& goal);

/// Whether a point comes before another: by the best figure, and then by each objective.
bool is_preferred(const PointRecord& one, const PointRecord& other, const Goal& goal);

/// The first of the most preferred, whatever the limits; null if there are no points.
const PointRecord* best_point(const Points& points, const Goal& goal);

}  // namespace dctsim
