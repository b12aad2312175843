#include "models/design/option_table.h"

#include <array>

#include "models/support/fail.h"
#include "models/support/text.h"

namespace dctsim {
namespace {

using Row = DesignOption;

void check_option(const Row& row, const Setting& setting) {
  const auto is_outside = [&](const auto* number) {
    return number && !(*number >= row.value.least && *number <= row.value.most);
  };
  if (is_outside(std::get_if<int>(&setting)) || is_outside(std::get_if<double>(&setting))) {
    fail("--{} must be from {} to {}, not {}", row.name, row.value.least, row.value.most,
         setting_text(setting));
  }
}

FrameSize parse_frame(const std::string& text) {
  const std::vector<std::string> sides = split(lower_case(text), 'x');
  const auto is_count = [](const std::string& side) {
    return !side.empty() && side.size() <= 6 &&
           side.find_first_not_of("0123456789") == std::string::npos;
  };
  if (sides.size() != 2 || !is_count(sides[0]) || !is_count(sides[1])) {
    fail("--frame takes a width and a height, such as 640x480, and not {}", excerpt(text));
  }
  return {std::stoi(sides[0]), std::stoi(sides[1])};
}

template <typename Value>
Setting setting_of(const Row& row, const Value& value) {
  if constexpr (std::is_enum_v<Value>) {
    return row.choices.at(static_cast<int>(value));
  } else if constexpr (std::is_same_v<Value, std::optional<FrameSize>>) {
    return value ? value->text() : "";
  } else {
    const std::optional held = value;
    return held ? Setting(*held) : Setting();
  }
}

template <typename Value>
Value value_of(const Row& row, const Setting& setting) {
  if constexpr (std::is_enum_v<Value>) {
    const std::string& word = std::get<std::string>(setting);
    auto choice = std::find(row.choices.begin(), row.choices.end(), word);
    if (choice == row.choices.end()) {
      const std::string name = require_name(row.name, word, split(row.value.form, '|'));
      choice = std::find(row.choices.begin(), row.choices.end(), name);
    }
    return static_cast<Value>(choice - row.choices.begin());
  } else if constexpr (std::is_same_v<Value, std::optional<FrameSize>>) {
    const std::string& text = std::get<std::string>(setting);
    return text.empty() ? Value() : parse_frame(text);
  } else {
    return std::get<typename decltype(std::optional(Value()))::value_type>(setting);
  }
}

std::vector<Row> core_rows() {
  // clang-format off
  return {
      {"keep", &DesignSpec::keep, Row::kGraph, {"K", 1, Matrix::kMostLines},
       "Prune to the first K rows",
       Axis{10, "Rows kept. Default: the whole matrix", true},
       Column{"design", "keep", 2, "Keep"}, "{} rows"},
      {"width", &DesignSpec::width, Row::kWords, {"W", 2, 32}, "Input bits, {} to {}",
       Axis{40, "Input bits; under 8, pixels lose their low bits"},
       Column{"design", "width", 3, "Bits"}, "{} bits", Row::kAlways},
      {"unsigned", &DesignSpec::unsigned_input, Row::kWords, {},
       "Inputs are unsigned, such as raw pixels, and not two's complement",
       Axis{}, Column{"design", "unsigned"}},
      {"stages", &DesignSpec::stages, Row::kCost, {"S", 1, Architecture::kMostStages},
       "Ranks of registers after the input register, {} to {}. Past the adder depth, carry chains "
       "are cut. Default: a register after each adder",
       Axis{70, "Depths; all is 1 to the adder depth. Default: the adder depth", true},
       Column{"design", "stages", 4, "Stages"}, "{} stages"},
      {"fmax", &DesignSpec::fmax_mhz, Row::kCost, {"MHZ", 0.001, 1e6},
       "Instead of --stages: the fewest stages that reach this clock"},
      {"graph", &DesignSpec::graph, Row::kGraph, {"shallow|fewest", 0, 0, "drawn"},
       "Least adder depth first, or fewest adders first. A design that comes with its adders keeps "
       "them, unless fewest finds fewer",
       Axis{20, "Of shallow and fewest"},
       Column{"design", "graph", 5, "Graph"}, "{} graph", Row::kAlways},
      {"max-depth", &DesignSpec::max_depth, Row::kGraph, {"D", 1, Architecture::kMostStages},
       "The greatest adder depth that --graph fewest may use"},
      {"dims", &DesignSpec::dims, Row::kCost, {"1|2", 1, 2},
       "One core, or two around a transposition buffer",
       Axis{50, "Of 1 and 2"},
       Column{"design", "dims", 6, "Dims"}, "{}-D", Row::kAlways, "image"},
      {"lanes", &DesignSpec::lanes, Row::kCost, {"L", 1, Matrix::kMostLines, "all"},
       "Samples taken in a clock, a divisor of the matrix's columns. Fewer lanes fold the datapath",
       Axis{51, "Samples in a clock; all is every divisor of the columns", true},
       Column{"design", "lanes", 38, "Lanes"}, "{} lanes"},
      {"inverse", &DesignSpec::inverse, Row::kGraph, {}, "The transposed matrix, unscaled",
       Axis{}, Column{"design", "inverse"}, "", Row::kIfSet, "image explore"},
      {"truncate", &DesignSpec::truncate, Row::kWords, {},
       "Drop the bits that right shifts push out. Default: exact arithmetic",
       Axis{30, "Drop the bits that right shifts push out: off, on or all. Alone, it means on"},
       Column{"design", "truncate", 7, "Arithmetic"}, "exact|truncated"},
  };
  // clang-format on
}

std::vector<Row> saving_and_target_rows() {
  // clang-format off
  return {
      {"shift-middle", &DesignSpec::shift_middle, Row::kWords, {"B", 0, 24, "exact"},
       "In 2-D, divide the column core's results by 2^B and round them to integers",
       Axis{42, "Bits dropped between the passes, or exact"},
       Column{"design", "shift_middle", 31, "Middle"}, "middle shift {}"},
      {"shift-output", &DesignSpec::shift_output, Row::kWords, {"B", 0, 24, "exact"},
       "Divide the outputs by 2^B and round them to integers",
       Axis{44, "Bits dropped at the outputs, or exact"},
       Column{"design", "shift_output", 32, "Output"}, "output shift {}"},
      {"rounding", &DesignSpec::rounding, Row::kWords, {"floor|nearest"},
       "Of both shifts; nearest adds a half and takes the floor",
       Axis{46, "Of floor and nearest"},
       Column{"design", "rounding", 33, "Rounding"}, "{}"},
      {"buffer", &DesignSpec::buffer, Row::kCost, {"shift|addressed"},
       "In 2-D, the buffer's words move along, or are written once and read in place",
       Axis{52, "Of shift and addressed"},
       Column{"design", "buffer", 34, "Buffer"}, "{} buffer"},
      {"clock-gating", &DesignSpec::clock_gating, Row::kCost, {},
       "Data registers get a clock only for a valid word. CMOS only",
       Axis{54, "Gate the clocks of data registers: off, on or all. Alone, it means on"},
       Column{"design", "clock_gating", 35, "Clocks"}, "ungated|gated"},
      {"target", &DesignSpec::target, Row::kCost, {"TARGET"},
       "virtex5, ice40, ice40-hx1k, ice40-up5k, osu018, sky130, nangate45, asap7, or a file made "
       "by 'dctsim calibrate'",
       Axis{60, "Of built-in targets and target files"},
       Column{"estimate", "target", 8}, "", Row::kAlways},
      {"mapping", &DesignSpec::mapping, Row::kCost, {"area|speed"},
       "The CMOS synthesis that the figures follow: with no timing goal, or for the fastest clock",
       Axis{62, "Of area and speed"},
       Column{"design", "mapping", 37, "Mapping"}, "{} mapping"},
      {"adder", &DesignSpec::adder, Row::kCost,
       {"inferred|cells|ripple|brent-kung|sklansky|kogge-stone"},
       "The transform's adders: what synthesis makes of + and -, a chain of the library's "
       "full-adder cells, or gates with one of four carry networks",
       Axis{64, "Of inferred, cells, ripple, brent-kung, sklansky and kogge-stone"},
       Column{"design", "adder", 49, "Adder"}, "{} adders"},
  };
  // clang-format on
}

std::vector<Row> encoder_rows() {
  // clang-format off
  return {
      {"encoder", &DesignSpec::encoder, Row::kWords, {"none|grey|colour"},
       "A whole JPEG encoder around an 8-point transform: pixels in, and a file out",
       Axis{32, "Of none, grey and colour"},
       Column{"design", "encoder", 40, "Encoder"}, "{} encoder"},
      {"quantiser", &DesignSpec::quantiser, Row::kWords, {"shift|multiply"},
       "The encoder divides by powers of two, or by any constant",
       Axis{34, "Of shift and multiply"},
       Column{"design", "quantiser", 41, "Quantiser"}, "{} quantiser"},
      {"keep-chroma", &DesignSpec::keep_chroma, Row::kWords, {"K", 1, 8, "luma"},
       "The rows that a colour encoder keeps for Cb and Cr",
       Axis{36, "Rows kept for Cb and Cr"},
       Column{"design", "keep_chroma", 42, "Chroma"}, "{} chroma rows"},
      {"frame", &DesignSpec::frame, Row::kCost, {"WxH"},
       "The picture's size, built into the encoder. Default: that of --images, or else 640x480",
       Axis{}, Column{"design", "frame"}},
      {"quality", &DesignSpec::quality, Row::kWords, {"Q", 1, 100},
       "Scales the encoder's table of steps as libjpeg does, {} to {}. Default: 50",
       Axis{38, "Scales the JPEG table as libjpeg does; all is 10 to 90 in tens. Default: 50"},
       Column{"design", "jpeg_quality", 43, "Quality"}, "quality {}", Row::kIfSet, "image"},
      {"camera", &DesignSpec::camera, Row::kWords, {"none|grey|yuyv|uyvy|rgb565"},
       "The encoder has a sensor's parallel port, with these bytes, in place of its stream input",
       Axis{39, "Of none, grey, yuyv, uyvy and rgb565"},
       Column{"design", "camera", 50, "Camera"}, "{} camera"},
  };
  // clang-format on
}

std::vector<Row> file_rows() {
  // clang-format off
  return {
      {"qualities", &DesignSpec::qualities, Row::kWords, {"Q,Q,..."},
       "Instead of --quality: two to four tables, the finest first, for the input 'quality' to name",
       Axis{}, Column{}, "", Row::kIfSet, "explore"},
      {"max-bytes", &DesignSpec::max_bytes, Row::kWords, {"N", 1, 1e9},
       "No file is longer: blocks lose coefficients instead. With --qualities, the encoder also "
       "chooses each frame's table",
       Axis{}, Column{"design", "max_bytes"}, "", Row::kIfSet, "explore"},
      {"restart", &DesignSpec::restart, Row::kWords, {"ROWS", 1, 512},
       "A restart marker after each so many rows of blocks, so that lost bytes spoil only those",
       Axis{}, Column{"design", "restart"}},
      {"steps", &DesignSpec::steps, Row::kWords, {"TABLE"},
       "The steps that the quality scales: standard, flat, or a file as cjpeg -qtables takes it",
       Axis{65, "Of standard, flat and files of steps"},
       Column{"design", "steps", 51, "Steps"}, "{} steps"},
      {"dead-zone", &DesignSpec::dead_zone, Row::kWords, {},
       "AC levels round away from 0 only from 5/8 on, which saves more bits than it costs",
       Axis{66, "Round AC levels a little toward 0: off, on or all. Alone, it means on"},
       Column{"design", "dead_zone", 52, "Levels"}, "rounded|dead zone"},
      {"huffman", &DesignSpec::huffman, Row::kWords, {"standard|fitted"},
       "The codes of the standard's Annex K, or codes that are fitted to the pictures",
       Axis{67, "Of standard and fitted"},
       Column{"design", "huffman", 53, "Codes"}, "{} codes"},
  };
  // clang-format on
}

}  // namespace

const std::vector<DesignOption>& design_options() {
  static const std::vector<Row> rows = [] {
    std::vector<Row> all = core_rows();
    for (const std::vector<Row>& more : {saving_and_target_rows(), encoder_rows(), file_rows()}) {
      all.insert(all.end(), more.begin(), more.end());
    }
    for (Row& row : all) {
      row.choices = words_in(fmt::format("{}|{}", row.value.form, row.value.open), "|");
    }
    return all;
  }();
  return rows;
}

const DesignOption& option_named(const std::string& name) {
  return *std::find_if(design_options().begin(), design_options().end(),
                       [&](const Row& row) { return row.name == name; });
}

DesignSpec parse_options(const DesignOptions& given) {
  DesignSpec options{given.design,         given.matrix, given.keep,    given.width,
                     given.unsigned_input, given.stages, given.fmax_mhz};
  options.max_depth = given.max_depth;
  options.dims = given.dims;
  options.inverse = given.inverse;
  options.truncate = given.truncate;
  options.target = given.target;
  options.shift_middle = given.shift_middle;
  options.shift_output = given.shift_output;
  options.clock_gating = given.clock_gating;
  options.flow_graph = given.flow_graph;
  options.lanes = given.lanes;
  options.keep_chroma = given.keep_chroma;
  options.quality = given.quality;
  options.qualities = given.qualities;
  options.max_bytes = given.max_bytes;
  options.restart = given.restart;
  options.steps = given.steps;
  options.dead_zone = given.dead_zone;
  const std::map<std::string, std::string> words = {
      {"graph", require_name("graph", given.graph, {"shallow", "fewest"})},
      {"rounding", given.rounding},
      {"buffer", given.buffer},
      {"mapping", given.mapping},
      {"adder", given.adder},
      {"encoder", given.encoder},
      {"quantiser", given.quantiser},
      {"camera", given.camera},
      {"frame", given.frame}};
  for (const auto& [name, word] : words) {
    option_named(name).set(options, word);
  }
  return options;
}

DesignOption::Type DesignOption::type() const {
  constexpr std::array kByMember = {kFlag, kWhole, kWhole, kReal};
  return member.index() < kByMember.size() ? kByMember.at(member.index()) : kWord;
}

Setting DesignOption::get(const DesignSpec& options) const {
  return std::visit([&](auto field) { return setting_of(*this, options.*field); }, member);
}

void DesignOption::set(DesignSpec& options, const Setting& setting) const {
  const auto write = [&](auto field) {
    using Value = std::decay_t<decltype(options.*field)>;
    options.*field = setting == Setting() ? DesignSpec().*field : value_of<Value>(*this, setting);
  };
  std::visit(write, member);
}

bool DesignOption::is_mentioned(const DesignSpec& options) const {
  return mention == kAlways || get(options) != get({});
}

void check_options(const DesignSpec& options) {
  for (const Row& row : design_options()) {
    check_option(row, row.get(options));
  }
  if (options.stages && options.fmax_mhz) {
    fail("--fmax chooses the stages, so it cannot go with --stages");
  }
}

std::string option_words(const DesignSpec& options, std::optional<Row::Effect> only) {
  std::string words;
  for (const Row& row : design_options()) {
    if (row.is_mentioned(options) && row.effect == only.value_or(row.effect)) {
      words += " --" + row.name;
      words += row.type() == Row::kFlag ? "" : " " + shell_word(setting_text(row.get(options)));
    }
  }
  return words;
}

DesignSpec options_as_built(const Architecture& design) {
  DesignSpec options = design.options;
  options.design = design.algorithm.name;
  options.matrix = std::vector<std::vector<double>>();
  options.flow_graph.clear();
  options.graph = design.algorithm.is_drawn && design.contract.follows_graph ? GraphKind::kDrawn
                                                                             : options.graph;
  options.keep = options.inverse ? design.inputs() : design.outputs();
  options.stages = design.stages;
  options.lanes = options.lanes == design.inputs() ? std::nullopt : options.lanes;
  options.target = design.target.name;
  return options;
}

std::string setting_text(const Setting& setting) {
  const auto text = [](const auto& value) { return fmt::format("{}", value); };
  return setting == Setting() ? "" : std::visit(text, setting);
}

}  // namespace dctsim
