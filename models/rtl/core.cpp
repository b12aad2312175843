#include "dctsim/core.h"

#include "models/design/architecture.h"
#include "models/rtl/core_nets.h"
#include "models/rtl/spacing_check.h"
#include "models/support/fail.h"

namespace dctsim {
namespace {

int lanes_of_core(const Architecture& design) {
  if (design.contract.can_stall()) {
    fail("a Core has the ports of a transform; a StreamCore holds a design with AXI4-Stream ports");
  }
  return design.contract.lanes;
}

rtl::Pins pins_of(Core& core) {
  return {core.clk,
          core.rst,
          {{core.in_valid}, {core.x.begin(), core.x.end()}},
          {{core.out_valid}, {core.y.begin(), core.y.end()}}};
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
  nets_->add_trace_file(file);
}

void Core::start_of_simulation() {
  nets_->start_traces(name());
}

}  // namespace dctsim
