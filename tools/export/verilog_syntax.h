#pragma once

#include <functional>
#include <string>
#include <vector>

#include "models/netlist/bit_wiring.h"

namespace dctsim {

/// Throws an Error unless `name` can name a module, in Verilog and SystemVerilog.
void require_module_name(const std::string& name);

/// A module name that is as close to a design's name as Verilog allows.
std::string module_name_for(const std::string& design_name);

/// `[7:0] ` for 8 bits, and nothing for a control bit.
std::string range_of(const Cell& cell);

/// A signal, as bit expressions see it.
struct Signal {
  std::string name;
  int width;
};

/// These bits, lowest first, as one expression, such as `{a[7], a, 1'b0}`.
std::string concatenation(const std::vector<NetBit>& bits,
                          const std::function<Signal(NetId)>& signal_of);

}  // namespace dctsim
