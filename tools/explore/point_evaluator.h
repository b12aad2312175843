#pragma once

#include <future>
#include <map>
#include <memory>
#include <mutex>
#include <tuple>

#include "models/support/process.h"
#include "tools/explore/sweep.h"
#include "tools/image/coder.h"

namespace dctsim {

/// Works out the points of a sweep, on any number of threads.
class PointEvaluator {
 public:
  PointEvaluator(const SweepSpace& space, const SweepPlan& plan) : space_(space), plan_(plan) {}

  /// Simulates a point in a process of its own, because SystemC elaborates only once in each.
  std::unique_ptr<ChildProcess> start_worker(int point) const;

  /// Takes the simulation from `worker` if there is one.
  PointRecord evaluate(int point, ChildProcess* worker = nullptr);

 private:
  /// What decides the coefficients: the matrix, the bits kept of a pixel, and any truncating graph.
  using Arithmetic = std::tuple<std::vector<std::vector<double>>, int, std::string>;

  Design build(int point) const;
  Json measure(int point, ChildProcess* worker);
  Quality quality_of(const Architecture& design);
  Quality code_images(const Architecture& design) const;

  const SweepSpace& space_;
  const SweepPlan& plan_;
  std::mutex mutex_;
  std::map<Arithmetic, std::shared_future<Quality>> qualities_;
};

}  // namespace dctsim
