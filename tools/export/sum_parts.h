#pragma once

#include <cstdint>
#include <vector>

#include "models/netlist/bit_wiring.h"

/// Both operands of an adder may have the same bit in one place, as the sign in `a + 2a`. On an
/// iCE40 such twin bits become a carry with one net on both inputs, on which nextpnr's router can
/// loop for ever. The carry out of that place is the twin bit itself, so the printers cut the carry
/// chain there.
namespace dctsim {

/// By net, a mask of the places where an adder has twin bits; 0 for any other cell. Bits of
/// different nets count too, if synthesis would merge the logic or the registers that drive them.
std::vector<std::uint64_t> twin_places(const Netlist& netlist);

/// The bits of an adder's result from `low` on: `left` and `right`, added or subtracted with
/// `carry`. If `right` is empty, they are `left` itself.
struct SumPart {
  int low = 0;
  Bits left;
  Bits right;
  NetBit carry;

  int high() const { return low + static_cast<int>(left.size()) - 1; }
};

/// The parts of `whole` between its `twins`, lowest first.
std::vector<SumPart> cut_at_twins(const SumPart& whole, std::uint64_t twins);

}  // namespace dctsim
