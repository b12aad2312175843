#pragma once

#include <array>

namespace dctsim {

/// What the area and energy models count. A target gives each feature its weight.
enum Feature {
  // Structure
  kRegisterBits,
  kLooseRegisterBits,
  kEnableBits,
  kResetBits,
  kAdders,
  kCarryInputs,
  kFirstBits,
  kFullBits,
  kHalfBits,
  kInvertedHalfBits,
  kExtensionBits,
  kCarryGroups,
  kMultiplexerInputs,
  kMultiplexerLuts,
  kControlBits,
  // Activity, for each cycle
  kRegisterToggles,
  kOperandToggles,
  kSumToggles,
  kGlitches,
  kMultiplexerToggles,
  kFeatureCount
};

inline constexpr std::array<const char*, kFeatureCount> kFeatureNames = {
    "register_bits",
    "loose_register_bits",
    "enable_bits",
    "reset_bits",
    "adders",
    "carry_inputs",
    "first_bits",
    "full_bits",
    "half_bits",
    "inverted_half_bits",
    "extension_bits",
    "carry_groups",
    "multiplexer_inputs",
    "multiplexer_luts",
    "control_bits",
    "register_toggles",
    "operand_toggles",
    "sum_toggles",
    "glitches",
    "multiplexer_toggles",
};

/// A count, or a weight, for each feature.
using Features = std::array<double, kFeatureCount>;

inline double weighted_sum(const Features& counts, const Features& weights) {
  double sum = 0;
  for (int feature = 0; feature < kFeatureCount; ++feature) {
    sum += counts[feature] * weights[feature];
  }
  return sum;
}

}  // namespace dctsim
