#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "models/netlist/netlist.h"

namespace dctsim {

/// The layout of a row of bytes with every net's value in one cycle. One vector instruction
/// counts the toggles of many. A net takes four bytes, or eight if it is wider or is a port:
/// narrower stores and loads wait for their neighbours, which can make the code three times as
/// slow.
class PackedNets {
 public:
  /// A signed value is extended to fill its bytes.
  struct Slot {
    int offset = 0;
    int bytes = 0;
  };

  /// A row is a whole number of vectors.
  PackedNets(const Netlist& netlist, int vector_bytes);

  const Slot& slot(NetId net) const { return slots_[net]; }
  int row_bytes() const { return row_bytes_; }

  std::int64_t value(const std::byte* row, NetId net) const;
  std::uint64_t bits(const std::byte* row, const Wiring& wiring) const;

 private:
  const Netlist& netlist_;
  std::vector<Slot> slots_;
  int row_bytes_ = 0;
};

}  // namespace dctsim
