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
  Coding coding;
  /// What each point runs. Its way of reading is also that of the `images`.
  SweepWorkload workload;
  std::optional<double> pixel_rate;
  EngineKind engine = EngineKind::kFast;
  Goal goal;
  /// The axes only narrow a search, whose designs are then swept.
  bool searches = false;
  Shard shard;
  std::string journal_folder;
  int jobs = 1;
  Progress::Show progress = Progress::Show::kNever;
  Notify log;

  /// The options of `dctsim sim` that give the workload and the pixel rate, each after a space.
  std::string run_words() const;
  /// Those that name the pictures.
  std::string image_words() const;
};

/// Builds, simulates, checks and estimates each point, and hands the ranked result to `finish`.
/// Until that returns, the finished points stay in a journal, from which the same plan resumes.
SweepResult run_sweep(const SweepPlan& plan, const std::function<void(SweepResult&)>& finish);

}  // namespace dctsim
