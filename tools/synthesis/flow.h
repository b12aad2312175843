#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "models/support/json.h"
#include "models/support/process.h"
#include "tools/export/testbench.h"
#include "tools/liberty/library.h"
#include "tools/synthesis/rtl_names.h"

namespace dctsim {

/// By the keys of an estimate's JSON, such as `luts` or `critical_path_ns`.
using Figures = std::map<std::string, double>;
using Announce = std::function<void(const std::string&)>;

/// A netlist, with a run that the scoreboard has checked.
struct Job {
  static constexpr const char* kModule = "core";

  Module module;
  std::string verilog;
  std::vector<PortValues> cycles;
  Announce announce;
  bool is_for_speed = false;
  AdderKind adder = AdderKind::kInferred;
  /// If set, this is called with the tools' folder after they have all run.
  std::function<void(const ScratchFolder&)> keep_files;
  /// Besides the figures: the rest of a Measurement.
  bool wants_details = false;
};

/// The cycle of a run in which a register's input came latest.
struct SlowestCycle {
  std::uint64_t cycle = 0;
  Endpoint endpoint;
};

struct MappedGates;

struct Measurement {
  Figures figures;
  /// Empty if the flow times nothing. Only paths between registers count.
  CriticalPath path;
  std::vector<Endpoint> endpoints;
  /// Only in CMOS. The gates refer to the flow's library, and no cache keeps them.
  std::optional<SlowestCycle> slowest_cycle;
  std::shared_ptr<const MappedGates> gates;

  /// With the critical path and its three parts among the figures.
  void add_timing(const ToolTiming& timing, const RtlNames* names);
};

/// A reference flow: the real tools, against which the estimates are checked.
class Flow {
 public:
  virtual ~Flow() = default;

  /// The key of the cache: all that the figures depend on besides the Verilog, such as the versions
  /// of the tools.
  virtual std::string key(const Job& job) const = 0;
  virtual Measurement measure(const Job& job) const = 0;
  virtual bool can_gate_clocks() const { return false; }
  virtual bool has_full_adder() const { return false; }
};

/// Each throws an Error that names the package of a missing tool.
std::unique_ptr<Flow> cmos_flow(liberty::Library library);
std::unique_ptr<Flow> virtex5_flow();
std::unique_ptr<Flow> ice40_flow(const std::string& part);

constexpr Tool kYosys{"yosys", "yosys", "-V"};

/// A critical path, and its three parts.
Figures path_figures(double path_ns, double clock_to_output_ns, double setup_ns);

/// The version text of a tool. Each process runs the tool for it only once.
std::string version_of(const Tool& tool);

/// Calls the job's `keep_files`, if that is set.
void pass_on_files(const Job& job, const ScratchFolder& folder);

/// Runs Yosys's `commands` on a job's Verilog, and returns the top module of the result.
nlohmann::json synthesise(const Job& job, const ScratchFolder& folder, const std::string& commands);

/// The top module in a file of Yosys's `json`.
nlohmann::json read_module(const std::string& path);

}  // namespace dctsim
