#include "models/design/encoder_design.h"

#include <fmt/format.h>

#include <cmath>
#include <nlohmann/json.hpp>
#include <numeric>
#include <tuple>

#include "models/design/option_table.h"
#include "models/design/step_tables.h"
#include "models/support/fail.h"
#include "models/support/text.h"

namespace dctsim {
namespace {

void check_encoder_options(const DesignSpec& options) {
  const std::vector<std::tuple<bool, const char*, const char*>> conflicts = {
      {options.lanes.has_value(), "--lanes", "it takes one sample in a clock"},
      {options.inverse, "--inverse", "it needs the forward transform"},
      {options.unsigned_input, "--unsigned",
       "it takes pixels from 0 to 255, and subtracts 128 itself"},
      {options.truncate, "--truncate", "it drops bits with --shift-middle and --shift-output"},
      {options.buffer != BufferKind::kShift, "--buffer", "its strip memory does the transposition"},
      {options.width > 8, "a --width over 8", "baseline JPEG has samples of 8 bits"},
      {options.stages > EncoderBuild::kMostStages, "over 8 --stages",
       "its coder sets the clock by then"}};
  for (const auto& [is_given, option, reason] : conflicts) {
    if (is_given) {
      fail("an encoder cannot have {}: {}", option, reason);
    }
  }
  if (options.quality && !options.qualities.empty()) {
    fail("--qualities names the tables, so it cannot go with --quality or --rate");
  }
  if (options.keep_chroma && !options.is_colour()) {
    fail("--keep-chroma needs --encoder colour");
  }
  if (options.camera == PixelFormat::kGrey && options.is_colour()) {
    fail("--camera grey has no colour, so it needs --encoder grey");
  }
}

std::string qualities_text(const EncoderPlan& plan) {
  return fmt::format("quality {}", fmt::join(plan.qualities, " or "));
}

std::string quantiser_text(const Architecture& design, const EncoderPlan& plan) {
  double worst = 0;
  for (const EncoderPlan::Component& component : plan.components) {
    for (const auto& table : component.tables) {
      for (const EncoderPlan::Step& step : table) {
        worst = std::max(worst, std::abs(step.stated / step.real - 1));
      }
    }
  }
  const DesignSpec& options = design.options;
  return fmt::format(
      "By {}, for {}{}{}. The file states each step within {:.1f} %",
      options.quantiser == QuantiserKind::kShift ? "shifts" : "a multiplier", qualities_text(plan),
      options.steps == DesignSpec().steps ? "" : " of the steps " + excerpt(options.steps),
      plan.has_dead_zone ? ", with a dead zone" : "", 100 * worst);
}

/// Empty for plain files.
std::string files_text(const DesignSpec& options) {
  std::vector<std::string> parts;
  if (options.max_bytes) {
    parts.push_back("at most " + counted(*options.max_bytes, "byte"));
  }
  if (options.restart) {
    parts.push_back("a restart marker after every " + counted(8 * *options.restart, "line"));
  }
  if (options.huffman == HuffmanKind::kFitted) {
    parts.emplace_back("fitted Huffman codes");
  }
  return parts.empty() ? "" : "Each has " + joined(parts);
}

/// For luma and then for chroma, a figure of each kept coefficient's step, by rows.
template <typename Figure>
Json steps_json(const EncoderPlan& plan, int table, Figure EncoderPlan::Step::*figure) {
  Json json = Json::array();
  for (const EncoderPlan::Component& component : plan.components) {
    Json& steps = json.emplace_back();
    for (int row = 0; row < component.rows; ++row) {
      for (int column = 0; column < component.rows; ++column) {
        steps[row][column] = component.step(table, row, column).*figure;
      }
    }
  }
  return json;
}

std::string storage_of(const Netlist& netlist) {
  std::vector<std::string> parts = {counted(netlist.register_bits(), "register bit")};
  for (const Cell& cell : netlist.cells) {
    if (cell.is_large_memory()) {
      parts.push_back(
          fmt::format("{} {} x {}", cell.path(), cell.as<Memory>()->words, cell.format.width));
    }
  }
  return joined(parts);
}

const char* colour_name(const EncoderPlan& plan) {
  return plan.is_colour() ? "colour" : "grey";
}

void set_pace(const EncoderPlan& plan, Contract& contract) {
  if (!plan.has_camera()) {
    contract.cycles_per_beat = plan.cycles_per_pixel();
    contract.line_pause_cycles = plan.line_padding() * plan.cycles_per_pixel();
    contract.frame_pause_cycles = contract.latency_cycles - contract.line_pause_cycles;
    return;
  }
  contract.cycles_per_beat = contract.words_per_sample = bytes_per_pixel(plan.camera);
  contract.least_blanking = least_blanking(plan);
  contract.line_pause_cycles = contract.least_blanking.cycles;
  const int line_cycles = plan.frame.width * contract.words_per_sample + contract.line_pause_cycles;
  contract.frame_pause_cycles = contract.least_blanking.lines * line_cycles;
}

std::string camera_name(const Architecture& design) {
  return setting_text(option_named("camera").get(design.options));
}

std::string blanking_text(const Blanking& blanking) {
  return fmt::format("{} after each line, and {} after each frame",
                     counted(blanking.cycles, "cycle"), counted(blanking.lines, "line"));
}

constexpr const char* kEncoderComment =
    R"(// Made by dctsim: a baseline JPEG encoder for {0} frames of {1}, at {2}.
//
{3}
// A JFIF file for each frame leaves at m_axis, with m_axis_tlast on its last byte.{4}
//
// aresetn is synchronous. Ready and valid are low throughout reset, and otherwise come from
// registers alone.
)";

constexpr const char* kStreamPortComment = R"(// Pixels come in at s_axis, in raster order: {}.
// s_axis_tuser marks a frame's first pixel, and pixels before it are dropped. The encoder counts
// pixels, and does not read s_axis_tlast. After a frame it takes none for about {} cycles.)";

constexpr const char* kCameraPortComment =
    R"(// aclk is the sensor's pixel clock. cam_data has a byte of {} at each rising edge at which
// cam_href is high. A frame starts at the first line after any edge of cam_vsync.
// The sensor must rest for at least {}.
// overrun rises when a byte is lost, and falls at the next frame's start.)";

constexpr const char* kQualityPortComment =
    "// quality is read at a frame's first pixel. It names {}, counting from 0.";

}  // namespace

