#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <string>

namespace dctsim {

struct Mismatch {
  std::uint64_t cycle = 0;
  std::string output;
  std::string expected;
  std::string found;
  /// What `cycle` counts. A host sees no cycles, so it counts results.
  std::string unit = "cycle";

  std::string describe() const {
    return unit + " " + std::to_string(cycle) + ", output " + output + ": expected " + expected +
           ", found " + found;
  }
};

/// How truncated outputs differ from the exact product.
struct ErrorTally {
  std::uint64_t count = 0;
  double sum = 0;
  double sum_of_squares = 0;
  double worst = 0;

  void add(const ErrorTally& more) {
    count += more.count;
    sum += more.sum;
    sum_of_squares += more.sum_of_squares;
    worst = std::max(worst, more.worst);
  }

  double bias() const { return count == 0 ? 0 : sum / static_cast<double>(count); }
  double rms() const {
    return count == 0 ? 0 : std::sqrt(sum_of_squares / static_cast<double>(count));
  }
};

/// What the checks have found so far.
struct Verdict {
  /// Valid output vectors.
  std::uint64_t results = 0;
  /// Wrong output values, and wrong valid bits.
  std::uint64_t mismatches = 0;
  std::optional<Mismatch> first_mismatch;
  ErrorTally errors;

  /// Counts a mismatch. Returns whether it is the earliest, which the caller should then describe.
  bool count_mismatch(std::uint64_t cycle) {
    ++mismatches;
    return !first_mismatch || cycle < first_mismatch->cycle;
  }
};

}  // namespace dctsim
