#pragma once

#include <map>

#include "models/estimator/critical_path.h"
#include "models/netlist/bit_wiring.h"
#include "models/support/json.h"

namespace dctsim {

/// What a timing tool has found, by the names of Yosys's cells.
struct ToolTiming {
  std::string start;
  std::string end;
  /// What lies between those two, such as `12 gates`.
  std::string logic;
  double clock_to_output_ns = 0;
  double setup_ns = 0;
  double path_ns = 0;
  /// With setup.
  std::vector<std::pair<std::string, double>> arrivals_ns;
};

/// Leads from the flip-flops, latches and memories of a synthesised module back to the netlist.
class RtlNames {
 public:
  /// `module` is from Yosys's `write_json`, while its wires still have the Verilog's names.
  RtlNames(const Netlist& netlist, const nlohmann::json& module);

  /// What a cell of Yosys holds. It may be several bits that are always equal, or none.
  Bits bits_of(const std::string& cell) const;
  /// The first of those; kNoNet if there is none.
  NetId net_of(const std::string& cell) const;
  /// The bits of a register that synthesis has found to be always high.
  std::uint64_t constant_ones(NetId reg) const;

  /// Mapping leaves no names in the logic, so that is one step, named by the last cell on the way.
  CriticalPath path(const ToolTiming& timing) const;
  std::vector<Endpoint> endpoints(const ToolTiming& timing) const;

 private:
  NetId instance_around(std::string name) const;

  Netlist netlist_;
  std::map<std::string, NetId> by_flat_name_;
  std::map<std::string, Bits> held_;
  std::map<NetId, std::uint64_t> ones_;
};

}  // namespace dctsim
