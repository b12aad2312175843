#pragma once

#include "testbenches/stimulus/camera.h"
#include "tools/explore/image_runs.h"

namespace dctsim {

/// What a design's run and the coding of the pictures have shown.
struct Evaluation {
  Simulation simulation;
  /// In millions of samples a second, at its fastest clock.
  double highest_rate = 0;
  /// The share by which that misses the plan's pixel rate.
  double rate_miss = 0;
};

/// Builds, runs and estimates designs for a sweep or a search, on any number of threads.
class PointEvaluator {
 public:
  enum Purpose {
    /// A quick estimate of the cost, for which no picture is coded.
    kPrice,
    /// All that the goal decides by. Of a large frame, only the first strips are run.
    kTrial,
    /// The same, with a whole frame.
    kWholeTrial,
    /// All figures, from the plan's engine. To miss the pixel rate is then an Error.
    kReport
  };

  struct Job {
    Purpose purpose;
    Design design;
    ImageRuns::Result coded;
    Workload workload;

    Measured measured(const Architecture& named, const Evaluation& found) const {
      return {named, found.simulation.estimate, coded.quality, coded.exact_quality};
    }
  };

  PointEvaluator(const SweepPlan& plan, ImageRuns& images) : plan_(plan), images_(images) {}

  /// These are two steps, because a SystemC run needs a process of its own.
  Job prepare(const DesignSpec& options, const Algorithm& algorithm, const Target& target,
              Purpose purpose);
  Evaluation run(const Job& job) const;

 private:
  Workload workload_for(const Architecture& design, Purpose purpose);

  const SweepPlan& plan_;
  ImageRuns& images_;
  /// By the number of inputs.
  Memo<int, Workload> samples_;
  /// By size.
  Memo<std::string, Frames> tiled_frames_;
};

}  // namespace dctsim
