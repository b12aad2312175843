#include "tools/synthesis/open_sta.h"

#include "models/support/characters.h"
#include "models/support/fail.h"
#include "models/support/output_file.h"
#include "models/support/text.h"

namespace dctsim {
namespace {

/// The netlist's only port is the clock, so only paths between registers count.
constexpr const char* kScript = R"(# With a period of 0, the slack is minus the critical path.
read_liberty used.lib
read_verilog gates.v
link_design core
create_clock -name clk -period 0 [get_ports clk]
report_checks -path_delay max -digits 6
{}exit
)";

constexpr const char* kEveryEndpoint =
    "report_checks -path_delay max -digits 6 -format end -group_count 100000000\n";

/// Such as `g12` or `g12/D`.
bool names_gate(const std::string& word) {
  return word.size() > 1 && word[0] == 'g' && is_digit(word[1]);
}

/// A row of the path starts with a step's delay. The first pin on it is a clock, the second is that
/// flip-flop's output, and the last is the input of another. A row of the list of endpoints starts
/// with a pin, and ends with its slack and a verdict.
ToolTiming timing_in_report(const std::string& log, const GateNetlist& gates) {
  const auto name_of = [&](const std::string& word) {
    return gates.gates.at(std::stoi(word.substr(1))).name;
  };
  ToolTiming timing;
  std::vector<double> pins_ns;
  for (const std::string& row : split(log, '\n')) {
    const std::vector<std::string> words = words_in(row);
    const double ns = std::strtod(row.c_str(), nullptr);
    if (contains(row, " ^ ") || contains(row, " v ")) {
      pins_ns.push_back(ns);
    } else if (contains(row, "library setup time")) {
      timing.setup_ns = -ns;
    } else if (contains(row, "slack (")) {
      timing.path_ns = -ns;
    } else if (words.size() > 2 && names_gate(words[0])) {
      timing.arrivals_ns.emplace_back(name_of(words[0]), -std::stod(words.rbegin()[1]));
    } else if (words.size() > 1 && ends_with(words[0], "point:") && names_gate(words[1])) {
      (words[0] == "Startpoint:" ? timing.start : timing.end) = name_of(words[1]);
    }
  }
  constexpr int kPinsOfFlipFlops = 3;
  if (timing.path_ns <= 0 || size_of(pins_ns) < kPinsOfFlipFlops || contains(log, "Error")) {
    fail("OpenSTA found no path between registers: {}", printable(log.substr(0, 400)));
  }
  timing.clock_to_output_ns = pins_ns[1];
  timing.logic = counted(pins_ns.size() - kPinsOfFlipFlops, "gate");
  return timing;
}

}  // namespace

ToolTiming time_with_open_sta(const ScratchFolder& folder, const GateNetlist& gates,
                              bool every_endpoint) {
  write_file(folder.path("gates.v"), gates.verilog(Job::kModule));
  write_file(folder.path("timing.tcl"), fmt::format(kScript, every_endpoint ? kEveryEndpoint : ""));
  return timing_in_report(folder.run(kOpenSta, {"-no_init", "-no_splash", "-exit", "timing.tcl"}),
                          gates);
}

}  // namespace dctsim
