#include "dctsim/core.h"

#include "models/design/architecture.h"
#include "models/rtl/circuit.h"
#include "models/rtl/spacing_check.h"
#include "models/rtl/timed_nets.h"
#include "models/support/fail.h"

namespace dctsim {
namespace {

int lanes_of_core(const Architecture& design) {
  if (design.contract.can_stall()) {
    fail("a Core has the ports of a transform; a StreamCore holds a design with AXI4-Stream ports");
  }
  return design.contract.lanes;
}

}  // namespace

/// The outputs as the cells drive them, and what delays them on their way to the ports.
struct Core::Timed {
  explicit Timed(const Netlist& netlist) : outputs(netlist, netlist.outputs, "_undelayed") {}

  Circuit::Side outputs;
  std::unique_ptr<TimedNets> nets;
};

Core::Core(const sc_core::sc_module_name& name, const Design& design, Delays delays)
    : sc_module(name),
      x("x", lanes_of_core(design.architecture())),
      y("y", design.architecture().outputs()),
      design_(design) {
  const Architecture& built = design_.architecture();
  const rtl::Pins::Side outputs{{out_valid}, {y.begin(), y.end()}};
  timed_ = delays == Delays::kNone ? nullptr : std::make_unique<Timed>(built.netlist);
  const rtl::Pins pins{
      clk, rst, {{in_valid}, {x.begin(), x.end()}}, timed_ ? timed_->outputs.pins() : outputs};
  nets_ = std::make_unique<CoreNets>(built.netlist, pins);
  if (timed_) {
    timed_->nets = std::make_unique<TimedNets>("delays", *nets_, built.target.timing, outputs);
  }
  if (design.idle_cycles() > 0) {
    auto check = std::make_unique<rtl::SpacingCheck>("spacing_check", design.architecture());
    check->clk(clk);
    check->rst(rst);
    check->in_valid(in_valid);
    spacing_check_ = std::move(check);
  }
}

Core::~Core() = default;

bool Core::is_late() const {
  return timed_ && timed_->nets->latest_cell() != kNoNet;
}

void Core::trace_nets(sc_core::sc_trace_file* file) {
  nets_->add_trace_file(file);
}

void Core::start_of_simulation() {
  nets_->start_traces(timed_ ? timed_->nets->probes(name()) : nets_->probes(name()));
}

}  // namespace dctsim
