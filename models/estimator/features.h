#pragma once

#include <array>
#include <numeric>
#include <vector>

namespace dctsim {

/// What the area and energy models count. A target gives each feature its weight. A twin is the
/// second adder of a butterfly: it has the operands of another, and can share their XOR.
enum Feature {
  // Structure
  kRegisterBits,
  kLooseRegisterBits,
  kEnableBits,
  kResetBits,
  kAdders,
  kTwins,
  kCarryInputs,
  kFirstBits,
  kFullBits,
  /// Full bits of an adder that is no twin, and of one that reads another adder.
  kUnsharedBits,
  kChainedBits,
  kHalfBits,
  kInvertedHalfBits,
  kExtensionBits,
  kSubtractedBits,
  kCarryGroups,
  kMultiplexerInputs,
  kMultiplexerLuts,
  kControlBits,
  kClockGates,
  /// A saving, and so negative: the bits of an adder whose sums nothing reads.
  kUnreadSums,
  /// Full bits times the doublings of their adder's width, for the gates that look ahead; and the
  /// full bits of a pipeline whose carry chains are cut.
  kLookaheadBits,
  kSliceBits,
  /// General logic: two-input gates, XORs, two-way multiplexers, and the nodes of a table's
  /// decision diagram.
  kGateBits,
  kXorBits,
  kChoiceBits,
  kTableNodes,
  /// Full bits of an adder that general logic feeds.
  kSteeredBits,
  /// On an FPGA, the bits of the multiplexers that join block RAMs into a deeper memory.
  kBankBits,
  /// The parts of a built adder: its ANDs and ORs, its XORs but those of the sums, and its cells.
  kCarryGates,
  kHalfSumGates,
  kFullAdders,
  // Activity, for each cycle
  kRegisterToggles,
  kOperandToggles,
  /// Operand toggles of an adder that is no twin, and those above its lowest bits.
  kUnsharedToggles,
  kRippleToggles,
  kSumToggles,
  kGlitches,
  /// Glitches, with those handed down a chain, times the bits that they can ripple through.
  kGlitchRipples,
  kMultiplexerToggles,
  /// At a multiplexer's data inputs; and at its selects, times the bits that they steer.
  kWayToggles,
  kSelectToggles,
  /// At the input of a register while it holds: by its enable, or by its gate.
  kIgnoredToggles,
  kUnclockedToggles,
  kGatedPulses,
  /// A saving, and so negative: the flip-flops that get no clock.
  kRestingBits,
  /// At the outputs of general logic, times the levels of logic that lead there.
  kLogicToggles,
  /// Toggles that come through general logic, times the cells before them, which make them glitch:
  /// at an adder's operands; the same times its bits; and at the outputs of that logic.
  kSteeredToggles,
  kSteeredRipples,
  kLateToggles,
  /// At a table's address, times its nodes.
  kTableToggles,
  /// At the flags of general logic, times the bits that they steer.
  kSteeringToggles,
  /// At the outputs of a built adder's parts.
  kPartToggles,
  kFeatureCount
};

inline constexpr std::array<const char*, kFeatureCount> kFeatureNames = {
    "register_bits",
    "loose_register_bits",
    "enable_bits",
    "reset_bits",
    "adders",
    "twins",
    "carry_inputs",
    "first_bits",
    "full_bits",
    "unshared_bits",
    "chained_bits",
    "half_bits",
    "inverted_half_bits",
    "extension_bits",
    "subtracted_bits",
    "carry_groups",
    "multiplexer_inputs",
    "multiplexer_luts",
    "control_bits",
    "clock_gates",
    "unread_sums",
    "lookahead_bits",
    "slice_bits",
    "gate_bits",
    "xor_bits",
    "choice_bits",
    "table_nodes",
    "steered_bits",
    "bank_bits",
    "carry_gates",
    "half_sum_gates",
    "full_adders",
    "register_toggles",
    "operand_toggles",
    "unshared_toggles",
    "ripple_toggles",
    "sum_toggles",
    "glitches",
    "glitch_ripples",
    "multiplexer_toggles",
    "way_toggles",
    "select_toggles",
    "ignored_toggles",
    "unclocked_toggles",
    "gated_pulses",
    "resting_bits",
    "logic_toggles",
    "steered_toggles",
    "steered_ripples",
    "late_toggles",
    "table_toggles",
    "steering_toggles",
    "part_toggles",
};

inline constexpr std::array kGeneralLogic = {kGateBits, kXorBits, kChoiceBits, kTableNodes};

/// What a calibration fits. A flip-flop's own area, leakage and clock energy are measured.
using FeatureList = std::vector<Feature>;
/// Leakage has the terms of area.
inline const FeatureList kAreaTerms = {
    kEnableBits,       kMultiplexerInputs, kClockGates,    kUnreadSums,   kSliceBits,   kAdders,
    kCarryInputs,      kFirstBits,         kFullBits,      kUnsharedBits, kChainedBits, kHalfBits,
    kInvertedHalfBits, kExtensionBits,     kLookaheadBits, kResetBits,    kControlBits, kGateBits,
    kXorBits,          kChoiceBits,        kTableNodes,    kSteeredBits};
inline const FeatureList kEnergyTerms = {
    kRegisterToggles, kOperandToggles,   kUnsharedToggles,    kRippleToggles, kSumToggles,
    kGlitches,        kGlitchRipples,    kMultiplexerToggles, kWayToggles,    kSelectToggles,
    kIgnoredToggles,  kUnclockedToggles, kClockGates,         kGatedPulses,   kLogicToggles,
    kSteeredToggles,  kSteeredRipples,   kLateToggles,        kTableToggles,  kSteeringToggles};
inline const FeatureList kFpgaTerms = {
    kLooseRegisterBits, kSubtractedBits, kMultiplexerLuts, kAdders,           kCarryInputs,
    kFirstBits,         kFullBits,       kHalfBits,        kInvertedHalfBits, kExtensionBits,
    kMultiplexerInputs, kControlBits,    kGateBits,        kXorBits,          kChoiceBits,
    kTableNodes,        kBankBits,       kSteeredBits};
/// Built adders have weights of their own, for area or LUTs and for energy.
inline const FeatureList kBuiltAreaTerms = {kCarryGates,     kHalfSumGates, kFullAdders,
                                            kUnsharedBits,   kChainedBits,  kSteeredBits,
                                            kSubtractedBits, kUnreadSums};
inline const FeatureList kBuiltEnergyTerms = {kPartToggles,   kOperandToggles, kUnsharedToggles,
                                              kSumToggles,    kGlitches,       kGlitchRipples,
                                              kSteeredToggles};

/// A count, or a weight, for each feature.
using Features = std::array<double, kFeatureCount>;

inline double weighted_sum(const Features& counts, const Features& weights) {
  return std::inner_product(counts.begin(), counts.end(), weights.begin(), 0.0);
}

}  // namespace dctsim
