#pragma once

namespace dctsim {

/// What an adder is made of: whatever synthesis chooses, a chain of full-adder cells, or gates with
/// one of four carry networks.
enum class AdderKind { kInferred, kCells, kRipple, kBrentKung, kSklansky, kKoggeStone };

constexpr bool has_carry_network(AdderKind kind) {
  return kind != AdderKind::kInferred && kind != AdderKind::kCells;
}

}  // namespace dctsim
