#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "models/netlist/adder_kind.h"
#include "models/netlist/operation.h"

namespace dctsim {

/// The place of a word in a port that is wider than any net, such as an AXI4-Stream beat. The words
/// of one bus lie side by side, the first lowest.
struct BusLane {
  /// Empty for a word that is a port by itself.
  std::string bus;
  int bits = 0;
};

/// Driven from outside. It ignores the bits of its lane above its own.
struct InputPort {
  BusLane lane;
};

/// Shows the low bits of `input` outside, extended to fill its lane.
struct OutputPort {
  Wiring input;
  BusLane lane;
  /// An output that says when this one matters. At other times it may show state that has never
  /// been written, so a testbench must not compare it.
  NetId valid = kNoNet;
};

/// `left + right + carry` or `left - right - carry`: a whole adder, or one slice of a cut one.
/// A slice that is not the last has one more output bit, its carry or borrow.
struct Adder {
  Wiring left;
  Wiring right;
  /// Only its lowest bit may be high.
  Wiring carry;
  bool subtract = false;
  /// Below this bit, one operand passes straight through.
  int first_logic_bit = 0;
  /// Its pipeline has cut carry chains, whether or not it is a slice itself.
  bool is_among_slices = false;
  /// It comes from an expression, and not from a scheduled pipeline.
  bool is_in_logic = false;
  /// Builder::finish() builds any other kind from parts; see adder_parts.h.
  AdderKind kind = AdderKind::kInferred;
};

constexpr std::uint64_t sum_of(std::uint64_t left, std::uint64_t right, std::uint64_t carry,
                               bool subtract) {
  return subtract ? left - right - carry : left + right + carry;
}

/// At each clock edge: if `reset` is high it takes `reset_value`, and else if `enable` is high it
/// takes the low bits of `input`. It may lack either, and then is never reset, or always enabled.
struct Register {
  Wiring input;
  NetId enable = kNoNet;
  NetId reset = kNoNet;
  std::uint64_t reset_value = 0;
  /// If it has one, this ClockGate of its `enable` is its clock, and it needs no logic to hold.
  NetId gate = kNoNet;
  /// One of several equal registers that share out a load, which synthesis must not merge.
  bool is_copy = false;

  bool needs_logic_to_hold() const { return enable != kNoNet && gate == kNoNet; }
};

/// A memory with a write port and a registered read port, which is the cell's net. Both act at the
/// clock edges where their enable is high; a read port without one always reads. An access beyond
/// the last word is an error, which the engines report.
struct Memory {
  struct Port {
    NetId enable = kNoNet;
    Wiring address;
  };

  int words = 0;
  Port write;
  Wiring data;
  Port read;
  /// A read of the word that is being written gives the new word, and not the old one. The read
  /// port then has no enable.
  bool is_transparent = false;
  /// No word is ever read while it is written, so block RAM needs no logic to say what that gives.
  /// The engines report it as an error.
  bool never_collides = false;
  /// Its words at the start, if it has any. Only an FPGA can have them.
  std::vector<std::uint64_t> contents;

  int address_bits() const { return ceil_log2(words); }
};

/// Passes the clock's pulses at the edges where `enable` is high. Its net is that gated clock.
struct ClockGate {
  NetId enable = kNoNet;
};

using Function = std::variant<InputPort, OutputPort, Adder, Operation, Register, Memory, ClockGate>;

struct Cell {
  static constexpr int kLargeMemoryBits = 1024;

  /// Such as `stage2` or `rows.stage1`; empty for a port.
  std::string scope;
  std::string name;
  Format format;
  Function function;
  /// A flag: one unsigned bit, which the output languages declare as a scalar.
  bool is_control = false;
  /// The adders that read this value in any stage. It sets the wire delay, and it does not depend
  /// on where the pipeline is cut, so that a deeper pipeline is never estimated slower.
  int readers = 0;
  /// Part of an expression, with a name that the builder made up. Waveforms leave it out.
  bool is_anonymous = false;
  /// The adder whose sum it gives, if that is built from parts.
  std::optional<Adder> built_adder;
  /// For one of those parts, the cell that gives the sum.
  NetId part_of = kNoNet;

