#include <fmt/core.h>

#include <algorithm>

#include "models/blocks/stream/axi_wrapper.h"
#include "models/design/architecture.h"
#include "models/design/core_design.h"
#include "models/support/fail.h"
#include "models/support/text.h"

namespace dctsim {
namespace {

constexpr const char* kWrapperComment =
    R"(// Made by dctsim: {0} behind AXI4-Stream. It needs the file of {0}.
//
// A beat has the core's input words, x0 lowest. An input word has {1} bits, of which the core takes the
// low {2}. An output word has {3} bits, with its sign extended and the fractional bits of its port.
// m_axis_tlast marks the last result of a block. aresetn is synchronous, and drops what is in flight.
//
// The core cannot stall, so a block's last vector is taken only when the FIFO has room for all that
// is owed. Ready and valid are low throughout reset, and otherwise come from registers alone.
)";

/// A core behind AXI4-Stream ports.
class StreamDesign : public DesignKind {
 public:
  explicit StreamDesign(const Design& core) : design_(core), core_(core.architecture()) {}

  int usual_stages(const Architecture& /*design*/) const override { return core_.stages; }
  int most_stages() const override { return core_.kind->most_stages(); }

  void build(Architecture& design) const override {
    Contract& contract = design.contract = core_.contract;
    const CorePace pace{contract.beats_per_block(), contract.results_per_block,
                        contract.pause_cycles, contract.response_cycles};
    design.netlist = axi_wrapped(core_.netlist, pace);
    contract.protocol = Protocol::kValidReady;
    contract.can_start_midway = false;
    contract.fifo_depth = axi_fifo_depth(pace);
    // The FIFO takes a cycle.
    ++contract.response_cycles;
    ++contract.latency_cycles;
    design.warnings.clear();
    if (const double mhz = fmax_mhz(design); mhz < design.options.fmax_mhz.value_or(0)) {
      design.warnings.push_back(fmt::format(
          "the core meets --fmax {}, but with its AXI4-Stream wrapper it reaches only {:.1f} MHz",
          *design.options.fmax_mhz, mhz));
    }
  }

  const AdderGraph& graph(const Architecture& /*design*/) const override { return core_.graph(); }
  int adders(const Architecture& /*design*/) const override { return core_.adders(); }
  std::string title(const Architecture& design) const override { return core_.kind->title(design); }

  std::vector<Fact> facts(const Architecture& design) const override {
    std::vector<Fact> facts = core_.kind->facts(core_);
    const Fact pipeline = pipeline_fact(design);
    const auto is_pipeline = [&](const Fact& fact) { return fact.label == pipeline.label; };
    std::replace_if(facts.begin(), facts.end(), is_pipeline, pipeline);
    const std::string fifo = counted(design.contract.fifo_depth, "result");
    facts.insert(facts.end() - 1, {"Interface", "AXI4-Stream, with a FIFO of " + fifo});
    return facts;
  }

  void add_facts(const Architecture& /*design*/, Json& report) const override {
    core_.kind->add_facts(core_, report);
  }

  std::string comment(const Architecture& design, const std::string& inner) const override {
    const Netlist& netlist = design.netlist;
    const Cell& input = netlist[netlist.inputs.words.front()];
    const Cell& output = netlist[netlist.outputs.words.front()];
    return fmt::format(kWrapperComment, inner, input.lane().bits, input.format.width,
                       output.lane().bits);
  }

 private:
  Design design_;
  const Architecture& core_;
};

}  // namespace

Design with_axi_stream(const Design& core) {
  auto wrapper = std::make_shared<Architecture>(core.architecture());
  if (wrapper->contract.can_stall()) {
    fail("an encoder has AXI4-Stream ports already, so it takes no --axi-stream");
  }
  wrapper->kind = std::make_shared<StreamDesign>(core);
  wrapper->kind->build(*wrapper);
  return Design(wrapper);
}

}  // namespace dctsim
