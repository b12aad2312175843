#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <set>

#include "models/support/fail.h"
#include "models/support/output_file.h"
#include "models/support/text.h"
#include "tools/liberty/writer.h"
#include "tools/synthesis/abc_constraints.h"
#include "tools/synthesis/clock_network.h"
#include "tools/synthesis/flow.h"
#include "tools/synthesis/full_adder.h"
#include "tools/synthesis/gate_bench.h"
#include "tools/synthesis/mapped_verilog.h"
#include "tools/synthesis/open_sta.h"

namespace dctsim {
namespace {

/// Newer versions of `dfflibmap` refuse latches, so the script hides them under another type, and
/// map_latches() maps them later. Yosys passes ABC the library's absolute path without quotes, so
/// the path goes through /proc/self/cwd, which needs none. `rename -hide` makes each net keep its
/// name in the top module, and not its name in an instance.
constexpr const char* kSynthesis =
    "synth -top core -flatten {}; design -save named; chtype -map $_DLATCH_N_ hidden_latch; "
    "dfflibmap -liberty cells.lib; chtype -map hidden_latch $_DLATCH_N_; {}"
    "abc -liberty /proc/self/cwd/cells.lib{}; rename -hide w:*.*; opt_clean -purge";

/// Writing a design sorts it, which would change what ABC makes of it. So this comes last.
constexpr const char* kNamesOfState =
    "; design -push; design -load named; json -o named.json core; design -pop";

constexpr const char* kSizing = "topo; buffer -c; topo; upsize -c; dnsize -c\n";

/// Empty for that of Yosys, which restructures the logic for area. `dch` restructures it for speed,
/// and either would blur a chosen carry network.
std::string abc_script(const Job& job) {
  if (has_carry_network(job.adder)) {
    return job.is_for_speed ? fmt::format("strash; map; {}", kSizing)
                            : "&get -n; &st; &nf -R 10000; &put\n";
  }
  return job.is_for_speed ? fmt::format("strash; dch; map; {}", kSizing) : "";
}

/// `alumacc` gives sums of several operands carry-save trees, and `synth` runs an ABC of its own.
std::string synth_options(const Job& job) {
  return std::string(job.is_for_speed ? "" : "-noalumacc") +
         (has_carry_network(job.adder) ? " -noabc" : "");
}

class CmosFlow : public Flow {
 public:
  explicit CmosFlow(liberty::Library library)
      : library_(std::move(library)),
        full_adder_(full_adder_module(library_, std::string(Job::kModule) + "_full_adder")) {
    kYosys.require();
    kOpenSta.require();
    std::vector<const liberty::Cell*> all;
    for (const liberty::Cell& cell : library_.cells) {
      all.push_back(by_tool_name_[liberty::tool_name(cell.name)] = &cell);
    }
    text_ = liberty::timing_text(library_, all);
    if (library_.latch) {
      by_tool_name_[liberty::tool_name(library_.latch->name)] = &*library_.latch;
    }
  }

  bool can_gate_clocks() const override { return library_.latch.has_value(); }
  bool has_full_adder() const override { return full_adder_.has_value(); }

  std::string key(const Job& job) const override {
    std::uint64_t hash = 0;
    for (const PortValues& cycle : job.cycles) {
      for (const std::int64_t word : cycle.inputs) {
        hash = scramble(hash ^ word);
      }
    }
    return fmt::format("liberty {} {} {} {} {}{}{}", library_.fingerprint, job.is_for_speed, hash,
                       version_of(kYosys), version_of(kOpenSta), abc_script(job),
                       job.is_for_speed ? abc_constraints(library_) : "");
  }

