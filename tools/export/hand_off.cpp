#include "tools/export/hand_off.h"

#include <fmt/core.h>

#include "models/support/resources.h"
#include "models/support/text.h"

namespace dctsim {
namespace {

/// An FPGA's tools always count in ns, and some take no `if`.
constexpr const char* kTimeUnit = R"(
# A cell library may count in another unit. OpenSTA converts only after a command of its own.
if {[info commands set_cmd_units] ne ""} {set_cmd_units -time ns} else {set_units -time ns}
)";

constexpr const char* kGatingCheck = R"(
# A gate passes the clock on, so its output needs no generated clock. Its latch keeps the
# enable steady while the clock is high.
set_clock_gating_check -setup 0 -hold 0 [get_clocks clk]
)";

std::string port_patterns(const Module& module, bool of_inputs) {
  std::vector<std::string> patterns;
  for (const ModulePort& port : module_ports(module.netlist)) {
    if (port.is_input == of_inputs) {
      patterns.push_back(port.name + (port.is_flag ? "" : "[*]"));
    }
  }
  return joined(patterns, " ");
}

std::vector<std::string> verilog_files_of(const Module& module) {
  std::vector<std::string> files = {module.name + ".v"};
  if (module.netlist.wrapped) {
    files.insert(files.begin(), module.wrapped_name + ".v");
  }
  return files;
}

}  // namespace

std::string constraints_of(const Module& module, Picoseconds clock_period, bool is_for_fpga) {
  const auto is_gate = [](const Cell& cell) { return cell.as<ClockGate>() != nullptr; };
  const std::vector<Cell>& cells = module.netlist.cells;
  return filled(resource("constraints.sdc"),
                {{"MODULE", module.name},
                 {"UNITS", is_for_fpga ? "" : kTimeUnit},
                 {"PERIOD", fmt::format("{:.3f}", in_ns(clock_period))},
                 {"CLOCK", module.netlist.clock},
                 {"INPUTS", port_patterns(module, true)},
                 {"OUTPUTS", port_patterns(module, false)}}) +
         (std::any_of(cells.begin(), cells.end(), is_gate) ? kGatingCheck : "");
}

std::string file_list_of(const Module& module) {
  return joined(verilog_files_of(module), "\n") + "\n";
}

std::string fusesoc_core_of(const Module& module) {
  return filled(resource("fusesoc.core.in"),
                {{"MODULE", module.name}, {"SOURCES", joined(verilog_files_of(module))}});
}

}  // namespace dctsim
