#include <cmath>

#include "models/graph/graph_file.h"
#include "models/support/fail.h"
#include "models/support/text.h"
#include "tools/cli/shared_options.h"
#include "tools/readers/formats/open_table.h"
#include "tools/readers/matrix_file.h"

namespace dctsim::cli {

Option option_for(const DesignOption& row, bool as_axis) {
  const Setting setting = row.get({});
  const std::string usual = row.type() == DesignOption::kFlag ? ""
                            : setting == Setting()            ? row.value.open
                                                              : setting_text(setting);
  const std::string help = fmt::format(fmt::runtime(as_axis ? row.axis.help : row.help),
                                       row.value.least, row.value.most) +
                           (usual.empty() ? "" : ". Default: " + usual);
  const char* list = row.type() == DesignOption::kFlag ? "[LIST]" : "LIST";
  return {row.name, as_axis ? list : row.value.form, help};
}

OptionGroup design_group(const std::string& command, std::vector<Option> matrix_options) {
  OptionGroup group{"Design", std::move(matrix_options)};
  for (const DesignOption& row : design_options()) {
    if (!is_one_of(command, row.not_in)) {
      group.options.push_back(option_for(row));
    }
  }
  return group;
}

Setting parse_setting(const DesignOption& row, const std::string& name, const std::string& text) {
  const auto& [form, least, most, open] = row.value;
  if (row.type() != DesignOption::kWord && !text.empty() && lower_case(text) == open) {
    return {};
  }
  switch (row.type()) {
    case DesignOption::kFlag:
      return require_name("--" + name, text, {"off", "on"}) == "on";
    case DesignOption::kWhole:
      return static_cast<int>(parse_count(name, text, least, most));
    case DesignOption::kReal:
      return parse_number(name, text, least, most);
    default:
      return contains(form, "|") ? require_name("--" + name, text, split(form, '|')) : text;
  }
}

DesignSpec read_design_settings(const Arguments& arguments, bool has_axes, bool has_coding) {
  if (wants_encoder(arguments) && match_name(arguments.text("rounding"), {"floor"})) {
    fail(
        "an encoder cannot have --rounding floor: its accumulators round to the nearest at no "
        "cost");
  }
  if (wants_encoder(arguments) && arguments.text("dims") == "1") {
    fail("an encoder cannot have --dims 1: JPEG transforms blocks");
  }
  DesignSpec options;
  for (const DesignOption& row : design_options()) {
    // Where the quality is also that of a coding, only an encoder has it built in.
    const bool is_coding = row.name == "quality" && has_coding && !wants_encoder(arguments);
    const bool is_of_input =
        row.name == "frame" && arguments.has("raw") && !wants_encoder(arguments);
    if (arguments.has(row.name) && !is_coding && !is_of_input && !(has_axes && row.is_axis())) {
      const bool is_flag = row.type() == DesignOption::kFlag;
      row.set(options, parse_setting(row, row.name, is_flag ? "on" : arguments.text(row.name)));
    }
  }
  return options;
}

bool wants_encoder(const Arguments& arguments) {
  return !match_name(arguments.text("encoder", "none"), {"none"});
}

Coding read_coding(const Arguments& arguments, bool has_quality_axis) {
  arguments.exclude("quality", "rate");
  arguments.exclude("retain", "quality");
  arguments.exclude("retain", "rate");
  Coding coding;
  if (wants_encoder(arguments)) {
    if (arguments.has("retain") || arguments.choice("decoder", "standard") != "standard") {
      fail("an encoder gives a JPEG file for the standard decoder, so it cannot go with --{}",
           arguments.has("retain") ? "retain" : "decoder matched");
    }
    coding.decoder = Decoder::kStandard;
  }
  if (arguments.has("quality") && !has_quality_axis) {
    coding.jpeg_quality = wants_encoder(arguments)
                              ? static_cast<int>(std::lround(*arguments.number("quality", 1, 100)))
                              : *arguments.integer("quality", 1, 100);
  }
  coding.rate = arguments.number("rate", 0.001, 64);
  coding.retain = arguments.integer("retain", 1, Matrix::kMostLines * Matrix::kMostLines);
  if (arguments.choice("decoder", "matched") == "standard") {
    coding.decoder = Decoder::kStandard;
  }
  return coding;
}

Images read_images(const std::vector<std::string>& paths, const Arguments& arguments,
                   Outcome& outcome) {
  const std::vector<std::string> encoders = arguments.list("encoder");
  const bool keeps_colour = std::any_of(encoders.begin(), encoders.end(), [](const auto& name) {
    return match_name(name, {"colour", "all"}).has_value();
  });
  return api::load_images(paths, read_image_reading(arguments), read_jobs(arguments), outcome,
                          keeps_colour);
}

std::optional<int> read_round_bits(const Arguments& arguments) {
  if (arguments.has("round-bits") && !arguments.has("matrix")) {
    fail("--round-bits needs --matrix");
  }
  return arguments.integer("round-bits", 0, Matrix::kMostEntryBits);
}

std::vector<Transform> read_matrices(const Arguments& arguments, const Outcome& outcome) {
  const std::optional<int> round_bits = read_round_bits(arguments);
  std::vector<Transform> transforms;
  for (const std::string& path : arguments.texts("matrix")) {
    transforms.push_back(read_transform(path, round_bits, outcome.note));
  }
  for (const std::string& path : arguments.texts("graph-file")) {
    transforms.push_back(read_graph_file(path));
  }
  return transforms;
}

std::vector<Option> own_design_lists() {
  return shared(
      {"round-bits"},
      {{"matrix", "FILE", "Your own matrix, as FILE or FILE:NAME; give it again for more", true},
       {"graph-file", "FILE", "Your own adders, as they are drawn; give it again for more", true}});
}

std::vector<std::string> read_design_names(const Arguments& arguments,
                                           const std::vector<std::string>& more_names) {
  std::vector<std::string> known = catalogue_names();
  known.insert(known.end(), more_names.begin(), more_names.end());
  std::vector<std::string> names;
  for (const std::string& item : arguments.list("design")) {
    if (lower_case(item) != "all") {
      names.push_back(require_name("design", item, known));
      continue;
    }
    for (const Transform& transform : eight_point_transforms()) {
      names.push_back(transform.name);
    }
  }
  return names;
}

std::vector<DesignSpec> read_design_list(const Arguments& arguments, const DesignSpec& settings,
                                         const Outcome& outcome,
                                         const std::vector<std::string>& more_names) {
  std::vector<DesignSpec> designs;
  for (const std::string& name : read_design_names(arguments, more_names)) {
    designs.emplace_back(settings).design = name;
  }
  for (const Transform& transform : read_matrices(arguments, outcome)) {
    designs.push_back(with_transform(settings, transform));
  }
  return designs;
}

api::DesignRequest read_design(const Arguments& arguments, const Outcome& outcome) {
  arguments.exclude("design", "matrix");
  arguments.exclude("design", "graph-file");
  arguments.exclude("matrix", "graph-file");
  if (TablePath(arguments.text("matrix", arguments.text("graph-file"))).file == "-" &&
      TablePath(arguments.text("input")).file == "-") {
    fail("--{} and --input cannot both read standard input",
         arguments.has("matrix") ? "matrix" : "graph-file");
  }
  arguments.exclude("quality", "rate");
  DesignSpec options = read_design_settings(arguments, false, false);
  options.design = arguments.text("design", options.design);
  const std::vector<Transform> own = read_matrices(arguments, outcome);
  return {own.empty() ? options : with_transform(options, own.front()), arguments.text("fault"),
          arguments.has("axi-stream"), arguments.number("rate", 0.001, 64)};
}

}  // namespace dctsim::cli
