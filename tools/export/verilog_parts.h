#pragma once

#include <map>
#include <string>
#include <vector>

#include "tools/export/module_view.h"

namespace dctsim {

/// The modules that a netlist's Verilog has instances of: one for each shape of adder and of
/// memory, and the clock gate. An adder's shifts and sign extension happen inside its module, so
/// that synthesis sees them even where it keeps the hierarchy.
class VerilogParts {
 public:
  using Ports = std::vector<std::pair<std::string, Bits>>;

  /// A module, and the bits that each of its input ports takes.
  struct Instance {
    std::string module;
    Ports ports;
  };

  explicit VerilogParts(std::string prefix) : prefix_(std::move(prefix)) {}

  /// Its output is `sum`. `twins` is its mask from twin_places().
  Instance adder(const Netlist& netlist, const Cell& cell, std::uint64_t twins);
  /// It also has `clk`, and its output is `q`.
  Instance memory(const Module& module, const Cell& cell);
  /// It also has `clk`, and its output is `gated`.
  Instance clock_gate(NetId enable);

  /// The modules that the instances so far need.
  std::string text() const;

 private:
  /// Adders that differ only in their twins. The first one's module has the plain name.
  struct AdderShape {
    std::string name;
    std::map<std::uint64_t, std::string> modules_by_twins;
  };

  std::string prefix_;
  /// By the body that they would have without twins.
  std::map<std::string, AdderShape> adders_by_body_;
  std::string adders_;
  /// By name.
  std::map<std::string, std::string> others_;
};

}  // namespace dctsim
