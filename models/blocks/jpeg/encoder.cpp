#include "models/blocks/jpeg/encoder.h"

#include <algorithm>

#include "models/blocks/jpeg/parts.h"
#include "models/blocks/stream/axi_ports.h"
#include "models/support/lists.h"

namespace dctsim {
namespace {

// A block has 64 cycles. The coder spends one on each kept level, one on each byte and, unless it
// joins fields, one more on each symbol. These are the fewest rows for which a busy photograph
// needs joined fields, and a queue that lets the zeros pass while bytes are written.
constexpr int kRowsToJoinFields = 5;
constexpr int kRowsToQueue = 6;

Range joined_range(int count, const std::function<Range(int)>& range_of) {
  Range all;
  for (int index = 0; index < count; ++index) {
    all = {std::min(all.low, range_of(index).low), std::max(all.high, range_of(index).high)};
  }
  return all;
}

FoldedPass blank_pass(const EncoderBuild& build, const FoldPlan& fold, const Format& input,
                      int shift, bool to_nearest) {
  return {fold,          input,        {},           shift,      to_nearest,
          build.is_fpga, build.stages, build.timing, build.adder};
}

std::vector<FoldedPass> line_passes(const EncoderPlan& plan, const EncoderBuild& build) {
  std::vector<FoldedPass> passes;
  for (const EncoderPlan::Component& component : plan.components) {
    FoldedPass pass = blank_pass(build, build.folds[passes.size()], {plan.pixel_bits, true},
                                 plan.shift_middle, true);
    for (int row = 0; row < component.rows; ++row) {
      pass.outputs.push_back(narrowest_format(plan.middle_range(row), true, 0));
    }
    passes.push_back(std::move(pass));
  }
  return passes;
}

FoldedPass column_pass(const EncoderPlan& plan, const EncoderBuild& build) {
  const int rows = plan.matrix.rows();
  const Range middle = joined_range(rows, [&](int column) { return plan.middle_range(column); });
  FoldedPass pass = blank_pass(build, build.folds.back(), narrowest_format(middle, true, 0),
                               plan.shift_output, plan.rounds_output);
  for (int row = 0; row < rows; ++row) {
    const Range words =
        joined_range(rows, [&](int column) { return plan.word_range(row, column); });
    pass.outputs.push_back(narrowest_format(words, true, 0));
  }
  return pass;
}

/// The header is written while the first strip comes in, and in a narrow frame it takes longer.
int header_delay(const EncoderPlan& plan) {
  const int header_cycles = size_of(plan.header().bytes());
  return std::max(0, header_cycles - jpeg::kSide * plan.padded().width * plan.cycles_per_pixel());
}

jpeg::BufferSize buffer_size(const EncoderPlan& plan, int level_bits, bool is_fpga) {
  const int luma_rows = plan.components.front().rows;
  const int chroma_rows = plan.components.back().rows;
  // Blocks with few rows follow each other closely, so more of them can be on the way.
  const int reserved = !plan.is_colour() ? 1 : (luma_rows == chroma_rows ? 2 : 4);
  const int in_steady_use = plan.is_colour() ? 3 + reserved : 3;
  const int behind_header = ceil_div(header_delay(plan), jpeg::kPlaces);
  int blocks = 1 << ceil_log2(reserved + in_steady_use + behind_header);
  // A buffer that is nearly large enough for a RAM is cheaper there than in flip-flops.
  const int block_bits = level_bits
                         << std::max(1, ceil_log2(plan.matrix.rows() * plan.matrix.rows()));
  const bool wants_ram = is_fpga || 2 * blocks * block_bits >= Cell::kLargeMemoryBits;
  while (wants_ram && blocks * block_bits < Cell::kLargeMemoryBits) {
    blocks *= 2;
  }
  return {blocks, reserved};
}

/// The strip holds words of `strip_width` bits, and every other memory holds levels.
double memory_bits_per_pixel(const EncoderPlan& plan, const Netlist& netlist, int strip_width) {
  double levels_per_pixel = 0;
  for (const EncoderPlan::Component& component : plan.components) {
    levels_per_pixel += 1.0 * component.rows * component.rows / jpeg::kPlaces;
  }
  const int all_widths = total_of(netlist.cells, [](const Cell& cell) {
    return cell.is_large_memory() ? cell.format.width : 0;
  });
  const bool is_strip_large =
      jpeg::kSide * plan.words_per_line() * strip_width >= Cell::kLargeMemoryBits;
  const int word_bits = is_strip_large ? strip_width : 0;
  const double words_per_pixel = 1.0 * plan.words_per_line() / plan.padded().width;
  const double with_padding = 1.0 * plan.padded().pixels() / plan.frame.pixels();
  return 2 * with_padding *
         (word_bits * words_per_pixel + (all_widths - word_bits) * levels_per_pixel);
}

jpeg::Inlet add_stream_port(Builder& builder, const EncoderPlan& plan) {
  const Signal pixel = builder.input(axi::kInData, {8 * plan.cycles_per_pixel()});
  const Signal is_valid = builder.input(axi::kInValid);
  const Signal is_ready = builder.output(axi::kInReady);
  const Signal is_first = builder.input(axi::kInFirst);
  builder.input(axi::kInLast);
  return {pixel, is_valid, is_first, 0, [&builder, is_ready](const jpeg::FrameState& frame) {
            builder.drive(is_ready, builder.reset_port() & frame.is_ready);
          }};
}

jpeg::Planes add_planes(Builder& builder, const EncoderPlan& plan, const jpeg::FrameState& frame,
                        const Signal& pixel) {
  const jpeg::Samples pixels = jpeg::add_line_padding(builder, plan, frame, pixel);
  return plan.camera == PixelFormat::kRgb565
             ? jpeg::add_rgb565_converter(builder, pixels)
             : jpeg::Planes{pixels, {pixels.is_valid, pixels.word.slice(8, 8)}};
}

/// Wires for what the gate reads, and for what the choice of a table reads of the gate.
jpeg::ScanControl declare_scan_control(Builder& builder, const EncoderPlan& plan) {
  const auto scope = builder.enter("gate");
  const auto wire_if = [&](bool exists, const char* name, int otherwise) {
    return exists ? builder.wire(name) : Signal(otherwise);
  };
  const bool has_cap = plan.max_bytes.has_value();
  return {wire_if(plan.has_gate(), "writer_idle", 0), wire_if(plan.has_gate(), "byte_leaves", 0),
          wire_if(plan.has_gate(), "restarts", 0),    wire_if(has_cap, "allows_dc", 1),
          wire_if(has_cap, "allows_ac", 1),           wire_if(has_cap, "starts_block", 0),
          wire_if(has_cap, "drops_symbol", 0)};
}

jpeg::TableChoice choose_table(Builder& builder, const EncoderPlan& plan, const jpeg::Inlet& inlet,
                               const jpeg::FrameState& frame, const jpeg::ScanControl& scan) {
  if (plan.tables() == 1) {
    return {};
  }
  Signal port = builder.input(kQualityPort, {2});
  for (int cycle = 1; cycle <= inlet.delay; ++cycle) {
    const auto scope = builder.enter("tables");
    port = builder.delayed("quality_q" + std::to_string(cycle), port);
  }
  return jpeg::add_table_choice(builder, plan, frame, port, scan);
}

}  // namespace

EncoderHardware build_encoder(const EncoderPlan& plan, const EncoderBuild& build) {
  Builder builder(axi::kClockAndReset);
  builder.gate_clocks(build.gates_clocks);
  const jpeg::Inlet inlet =
      plan.has_camera() ? jpeg::add_camera_port(builder, plan) : add_stream_port(builder, plan);
  const Signal out_data = builder.output(axi::kOutData, {8});
  const Signal out_valid = builder.output(axi::kOutValid);
  const Signal out_ready = builder.input(axi::kOutReady);
  const Signal out_last = builder.output(axi::kOutLast);

  const Signal has_room = builder.wire("has_room");
  const Signal file_ends = builder.wire("file_ends");
  const jpeg::FrameState frame = jpeg::add_frame_control(builder, plan, inlet, has_room, file_ends);
  jpeg::ScanControl scan = declare_scan_control(builder, plan);
  const jpeg::TableChoice choice = choose_table(builder, plan, inlet, frame, scan);
  if (plan.max_bytes) {
    jpeg::add_byte_cap(builder, jpeg::plan_budget(plan), frame, choice.pace, scan);
  }

  const Signal reset = builder.reset();
  builder.reset_by(reset | inlet.is_cut);
  const FoldedPass columns = column_pass(plan, build);
  Bus words = jpeg::add_line_transform(builder, line_passes(plan, build), columns.input,
                                       add_planes(builder, plan, frame, inlet.pixel));
  words = jpeg::add_strip_memory(builder, plan, words, frame);
  const int strip_width = words.words.front().width();
  {
    const auto scope = builder.enter("columns");
    words = add_folded_core(builder, columns, words);
  }
  const jpeg::Levels levels =
      jpeg::add_quantiser(builder, plan, words, frame.is_open, choice.table);
  jpeg::Symbols symbols = jpeg::add_level_buffer(
      builder, plan, buffer_size(plan, levels.level.width(), build.is_fpga), levels, has_room);
  if (plan.matrix.rows() >= kRowsToQueue) {
    symbols = jpeg::add_symbol_queue(builder, symbols);
  }
  if (plan.has_gate()) {
    symbols = jpeg::add_block_gate(builder, plan, frame, symbols, scan);
  }
  const jpeg::CoderStyle style{plan.matrix.rows() >= kRowsToJoinFields, build.is_fpga};
  const jpeg::Fields fields = jpeg::add_huffman_coder(builder, plan, style, symbols);

  builder.reset_by(reset);
  const jpeg::FileBytes file =
      jpeg::add_file_writer(builder, plan, style, frame, {fields, choice.table, out_ready}, scan);

  builder.drive(file_ends, file.is_last & out_ready);
  inlet.connect(frame);
  builder.drive(out_valid, builder.reset_port() & file.is_valid);
  builder.drive(out_data, file.byte);
  builder.qualify(out_data, out_valid);
  builder.drive(out_last, file.is_last);
  EncoderHardware hardware{builder.finish()};
  hardware.memory_bits_per_pixel = memory_bits_per_pixel(plan, hardware.netlist, strip_width);
  return hardware;
}

int encoder_tail_cycles(const EncoderPlan& plan) {
  const int lines = plan.padded().height - plan.frame.height + jpeg::kSide;
  return (plan.line_padding() + lines * plan.padded().width) * plan.cycles_per_pixel() +
         jpeg::kSettlingCycles;
}

Blanking least_blanking(const EncoderPlan& plan) {
  // From the end of the settling to the file's last byte, and back to the port.
  constexpr int kClosingCycles = 16;
  const int bytes = bytes_per_pixel(plan.camera);
  const int cycles = std::max(1, (plan.line_padding() + 1) * plan.cycles_per_pixel() - bytes);
  const int tail = encoder_tail_cycles(plan) + header_delay(plan) + kClosingCycles;
  return {cycles, ceil_div(tail - cycles, bytes * plan.frame.width + cycles)};
}

}  // namespace dctsim
