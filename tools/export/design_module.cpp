#include "tools/export/design_module.h"

namespace dctsim {
namespace {

constexpr const char* kNetworkNote = R"(//
// The transform's adders are gates with a chosen carry network. A flow that restructures logic, as
// ABC does by default, loses that network. For a Yosys script that keeps it on your target, see
// synthesis.ys in the folder of 'dctsim synth --out'.
)";

}  // namespace

Module module_of(const Architecture& design, const std::string& name,
                 const std::string& wrapped_name) {
  const Contract& contract = design.contract;
  Module module{design.netlist, name, design.kind->comment(design, wrapped_name), wrapped_name,
                contract.latency_cycles};
  module.comment += has_carry_network(design.options.adder) ? kNetworkNote : "";
  module.gives_files = contract.gives_files;
  module.has_macros = !design.target.is_fpga();
  if (!contract.can_stall()) {
    module.flush_cycles =
        contract.drain_cycles() + 2 * design.inputs() * contract.beats_per_vector();
  }
  return module;
}

}  // namespace dctsim
