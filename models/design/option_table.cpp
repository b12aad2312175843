#include "models/design/option_table.h"

#include <array>

#include "models/support/fail.h"
#include "models/support/text.h"

namespace dctsim {
namespace {

using Row = DesignOption;

void check_option(const Row& row, const Setting& setting) {
  const auto& [form, least, most, open] = row.value;
  if (const auto* word = std::get_if<std::string>(&setting); word && contains(form, "|")) {
    require_name(row.name, *word, split(form, '|'));
  }
  const auto is_outside = [&](const auto* number) {
    return number && !(*number >= row.value.least && *number <= row.value.most);
  };
  if (is_outside(std::get_if<int>(&setting)) || is_outside(std::get_if<double>(&setting))) {
    fail("--{} must be from {} to {}, not {}", row.name, least, most, setting_text(setting));
  }
}

std::vector<Row> core_rows() {
  // clang-format off
  return {
      {"keep", &DesignOptions::keep, Row::kGraph, {"K", 1, Matrix::kMostLines},
       "Prune to the first K rows",
       Axis{10, "Rows kept. Default: the whole matrix", true},
       Column{"design", "keep", 2, "Keep"}, "{} rows"},
      {"width", &DesignOptions::width, Row::kWords, {"W", 2, 32}, "Input bits, {} to {}",
       Axis{40, "Input bits; under 8, pixels lose their low bits"},
       Column{"design", "width", 3, "Bits"}, "{} bits", Row::kAlways},
      {"unsigned", &DesignOptions::unsigned_input, Row::kWords, {},
       "Inputs are unsigned, such as raw pixels, and not two's complement",
       Axis{}, Column{"design", "unsigned"}},
      {"stages", &DesignOptions::stages, Row::kCost, {"S", 1, Architecture::kMostStages},
       "Ranks of registers after the input register, {} to {}. Past the adder depth, carry chains "
       "are cut. Default: a register after each adder",
       Axis{70, "Depths; all is 1 to the adder depth. Default: the adder depth", true},
       Column{"design", "stages", 4, "Stages"}, "{} stages"},
      {"fmax", &DesignOptions::fmax_mhz, Row::kCost, {"MHZ", 0.001, 1e6},
       "Instead of --stages: the fewest stages that reach this clock"},
      {"graph", &DesignOptions::graph, Row::kGraph, {"shallow|fewest"},
       "Least adder depth first, or fewest adders first. A design that comes with its adders keeps "
       "them, unless fewest finds fewer",
       Axis{20, "Of shallow and fewest"},
       Column{"design", "graph", 5, "Graph"}, "{} graph", Row::kAlways},
      {"max-depth", &DesignOptions::max_depth, Row::kGraph, {"D", 1, Architecture::kMostStages},
       "The greatest adder depth that --graph fewest may use"},
      {"dims", &DesignOptions::dims, Row::kCost, {"1|2", 1, 2},
       "One core, or two around a transposition buffer",
       Axis{50, "Of 1 and 2"},
       Column{"design", "dims", 6, "Dims"}, "{}-D", Row::kAlways, "image"},
      {"lanes", &DesignOptions::lanes, Row::kCost, {"L", 1, Matrix::kMostLines, "all"},
       "Samples taken in a clock, a divisor of the matrix's columns. Fewer lanes fold the datapath",
       Axis{51, "Samples in a clock; all is every divisor of the columns", true},
       Column{"design", "lanes", 38, "Lanes"}, "{} lanes"},
      {"inverse", &DesignOptions::inverse, Row::kGraph, {}, "The transposed matrix, unscaled",
       Axis{}, Column{"design", "inverse"}, "", Row::kIfSet, "image explore"},
      {"truncate", &DesignOptions::truncate, Row::kWords, {},
       "Drop the bits that right shifts push out. Default: exact arithmetic",
       Axis{30, "Drop the bits that right shifts push out: off, on or all. Alone, it means on"},
       Column{"design", "truncate", 7, "Arithmetic"}, "exact|truncated"},
  };
  // clang-format on
}

std::vector<Row> saving_and_target_rows() {
  // clang-format off
  return {
      {"shift-middle", &DesignOptions::shift_middle, Row::kWords, {"B", 0, 24, "exact"},
       "In 2-D, divide the column core's results by 2^B and round them to integers",
       Axis{42, "Bits dropped between the passes, or exact"},
       Column{"design", "shift_middle", 31, "Middle"}, "middle shift {}"},
      {"shift-output", &DesignOptions::shift_output, Row::kWords, {"B", 0, 24, "exact"},
       "Divide the outputs by 2^B and round them to integers",
       Axis{44, "Bits dropped at the outputs, or exact"},
       Column{"design", "shift_output", 32, "Output"}, "output shift {}"},
      {"rounding", &DesignOptions::rounding, Row::kWords, {"floor|nearest"},
       "Of both shifts; nearest adds a half and takes the floor",
       Axis{46, "Of floor and nearest"},
       Column{"design", "rounding", 33, "Rounding"}, "{}"},
      {"buffer", &DesignOptions::buffer, Row::kCost, {"shift|addressed"},
       "In 2-D, the buffer's words move along, or are written once and read in place",
       Axis{52, "Of shift and addressed"},
       Column{"design", "buffer", 34, "Buffer"}, "{} buffer"},
      {"clock-gating", &DesignOptions::clock_gating, Row::kCost, {},
       "Data registers get a clock only for a valid word. CMOS only",
       Axis{54, "Gate the clocks of data registers: off, on or all. Alone, it means on"},
       Column{"design", "clock_gating", 35, "Clocks"}, "ungated|gated"},
      {"target", &DesignOptions::target, Row::kCost, {"TARGET"},
       "virtex5, ice40, ice40-hx1k, ice40-up5k, osu018, sky130, nangate45, asap7, or a file made "
       "by 'dctsim calibrate'",
       Axis{60, "Of built-in targets and target files"},
       Column{"estimate", "target", 8}, "", Row::kAlways},
      {"mapping", &DesignOptions::mapping, Row::kCost, {"area|speed"},
       "The CMOS synthesis that the figures follow: with no timing goal, or for the fastest clock",
       Axis{62, "Of area and speed"},
       Column{"design", "mapping", 37, "Mapping"}, "{} mapping"},
  };
  // clang-format on
}

std::vector<Row> encoder_rows() {
  // clang-format off
  return {
      {"encoder", &DesignOptions::encoder, Row::kWords, {"none|grey|colour"},
       "A whole JPEG encoder around an 8-point transform: pixels in, and a file out",
       Axis{32, "Of none, grey and colour"},
       Column{"design", "encoder", 40, "Encoder"}, "{} encoder"},
      {"quantiser", &DesignOptions::quantiser, Row::kWords, {"shift|multiply"},
       "The encoder divides by powers of two, or by any constant",
       Axis{34, "Of shift and multiply"},
       Column{"design", "quantiser", 41, "Quantiser"}, "{} quantiser"},
      {"keep-chroma", &DesignOptions::keep_chroma, Row::kWords, {"K", 1, 8, "luma"},
       "The rows that a colour encoder keeps for Cb and Cr",
       Axis{36, "Rows kept for Cb and Cr"},
       Column{"design", "keep_chroma", 42, "Chroma"}, "{} chroma rows"},
      {"frame", &DesignOptions::frame, Row::kCost, {"WxH"},
       "The picture's size, built into the encoder. Default: that of --images, or else 640x480",
       Axis{}, Column{"design", "frame"}},
      {"quality", &DesignOptions::quality, Row::kWords, {"Q", 1, 100},
       "Scales the encoder's table of steps as libjpeg does, {} to {}. Default: 50",
       Axis{38, "Scales the JPEG table as libjpeg does; all is 10 to 90 in tens. Default: 50"},
       Column{"design", "jpeg_quality", 43, "Quality"}, "quality {}", Row::kIfSet, "image"},
  };
  // clang-format on
}

}  // namespace

const std::vector<DesignOption>& design_options() {
  static const std::vector<Row> rows = [] {
    std::vector<Row> all = core_rows();
    for (const std::vector<Row>& more : {saving_and_target_rows(), encoder_rows()}) {
      all.insert(all.end(), more.begin(), more.end());
    }
    return all;
  }();
  return rows;
}

DesignOption::Type DesignOption::type() const {
  constexpr std::array kByMember = {kFlag, kWhole, kWhole, kReal, kWord};
  return kByMember.at(member.index());
}

Setting DesignOption::get(const DesignOptions& options) const {
  const auto read = [&](auto field) {
    const std::optional held = options.*field;
    return held ? Setting(*held) : Setting();
  };
  return std::visit(read, member);
}

void DesignOption::set(DesignOptions& options, const Setting& setting) const {
  const auto write = [&](auto field) {
    using Value = typename decltype(std::optional(options.*field))::value_type;
    options.*field = setting == Setting() ? DesignOptions().*field : std::get<Value>(setting);
  };
  std::visit(write, member);
}

bool DesignOption::is_mentioned(const DesignOptions& options) const {
  return mention == kAlways || get(options) != get({});
}

void check_options(const DesignOptions& options) {
  for (const Row& row : design_options()) {
    check_option(row, row.get(options));
  }
  if (options.stages && options.fmax_mhz) {
    fail("--fmax chooses the stages, so it cannot go with --stages");
  }
}

DesignOptions in_usual_spelling(DesignOptions options) {
  for (const Row& row : design_options()) {
    if (row.type() == Row::kWord && contains(row.value.form, "|")) {
      const std::string word = setting_text(row.get(options));
      row.set(options, require_name(row.name, word, split(row.value.form, '|')));
    }
  }
  return options;
}

std::string option_words(const DesignOptions& options, std::optional<Row::Effect> only) {
  std::string words;
  for (const Row& row : design_options()) {
    if (row.is_mentioned(options) && row.effect == only.value_or(row.effect)) {
      words += " --" + row.name;
      words += row.type() == Row::kFlag ? "" : " " + shell_word(setting_text(row.get(options)));
    }
  }
  return words;
}

DesignOptions options_as_built(const Architecture& design) {
  DesignOptions options = design.options;
  options.design = design.algorithm.name;
  options.matrix = std::vector<std::vector<double>>();
  options.flow_graph.clear();
  options.graph = design.algorithm.is_drawn && !design.is_folded() ? "drawn" : options.graph;
  options.keep = options.inverse ? design.inputs() : design.outputs();
  options.stages = design.stages;
  options.lanes = design.is_folded() ? options.lanes : std::nullopt;
  options.target = design.target.name;
  return options;
}

std::string setting_text(const Setting& setting) {
  const auto text = [](const auto& value) { return fmt::format("{}", value); };
  return setting == Setting() ? "" : std::visit(text, setting);
}

}  // namespace dctsim