  std::string path() const { return scope.empty() ? name : scope + "." + name; }
  bool is_port() const { return as<InputPort>() != nullptr || as<OutputPort>() != nullptr; }
  bool is_operation(Op op) const { return as<Operation>() != nullptr && as<Operation>()->op == op; }
  /// One bit of a built adder. Its two bits are the sum and the carry.
  bool is_full_adder() const { return part_of != kNoNet && as<Adder>() != nullptr; }
  /// A port's lane; one with no bus for any other cell.
  BusLane lane() const;

  /// The bits of a memory; 0 for any other cell.
  int memory_bits() const {
    return as<Memory>() == nullptr ? 0 : as<Memory>()->words * format.width;
  }
  /// A memory that is block RAM on an FPGA, and a macro in CMOS. Smaller ones are flip-flops.
  bool is_large_memory() const { return memory_bits() >= kLargeMemoryBits; }

  template <typename Kind>
  const Kind* as() const {
    return std::get_if<Kind>(&function);
  }
};

/// A synchronous circuit on one clock. A Builder makes it, and puts each cell after the cells that
/// it follows within a cycle; only state may read a later cell.
///
/// Every run starts alike: all state is 0, but for the contents of a memory, and one clock edge
/// comes with the reset asserted and the other inputs at 0. Verilog and VHDL start with unknown
/// state instead, so no valid output may depend on state that has not been reset or written.
struct Netlist {
  /// The inputs or the outputs, in the order of a Batch's channels.
  struct Side {
    std::vector<NetId> flags;
    std::vector<NetId> words;
  };

  /// Another netlist, whose cells are among these, under `scope`. Only the printers treat it apart:
  /// they write an instance of its module.
  struct Wrapped {
    std::string scope;
    std::string clock;
    /// The wires that stand for its ports, with their names.
    std::vector<NetId> inputs;
    std::vector<NetId> outputs;
  };

  std::vector<Cell> cells;
  std::string clock;
  NetId reset = kNoNet;
  bool is_reset_low = false;
  /// In the order of a module's declaration, the reset first.
  std::vector<NetId> ports;
  /// The same ports, without the reset.
  Side inputs;
  Side outputs;
  std::optional<Wrapped> wrapped;

  const Cell& operator[](NetId net) const { return cells[net]; }
  int size() const { return static_cast<int>(cells.size()); }

  /// The cell of this path, which must exist.
  NetId find(const std::string& path) const;
  /// The place of a port among the flags of a side; -1 if it is not one of them.
  int flag_index(const Side& side, const std::string& name) const;
  bool is_wrapped(const Cell& cell) const;

  /// Flip-flops, those of small memories included; and the bits of large memories.
  int register_bits() const;
  int memory_bits() const;

  /// The scopes in the order of the data, without that of the ports.
  std::vector<std::string> scopes() const;
};

/// A path or a scope as one identifier, with `_` for each dot.
std::string flat_name(const std::string& path);

/// Of `scopes` and of the scopes around them, those that lie directly inside `parent`.
std::vector<std::string> child_scopes(const std::vector<std::string>& scopes,
                                      const std::string& parent);

/// What each of a cell's ports reads, apart from its clock.
std::vector<Operand> inputs_of(const Cell& cell);

/// The nets in those, once for each use.
std::vector<NetId> nets_read_by(const Cell& cell);

/// In their order, the nets that a cell follows within one cycle: logic, and the state and the
/// ports that this reads.
std::vector<NetId> fan_in(const Netlist& netlist, NetId net);

/// Whether its net changes only at a clock edge.
bool holds_state(const Cell& cell);

/// The flip-flops that a cell has.
int register_bits(const Cell& cell);

/// The table that gives a register its next value from its present one alone, as in a small
/// counter; or kNoNet.
NetId own_table(const Netlist& netlist, NetId reg);
bool is_own_table(const Netlist& netlist, NetId table);

/// `adder`, `register` and so on.
const char* kind_name(const Cell& cell);

/// Makes the named adder subtract where it added, or add where it subtracted.
Netlist with_fault(Netlist netlist, const std::string& adder_name);

/// A visitor made of lambdas, one for each kind of cell.
template <typename... Handlers>
struct ByKind : Handlers... {
  using Handlers::operator()...;
};
template <typename... Handlers>
ByKind(Handlers...) -> ByKind<Handlers...>;

}  // namespace dctsim
