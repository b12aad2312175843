#include "tools/explore/migration.h"

#include "models/graph/graph_file.h"
#include "models/support/fail.h"
#include "models/support/json_reader.h"
#include "models/support/text.h"
#include "tools/readers/matrix_file.h"

namespace dctsim {
namespace {

/// Undoes shell_word(), which uses only single quotes and `\'`. Nothing is expanded.
std::vector<std::string> unquoted_words(const std::string& command) {
  std::vector<std::string> words(1);
  bool is_quoted = false;
  for (std::size_t at = 0; at < command.size(); ++at) {
    if (!is_quoted && command.compare(at, 2, "\\'") == 0) {
      words.back() += command[++at];
    } else if (command[at] == '\'') {
      is_quoted = !is_quoted;
    } else if (command[at] == ' ' && !is_quoted) {
      words.emplace_back();
    } else {
      words.back() += command[at];
    }
  }
  return words;
}

/// A command's options, under the keys that a sweep now stores them by.
Json command_as_data(const std::string& command, const std::string& origin) {
  std::string flags = "--tile";
  std::string texts = "--design --matrix --graph-file --input --image --images";
  std::string numbers = "--round-bits --bit-depth --radix --seed --vectors --pixel-rate";
  for (const DesignOption& option : design_options()) {
    std::string& valued = option.type() == DesignOption::kWord ? texts : numbers;
    (option.type() == DesignOption::kFlag ? flags : valued) += " --" + option.name;
  }
  if (!starts_with(command, "dctsim sim ")) {
    fail("{} does not start with 'dctsim sim'", origin);
  }
  const std::vector<std::string> words = unquoted_words(command);
  Json data = {{"design", DesignSpec().design}, {"images", Json::array()}};
  for (std::size_t at = 2; at < words.size(); ++at) {
    const std::string& name = words[at];
    const bool is_valued = is_one_of(name, texts) || is_one_of(name, numbers);
    if (is_valued ? ++at == words.size() : !is_one_of(name, flags)) {
      fail("{} has {}, which is no option of a point, or lacks its value", origin, excerpt(name));
    }
    const std::string key = replaced(name.substr(2), "-", "_");
    const Json number = Json::parse(words[at], nullptr, false);
    if (is_one_of(key, "image images")) {
      data["images"].push_back(words[at]);
    } else if (is_valued) {
      data[key] = is_one_of(name, numbers) && number.is_number() ? number : Json(words[at]);
    } else {
      data[key] = true;
    }
  }
  return data;
}

}  // namespace

bool is_old_fpga_point(const JsonReader& entry) {
  return entry["estimate"].has("luts");
}

PointSetup setup_from_command(const PointRecord& point, const Notify& notify) {
  const std::string origin = fmt::format("the command of point {}", point.index);
  const Json json = command_as_data(point.command, origin);
  const JsonReader data(json, origin);
  DesignSpec options = read_asked_options(data);
  if (data.has("graph_file")) {
    options = with_transform(options, read_graph_file(data["graph_file"].text()));
  } else if (data.has("matrix")) {
    std::optional<int> bits;
    if (data.has("round_bits")) {
      bits = data["round_bits"].integer(0, Matrix::kMostEntryBits);
    }
    options = with_transform(options, read_transform(data["matrix"].text(), bits, notify));
  }
  return {options, read_sweep_workload(data)};
}

}  // namespace dctsim
