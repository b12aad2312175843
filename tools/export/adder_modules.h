#pragma once

#include <map>
#include <string>
#include <vector>

#include "models/netlist/bit_wiring.h"

namespace dctsim {

/// A Verilog module for each shape of adder. Shifts and sign extension happen inside it, so that
/// synthesis sees them even where it keeps the hierarchy.
class AdderModules {
 public:
  /// A module, and the bits that each of its input ports takes.
  struct Instance {
    std::string module;
    std::vector<std::pair<std::string, std::vector<NetBit>>> ports;
  };

  explicit AdderModules(std::string prefix) : prefix_(std::move(prefix)) {}

  Instance instance_for(const Netlist& netlist, const Cell& adder);

  /// The modules that the instances so far need.
  const std::string& text() const { return text_; }

 private:
  std::string prefix_;
  std::map<std::string, std::string> names_by_body_;
  std::string text_;
};

}  // namespace dctsim
