#include "dctsim/design.h"

#include "models/design/architecture.h"

namespace dctsim {
namespace {

std::vector<Port> ports_of(const Netlist& netlist, const std::vector<NetId>& nets) {
  std::vector<Port> ports;
  for (const NetId net : nets) {
    const Format& format = netlist[net].format;
    ports.push_back({netlist[net].name, format.width, format.is_signed, format.frac_bits});
  }
  return ports;
}

}  // namespace

Design::Design(const DesignOptions& options) : Design(build_design(parse_options(options))) {}

Design::Design(std::shared_ptr<const Architecture> architecture)
    : architecture_(std::move(architecture)) {}

const std::string& Design::name() const {
  return architecture_->algorithm.name;
}

std::vector<Port> Design::inputs() const {
  return ports_of(architecture_->netlist, architecture_->netlist.inputs.words);
}

std::vector<Port> Design::outputs() const {
  return ports_of(architecture_->netlist, architecture_->netlist.outputs.words);
}

std::vector<std::vector<double>> Design::matrix() const {
  return architecture_->matrix().values();
}

int Design::idle_cycles() const {
  const Contract& contract = architecture_->contract;
  return contract.cycles_per_block() - contract.beats_per_block();
}

int Design::latency_cycles() const {
  return architecture_->contract.latency_cycles;
}

}  // namespace dctsim
