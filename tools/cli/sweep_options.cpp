#include "tools/cli/sweep_options.h"

#include <algorithm>
#include <filesystem>

#include "models/support/fail.h"
#include "models/support/lists.h"
#include "models/support/text.h"
#include "tools/cli/shared_options.h"
#include "tools/readers/formats/open_table.h"

namespace dctsim::cli {
namespace {

/// Near what JPEG's unscaled table spends on a photograph.
constexpr double kUsualRate = 0.75;
/// Of each image. They give the energy of all its vectors within a few per cent.
constexpr std::uint64_t kSearchedVectors = 512;

/// What `all` stands for. An axis that ends with the design is left open.
std::vector<std::string> all_items(const DesignOption& row) {
  if (row.axis.ends_with_design) {
    return {};
  }
  if (row.type() == DesignOption::kWhole) {
    return {fmt::format("{}..{}", row.value.least, row.value.most)};
  }
  if (row.name == "quality") {
    return words_in("10 20 30 40 50 60 70 80 90");
  }
  const char* choices = row.type() == DesignOption::kFlag ? "off|on" : row.value.form;
  return row.name == "target" ? built_in_targets() : split(choices, '|');
}

/// Values and ranges, such as `4,8..10`.
SweepAxis parse_axis(const DesignOption& row, const std::string& list) {
  SweepAxis axis{&row};
  for (const std::string& item : lower_case(list) == "all" ? all_items(row) : split(list, ',')) {
    const bool is_real = row.type() == DesignOption::kReal;
    if ((row.type() != DesignOption::kWhole && !is_real) || !contains(item, "..")) {
      add_once(axis.values, parse_setting(row, row.name, std::string(trimmed(item))));
      continue;
    }
    for (const int value : parse_whole_list(row.name, item, static_cast<int>(row.value.least),
                                            static_cast<int>(row.value.most))) {
      add_once(axis.values, is_real ? Setting(1.0 * value) : Setting(value));
    }
  }
  return axis;
}

std::vector<SweepDesign> read_designs(const Arguments& arguments, const Outcome& outcome,
                                      const std::string& otherwise) {
  DesignSpec settings = read_design_settings(arguments, true);
  const std::vector<DesignSpec> listed = read_design_list(arguments, settings, outcome);
  const std::vector<std::string> files =
      concatenated(arguments.texts("matrix"), arguments.texts("graph-file"));
  std::vector<SweepDesign> designs;
  UniqueNames names;
  for (int index = 0; index < size_of(listed); ++index) {
    const int file = index - (size_of(listed) - size_of(files));
    DesignSpec options = listed[index];
    options.design = names.take(options.design);
    if (file >= 0) {
      const bool is_matrix = options.flow_graph.empty();
      designs.push_back(
          {options, files[file], is_matrix ? read_round_bits(arguments) : std::nullopt});
    } else if (options.design == listed[index].design) {  // A repeated name is swept once.
      designs.push_back({options});
    }
  }
  for (const std::string& name : words_in(listed.empty() ? otherwise : "")) {
    settings.design = name;
    designs.push_back({settings});
  }
  return designs;
}

bool lists_qualities(const Arguments& arguments) {
  const std::string list = lower_case(arguments.text("quality"));
  return list == "all" || contains(list, ",") || contains(list, "..");
}

/// What a command line leaves unsaid.
struct Defaults {
  std::string designs = DesignSpec().design;
  /// By axis.
  std::map<std::string, std::string> lists;
  bool has_usual_rate = false;
};

Defaults defaults_for(const Arguments& arguments) {
  const auto has_any = [&](const char* names) {
    const std::vector<std::string> all = words_in(names);
    return std::any_of(all.begin(), all.end(),
                       [&](const auto& name) { return arguments.has(name); });
  };
  Defaults defaults;
  if (arguments.has("search")) {
    defaults.designs.clear();
    for (const Transform& transform : eight_point_transforms()) {
      defaults.designs += transform.name + " ";
    }
    defaults.lists["dims"] = "2";
    // With a limit on the rate, the search finds the quality.
    defaults.has_usual_rate =
        !has_any("quality max-bpp") && !match_name(arguments.text("best"), {"bpp"});
  } else if (!has_any("design matrix graph-file keep width stages graph fmax lanes adder")) {
    defaults.designs = "lodct mrdct rdct bas2008 bas2013 h264";
    defaults.lists = {{"keep", "2..6,8"}, {"dims", "2"}};
    if (!wants_encoder(arguments)) {
      defaults.lists.insert({{"graph", "all"}, {"stages", "1..6,8"}});
    }
    defaults.has_usual_rate = !has_any("dims quality");
  }
  return defaults;
}

}  // namespace

OptionGroup axes_group() {
  OptionGroup group{"Axes: each takes a list such as 8,12 or 1..8, or all",
                    {{"design", "NAMES",
                      "Names from 'dctsim list'. With no axis but the target, six transforms are "
                      "swept as 2-D coders at 0.75 bits per pixel"}}};
  const std::vector<Option> files = own_design_lists();
  group.options.insert(group.options.end(), files.begin(), files.end());
  std::vector<Option> fixed;
  for (const DesignOption& row : design_options()) {
    if (row.is_axis()) {
      group.options.push_back(option_for(row, true));
    } else if (!is_one_of("explore", row.not_in)) {
      fixed.push_back(option_for(row));
    }
  }
  group.options.insert(group.options.end(), fixed.begin(), fixed.end());
  return group;
}

void read_space(const Arguments& arguments, SweepPlan& plan, const Outcome& outcome) {
  arguments.exclude("stages", "fmax");
  const Defaults defaults = defaults_for(arguments);
  plan.coding = read_coding(arguments, lists_qualities(arguments));
  if (defaults.has_usual_rate) {
    plan.coding.rate = plan.coding.rate.value_or(kUsualRate);
  }
  for (const DesignOption& row : design_options()) {
    if (!row.is_axis()) {
      continue;
    }
    const auto usual = defaults.lists.find(row.name);
    const std::string list =
        arguments.text(row.name, usual == defaults.lists.end() ? "" : usual->second);
    // One quality for cores is that of the whole coding, and no part of a design.
    const bool is_coding =
        row.name == "quality" && !lists_qualities(arguments) && !wants_encoder(arguments);
    if (!list.empty() && !is_coding) {
      plan.axes.push_back(parse_axis(row, list));
    }
  }
  plan.designs = read_designs(arguments, outcome, defaults.designs);
}

void read_sweep_input(const Arguments& arguments, SweepPlan& plan, Outcome& outcome) {
  const std::vector<std::string> paths = chosen_images(arguments);
  plan.images = read_images(paths, arguments, outcome);
  plan.has_own_images = arguments.has("images");
  plan.workload = {read_vectors(arguments, outcome), {}, read_image_reading(arguments)};
  SweepWorkload& workload = plan.workload;
  if (wants_encoder(arguments) && workload.vectors) {
    outcome.note("--vectors is not used: an encoder's activity comes from one whole frame");
    workload.vectors.reset();
  }
  const bool is_random = !wants_encoder(arguments) && !plan.has_own_images &&
                         (workload.vectors || arguments.has("seed"));
  if (!workload.file.path.empty()) {
    std::error_code ignored;
    if (!std::filesystem::is_regular_file(TablePath(workload.file.path).file, ignored)) {
      fail("--input {} must be a file, since each point reads it again",
           excerpt(workload.file.path));
    }
  } else if (!is_random) {
    workload.images = plan.images;
    workload.image_paths = plan.has_own_images ? arguments.texts("images") : paths;
    if (arguments.has("search") && !wants_encoder(arguments)) {
      workload.vectors = workload.vectors.value_or(kSearchedVectors);
    }
  }
  plan.pixel_rate = read_pixel_rate(arguments);
}

OptionGroup goal_group() {
  OptionGroup group{"Goal",
                    {{"search", "",
                      "Find the best design within the limits. It searches every axis that is not "
                      "named, but for --dims, which is then 2, --encoder, --target and --mapping. "
                      "With no --quality and no limit on bpp, --rate is 0.75"},
                     {"objectives", "LIST",
                      "What the front trades off, of " + joined(objective_names()) +
                          ". Default: psnr,energy,area,clock"},
                     {"best", "OBJECTIVE", "What makes a design the best. Default: energy"}}};
  for (const std::string& name : objective_names()) {
    const Figure& figure = *objective_named(name);
    group.options.push_back({figure.limit_name(), figure.limit_form, figure.limit_help});
  }
  return group;
}

Goal read_goal(const Arguments& arguments, Goal goal) {
  if (arguments.has("objectives")) {
    goal.objectives.clear();
  }
  for (const std::string& name : arguments.list("objectives")) {
    add_once(goal.objectives, objective_named(name));
  }
  goal.best = objective_named(arguments.text("best", goal.best->name));
  for (const Figure& figure : figures()) {
    if (const auto limit = arguments.number(figure.limit_name(), 0, 1e15)) {
      goal.limits[&figure] = *limit;
    }
  }
  return goal;
}

}  // namespace dctsim::cli
