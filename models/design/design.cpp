#include "dctsim/design.h"

#include "models/design/option_table.h"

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

Architecture built_from(const DesignOptions& options) {
  return build_architecture(options, derive_algorithm(options), load_target(options.target));
}

}  // namespace

Design::Design(const DesignOptions& options)
    : Design(std::make_shared<const Architecture>(built_from(in_usual_spelling(options)))) {}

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
  return architecture_->idle_cycles();
}

int Design::latency_cycles() const {
  return architecture_->latency_cycles();
}

}  // namespace dctsim
