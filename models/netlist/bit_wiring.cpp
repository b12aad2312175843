#include "models/netlist/bit_wiring.h"

namespace dctsim {

NetBit bit_of(const Netlist& netlist, Tap tap, int position) {
  if (tap.is_zero()) {
    return {};
  }
  const auto bit = netlist[tap.source].format.bit_at(position - tap.shift);
  return bit ? NetBit{tap.source, *bit} : NetBit{};
}

NetBit driver_of(const Netlist& netlist, Tap tap, int position) {
  const NetBit found = bit_of(netlist, tap, position);
  const Wiring* wiring = found.is_zero() ? nullptr : netlist[found.net].as<Wiring>();
  if (wiring == nullptr) {
    return found;
  }
  for (const Wiring::Piece& piece : wiring->pieces) {
    if (found.bit >= piece.low && found.bit < piece.low + piece.count) {
      return driver_of(netlist, piece.tap, found.bit);
    }
  }
  return {};
}

std::optional<Tap> single_tap(const Netlist& netlist, const std::vector<NetBit>& bits) {
  const Wiring wiring = join(netlist, bits);
  const Tap tap = wiring.pieces.empty() ? Tap{} : wiring.pieces.front().tap;
  for (int position = 0; position < size_of(bits); ++position) {
    if (!(bit_of(netlist, tap, position) == bits[position])) {
      return std::nullopt;
    }
  }
  return tap;
}

Wiring join(const Netlist& netlist, const std::vector<NetBit>& bits) {
  Wiring wiring;
  for (int position = 0; position < size_of(bits); ++position) {
    const NetBit wanted = bits[position];
    Wiring::Piece* last = wiring.pieces.empty() ? nullptr : &wiring.pieces.back();
    if (last != nullptr && last->low + last->count == position &&
        bit_of(netlist, last->tap, position) == wanted) {
      ++last->count;
    } else if (!wanted.is_zero()) {
      wiring.pieces.push_back({{wanted.net, position - wanted.bit}, position, 1});
    }
  }
  return wiring;
}

}  // namespace dctsim
