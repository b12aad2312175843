#include "dctsim/stream_core.h"

#include <map>

#include "models/design/architecture.h"
#include "models/rtl/core_nets.h"
#include "models/support/fail.h"

namespace dctsim {
namespace {

rtl::Pins pins_of(StreamCore& core, const Netlist& netlist) {
  rtl::Pins pins{core.aclk, core.aresetn};
  pins.inputs.words = {core.s_axis_tdata.begin(), core.s_axis_tdata.end()};
  pins.outputs.words = {core.m_axis_tdata.begin(), core.m_axis_tdata.end()};
  const std::map<std::string, rtl::Wire<bool>> flags = {
      {axi::kInValid, core.s_axis_tvalid},  {axi::kInReady, core.s_axis_tready},
      {axi::kInFirst, core.s_axis_tuser},   {axi::kInLast, core.s_axis_tlast},
      {axi::kOutValid, core.m_axis_tvalid}, {axi::kOutReady, core.m_axis_tready},
      {axi::kOutLast, core.m_axis_tlast}};
  for (const NetId flag : netlist.inputs.flags) {
    pins.inputs.flags.push_back(flags.at(netlist[flag].name));
  }
  for (const NetId flag : netlist.outputs.flags) {
    pins.outputs.flags.push_back(flags.at(netlist[flag].name));
  }
  return pins;
}

}  // namespace

StreamCore::StreamCore(const sc_core::sc_module_name& name, const Design& design)
    : sc_module(name),
      s_axis_tdata(axi::kInData, design.inputs().size()),
      m_axis_tdata(axi::kOutData, design.outputs().size()),
      design_(design.architecture().contract.can_stall() ? design : with_axi_stream(design)) {
  if (design.architecture().contract.has_sensor()) {
    fail(
        "a StreamCore has no pins for a camera; 'dctsim export --language systemc' gives a module "
        "that has them");
  }
  const Netlist& netlist = design_.architecture().netlist;
  nets_ = std::make_unique<CoreNets>(netlist, pins_of(*this, netlist));
}

StreamCore::~StreamCore() = default;

void StreamCore::trace_nets(sc_core::sc_trace_file* file) {
  nets_->add_trace_file(file);
}

void StreamCore::start_of_simulation() {
  nets_->start_traces(nets_->probes(name()));
}

}  // namespace dctsim
