#include "dctsim/core.h"

#include "models/design/architecture.h"
#include "models/rtl/core_nets.h"
#include "models/rtl/spacing_check.h"
#include "models/support/fail.h"
#include "models/support/lists.h"

namespace dctsim {
namespace {

template <typename Port>
std::vector<rtl::Wire<rtl::Word>> wires_of(sc_core::sc_vector<Port>& ports) {
  std::vector<rtl::Wire<rtl::Word>> wires;
  wires.reserve(ports.size());
  for (Port& port : ports) {
    wires.emplace_back(port);
  }
  return wires;
}

int lanes_of_core(const Architecture& design) {
  if (design.contract.can_stall()) {
    fail("a Core has the ports of a transform; a StreamCore holds a design with AXI4-Stream ports");
  }
  return design.contract.lanes;
}

rtl::Pins pins_of(Core& core) {
  return {core.clk,
          core.rst,
          {{core.in_valid}, wires_of(core.x)},
          {{core.out_valid}, wires_of(core.y)}};
}

}  // namespace

Core::Core(const sc_core::sc_module_name& name, const Design& design)
    : sc_module(name),
      x("x", lanes_of_core(design.architecture())),
      y("y", design.architecture().outputs()),
      design_(design),
      nets_(std::make_unique<CoreNets>(design_.architecture().netlist, pins_of(*this))) {
  if (design.idle_cycles() > 0) {
    auto check = std::make_unique<rtl::SpacingCheck>("spacing_check", design.architecture());
    check->clk(clk);
    check->rst(rst);
    check->in_valid(in_valid);
    spacing_check_ = std::move(check);
  }
}

Core::~Core() = default;

void Core::trace_nets(sc_core::sc_trace_file* file) {
  if (sc_core::sc_start_of_simulation_invoked()) {
    SC_REPORT_WARNING("/dctsim/trace_nets",
                      "nets cannot be traced once the simulation has started");
  } else if (file == nullptr) {
    trace_files_.clear();
  } else {
    add_once(trace_files_, file);
  }
}

void Core::start_of_simulation() {
  for (sc_core::sc_trace_file* file : trace_files_) {
    for (const Probe& probe : nets_->probes(name())) {
      probe.trace(file);
    }
  }
}

}  // namespace dctsim
