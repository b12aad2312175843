#include <algorithm>
#include <bitset>
#include <nlohmann/json.hpp>

#include "models/support/fail.h"
#include "models/support/input_file.h"
#include "models/support/output_file.h"
#include "models/support/text.h"
#include "tools/synthesis/flow.h"
#include "tools/synthesis/nextpnr_report.h"

// In both flows the hierarchy stays until the cells are mapped, or Yosys would merge chained adders
// into one tree.
namespace dctsim {
namespace {

constexpr Tool kNextpnr{"nextpnr-ice40", "nextpnr-ice40"};
constexpr Tool kTimeout{"timeout", "coreutils"};

/// The Verilog leaves small memories to the user's tool. Here they are flip-flops, as estimated.
const std::string kSmallMemories = "setattr -set ram_style \"logic\" m:* a:ram_style %d; ";

/// Runs a `synth_` command. Its own ABC script would restructure a chosen carry network, so the
/// gates of such a design are first covered with LUTs as they stand.
std::string lut_synthesis(const Job& job, const std::string& command, int lut_inputs) {
  if (!has_carry_network(job.adder)) {
    return kSmallMemories + command;
  }
  return fmt::format("{0}{1} -run :map_luts; abc -lut {2} -script +strash;if; {1} -run map_luts:",
                     kSmallMemories, command, lut_inputs);
}

/// A design with no large memory and no block RAM gets no such figure.
void add_block_rams(Figures& figures, const Job& job, int count) {
  if (count > 0 || job.module.netlist.memory_bits() > 0) {
    figures["block_rams"] = count;
  }
}

class Virtex5Flow : public Flow {
 public:
  Virtex5Flow() { kYosys.require(); }

  std::string key(const Job& /*job*/) const override { return "virtex5 " + version_of(kYosys); }

  Measurement measure(const Job& job) const override {
    const std::string script =
        lut_synthesis(job, "synth_xilinx -top core -family xc5v -noiopad -nosrl", 6) + "; flatten";
    const ScratchFolder folder;
    const GateNetlist gates(synthesise(job, folder, script), job.module.netlist.clock);
    pass_on_files(job, folder);
    Figures figures = {{"luts", gates.count("LUT") + gates.count("INV")},
                       {"flip_flops", gates.count("FD")}};
    add_block_rams(figures, job, gates.count("RAMB18") + 2 * gates.count("RAMB36"));
    return {figures};
  }
};

/// nextpnr's router can loop for ever on a LUT that has one net on two inputs. This ties the later
/// input to 0, and rewrites the truth table to read the earlier one instead.
void remove_duplicate_inputs(nlohmann::json& lut) {
  nlohmann::json& pins = lut["connections"];
  for (int later = 1; later < 4; ++later) {
    nlohmann::json& net = pins[fmt::format("I{}", later)][0];
    for (int earlier = 0; earlier < later && net.is_number(); ++earlier) {
      if (pins[fmt::format("I{}", earlier)][0] != net) {
        continue;
      }
      const std::bitset<16> table(lut["parameters"]["LUT_INIT"].get<std::string>());
      std::bitset<16> tied;
      for (int row = 0; row < 16; ++row) {
        tied[row] = table[(row & ~(1 << later)) | (row >> earlier & 1) << later];
      }
      lut["parameters"]["LUT_INIT"] = tied.to_string();
      net = "0";
    }
  }
}

void replace_nets(nlohmann::json& bits, const std::map<int, int>& replacements) {
  for (nlohmann::json& bit : bits) {
    if (bit.is_number() && replacements.count(bit) > 0) {
      bit = replacements.at(bit);
    }
  }
}

/// If the ports have more bits than the package has pins, the last outputs get no pin and inputs
/// share pins. This changes only wires, after synthesis, so it neither adds nor removes a cell.
void fit_to_pins(nlohmann::json& module, const std::string& clock, int pins) {
  std::vector<int> inputs;
  nlohmann::json outputs = nlohmann::json::array();
  nlohmann::json ports = {{"clk", module["ports"][clock]}};
  module["ports"].erase(clock);
  for (const nlohmann::json& port : module["ports"]) {
    for (const nlohmann::json& bit : port["bits"]) {
      port["direction"] == "input" ? inputs.push_back(bit) : outputs.push_back(bit);
    }
  }
  const int input_pins = std::min(size_of(inputs), pins - 1);
  std::map<int, int> shared;
  for (int index = input_pins; index < size_of(inputs); ++index) {
    shared[inputs[index]] = inputs[index % input_pins];
  }
  for (nlohmann::json& cell : module["cells"]) {
    for (nlohmann::json& bits : cell["connections"]) {
      replace_nets(bits, shared);
    }
  }
  inputs.resize(input_pins);
  outputs.erase(outputs.begin() + std::min(size_of(outputs), pins - input_pins), outputs.end());
  ports["x"] = {{"direction", "input"}, {"bits", inputs}};
  ports["y"] = {{"direction", "output"}, {"bits", outputs}};
  module["ports"] = ports;
  module.erase("netnames");
}

struct Ice40Part {
  std::string name;
  const char* package;
  /// The I/O pins, without the clock's.
  int pins;
};

class Ice40Flow : public Flow {
 public:
  explicit Ice40Flow(Ice40Part part) : part_(std::move(part)) {
    kYosys.require();
    kNextpnr.require();
  }

