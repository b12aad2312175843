#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <vector>

#include "tools/image/block.h"

namespace dctsim {

/// The JPEG luminance table, scaled as libjpeg does for baseline files: 50 leaves it as it is. For
/// blocks of another size than 8, each coefficient takes the step of its frequency.
Block quantiser_steps(int quality, int block_size, int coefficients);

/// Rounds coefficients to their steps, and keeps count of the levels for an entropy estimate.
class Quantiser {
 public:
  explicit Quantiser(Block steps);

  /// Replaces each coefficient by the value that a decoder would see.
  void quantise(Block& coefficients);

  /// What an ideal coder would spend if it coded each position by itself, and the DC level as its
  /// difference from the block before.
  double entropy_bits() const;

 private:
  struct Histogram {
    static constexpr int kCommon = 64;

    void add(std::int64_t level);
    double entropy_bits() const;

    std::array<std::uint32_t, 2 * kCommon> common{};
    std::map<std::int64_t, std::uint32_t> rare;
  };

  Block steps_;
  std::vector<Histogram> histograms_;
  std::int64_t last_dc_ = 0;
};

}  // namespace dctsim
