#include "tools/export/design_module.h"

#include <fmt/core.h>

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

std::string wrapper_comment(const Netlist& netlist, const std::string& core_name) {
  const Cell& input = netlist[netlist.inputs.words.front()];
  const Cell& output = netlist[netlist.outputs.words.front()];
  return fmt::format(kWrapperComment, core_name, input.lane().bits, input.format.width,
                     output.lane().bits);
}

constexpr const char* kEncoderComment =
    R"(// Made by dctsim: a baseline JPEG encoder for {0} frames of {1}, at quality {2}.
//
// Pixels come in at s_axis, in raster order: {3}.
// s_axis_tuser marks a frame's first pixel, and pixels before it are dropped. The encoder counts
// pixels, and does not read s_axis_tlast. After a frame it takes none for about {4} cycles.
// A JFIF file for each frame leaves at m_axis, with m_axis_tlast on its last byte.
//
// aresetn is synchronous. Ready and valid are low throughout reset, and otherwise come from
// registers alone.
)";

std::string encoder_comment(const Architecture& design, const EncoderPlan& plan) {
  const char* pixels =
      plan.is_colour()
          ? "Y in the low byte, and above it Cb and Cr in turn, in every\n// second cycle at most"
          : "grey levels from 0 to 255, one in each cycle at most";
  return fmt::format(kEncoderComment, design.options.encoder, plan.frame.text(),
                     design.options.quality.value_or(0), pixels, design.latency_cycles());
}

std::string core_comment(const Architecture& design) {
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
  if (design.is_folded()) {
    text += fmt::format(
        "// A vector comes in {} valid cycles, lowest samples first. in_valid may fall between any "
        "two.\n// The outputs matter only while out_valid is high.\n",
        design.beats_per_vector());
  }
  if (const int idle = design.idle_cycles(); idle > 0) {
    text += fmt::format("// Leave at least {} after each block.\n", counted(idle, "idle cycle"));
  }
  return text +
         "// rst is synchronous and active high. It clears only the valid bits and counters.\n";
}

}  // namespace

Module module_of(const Architecture& design, const std::string& name,
                 const std::string& wrapped_name) {
  Module module{design.netlist, name, "", wrapped_name, design.latency_cycles()};
  module.has_macros = !design.target.is_fpga();
  if (design.encoder) {
    module.comment = encoder_comment(design, *design.encoder);
    module.gives_files = true;
  } else if (design.is_stream) {
    module.comment = wrapper_comment(design.netlist, wrapped_name);
  } else {
    module.comment = core_comment(design);
    module.flush_cycles = design.drain_cycles() + 2 * design.inputs() * design.beats_per_vector();
  }
  return module;
}

}  // namespace dctsim
