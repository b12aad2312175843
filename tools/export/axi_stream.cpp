#include "tools/export/axi_stream.h"

#include <fmt/core.h>

#include <cmath>

#include "models/support/resources.h"
#include "models/support/text.h"
#include "tools/export/verilog.h"

namespace dctsim {

AxiStream::AxiStream(const Architecture& design)
    : design_(design), depth_(design.results_per_block()) {
  // A result frees its place two cycles after it leaves the core. Count those of earlier blocks
  // that have not, when a block ends.
  for (int result = 0; result < design.results_per_block(); ++result) {
    depth_ += (design.response_cycles() + result + 1) / design.cycles_per_block();
  }
  for (int output = 0; output < design.outputs(); ++output) {
    result_bits_ += design.output_format(output).width;
  }
}

int AxiStream::input_lane() const {
  return 8 * ceil_div(design_.input_format().width, 8);
}

int AxiStream::output_lane() const {
  int bytes = 0;
  for (int output = 0; output < design_.outputs(); ++output) {
    bytes = std::max(bytes, ceil_div(design_.output_format(output).width, 8));
  }
  return 8 * bytes;
}

int AxiStream::count_bits() const {
  return bit_length(std::max(depth_, design_.cycles_per_block()));
}

int AxiStream::register_bits() const {
  constexpr int kCounters = 7;
  return depth_ * result_bits_ + kCounters * count_bits() + 1;
}

std::map<std::string, double> AxiStream::area() const {
  Features counts{};
  counts[kRegisterBits] = counts[kLooseRegisterBits] = counts[kEnableBits] = register_bits();
  counts[kMultiplexerInputs] = depth_ * result_bits_;
  counts[kMultiplexerLuts] = result_bits_ * ceil_div(depth_ - 1, 3);
  counts[kResetBits] = counts[kControlBits] = counts[kFirstBits] =
      register_bits() - depth_ * result_bits_;
  std::map<std::string, double> amounts;
  for (const auto& [resource, weights] : design_.target.area) {
    amounts[resource] = weighted_sum(counts, weights);
  }
  return amounts;
}

std::string AxiStream::verilog(const std::string& module) const {
  std::vector<std::string> connections;
  connections.reserve(design_.inputs() + design_.outputs());
  for (int input = 0; input < design_.inputs(); ++input) {
    connections.push_back(fmt::format("    .x{}(s_axis_tdata[{} +: {}])", input,
                                      input * input_lane(), design_.input_format().width));
  }
  std::vector<std::string> lanes;
  for (int output = 0, low = 0; output < design_.outputs(); ++output) {
    const int width = design_.output_format(output).width;
    const int spare = output_lane() - width;
    const std::string sign = fmt::format("{{{}{{oldest[{}]}}}}, ", spare, low + width - 1);
    connections.push_back(fmt::format("    .y{}(result[{} +: {}])", output, low, width));
    lanes.push_back(fmt::format("  assign m_axis_tdata[{} +: {}] = {{{}oldest[{} +: {}]}};",
                                output * output_lane(), output_lane(), spare > 0 ? sign : "", low,
                                width));
    low += width;
  }
  std::map<std::string, std::string> values = {{"MODULE", module},
                                               {"OPENING", opening_directives()},
                                               {"CLOSING", closing_directives()},
                                               {"CONNECTIONS", joined(connections, ",\n")},
                                               {"LANES", joined(lanes, "\n")}};
  const std::map<std::string, int> numbers = {{"WIDTH", design_.input_format().width},
                                              {"IN_LANE", input_lane()},
                                              {"OUT_LANE", output_lane()},
                                              {"IN_TOP", design_.inputs() * input_lane() - 1},
                                              {"OUT_TOP", design_.outputs() * output_lane() - 1},
                                              {"STORED_TOP", result_bits_ - 1},
                                              {"COUNT_TOP", count_bits() - 1},
                                              {"ADDRESS_TOP", std::max(1, ceil_log2(depth_)) - 1},
                                              {"VECTORS", design_.vectors_per_block()},
                                              {"RESULTS", design_.results_per_block()},
                                              {"PAUSE", design_.idle_cycles()},
                                              {"DEPTH", depth_}};
  for (const auto& [key, number] : numbers) {
    values[key] = std::to_string(number);
  }
  return filled(resource("axi_stream.v"), values);
}

}  // namespace dctsim
