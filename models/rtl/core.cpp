#include "dctsim/core.h"

#include "models/design/architecture.h"
#include "models/rtl/core_nets.h"

namespace dctsim {

Core::Core(const sc_core::sc_module_name& name, const Design& design)
    : sc_module(name),
      x("x", design.architecture().inputs()),
      y("y", design.architecture().outputs()),
      design_(design),
      nets_(std::make_unique<CoreNets>(*this, design_.architecture().netlist)) {}

Core::~Core() = default;

void Core::start_of_simulation() {
  if (trace_file_ == nullptr) {
    return;
  }
  for (const Probe& probe : nets_->probes(name())) {
    probe.trace(trace_file_);
  }
}

}  // namespace dctsim
