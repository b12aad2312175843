#include "tools/explore/sweep_result.h"

#include <algorithm>
#include <cfloat>
#include <climits>
#include <numeric>
#include <utility>

#include "models/support/fail.h"
#include "models/support/input_file.h"
#include "models/support/json_reader.h"
#include "models/support/text.h"
#include "tools/explore/answer.h"
#include "tools/explore/depth_study.h"
#include "tools/explore/limit_findings.h"
#include "tools/explore/sweep_space.h"
#include "tools/report/or_null.h"
#include "tools/report/simulation_report.h"

namespace dctsim {
namespace {

constexpr const char* kFormat = "dctsim-sweep";
constexpr int kVersion = 1;
constexpr std::size_t kLargestFileMib = 2048;
constexpr int kMostPoints = SweepSpace::kMostPoints;

Json goal_json(const Goal& goal) {
  Json json = {{"objectives", mapped(goal.objectives, std::mem_fn(&Figure::name))},
               {"limits", Json::object()},
               {"best", goal.best->name}};
  for (const auto& [figure, limit] : goal.limits) {
    json["limits"][figure->name] = limit;
  }
  return json;
}

Goal read_goal(const JsonReader& json) {
  const auto figure = [&](const std::string& name) {
    if (!match_name(name, objective_names())) {
      json.reject(excerpt(name) + " is not an objective");
    }
    return objective_named(name);
  };
  Goal goal{{}, {}, figure(json["best"].text())};
  for (const JsonReader& name : json["objectives"].items()) {
    goal.objectives.push_back(figure(name.text()));
  }
  for (const std::string& name : json["limits"].keys()) {
    goal.limits[figure(name)] = json["limits"][name].number(-DBL_MAX, DBL_MAX);
  }
  return goal;
}

Json choice_json(const std::string& target, const Choice& choice) {
  return {{"target", target},
          {"index", choice.winner->index},
          {"command", choice.winner->command},
          {"tied", mapped(choice.tied, std::mem_fn(&PointRecord::index))},
          {"best_picture",
           choice.best_picture() != nullptr ? Json(choice.best_picture()->index) : Json()}};
}

void add_answer(Json& json, const Answer& answer) {
  json["best"].emplace_back(choice_json(answer.target, answer.best))["margin"] = answer.margin;
  for (const Choice& rung : answer.ladder) {
    json["ladder"].emplace_back(choice_json(answer.target, rung))["least_psnr_db"] =
        rung.least_psnr_db;
  }
  for (const PointRecord& point : answer.measured) {
    json["measured_ranking"].push_back({{"target", answer.target},
                                        {"index", point.index},
                                        {"command", point.command},
                                        {"feasible", point.feasible}});
  }
}

Json limits_json(const SweepResult& result) {
  Json json = Json::array();
  for (const auto& target : result.trust) {
    for (const LimitFinding& finding : limit_findings(result, target.first)) {
      json.push_back({{"target", target.first},
                      {"figure", finding.figure->name},
                      {"verdict", finding.verdict},
                      {"sentence", finding.sentence},
                      {"index", finding.point ? Json(finding.point->index) : Json()}});
    }
  }
  return json;
}

Json header_json(const SweepResult& result) {
  Json json = new_document();
  json.update({{"format", kFormat},
               {"version", kVersion},
               {"sweep",
                {{"fingerprint", result.fingerprint},
                 {"size", result.size},
                 {"images", result.images},
                 {"workload", result.workload},
                 {"rate", or_null(result.rate)},
                 {"decoder", decoder_name(result.decoder)}}},
               {"shard", {{"index", result.shard.index}, {"count", result.shard.count}}},
               {"trust", result.trust},
               {"mean_errors", result.mean_errors},
               {"goal", goal_json(result.goal)},
               {"best", Json::array()},
               {"ladder", Json::array()},
               {"measured_ranking", Json::array()},
               {"limits", limits_json(result)},
               {"knees", knees_of(result)}});
  if (const auto& search = result.search) {
    json["sweep"]["search"] = {{"priced", search->priced},
                               {"coded", search->coded},
                               {"on_pixel_rate", search->on_pixel_rate}};
  }
  if (result.pixel_rate) {
    json["sweep"]["pixel_rate"] = *result.pixel_rate;
  }
  if (!result.inputs.transforms.empty()) {
    json["sweep"]["inputs"] = inputs_json(result.inputs);
  }
  for (const Answer& answer : answers(result)) {
    add_answer(json, answer);
  }
  return json;
}

/// `line_of` gives an item's JSON, or nothing to leave it out.
template <typename Items, typename LineOf>
void append_list(std::string& text, const char* key, const Items& items, LineOf line_of) {
  text += fmt::format(",\n  \"{}\": [", key);
  const char* separator = "\n    ";
  for (const auto& item : items) {
    if (const std::string line = line_of(item); !line.empty()) {
      text.append(std::exchange(separator, ",\n    ")).append(line);
    }
  }
  text += "\n  ]";
}

void read_trust(const JsonReader& file, const std::string& target, SweepResult& result) {
  std::map<std::string, double>& errors = result.mean_errors[printable(target)];
  for (const char* figure : {"area", "delay", "power"}) {
    result.trust[printable(target)][figure] = printable(file["trust"][target][figure].text());
    if (file.has("mean_errors") && file["mean_errors"][target].has(figure)) {
      errors[figure] = file["mean_errors"][target][figure].number(0, DBL_MAX);
    }
  }
}

SearchEffort read_search(const JsonReader& json) {
  SearchEffort effort{json["priced"].integer(0, INT_MAX), json["coded"].integer(0, INT_MAX)};
  for (const std::string& target : json["on_pixel_rate"].keys()) {
    effort.on_pixel_rate[printable(target)] = printable(json["on_pixel_rate"][target].text());
  }
  return effort;
}

void read_header(const JsonReader& file, SweepResult& result) {
  const JsonReader sweep = file["sweep"];
  result.fingerprint = sweep["fingerprint"].text();
  result.size = sweep["size"].integer(0, kMostPoints);
  result.images = printable(sweep["images"].text());
  result.workload = printable(sweep["workload"].text());
  result.shard.count = file["shard"]["count"].integer(1, kMostPoints);
  result.shard.index = file["shard"]["index"].integer(1, result.shard.count);
  result.goal = read_goal(file["goal"]);
  for (const std::string& target : file["trust"].keys()) {
    read_trust(file, target, result);
  }
  if (has_value(sweep, "rate")) {
    result.rate = sweep["rate"].number(0, DBL_MAX);
  }
  if (sweep.has("inputs")) {
    result.inputs = read_inputs(sweep["inputs"]);
  }
  if (sweep.has("search")) {
    result.search = read_search(sweep["search"]);
  }
  if (sweep.has("pixel_rate")) {
    result.pixel_rate = sweep["pixel_rate"].number(0, DBL_MAX);
  }
  const std::string decoder = sweep.has("decoder") ? sweep["decoder"].text() : "matched";
  if (!is_one_of(decoder, "matched standard")) {
    sweep["decoder"].reject("the decoder is matched or standard");
  }
  result.decoder = decoder == "matched" ? Decoder::kMatched : Decoder::kStandard;
}

void check_points(const SweepResult& result, const JsonReader& file) {
  const int first = result.shard.first_point(result.size);
  const int count = result.shard.end_point(result.size) - first;
  for (int at = 0; at < std::max(count, size_of(result.points)); ++at) {
    if (at >= count || at >= size_of(result.points) || result.points[at].index != first + at) {
      file.reject(fmt::format("point {} is missing, repeated or out of place", first + at));
    }
  }
  for (const PointRecord* point : result.built()) {
    if (result.trust.count(point->options.target) == 0) {
      file.reject(fmt::format("point {} has a target that the sweep does not", point->index));
    }
    if (point->asked && result.inputs.transforms.count(point->asked->design) == 0) {
      file.reject(fmt::format("point {} has a transform that the sweep does not", point->index));
    }
  }
}

}  // namespace

std::vector<int> SweepResult::missing() const {
  std::vector<int> indices(points.size());
  std::iota(indices.begin(), indices.end(), shard.first_point(size));
  return filtered(indices, [&](int index) { return point(index).index < 0; });
}

void SweepResult::add_preview(const JsonReader& preview) {
  previews[preview["key"].text()] = trimmed(json_text(preview.json(), -1));
}

std::string sweep_json(const SweepResult& result) {
  std::string text = json_text(header_json(result));
  text.resize(text.rfind("\n}"));
  append_list(text, "points", result.points,
              [](const auto& point) { return point.is_built() ? point.ranked_entry() : ""; });
  append_list(text, "skipped", result.points,
              [](const auto& point) { return point.is_built() ? "" : point.entry; });
  append_list(text, "previews", result.previews, [](const auto& item) { return item.second; });
  return text += "\n}\n";
}

SweepResult parse_sweep(std::string_view text, const std::string& origin) {
  SweepResult result;
  // Points are taken as they are parsed, so that the whole tree is never in memory.
  const auto take_point = [&](const std::string& list, const Json& entry) {
    const bool is_point = list == "points" || list == "skipped";
    if (is_point) {
      result.points.push_back(read_point(
          JsonReader(entry, origin, fmt::format("entry {} of the points", result.points.size()))));
    }
    return is_point;
  };
  const Json json = parse_json(text, origin, take_point);
  const JsonReader file(json, origin);
  file.require_format(kFormat, kVersion);
  read_header(file, result);
  if (file.has("previews")) {
    for (const JsonReader& preview : file["previews"].items()) {
      result.add_preview(preview);
    }
  }
  std::sort(
      result.points.begin(), result.points.end(),
      [](const PointRecord& one, const PointRecord& other) { return one.index < other.index; });
  check_points(result, file);
  return result;
}

SweepResult merge_sweeps(const std::vector<std::string>& paths) {
  std::map<int, std::pair<std::string, std::vector<PointRecord>>> parts;
  SweepResult whole;
  for (const std::string& path : paths) {
    SweepResult part = parse_sweep(read_file(path, kLargestFileMib), printable(path));
    std::vector<PointRecord> points = std::exchange(part.points, {});
    if (parts.empty()) {
      whole = part;
    }
    // Shards of 1.2.0 have no inputs, and may be merged with later ones.
    if (whole.inputs.transforms.empty()) {
      whole.inputs = part.inputs;
    } else if (part.inputs.transforms.empty()) {
      part.inputs = whole.inputs;
    }
    whole.previews.merge(part.previews);
    if (part.fingerprint != whole.fingerprint || part.size != whole.size ||
        part.trust != whole.trust || goal_json(part.goal) != goal_json(whole.goal) ||
        inputs_json(part.inputs) != inputs_json(whole.inputs)) {
      fail("{} and {} come from different sweeps", printable(paths.front()), printable(path));
    }
    if (part.shard.count != whole.shard.count) {
      fail("{} is one of {} shards, but {} is one of {}", printable(paths.front()),
           whole.shard.count, printable(path), part.shard.count);
    }
    if (const auto [other, is_new] = parts.try_emplace(part.shard.index, path, std::move(points));
        !is_new) {
      fail("shard {} is repeated, in {} and {}", part.shard.index, printable(other->second.first),
           printable(path));
    }
  }
  for (int index = 1; index <= whole.shard.count; ++index) {
    if (parts.count(index) == 0) {
      fail("shard {} of {} is missing", index, whole.shard.count);
    }
    std::vector<PointRecord>& points = parts[index].second;
    std::move(points.begin(), points.end(), std::back_inserter(whole.points));
  }
  whole.shard = {};
  return whole;
}

}  // namespace dctsim