EncoderPlan plan_encoder(const DesignSpec& options) {
  check_options(options);
  check_encoder_options(options);
  const Matrix whole = chosen_transform(options).matrix;
  EncoderNeeds needs;
  needs.rows = {options.keep.value_or(whole.rows())};
  if (options.is_colour()) {
    needs.rows.push_back(options.keep_chroma.value_or(needs.rows.front()));
  }
  if (options.keep_chroma > whole.rows()) {
    fail("--keep-chroma {} is more than the matrix's {}", needs.rows.back(),
         counted(whole.rows(), "row"));
  }
  needs.matrix = whole.first_rows(std::max(needs.rows.front(), needs.rows.back()));
  needs.frame = options.frame.value_or(FrameSize());
  needs.pixel_bits = options.width;
  needs.steps = load_steps(options.steps);
  std::copy(options.fitted_codes.begin(), options.fitted_codes.end(), needs.codes.begin());
  needs.qualities = options.qualities.empty()
                        ? std::vector{options.quality.value_or(EncoderNeeds::kUsualQuality)}
                        : parse_qualities(options.qualities);
  needs.multiplies = options.quantiser == QuantiserKind::kMultiply;
  needs.shift_middle = options.shift_middle;
  needs.shift_output = options.shift_output;
  needs.camera = options.camera;
  needs.has_dead_zone = options.dead_zone;
  needs.restart_rows = options.restart;
  needs.max_bytes = options.max_bytes;
  try {
    return plan_encoder(needs);
  } catch (const Error& error) {
    fail("{} as an encoder: {}", printable(options.design), error.what());
  }
}

EncoderDesign::EncoderDesign(Architecture& design) : plan_(plan_encoder(design.options)) {
  DesignSpec& options = design.options;
  if (options.huffman == HuffmanKind::kFitted && options.fitted_codes.empty()) {
    fail("--huffman fitted has no picture to fit its codes to");
  }
  for (const EncoderPlan::Component& component : plan_.components) {
    folds_.push_back(plan_fold(plan_.matrix.first_rows(component.rows), 1, graph_search(options)));
  }
  folds_.push_back(plan_fold(plan_.matrix, 1, graph_search(options)));
  design.warnings = plan_.warnings;
  options.dims = 2;
  options.frame = plan_.frame;
  options.quality = plan_.tables() == 1 ? std::optional(plan_.qualities.front()) : std::nullopt;
  options.shift_middle = plan_.shift_middle;
  options.shift_output = plan_.shift_output;
  options.keep_chroma =
      plan_.is_colour() ? std::optional(plan_.components.back().rows) : std::nullopt;
  options.rounding = Rounding::kNearest;
}