  std::string key(const Job& /*job*/) const override {
    return (part_.name == "hx8k" ? "ice40 " : part_.name) + version_of(kYosys) +
           version_of(kNextpnr);
  }

  Measurement measure(const Job& job) const override {
    const ScratchFolder folder;
    nlohmann::json module = synthesise(
        job, folder,
        lut_synthesis(job, "synth_ice40 -top core -noflatten", 4) + "; flatten; opt_clean");
    const GateNetlist gates(module, job.module.netlist.clock);
    const auto names =
        job.wants_details ? std::make_unique<RtlNames>(job.module.netlist, module) : nullptr;
    for (nlohmann::json& cell : module["cells"]) {
      if (cell["type"] == "SB_LUT4") {
        remove_duplicate_inputs(cell);
      }
    }
    fit_to_pins(module, job.module.netlist.clock, part_.pins);
    write_file(folder.path("top.json"),
               nlohmann::json{{"modules", {{Job::kModule, module}}}}.dump());

    const nlohmann::json use =
        run_nextpnr(folder, {"--pack-only"}, kPackTimeoutS).at("utilization");
    for (const auto& [kind, noun] :
         {std::pair("ICESTORM_LC", "logic cell"), {"ICESTORM_RAM", "block RAM"}}) {
      if (use.at(kind).at("used") > use.at(kind).at("available")) {
        fail("the design does not fit the part: it needs {}, and the iCE40 {} has {}",
             counted(use.at(kind).at("used"), noun), part_.name,
             with_commas(use.at(kind).at("available")));
      }
    }
    const nlohmann::json& cells = use.at("ICESTORM_LC");
    job.announce("Placing and routing with nextpnr, on three seeds");
    Measurement result{{{"luts", gates.count("SB_LUT4")},
                        {"flip_flops", gates.count("SB_DFF")},
                        {"logic_cells", cells.at("used")}}};
    result.add_timing(median_timing(folder, gates, cells.at("used")), names.get());
    pass_on_files(job, folder);
    add_block_rams(result.figures, job, gates.count("SB_RAM40_4K"));
    return result;
  }

 private:
  static constexpr int kPackTimeoutS = 300;

  /// The median critical path of three seeds. On a rare placement the router loops for ever, so a
  /// run is stopped after ten times the usual time, and the next seed replaces it.
  ToolTiming median_timing(const ScratchFolder& folder, const GateNetlist& gates, int cells) const {
    constexpr int kLastSeed = 6;
    constexpr int kTimedOut = 124;  // The exit status of `timeout`.
    std::vector<ToolTiming> paths;
    for (int seed = 1; paths.size() < 3; ++seed) {
      try {
        const std::vector<std::string> options = {"--seed", std::to_string(seed),
                                                  "--detailed-timing-report"};
        paths.push_back(nextpnr_timing(run_nextpnr(folder, options, 20 + cells / 40), gates));
      } catch (const ToolFailed& failure) {
        if (seed >= kLastSeed || failure.exit_status != kTimedOut) {
          throw;
        }
      }
    }
    std::sort(paths.begin(), paths.end(), [](const ToolTiming& one, const ToolTiming& other) {
      return one.path_ns < other.path_ns;
    });
    return paths[1];
  }

  nlohmann::json run_nextpnr(const ScratchFolder& folder, std::vector<std::string> arguments,
                             int seconds) const {
    arguments.insert(arguments.end(),
                     {"--" + part_.name, "--package", part_.package, "--json", "top.json",
                      "--report", "report.json", "--timing-allow-fail", "--quiet"});
    arguments.insert(arguments.begin(),
                     {"--foreground", "--verbose", std::to_string(seconds), kNextpnr.program});
    folder.run(kTimeout, arguments);
    return nlohmann::json::parse(read_file(folder.path("report.json"), 64));
  }

  Ice40Part part_;
};

}  // namespace

std::unique_ptr<Flow> virtex5_flow() {
  return std::make_unique<Virtex5Flow>();
}

std::unique_ptr<Flow> ice40_flow(const std::string& part) {
  const std::map<std::string, Ice40Part> parts = {{"hx1k", {"hx1k", "tq144", 94}},
                                                  {"hx8k", {"hx8k", "ct256", 204}},
                                                  {"up5k", {"up5k", "sg48", 37}}};
  return std::make_unique<Ice40Flow>(parts.at(part.empty() ? "hx8k" : part));
}

}  // namespace dctsim
