#pragma once

#include "tools/explore/answer.h"

namespace dctsim {

/// Whether the points are of one design, and differ only in their depth, mapping and adders.
bool is_depth_study(const Points& points);

/// A table for each mapping, with a row for each depth. If the adders vary, each has a column, and
/// two more tables name the cheapest design for each clock.
std::string depth_study_text(const Points& points, const Goal& goal);

/// The indices of the points that are the knee of their design's depths.
std::vector<int> knees_of(const SweepResult& result);

}  // namespace dctsim
