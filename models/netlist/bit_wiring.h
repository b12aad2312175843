#pragma once

#include <optional>
#include <vector>

#include "models/netlist/netlist.h"

namespace dctsim {

/// One bit of a net, or the constant 0.
struct NetBit {
  NetId net = kNoNet;
  int bit = 0;

  bool is_zero() const { return net == kNoNet; }
  bool operator==(const NetBit& other) const { return net == other.net && bit == other.bit; }
  bool operator<(const NetBit& other) const {
    return net != other.net ? net < other.net : bit < other.bit;
  }
};

/// The bit that a tap shows at `position`.
NetBit bit_of(const Netlist& netlist, Tap tap, int position);

/// The same bit, followed back through wiring to the cell that really drives it.
NetBit driver_of(const Netlist& netlist, Tap tap, int position);

/// The one tap that shows these bits, lowest first, if there is one.
std::optional<Tap> single_tap(const Netlist& netlist, const std::vector<NetBit>& bits);

/// The wiring that joins these bits, lowest first, in the fewest pieces.
Wiring join(const Netlist& netlist, const std::vector<NetBit>& bits);

}  // namespace dctsim
