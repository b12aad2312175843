#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <optional>

#include "models/netlist/adder_kind.h"

namespace dctsim {

using Picoseconds = std::int64_t;

constexpr double in_ns(Picoseconds time) {
  return static_cast<double>(time) / 1000;
}

/// When the two outputs of one bit of an adder settle.
struct BitArrival {
  Picoseconds sum;
  Picoseconds carry;
};

/// A target's delays. The scheduler and the estimator both time a chain of carries through
/// add_bit(), and a carry network through network_delay().
struct Timing {
  /// Earlier than any signal: the arrival time of a constant.
  static constexpr Picoseconds kNever = -1'000'000'000;

  Picoseconds clock_to_output = 0;
  Picoseconds setup = 0;
  Picoseconds enable_setup = 0;
  /// From one register straight to the next.
  Picoseconds register_wire = 0;
  /// Into logic: this, and `wire_per_load` for each load.
  Picoseconds wire = 0;
  Picoseconds wire_per_load = 0;
  /// A select or enable line slows with each load, or with each doubling if it gets a buffer tree.
  Picoseconds control_per_load = 0;
  Picoseconds control_per_doubling = 0;
  /// A finer model of those loads, for each hundred: a register's that steer multiplexers, that
  /// feed other gates, and that lie behind one more piece of logic; and those of logic itself.
  Picoseconds per_100_selects = 0;
  Picoseconds per_100_gates = 0;
  Picoseconds per_100_indirect = 0;
  Picoseconds per_100_of_logic = 0;
  /// What a large memory's output takes longer than a flip-flop's.
  Picoseconds memory_access = 0;
  Picoseconds operand_to_sum = 0;
  Picoseconds operand_to_carry = 0;
  /// For each bit of a chain, or for each level of a network.
  Picoseconds carry_to_carry = 0;
  /// In a network, for each doubling of a signal's fan-out, and for each load past the first.
  Picoseconds carry_per_doubling = 0;
  Picoseconds carry_per_load = 0;
  /// For each bit of a ripple network, which a mapper builds from other gates than a tree's.
  Picoseconds ripple_carry = 0;
  Picoseconds carry_to_sum = 0;
  /// A subtracted operand passes an inverter first.
  Picoseconds inverter = 0;
  /// In a pipeline whose carry chains are cut, each stage pays for the carries' way in and out.
  Picoseconds cut_carry = 0;
  /// In one of whole adders, synthesis makes the carries quicker. It saves the first carry, since
  /// the sign needs none of its own, and it looks further ahead in wider adders. The savings add
  /// up.
  Picoseconds first_carry_saving = 0;
  Picoseconds saving_past_1_bit = 0;
  Picoseconds saving_past_4_bits = 0;
  Picoseconds saving_past_8_bits = 0;
  Picoseconds saving_past_16_bits = 0;
  /// It also makes chained adders overlap less: the next one gets a sum later by `chain`, and by
  /// `chain_per_bit` for each bit of its place.
  Picoseconds chain = 0;
  Picoseconds chain_per_bit = 0;
  /// Synthesis merges an adder with the general logic around it, which makes each carry quicker.
  Picoseconds merged_carry_saving = 0;
  /// One level of a buffer's multiplexers, and one of other logic. Without the second, both are
  /// alike.
  Picoseconds logic_level = 0;
  Picoseconds gate_level = 0;
  /// The multiplexer through which a register with an enable takes its word.
  Picoseconds hold_logic = 0;
  /// The clock network's own limit; 0 for none.
  Picoseconds least_period = 0;

  /// In CMOS no wires are modelled, so a delay that grows with the loads is their driver's.
  bool has_wires = true;
  /// The flow keeps the Brent-Kung network that Yosys gives an inferred adder.
  bool looks_ahead = false;
  /// The delays of inferred adders, if those above hold only for built ones.
  std::shared_ptr<const Timing> of_inferred;

  /// Nothing for an adder that is timed as a chain.
  std::optional<AdderKind> network_of(AdderKind kind) const {
    if (kind == AdderKind::kInferred && looks_ahead) {
      return AdderKind::kBrentKung;
    }
    return has_carry_network(kind) ? std::optional(kind) : std::nullopt;
  }

  /// From the operands of one column to the carry out of the same column or a higher one.
  Picoseconds network_delay(AdderKind network, int from, int to) const;

  Picoseconds chain_lag(int place) const { return chain + chain_per_bit * place; }
  Picoseconds wire_to(int loads) const { return wire + wire_per_load * std::max(loads, 1); }

  /// `place` counts the bits of a whole adder, and is 0 in a cut pipeline. `saved` is any saving of
  /// the caller's.
  Picoseconds carry_saving(int place, Picoseconds saved) const {
    const auto past = [&](int bits, Picoseconds time) { return place < bits ? 0 : time; };
    return std::min(carry_to_carry, saved + (place == 1 ? first_carry_saving : 0) +
                                        past(1, saving_past_1_bit) + past(4, saving_past_4_bits) +
                                        past(8, saving_past_8_bits) +
                                        past(16, saving_past_16_bits));
  }

  BitArrival add_bit(Picoseconds operands, Picoseconds carry_in, int place,
                     Picoseconds saved = 0) const {
    const Picoseconds through = carry_to_carry - carry_saving(place, saved);
    return {std::max(operands + operand_to_sum, carry_in + carry_to_sum),
            std::max(operands + operand_to_carry, carry_in + through)};
  }
};

}  // namespace dctsim
