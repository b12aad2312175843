#pragma once

#include <cstdint>
#include <map>
#include <string>

#include "tlm/transport/hil_options.h"

namespace dctsim::bee3 {

/// Whether a link keeps a rate.
struct RateAnswer {
  double asked_samples_per_s = 0;
  /// The share by which the run is faster than that; below 0 if it is slower.
  double margin = 0;
  /// Nothing if no depth is enough; and the highest rate of the depths that were tried.
  std::optional<int> least_fifo_depth;
  double best_samples_per_s = 0;
};

/// What the link did to a stream, in simulated time.
struct LinkReport {
  HilOptions options;
  std::string description;
  double seconds = 0;
  double vectors_per_s = 0;
  double median_latency_s = 0;
  double worst_latency_s = 0;
  /// The share of the time in which the busiest wire carried bits, and in which a core took a
  /// vector.
  double link_utilisation = 0;
  double core_utilisation = 0;
  std::int64_t input_high_water = 0;
  std::int64_t output_high_water = 0;
  /// Round trips, not counting those that were repeated.
  std::uint64_t frames = 0;
  std::uint64_t retries = 0;
  /// Shares of the round trips' time, by cause, and the largest of them.
  std::map<std::string, double> time_shares;
  std::string bottleneck;
  /// Why the link gave up; empty if it did not.
  std::string failure;
  /// If a rate was asked for.
  std::optional<RateAnswer> rate;
};

}  // namespace dctsim::bee3
