#include "models/engines/compiled/packed_nets.h"

#include <cstring>

namespace dctsim {
namespace {

int bytes_for(const Cell& cell) {
  return cell.is_port() || cell.format.width > 32 ? 8 : 4;
}

}  // namespace

PackedNets::PackedNets(const Netlist& netlist, int vector_bytes)
    : netlist_(netlist), slots_(netlist.size()) {
  // The widest come first, so that each is aligned.
  for (const int bytes : {8, 4}) {
    for (NetId net = 0; net < netlist.size(); ++net) {
      if (bytes_for(netlist[net]) == bytes) {
        slots_[net] = {row_bytes_, bytes};
        row_bytes_ += bytes;
      }
    }
  }
  row_bytes_ = vector_bytes * ceil_div(row_bytes_, vector_bytes);
}

std::int64_t PackedNets::value(const std::byte* row, NetId net) const {
  std::uint64_t stored = 0;
  std::memcpy(&stored, row + slots_[net].offset, slots_[net].bytes);
  return netlist_[net].format.wrap(stored);
}

std::uint64_t PackedNets::bits(const std::byte* row, const Wiring& wiring) const {
  std::uint64_t all = wiring.ones;
  for (const Wiring::Piece& piece : wiring.pieces) {
    all |= piece.of(value(row, piece.tap.source));
  }
  return all;
}

}  // namespace dctsim
