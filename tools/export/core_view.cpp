#include "tools/export/core_view.h"

#include <fmt/core.h>

#include "models/support/text.h"

namespace dctsim {

std::string signal_name(const Cell& cell) {
  return replaced(cell.path(), ".", "_");
}

std::vector<NetId> input_ports(const Netlist& netlist) {
  std::vector<NetId> ports = netlist.inputs;
  ports.insert(ports.begin(), {netlist.reset, netlist.in_valid});
  return ports;
}

std::vector<NetId> output_ports(const Netlist& netlist) {
  std::vector<NetId> ports = netlist.outputs;
  ports.insert(ports.begin(), netlist.out_valid);
  return ports;
}

std::string header_comment(const Architecture& design, const std::string& marker) {
  std::string text =
      fmt::format("// Made by dctsim: {}, with {} and a latency of {} cycles.\n//\n// T =\n",
                  design.is_2d() ? "the rows of T*A*T' from the columns of A" : "y = T*x",
                  counted(design.stages, "stage"), design.latency_cycles());
  for (const std::vector<double>& row : design.matrix().values()) {
    text += "//  ";
    for (const double entry : row) {
      text += fmt::format(" {:>5}", entry);
    }
    text += "\n";
  }
  text += fmt::format("//\n// Inputs are {}. Outputs are two's complement{}.\n",
                      design.options.unsigned_input ? "unsigned" : "two's complement",
                      design.options.truncate ? ", and right shifts truncate"
                                              : (design.is_exact() ? " and exact" : ""));
  for (const std::string& rounding : design.roundings()) {
    text += fmt::format("// {}.\n", rounding);
  }
  if (const int idle = design.idle_cycles(); idle > 0) {
    text += fmt::format("// Leave at least {} after each block.\n", counted(idle, "idle cycle"));
  }
  text += "// rst is synchronous and active high. It clears only the valid bits and counters.\n";
  return replaced(text, "//", marker);
}

int flush_cycles(const Architecture& design) {
  return design.drain_cycles() + 2 * design.inputs();
}

std::vector<BitRun> runs_of(const Bits& bits) {
  std::vector<BitRun> runs;
  for (int low = 0, end = 1; low < size_of(bits); low = end++) {
    const NetBit first = bits[low];
    const bool repeats = first.is_zero() || (low > 0 && bits[low - 1] == first);
    while (end < size_of(bits) &&
           bits[end] == NetBit{first.net, first.bit + (repeats ? 0 : end - low)}) {
      ++end;
    }
    const BitRun::Kind kind = repeats && end - low > 1 ? BitRun::kCopies : BitRun::kSlice;
    runs.insert(runs.begin(), {first.is_zero() ? BitRun::kZeros : kind, first, end - low, low});
  }
  return runs;
}

std::string indented(const std::string& lines) {
  return lines.empty() ? ""
                       : "  " + replaced(lines.substr(0, lines.size() - 1), "\n", "\n  ") + "\n";
}

}  // namespace dctsim
