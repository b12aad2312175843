#pragma once

#include "tools/export/module_view.h"

namespace dctsim {

using Texts = std::vector<std::string>;
/// Ports of an instance, each with the signal on it.
using Connections = std::vector<std::pair<std::string, std::string>>;

/// The sections of a module. Only the declarations are already indented.
struct ModuleText {
  /// All but the clock.
  std::string ports;
  std::string declarations;
  /// The statements of the top scope, and the blocks of all other scopes.
  std::string logic;
  std::string blocks;
  std::string wrapped_instance;
};

/// How one language spells each piece of a module. print_module() asks for the pieces.
class Syntax {
 public:
  /// In a language with delta cycles, a gated clock is a delta cycle late. To avoid a race, a
  /// module with gates then reads its plain clock and all its inputs through equally late copies.
  Syntax(const Module& module, bool has_delta_cycles);
  virtual ~Syntax() = default;

  const Netlist& netlist() const { return netlist_; }
  bool has_late_clock() const { return has_late_clock_; }
  /// The output of a clock gate, or for kNoNet the clock of all state that has no gate.
  std::string clock_of(NetId gate) const;

  /// Whether the logic reads an input port through a signal of its own, by default `<name>_in`.
  virtual bool copies_input(const Cell& /*port*/) const { return has_late_clock_; }
  virtual std::string name(NetId net) const;
  /// Whether the block of `rows.stage1` lies inside that of `rows`, and not beside it.
  virtual bool nests_scopes() const { return false; }

  // Expressions. `value` has the type of `cell`.
  virtual std::string flag(NetBit bit) = 0;
  virtual std::string word(const Bits& bits) = 0;
  virtual std::string value(const Cell& cell, const Wiring& wiring);

  // Declarations. A signal has the type of the net `like`.
  virtual std::string port(const ModulePort& port, bool is_last) = 0;
  virtual std::string signal(const std::string& name, NetId like) = 0;

  // The statements of each kind of cell. `twins` is a mask from twin_places(). A register has an
  // enable here only if it needs logic to hold its value.
  virtual std::string input_copy(const std::string& copy, const PortField& field) = 0;
  virtual std::string output(const PortField& field, const Wiring& wiring) = 0;
  virtual std::string adder(NetId net, const Adder& adder, std::uint64_t twins) = 0;
  /// A language for synthesis makes it an instance, which a user can map to a cell.
  virtual std::string full_adder(NetId net, const Adder& bit) { return adder(net, bit, 0); }
  virtual std::string operation(NetId net, const Operation& operation, const Texts& operands) = 0;
  virtual std::string register_update(NetId net, const Register& reg) = 0;
  virtual std::string memory(NetId net, const Memory& memory) = 0;
  virtual std::string clock_gate(NetId net, const ClockGate& gate) = 0;

  // Structure. A process holds the register updates of one scope on one clock.
  virtual std::string process(const std::string& clock, const std::string& updates,
                              bool are_copies) = 0;
  virtual std::string block(const std::string& scope, const std::string& body) = 0;
  virtual std::string wrapped_signal(NetId net, bool /*is_input*/) { return name(net); }
  virtual std::string wrapped_instance(const std::string& label, const Connections& ports) = 0;
  virtual std::string file(const ModuleText& text) = 0;

 protected:
  const Module& module_;
  const Netlist& netlist_;

 private:
  bool has_late_clock_;
};

/// Walks the netlist, and returns the whole file.
std::string print_module(Syntax&& syntax);

/// The lines indented, after an empty one; or nothing if there are none.
std::string indented_group(const std::string& lines);

/// Formats each port and its signal by `pattern`.
std::string connection_list(const Connections& ports, const std::string& pattern,
                            const char* separator);

/// The expression of Op::kSelect. `term` is a template of `@WORD@` masked by `@FLAG@`.
std::string and_or(const Texts& operands, const std::string& term, const char* separator,
                   const std::string& zero);

constexpr const char* kCopiesNote =
    "These copies share out the load, so synthesis should not merge them.";

}  // namespace dctsim
