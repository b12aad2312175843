#pragma once

#include <array>
#include <string>

#include "models/support/json.h"

namespace dctsim {

class JsonReader;

/// The figures that a sweep can rank and constrain.
enum Metric { kPsnr, kSsim, kEnergy, kArea, kClock, kThroughput, kLatency, kMetricCount };

inline constexpr std::array<const char*, kMetricCount> kMetricNames = {
    "psnr", "ssim", "energy", "area", "clock", "throughput", "latency"};

constexpr bool is_benefit(Metric metric) {
  return metric != kEnergy && metric != kArea && metric != kLatency;
}

/// A finished point: its JSON, kept as one compact line so that large sweeps stay small, and the
/// values that tables and ranking need.
struct PointRecord {
  /// Reads an entry of `points` or of `skipped`.
  static PointRecord from_json(const JsonReader& entry);

  /// The entry again, with its rank.
  std::string ranked_json() const;

  bool is_built() const { return reason.empty(); }

  int index = -1;
  std::string json;
  std::string command;
  /// Why it could not be built.
  std::string reason;

  std::string name;
  std::string graph;
  std::string target;
  std::string area_unit;
  int keep = 0;
  int width = 0;
  int stages = 0;
  int dims = 0;
  bool truncate = false;
  int adders = 0;
  int register_bits = 0;
  int latency_cycles = 0;
  bool has_mismatch = false;
  /// A perfect PSNR is infinite, and a missing SSIM is minus infinity.
  std::array<double, kMetricCount> metrics{};

  bool feasible = false;
  bool pareto = false;
};

}  // namespace dctsim
