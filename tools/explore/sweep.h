#pragma once

#include <functional>

#include "tools/explore/sweep_result.h"
#include "tools/explore/sweep_space.h"
#include "tools/study/simulation.h"

namespace dctsim {

struct SweepPlan {
  std::vector<SweepDesign> designs;
  SweepAxes axes;
  /// Quality is the mean over these.
  std::vector<std::shared_ptr<const GreyImage>> images;
  /// The user named them, so an encoder takes their size.
  bool has_own_images = false;
  /// What they were read with.
  std::optional<int> bit_depth;
  Coding coding;
  /// What each point runs, and the options of `dctsim sim` that say so, if there are any.
  Workload workload;
  std::string workload_arguments;
  std::optional<double> pixel_rate;
  EngineKind engine = EngineKind::kFast;
  Goal goal;
  /// The axes only narrow a search, whose finds are then swept.
  bool searches = false;
  Shard shard;
  std::string journal_folder;
  int jobs = 1;
  Progress::Show progress = Progress::Show::kNever;
  std::function<void(const std::string&)> log;
};

using FinishSweep = std::function<void(SweepResult& result, const SweepSpace& space)>;

/// Builds, simulates, checks and estimates each point, and hands the ranked result to `finish`.
/// Until that returns, the finished points stay in a journal, from which the same plan resumes.
SweepResult run_sweep(const SweepPlan& plan, const FinishSweep& finish);

}  // namespace dctsim
