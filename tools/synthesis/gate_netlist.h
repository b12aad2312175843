#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "models/support/json.h"

namespace dctsim {

/// A flat netlist of cells. Nets are numbers; 0 and 1 are the constants.
struct GateNetlist {
  struct Gate {
    std::string type;
    std::map<std::string, int> pins;
    /// As Yosys has it.
    std::string name;
  };

  /// The nets of each port, lowest first.
  using Ports = std::map<std::string, std::vector<int>>;

  /// An instance of a module that synthesis has left as a black box.
  struct Macro {
    std::string type;
    Ports ports;
    std::string name;
  };

  /// From a module of Yosys's `write_json`.
  GateNetlist(const nlohmann::json& module, const std::string& clock_port,
              const std::set<std::string>& macro_types = {});

  /// Plain structural Verilog, of the gates alone, whose only port is `clk`.
  std::string verilog(const std::string& module) const;

  /// The number of gates whose type starts with `type`.
  int count(const std::string& type) const;

  std::vector<Gate> gates;
  std::vector<Macro> macros;
  Ports ports;
  std::set<std::string> input_ports;
  /// The nets that keep a name of the RTL through synthesis, as those of registers do.
  Ports named_nets;
  int clock = 0;
  int nets = 2;
};

}  // namespace dctsim
