#pragma once

#include "tools/explore/image_runs.h"
#include "tools/explore/work_order.h"

namespace dctsim {

/// Evaluates a sweep's points in parallel, and hands each record to `take`, on any thread.
void run_points(const std::vector<Twins>& work, const SweepSpace& space, const SweepPlan& plan,
                ImageRuns& images, const std::function<void(const PointRecord&)>& take);

}  // namespace dctsim
