#pragma once

#include <string>
#include <variant>
#include <vector>

#include "models/graph/format.h"

namespace dctsim {

/// A net has the number and the name of the one cell that drives it. Taps name nets.
using NetId = int;
constexpr NetId kNoNet = Tap::kZero;

/// What a cell's port reads: shifts, slices and joins of nets, which cost no logic. Its value is
/// the OR of its pieces, and so 0 if it has none.
struct Wiring {
  struct Piece {
    Tap tap;
    std::uint64_t mask = ~std::uint64_t{0};

    bool is_whole() const { return ~mask == 0; }
  };

  Wiring() = default;
  /// A whole net, `shift` places to the left.
  Wiring(NetId net, int shift = 0) : pieces{{{net, shift}}} {}

  bool is_zero() const { return pieces.empty(); }

  std::vector<Piece> pieces;
};

/// Driven from outside the core.
struct InputPort {};

/// `left + right + carry` or `left - right - carry`: a whole adder, or one slice of a cut one.
/// A slice that is not the last has one more output bit, its carry or borrow.
struct Adder {
  Wiring left;
  Wiring right;
  Wiring carry;
  bool subtract = false;
  /// Below this bit, one operand passes straight through.
  int first_logic_bit = 0;
  /// Its pipeline has cut carry chains, whether or not it is a slice itself.
  bool is_among_slices = false;
};

/// Takes the low bits of `input` at each clock edge, or only at those where `enable` is high.
/// Only control registers have a reset; data is qualified by its valid bit.
struct Register {
  Wiring input;
  NetId enable = kNoNet;
  /// One of several equal registers that share out a load, which synthesis must not merge.
  bool is_copy = false;
  /// If it has one, this ClockGate of its `enable` is its clock, and it needs no logic to hold.
  NetId gate = kNoNet;

  bool needs_logic_to_hold() const { return enable != kNoNet && gate == kNoNet; }
};

/// Passes the clock's pulses at the edges where `enable` is high. Its net is that gated clock.
struct ClockGate {
  NetId enable = kNoNet;
};

/// Shows the low bits of `input` outside the core.
struct OutputPort {
  Wiring input;
};

/// An AND-OR multiplexer: the input whose select is high, or 0 when none is.
struct Multiplexer {
  struct Way {
    NetId select = kNoNet;
    Wiring input;
  };
  std::vector<Way> ways;
};

/// Counts the clock edges at which `enable` is high, from 0 to `modulus - 1` and round again.
struct Counter {
  NetId enable = kNoNet;
  int modulus = 0;
};

/// High while `enable` is high and `input` equals `value`.
struct Comparator {
  NetId enable = kNoNet;
  NetId input = kNoNet;
  int value = 0;
};

using Function = std::variant<InputPort, Adder, Register, OutputPort, Multiplexer, Counter,
                              Comparator, ClockGate>;

struct Cell {
  /// Such as `stage2` or `rows.stage1`; empty for a port.
  std::string scope;
  std::string name;
  Format format;
  Function function;
  /// A single valid, select or reset bit.
  bool is_control = false;
  /// The adders that read this value in any stage. It sets the wire delay, and it does not depend
  /// on where the pipeline is cut, so that a deeper pipeline is never estimated slower.
  int readers = 0;

  std::string path() const { return scope.empty() ? name : scope + "." + name; }

  template <typename Kind>
  const Kind* as() const {
    return std::get_if<Kind>(&function);
  }
};

/// Cells on one clock, each after the cells that it reads.
struct Netlist {
  std::vector<Cell> cells;
  NetId reset = kNoNet;
  NetId in_valid = kNoNet;
  std::vector<NetId> inputs;
  NetId out_valid = kNoNet;
  std::vector<NetId> outputs;

  NetId add(Cell cell);
  const Cell& operator[](NetId net) const { return cells[net]; }
  int size() const { return static_cast<int>(cells.size()); }

  int register_bits() const;

  /// The scopes in the order of the data, without that of the ports.
  std::vector<std::string> scopes() const;
};

/// What each of a cell's ports reads, apart from the clock and the reset.
std::vector<Wiring> inputs_of(const Cell& cell);

/// The nets in those, once for each use.
std::vector<NetId> nets_read_by(const Cell& cell);

bool holds_state(const Cell& cell);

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
