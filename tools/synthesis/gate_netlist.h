#pragma once

#include <map>
#include <string>
#include <vector>

#include "tools/synthesis/cell_library.h"

namespace dctsim {

/// A flat netlist of library cells. Nets are numbers; 0 and 1 are the constants.
struct GateNetlist {
  struct Gate {
    std::string type;
    std::map<std::string, int> pins;
  };

  struct Port {
    std::string name;
    bool is_output = false;
    std::vector<int> nets;
  };

  std::vector<Gate> gates;
  std::vector<Port> ports;
  int nets = 2;

  /// From the text of Yosys's `write_json`.
  static GateNetlist from_yosys(const std::string& json, const std::string& module);

  const Port& port(const std::string& name) const;

  /// Plain structural Verilog, in which net 5 is the wire `n5`.
  std::string verilog(const std::string& module) const;

  /// What one transition of each net costs: 1/2 C V^2 for the pins that it drives, and the internal
  /// energy of every pin on it.
  std::vector<double> transition_energies_pj(const CellLibrary& library) const;
};

}  // namespace dctsim