void EncoderDesign::build(Architecture& design) const {
  EncoderHardware hardware =
      build_encoder(plan_, {folds_, design.stages, design.target.timing, design.target.is_fpga(),
                            design.options.clock_gating, design.options.adder});
  design.netlist = std::move(hardware.netlist);
  Contract& contract = design.contract;
  contract.protocol = plan_.has_camera() ? Protocol::kSensor : Protocol::kValidReady;
  contract.vector_samples = contract.vectors_per_block = jpeg::kSide;
  contract.response_cycles = contract.latency_cycles = encoder_tail_cycles(plan_);
  contract.latency_span =
      "from a frame's last pixel to its file's end, if its coder and its receiver keep up";
  contract.frame = plan_.frame;
  set_pace(plan_, contract);
  if (plan_.tables() > 1) {
    // Under a cap the encoder chooses. Otherwise the frames take the tables in turn.
    contract.usual_quality_port.resize(plan_.max_bytes ? 1 : plan_.tables());
    std::iota(contract.usual_quality_port.begin(), contract.usual_quality_port.end(), 0);
  }
  contract.gives_files = contract.has_parts = true;
  contract.memory_bits_per_sample = hardware.memory_bits_per_pixel;
}

std::string EncoderDesign::title(const Architecture& /*design*/) const {
  return fmt::format(": a {} JPEG encoder for frames of {}", colour_name(plan_),
                     plan_.frame.text());
}

std::vector<Fact> EncoderDesign::facts(const Architecture& design) const {
  std::string rows = counted(plan_.components.front().rows, "row");
  if (plan_.is_colour()) {
    rows += fmt::format(" for luma and {} for chroma", plan_.components.back().rows);
  }
  std::vector<Fact> facts = {
      {"Transform", fmt::format("{}, on {}-bit samples, in {}", rows, plan_.pixel_bits,
                                counted(design.stages, "stage"))},
      {"Word lengths",
       fmt::format("--shift-middle {} --shift-output {}", plan_.shift_middle, plan_.shift_output)},
      {"Quantiser", quantiser_text(design, plan_)},
      {"Storage", storage_of(design.netlist)}};
  if (plan_.has_camera()) {
    facts.push_back({"Camera", fmt::format("{}; it must rest for at least {}", camera_name(design),
                                           blanking_text(design.contract.least_blanking))});
  }
  if (const std::string files = files_text(design.options); !files.empty()) {
    facts.push_back({"Files", files});
  }
  return facts;
}

void EncoderDesign::add_facts(const Architecture& design, Json& report) const {
  if (const Blanking& least = design.contract.least_blanking; plan_.has_camera()) {
    report["least_blanking"] = {{"cycles", least.cycles}, {"lines", least.lines}};
  }
  const auto table_json = [&](int table) {
    return Json{{"stated_steps", steps_json(plan_, table, &EncoderPlan::Step::stated)},
                {"real_steps", steps_json(plan_, table, &EncoderPlan::Step::real)}};
  };
  report.update(table_json(0));
  for (int table = 0; plan_.tables() > 1 && table < plan_.tables(); ++table) {
    report["qualities"].push_back(plan_.qualities[table]);
    report["tables"].push_back(table_json(table));
  }
}

std::string EncoderDesign::comment(const Architecture& design, const std::string& /*inner*/) const {
  const char* pixels =
      plan_.is_colour()
          ? "Y in the low byte, and above it Cb and Cr in turn, in every\n// second cycle at most"
          : "grey levels from 0 to 255, one in each cycle at most";
  const Contract& contract = design.contract;
  const std::string port = plan_.has_camera()
                               ? fmt::format(kCameraPortComment, camera_name(design),
                                             blanking_text(contract.least_blanking))
                               : fmt::format(kStreamPortComment, pixels, contract.latency_cycles);
  const std::string files = files_text(design.options);
  std::string more = files.empty() ? "" : "\n// " + files + ".";
  if (plan_.tables() > 1) {
    const char* named = plan_.max_bytes ? "the finest table allowed" : "the table";
    more += "\n" + fmt::format(kQualityPortComment, named);
  }
  return fmt::format(kEncoderComment, colour_name(plan_), plan_.frame.text(), qualities_text(plan_),
                     port, more);
}

}  // namespace dctsim
