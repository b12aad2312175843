#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "models/graph/format.h"

namespace dctsim {

/// A net has the number and the name of the one cell that drives it. Taps name nets.
using NetId = int;
constexpr NetId kNoNet = Tap::kZero;

/// What a cell's port reads: shifts, slices and joins of nets and constants, which cost no logic.
/// Its value is the OR of its pieces and of `ones`, and so 0 if it has neither.
struct Wiring {
  struct Piece {
    Tap tap;
    std::uint64_t mask = ~std::uint64_t{0};

    bool is_whole() const { return ~mask == 0; }

    /// Its bits, if its net has this value.
    std::uint64_t of(std::int64_t value) const {
      const std::int64_t lowered = value >> std::clamp(-tap.shift, 0, 63);
      return static_cast<std::uint64_t>(lowered) << std::max(tap.shift, 0) & mask;
    }
  };

  Wiring() = default;
  /// A whole net, `shift` places to the left. Zero for kNoNet.
  Wiring(NetId net, int shift = 0) : pieces(net == kNoNet ? 0 : 1, {{net, shift}}) {}

  bool is_zero() const { return pieces.empty() && ones == 0; }
  /// Whether it is one net, shifted or not, and nothing else.
  bool is_one_tap() const { return pieces.size() == 1 && pieces.front().is_whole() && ones == 0; }
  /// The net that it is, with no shift; or kNoNet.
  NetId whole_net() const {
    return is_one_tap() && pieces[0].tap.shift == 0 ? pieces[0].tap.source : kNoNet;
  }

  std::vector<Piece> pieces;
  /// The bits that are tied high.
  std::uint64_t ones = 0;
};

/// The low `width` bits of a wiring.
struct Operand {
  Wiring wiring;
  int width = 1;
};

}  // namespace dctsim
