#pragma once

#include <memory>

#include "models/engines/compiled/packed_nets.h"

namespace dctsim {

/// A netlist as machine code for this processor, which is several times faster than an interpreter.
/// It holds the words of the memories.
class MachineCode {
 public:
  /// Null where no code can be made: on another processor than x86-64, or on a system that lets no
  /// program make code.
  static std::unique_ptr<MachineCode> compile(const Netlist& netlist, const PackedNets& nets);

  virtual ~MachineCode() = default;

  /// Runs a cycle in each of one or more adjacent rows. A row has its inputs and its state; it gets
  /// its logic, and the next row gets the next state. Returns the cycles that are left, which is 0
  /// unless it has stopped at a memory access that MemoryModel forbids.
  virtual int run(std::byte* first_row, int cycles) = 0;

  /// The clock edges that a gate has passed. Its value in a row is whether it passed the last.
  virtual std::uint64_t pulses(NetId gate) const = 0;
};

}  // namespace dctsim
