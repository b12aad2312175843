#pragma once

#include "tools/codec/pruning_bound.h"
#include "tools/explore/point_evaluator.h"
#include "tools/explore/search_space.h"

namespace dctsim {

/// What a search knows of one design.
struct Trial {
  SweepDesign design;
  /// Until it has coded the pictures, the figures of quality are optimistic bounds.
  PointRecord record;
  bool has_coded = false;
  /// In millions of samples a second, at its fastest clock.
  double highest_rate = 0;
  /// The share by which it misses the pixel rate.
  double rate_miss = 0;

  /// In the figure that the goal makes the most of, whatever its limits.
  bool beats(const Trial& other, const Goal& goal) const {
    return record.is_built() && is_preferred(record, other.record, {{}, {}, goal.best});
  }
};

/// The designs that a search has tried on one target. To *price* one is to estimate its cost, which
/// is quick, and to *code* it is also to code the pictures with it, which is slow. Each is done
/// once, on the plan's threads, and no result depends on their number.
class Trials {
 public:
  Trials(const SweepPlan& plan, ImageRuns& images, Target target, Progress& progress);

  void price(const Candidates& designs) { run_new(designs, PointEvaluator::kPrice); }
  void code(const Candidates& designs) { run_new(designs, PointEvaluator::kTrial); }
  /// Codes the design first, if it has not been.
  const PointRecord& coded_record(const SweepDesign& design);

  /// A design that takes frames is priced on their first lines, and without finding its own JPEG
  /// quality. This takes that quality, and the ratio of the two powers, from one coded design.
  void calibrate(const SweepDesign& sample);

  /// A priced design. Its bounds are tightened to what pruning allows, and to the quality of any
  /// coded design that differs only in having longer words.
  Trial known(const SweepDesign& design) const;

  /// The highest mean PSNR that a design's rows allow, which needs no trial.
  double psnr_bound_db(const SweepDesign& design) const;

  const std::map<std::string, Trial>& all() const { return trials_; }
  /// Those that were built and have coded the pictures.
  Candidates coded() const;

 private:
  Trial run(const SweepDesign& design, PointEvaluator::Purpose purpose);
  void run_new(const Candidates& designs, PointEvaluator::Purpose purpose);

  const SweepPlan& plan_;
  PointEvaluator evaluator_;
  Target target_;
  Progress& progress_;
  std::vector<PruningBound> bounds_;
  std::optional<double> usual_quality_;
  double frame_to_brief_power_ = 1;
  std::map<std::string, Trial> trials_;
  /// The keys of the coded trials, by all that decides quality apart from word lengths.
  std::multimap<std::string, std::string> coded_by_arithmetic_;
  Memo<std::string, Algorithm> algorithms_;
};

}  // namespace dctsim
