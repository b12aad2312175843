#include "tools/synthesis/flow_steps.h"

#include <algorithm>
#include <numeric>
#include <sstream>

#include "models/support/fail.h"
#include "models/support/input_file.h"
#include "models/support/output_file.h"
#include "models/support/text.h"
#include "tools/synthesis/gate_netlist.h"

namespace dctsim {
namespace {

constexpr std::size_t kLargestNetlistMib = 2048;

/// Yosys hands ABC an absolute path without quoting it; this one has nothing to quote.
constexpr const char* kCmosScript =
    "read_verilog core.v; synth -top core -flatten -noalumacc; dfflibmap -liberty cells.lib; "
    "abc -liberty /proc/self/cwd/cells.lib; opt_clean -purge; write_json gates.json";

/// The hierarchy stays until the cells are mapped, or Yosys would merge chained adders into one
/// tree.
constexpr const char* kVirtex5Script =
    "read_verilog core.v; synth_xilinx -top core -family xc5v -noiopad -nosrl; flatten; "
    "write_json gates.json";

/// Ports have no constraints, so only paths between registers count.
constexpr const char* kTimingScript = R"(read_liberty cells.lib
read_verilog gates.v
link_design core
create_clock -name clk -period 0 [get_ports clk]
puts "slack [sta::worst_slack_cmd max]"
exit
)";

GateNetlist synthesise(const ScratchFolder& folder, const char* script) {
  folder.run(kYosys, {"-q", "-p", script});
  return GateNetlist::from_yosys(read_file(folder.path("gates.json"), kLargestNetlistMib),
                                 kFlowModule);
}

double critical_path_ns(const ScratchFolder& folder) {
  write_file(folder.path("timing.tcl"), kTimingScript);
  const std::string log = folder.run(kOpenSta, {"-no_init", "-no_splash", "-exit", "timing.tcl"});
  const std::size_t at = log.rfind("slack ");
  const double slack_s = at == std::string::npos ? 0 : std::strtod(log.c_str() + at + 6, nullptr);
  if (slack_s >= 0) {
    fail("OpenSTA found no path between registers: {}", printable(log.substr(0, 400)));
  }
  return -1e9 * slack_s;
}

/// A module that counts each net's transitions while the testbench plays its vectors.
std::string transition_counters(int nets) {
  std::string text =
      fmt::format("module counters;\n  integer count [2:{}];\n  integer net, file;\n", nets);
  for (int net = 2; net < nets; ++net) {
    text += fmt::format("  always @(core_tb.core.n{0}) count[{0}] = count[{0}] + 1;\n", net);
  }
  return text + fmt::format(R"(  initial begin
    wait (core_tb.started);
    for (net = 2; net < {0}; net = net + 1) count[net] = 0;
    wait (!core_tb.started);
    file = $fopen("transitions.txt", "w");
    for (net = 2; net < {0}; net = net + 1) $fdisplay(file, "%0d", count[net]);
    $fclose(file);
  end
endmodule
)",
                            nets);
}

/// By net, over the whole run.
std::vector<double> dynamic_energies_pj(const ScratchFolder& folder, const GateNetlist& gates,
                                        const CellLibrary& library) {
  write_file(folder.path("counters.v"), transition_counters(gates.nets));
  folder.run(kIcarus, {"-gspecify", "-Ttyp", "-o", "bench", "-s", "core_tb", "-s", "counters",
                       "core_tb.v", "gates.v", "counters.v", "cells.v"});
  folder.run(kIcarusRuntime, {"-n", "bench"});
  std::istringstream counts(read_file(folder.path("transitions.txt"), kLargestNetlistMib));
  std::vector<double> energies = gates.transition_energies_pj(library);
  energies[0] = energies[1] = 0;
  for (int net = 2; net < gates.nets; ++net) {
    double transitions = 0;
    if (!(counts >> transitions)) {
      fail("the gate-level simulation left no count for net {}", net);
    }
    energies[net] *= transitions;
  }
  return energies;
}

}  // namespace

Figures measure_virtex5(const ScratchFolder& folder, const Announce& announce) {
  announce("Synthesising with Yosys");
  Figures figures = {{"luts", 0}, {"flip_flops", 0}};
  for (const GateNetlist::Gate& gate : synthesise(folder, kVirtex5Script).gates) {
    figures["luts"] += starts_with(gate.type, "LUT") || gate.type == "INV" ? 1 : 0;
    figures["flip_flops"] += starts_with(gate.type, "FD") ? 1 : 0;
  }
  return figures;
}

Figures measure_cmos(const ScratchFolder& folder, const LibraryFiles& files, std::uint64_t cycles,
                     const Announce& announce) {
  announce("Synthesising with Yosys");
  write_file(folder.path("cells.lib"), files.liberty_text);
  write_file(folder.path("cells.v"), files.cells_text);
  const GateNetlist gates = synthesise(folder, kCmosScript);
  const int clock = gates.port("clk").nets.front();
  Figures figures;
  for (const GateNetlist::Gate& gate : gates.gates) {
    const auto cell = files.library.cells.find(gate.type);
    if (cell == files.library.cells.end()) {
      fail("the library {} has no cell that Yosys can use for {}", files.library.name, gate.type);
    }
    figures["area_um2"] += cell->second.area_um2;
    figures["static_mw"] += cell->second.leakage_mw;
    const auto is_clock = [&](const auto& pin) { return pin.second == clock; };
    if (std::any_of(gate.pins.begin(), gate.pins.end(), is_clock)) {
      figures["flip_flops"] += 1;
      figures["flip_flop_area_um2"] += cell->second.area_um2;
    }
  }
  write_file(folder.path("gates.v"), gates.verilog(kFlowModule));
  announce(fmt::format("Timing {} with OpenSTA", counted(gates.gates.size(), "gate")));
  figures["critical_path_ns"] = critical_path_ns(folder);
  announce(fmt::format("Simulating the gates for {} with Icarus", counted(cycles, "cycle")));
  const std::vector<double> energies = dynamic_energies_pj(folder, gates, files.library);
  const double to_mw_per_mhz = 1e-3 / static_cast<double>(cycles);
  figures["dynamic_mw_per_mhz"] =
      to_mw_per_mhz * std::accumulate(energies.begin(), energies.end(), 0.0);
  figures["clock_mw_per_mhz"] = to_mw_per_mhz * energies[clock];
  return figures;
}

}  // namespace dctsim