  Measurement measure(const Job& job) const override {
    const ScratchFolder folder;
    write_file(folder.path("cells.lib"), text_);
    const auto design = std::make_shared<MappedGates>(MappedGates{mapped(job, folder)});
    const GateNetlist& gates = design->netlist;
    const std::vector<CellInstance>& cells = design->cells = instances_of(gates);
    design->volts = library_.volts;
    if (job.wants_details) {
      design->names =
          std::make_shared<RtlNames>(job.module.netlist, read_module(folder.path("named.json")));
    }
    Measurement result;
    Figures& figures = result.figures;
    for (const auto& [cell, nets] : cells) {
      figures["area_um2"] += cell->area_um2;
      figures["static_mw"] += cell->leakage_mw;
      figures["flip_flops"] += cell->is_flip_flop() ? 1 : 0;
      figures["flip_flop_static_mw"] += cell->is_flip_flop() ? cell->leakage_mw : 0;
      figures["flip_flop_area_um2"] += cell->is_flip_flop() ? cell->area_um2 : 0;
    }
    job.announce(fmt::format("Timing {} with OpenSTA", counted(cells.size(), "gate")));
    const GateNetlist timed = timing_netlist(gates, cells);
    write_used_cells(folder, timed);
    result.add_timing(time_with_open_sta(folder, timed, job.wants_details), design->names.get());

    job.announce(fmt::format("Simulating the gates for {}", counted(job.cycles.size(), "cycle")));
    simulate_gates(job, *design, result);
    result.gates = job.wants_details ? design : nullptr;
    if (job.keep_files) {
      write_file(folder.path("mapped.v"), mapped_verilog(gates, cells));
    }
    pass_on_files(job, folder);
    return result;
  }

 private:
  /// Writes the files that they name.
  std::string abc_options(const Job& job, const ScratchFolder& folder) const {
    std::string options;
    const auto add = [&](const char* option, const std::string& file, const std::string& text) {
      write_file(folder.path(file), text);
      options += fmt::format(" {} /proc/self/cwd/{}", option, file);
    };
    if (const std::string script = abc_script(job); !script.empty()) {
      add("-script", job.is_for_speed ? "speed.abc" : "area.abc", script);
    }
    if (job.is_for_speed) {
      add("-constr", "speed.constr", abc_constraints(library_));
    }
    return options;
  }

  GateNetlist mapped(const Job& job, const ScratchFolder& folder) const {
    const Netlist& netlist = job.module.netlist;
    std::set<std::string> macros;
    std::string script;
    for (const auto& [type, memory] : large_memories(netlist)) {
      macros.insert(type);
      script += fmt::format("blackbox {}; ", type);
    }
    if (job.adder == AdderKind::kCells) {
      if (!full_adder_) {
        fail("--adder cells needs a full-adder cell, and the library {} has none", library_.name);
      }
      write_file(folder.path("full_adder.v"), *full_adder_);
      script += "read_verilog -overwrite full_adder.v; ";
    }
    script += fmt::format(kSynthesis, synth_options(job),
                          has_clock_gates(netlist) ? latch_command(library_) : "",
                          abc_options(job, folder));
    script += job.wants_details ? kNamesOfState : "";
    GateNetlist gates(synthesise(job, folder, script), netlist.clock, macros);
    if (library_.latch) {
      map_latches(gates, *library_.latch);
    }
    return gates;
  }

  std::vector<CellInstance> instances_of(const GateNetlist& gates) const {
    std::vector<CellInstance> cells;
    for (const GateNetlist::Gate& gate : gates.gates) {
      const auto found = by_tool_name_.find(gate.type);
      if (found == by_tool_name_.end()) {
        fail("the library {} has no cell that Yosys can use for {}", library_.name, gate.type);
      }
      CellInstance& instance = cells.emplace_back(CellInstance{found->second, {}});
      for (int pin = 0; pin < size_of(instance.cell->pins); ++pin) {
        const auto net = gate.pins.find(liberty::tool_name(instance.cell->variables[pin]));
        instance.nets.push_back(net == gate.pins.end() ? CellInstance::kOpen : net->second);
      }
    }
    return cells;
  }

  void write_used_cells(const ScratchFolder& folder, const GateNetlist& gates) const {
    std::set<const liberty::Cell*> used;
    for (const GateNetlist::Gate& gate : gates.gates) {
      used.insert(by_tool_name_.at(gate.type));
    }
    write_file(folder.path("used.lib"), liberty::timing_text(library_, {used.begin(), used.end()}));
  }

  liberty::Library library_;
  std::optional<std::string> full_adder_;
  std::map<std::string, const liberty::Cell*> by_tool_name_;
  std::string text_;
};

}  // namespace

std::unique_ptr<Flow> cmos_flow(liberty::Library library) {
  return std::make_unique<CmosFlow>(std::move(library));
}

}  // namespace dctsim
