#include "models/rtl/circuit.h"

#include <algorithm>

namespace dctsim {
namespace {

/// The most cells that a change passes, counting the pin or the register where it starts.
int longest_chain(const Netlist& netlist) {
  std::vector<int> chains(netlist.size(), 1);
  for (NetId net = 0; net < netlist.size(); ++net) {
    if (!holds_state(netlist[net])) {
      for (const NetId source : nets_read_by(netlist[net])) {
        chains[net] = std::max(chains[net], chains[source] + 1);
      }
    }
  }
  return *std::max_element(chains.begin(), chains.end());
}

}  // namespace

Circuit::Side::Side(const Netlist& netlist, const Netlist::Side& ports, const char* suffix) {
  for (const NetId flag : ports.flags) {
    flags.emplace_back((netlist[flag].name + suffix).c_str());
  }
  for (const NetId word : ports.words) {
    words.emplace_back((netlist[word].name + suffix).c_str());
  }
}

rtl::Pins::Side Circuit::Side::pins() {
  return {{flags.begin(), flags.end()}, {words.begin(), words.end()}};
}

Circuit::Circuit(const sc_core::sc_module_name& name, const Netlist& netlist, bool starts_in_reset,
                 const Timing* delays, Picoseconds period)
    : sc_module(name),
      clock(netlist.clock.c_str(), starts_in_reset),
      inputs(netlist, netlist.inputs),
      outputs(netlist, netlist.outputs),
      is_reset_low_(netlist.is_reset_low),
      // A register answers a delta after its clock.
      settling_deltas_(longest_chain(netlist) + 1),
      reset_(netlist[netlist.reset].name.c_str(), starts_in_reset != is_reset_low_),
      nets_(netlist, {clock, reset_, inputs.pins(), outputs.pins()}) {
  if (delays != nullptr) {
    timed_ = std::make_unique<TimedNets>("delays", nets_, *delays, rtl::Pins::Side(), period);
  }
}

std::vector<Probe> Circuit::probes(const std::string& root) const {
  std::vector<Probe> all = timed_ ? timed_->probes(root) : nets_.probes(root);
  all.insert(all.begin(), {root + "." + clock.basename(), {}, nullptr, &clock.read()});
  return all;
}

}  // namespace dctsim
