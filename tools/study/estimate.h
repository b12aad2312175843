#pragma once

#include <optional>
#include <string>
#include <vector>

#include "models/design/architecture.h"
#include "models/estimator/cost.h"
#include "testbenches/harness/run.h"

namespace dctsim {

/// A design's cost, and what it does for that at a clock.
struct Estimate : Cost {
  Picoseconds clock_period = 0;
  /// Dynamic energy for each vector in 1-D, or each block in 2-D.
  double energy_pj_per_block = 0;
  double energy_pj_per_sample = 0;
  double latency_ns = 0;
  /// The share of the design's highest rate that the run used. Gaps lower it.
  double duty = 1;
  /// At that share, as the power is.
  double blocks_per_s = 0;
  double samples_per_s = 0;
  /// In CMOS: the energy of the large memories.
  double memory_pj_per_pixel = 0;

  double fmax_mhz() const { return 1000 / in_ns(shortest_period); }
  double clock_mhz() const { return 1000 / in_ns(clock_period); }
  double peak_samples_per_s() const { return samples_per_s / duty; }
  double dynamic_mw() const { return total.dynamic_mw_per_mhz * clock_mhz(); }
  double memory_mw() const { return 1e-9 * memory_pj_per_pixel * samples_per_s; }
  double total_mw() const { return dynamic_mw() + static_mw; }
};

/// A pace is the samples that a design takes in a cycle, over a long stream. This is the one with
/// these gaps. An encoder is slower on pictures that make it wait.
double steady_pace(const Contract& contract, Gap gap = {});
double pace_of_run(const Contract& contract, const RunResult& run);

/// In millions of samples a second, at the fastest clock.
double highest_pixel_rate(const Architecture& design, double pace);

/// The slowest clock at which a design takes so many million samples in a second. Throws an Error
/// if the estimated path, less the share `doubt`, is too long for it.
Picoseconds period_for_rate(const Architecture& design, double pixel_rate, double pace,
                            double doubt = 0);

/// Reports give the frames of a 2-D design that has none of its own in this size.
constexpr FrameSize k1080p{1920, 1080};

/// The frames that so many blocks of a 2-D design cover.
double frames_in(const Architecture& design, double blocks, const FrameSize& frame);

/// Power comes from the run's toggles. The clock defaults to the fastest that the design allows.
Estimate estimate(const Architecture& design, const RunResult& run,
                  std::optional<Picoseconds> clock_period = std::nullopt);

/// Whether an FPGA has enough of every resource.
bool fits(const Target& target, const Cost& cost);

/// A clock that is too fast, and resources that the part does not have.
std::vector<std::string> warnings_about(const Target& target, const Estimate& estimate);

}  // namespace dctsim
