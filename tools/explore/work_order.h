#pragma once

#include "tools/explore/sweep_result.h"
#include "tools/explore/sweep_space.h"

namespace dctsim {

/// Points that are the same hardware, and so share one simulation.
using Twins = std::vector<int>;

/// The points that a result still lacks. The first point of each arithmetic codes the images, which
/// is slow. Such points are spread evenly, so that the time left can be told, and come early enough
/// that none of `jobs` threads need wait for them.
std::vector<Twins> work_left(const SweepResult& result, const SweepSpace& space, int jobs);

}  // namespace dctsim
