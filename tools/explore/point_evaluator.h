#pragma once

#include <future>
#include <map>
#include <mutex>
#include <tuple>

#include "tools/explore/sweep.h"
#include "tools/image/coder.h"

namespace dctsim {

/// Works out the points of a sweep, on any number of threads.
class PointEvaluator {
 public:
  PointEvaluator(const SweepSpace& space, const SweepPlan& plan) : space_(space), plan_(plan) {}

  PointRecord evaluate(int point);

 private:
  /// What decides the coefficients: the matrix, the bits kept of a pixel, and any truncating graph.
  using Arithmetic = std::tuple<std::vector<std::vector<double>>, int, std::string>;

  Json measure(int point);
  Quality quality_of(const Architecture& design);
  Quality code_images(const Architecture& design) const;

  const SweepSpace& space_;
  const SweepPlan& plan_;
  std::mutex mutex_;
  std::map<Arithmetic, std::shared_future<Quality>> qualities_;
};

}  // namespace dctsim
