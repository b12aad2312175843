#pragma once

#include <string>
#include <variant>
#include <vector>

#include "models/graph/format.h"

namespace dctsim {

/// A net has the number and the name of the one cell that drives it. Taps name nets.
using NetId = int;
constexpr NetId kNoNet = Tap::kZero;

/// Driven from outside the core.
struct InputPort {};

/// `left + right + carry` or `left - right - carry`: a whole adder, or one slice of a cut one.
/// A slice that is not the last has one more output bit, its carry or borrow.
struct Adder {
  Tap left;
  Tap right;
  Tap carry;
  bool subtract = false;
  /// Below this bit, one operand passes straight through.
  int first_logic_bit = 0;
};

/// Takes the low bits of `input` at each clock edge, or only at those where `enable` is high.
/// Only control registers have a reset; data is qualified by its valid bit.
struct Register {
  Tap input;
  NetId enable = kNoNet;
  /// One of several equal registers that share out a load, which synthesis must not merge.
  bool is_copy = false;
};

/// Shifts, slices and joins, which cost no logic.
struct Wiring {
  /// Bits `low` to `low + count - 1` of the output come from the same bits of `tap`.
  struct Piece {
    Tap tap;
    int low = 0;
    int count = 0;
  };
  std::vector<Piece> pieces;
};

/// An AND-OR multiplexer: the input whose select is high, or 0 when none is.
struct Multiplexer {
  struct Way {
    NetId select = kNoNet;
    Tap input;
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

using Function = std::variant<InputPort, Adder, Register, Wiring, Multiplexer, Counter, Comparator>;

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

/// The nets that a cell reads, once for each use, apart from the reset.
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
