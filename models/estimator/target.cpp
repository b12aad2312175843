#include "models/estimator/target.h"

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "models/support/bits.h"
#include "models/support/fail.h"
#include "models/support/input_file.h"
#include "models/support/json_reader.h"
#include "models/support/lists.h"
#include "models/support/resources.h"
#include "models/support/text.h"

namespace dctsim {
namespace {

constexpr const char* kFormat = "dctsim-target";
constexpr int kVersion = 4;
constexpr double kLargestWeight = 1e9;

/// The later ones are 0 where a file has none.
constexpr int kRequiredDelays = 14;
constexpr int kDelaysOfVersionTwo = 19;
constexpr std::array<std::pair<const char*, Picoseconds Timing::*>, 34> kDelays = {{
    {"clock_to_output", &Timing::clock_to_output},
    {"setup", &Timing::setup},
    {"enable_setup", &Timing::enable_setup},
    {"register_wire", &Timing::register_wire},
    {"wire", &Timing::wire},
    {"wire_per_load", &Timing::wire_per_load},
    {"control_per_load", &Timing::control_per_load},
    {"control_per_doubling", &Timing::control_per_doubling},
    {"operand_to_sum", &Timing::operand_to_sum},
    {"operand_to_carry", &Timing::operand_to_carry},
    {"carry_to_carry", &Timing::carry_to_carry},
    {"carry_to_sum", &Timing::carry_to_sum},
    {"logic_level", &Timing::logic_level},
    {"least_period", &Timing::least_period},
    {"inverter", &Timing::inverter},
    {"cut_carry", &Timing::cut_carry},
    {"saving_past_8_bits", &Timing::saving_past_8_bits},
    {"saving_past_16_bits", &Timing::saving_past_16_bits},
    {"chain_per_bit", &Timing::chain_per_bit},
    {"first_carry_saving", &Timing::first_carry_saving},
    {"saving_past_1_bit", &Timing::saving_past_1_bit},
    {"saving_past_4_bits", &Timing::saving_past_4_bits},
    {"chain", &Timing::chain},
    {"gate_level", &Timing::gate_level},
    {"hold_logic", &Timing::hold_logic},
    {"per_100_selects", &Timing::per_100_selects},
    {"per_100_gates", &Timing::per_100_gates},
    {"per_100_indirect", &Timing::per_100_indirect},
    {"per_100_of_logic", &Timing::per_100_of_logic},
    {"merged_carry_saving", &Timing::merged_carry_saving},
    {"memory_access", &Timing::memory_access},
    {"carry_per_doubling", &Timing::carry_per_doubling},
    {"carry_per_load", &Timing::carry_per_load},
    {"ripple_carry", &Timing::ripple_carry},
}};

Timing read_timing(const JsonReader& delays) {
  constexpr double kLongestNs = 100;
  Timing timing;
  for (int index = 0; index < size_of(kDelays); ++index) {
    const auto& [name, member] = kDelays[index];
    if (index >= kRequiredDelays && !delays.has(name)) {
      continue;
    }
    const double least = member == &Timing::setup ? -kLongestNs : 0;
    timing.*member = std::llround(1000 * delays[name].number(least, kLongestNs));
  }
  // A clock needs a picosecond for each of its halves.
  if (timing.clock_to_output + timing.setup < 2) {
    delays.reject("clock_to_output and setup must add up to at least 0.002");
  }
  return timing;
}

Features read_weights(const JsonReader& weights) {
  Features features{};
  for (const std::string& name : weights.keys()) {
    const auto* known = std::find(kFeatureNames.begin(), kFeatureNames.end(), name);
    if (known == kFeatureNames.end()) {
      weights.reject(fmt::format("{} is not a feature of the model", excerpt(name)));
    }
    features[known - kFeatureNames.begin()] = weights[name].number(-kLargestWeight, kLargestWeight);
  }
  return features;
}

Json weights_json(const Features& weights) {
  Json json = Json::object();
  for (int feature = 0; feature < kFeatureCount; ++feature) {
    if (weights[feature] != 0) {
      json[kFeatureNames[feature]] = weights[feature];
    }
  }
  return json;
}

void read_fpga(const JsonReader& file, bool is_version_one, Target& target) {
  target.flow = is_version_one ? "virtex5" : file["flow"].text();
  if (!is_one_of(target.flow, "virtex5 ice40")) {
    file["flow"].reject("the flow of an FPGA is virtex5 or ice40");
  }
  for (const char* resource :
       {"luts", "flip_flops", target.flow == "ice40" ? "logic_cells" : "slices"}) {
    target.area[resource] = read_weights(file["area"][resource]);
    target.capacity[resource] = file["capacity"][resource].number(1, kLargestWeight);
  }
  if (file["capacity"].has("block_rams")) {
    target.capacity["block_rams"] = file["capacity"]["block_rams"].number(0, kLargestWeight);
  }
  if (file.has("part")) {
    target.part = file["part"].text();
    if (target.flow != "ice40" || !is_one_of(target.part, "hx1k hx8k up5k")) {
      file["part"].reject("only the flow ice40 has parts, which are hx1k, hx8k and up5k");
    }
  }
}

void read_cmos(const JsonReader& file, bool is_version_one, Target& target) {
  target.flow = "liberty";
  if (file.has("memory")) {
    const JsonReader memory = file["memory"];
    target.memory = {memory["area_um2_per_bit"].number(0, kLargestWeight),
                     memory["pj_per_bit_accessed"].number(0, kLargestWeight),
                     printable(memory["source"].text())};
  }
  const JsonReader library = file["library"];
  if (!is_version_one) {
    target.library = {mapped(library["liberty"].items(), &JsonReader::text),
                      mapped(library["dont_use"].items(), &JsonReader::text),
                      library["fingerprint"].text()};
    return;
  }
  target.library.files = {library["liberty"].text()};
  target.description += ", from the older flow";
  target.trust["delay"] +=
      " It came from the older flow of dctsim 1.0.0, which kept a library's wire loads.";
  target.trust["power"] +=
      " It came from the older flow of dctsim 1.0.0, whose own power erred by -23 to +115 % on "
      "real libraries; run 'dctsim calibrate' again.";
}

/// Only for a target whose fit saw no gated clock.
void assume_clock_gates(Target& target) {
  if (target.energy_pj[kRestingBits] != 0) {
    return;
  }
  for (Features* weights : {&target.area["area_um2"], &target.energy_pj, &target.leakage_mw}) {
    (*weights)[kClockGates] = (*weights)[kRegisterBits];
  }
  target.energy_pj[kRestingBits] = target.energy_pj[kRegisterBits];
  target.trust["power"] += " A clock gate is assumed to cost as much as a flip-flop.";
}

/// What each mapping has for itself.
void read_figures(const JsonReader& part, bool is_cmos, Target& target) {
  target.timing = read_timing(part["delays_ns"]);
  target.timing.has_wires = !is_cmos;
  target.timing.looks_ahead = part.has("looks_ahead") && part["looks_ahead"].flag();
  if (is_cmos) {
    target.area["area_um2"] = read_weights(part["area"]["area_um2"]);
  }
  target.energy_pj = read_weights(part["energy_pj"]);
  target.static_mw = part["static_mw"].number(0, kLargestWeight);
  target.leakage_mw = read_weights(part["leakage_mw"]);
  target.mean_errors.clear();
  for (const char* figure : {"area", "delay", "power"}) {
    target.trust[figure] = printable(part["trust"][figure].text());
    if (part.has("mean_errors") && part["mean_errors"].has(figure)) {
      target.mean_errors[figure] = part["mean_errors"][figure].number(0, kLargestWeight);
    }
  }
}

/// Null if the file has no figures for these adders.
std::shared_ptr<const Target> read_built(const JsonReader& part, const std::string& key,
                                         const Target& target) {
  if (!part.has("adders") || !part["adders"].has(key)) {
    return nullptr;
  }
  const JsonReader figures = part["adders"][key];
  Target built;
  read_figures(figures, !target.is_fpga(), built);
  for (const auto& [resource, weights] : target.area) {
    built.area[resource] = read_weights(figures["area"][resource]);
  }
  return std::make_shared<const Target>(std::move(built));
}

void read_adders(const JsonReader& part, Target& target) {
  target.for_cells = target.is_fpga() ? nullptr : read_built(part, "cells", target);
  target.for_gates = read_built(part, "gates", target);
}

/// Delays that version 2 lacks are left out while they are 0.
Json delays_json(const Timing& timing) {
  Json json;
  for (int index = 0; index < size_of(kDelays); ++index) {
    const auto& [name, member] = kDelays[index];
    if (index < kDelaysOfVersionTwo || timing.*member != 0) {
      json[name] = in_ns(timing.*member);
    }
  }
  return json;
}

Json structure_json(const Target& target) {
  Json json = {{"delays_ns", delays_json(target.timing)}};
  if (target.timing.looks_ahead) {
    json["looks_ahead"] = true;
  }
  for (const auto& [resource, weights] : target.area) {
    json["area"][resource] = weights_json(weights);
  }
  return json;
}

Json power_and_trust_json(const Target& target) {
  return {{"energy_pj", weights_json(target.energy_pj)},
          {"static_mw", target.static_mw},
          {"leakage_mw", weights_json(target.leakage_mw)},
          {"trust", target.trust},
          {"mean_errors", target.mean_errors}};
}

/// For a mapping or a kind of adder.
Json figures_json(const Target& target) {
  Json json = structure_json(target);
  json.update(power_and_trust_json(target));
  return json;
}

void add_adders(Json& part, const Target& target) {
  for (const auto& [key, built] :
       {std::pair("cells", target.for_cells), {"gates", target.for_gates}}) {
    if (built) {
      part["adders"][key] = figures_json(*built);
    }
  }
}

bool needs_version_four(const Target& target) {
  return target.for_cells || target.for_gates || target.timing.looks_ahead ||
         (target.for_speed && needs_version_four(*target.for_speed));
}

/// A target is written in the oldest version that holds it, since a sweep's fingerprint rests on
/// this text.
int version_for(const Target& target) {
  if (needs_version_four(target)) {
    return kVersion;
  }
  const bool has_new_delays = size_of(delays_json(target.timing)) > kDelaysOfVersionTwo;
  const auto has_new_weights = [](const auto& resource) {
    const Features& weights = resource.second;
    return std::any_of(weights.begin() + kLookaheadBits, weights.end(),
                       [](double weight) { return weight != 0; });
  };
  const bool is_new = target.for_speed || target.memory || !target.part.empty() || has_new_delays ||
                      std::any_of(target.area.begin(), target.area.end(), has_new_weights);
  return is_new ? 3 : 2;
}

}  // namespace

const std::vector<std::string>& built_in_targets() {
  // The two that came first keep their places in a sweep of all.
  static const std::vector<std::string> names = [] {
    std::vector<std::string> all = {"virtex5", "osu018"};
    for (const std::string& name : words_in(DCTSIM_TARGETS)) {
      add_once(all, name);
    }
    return all;
  }();
  return names;
}

Target load_target(const std::string& name_or_path) {
  if (const auto name = match_name(name_or_path, built_in_targets())) {
    return parse_target(resource(*name + ".json"), *name);
  }
  std::error_code ignored;
  if (!std::filesystem::exists(name_or_path, ignored)) {
    fail("--target '{}' is neither a file nor a built-in target ({}).{}", printable(name_or_path),
         joined(built_in_targets()), suggestion(name_or_path, built_in_targets()));
  }
  if (ends_with(name_or_path, ".lib") || ends_with(name_or_path, ".lib.gz")) {
    fail("--target takes a target file, which 'dctsim calibrate --liberty {} --out FILE' makes",
         printable(shell_word(name_or_path)));
  }
  return parse_target(read_file(name_or_path, 1), printable(name_or_path));
}

Target parse_target(std::string_view text, const std::string& origin) {
  const Json json = parse_json(text, origin);
  const JsonReader file(json, origin);
  file.require_format(kFormat, kVersion);
  Target target;
  target.name = printable(file["name"].text());
  target.description = printable(file["description"].text());
  const bool is_cmos = !file["area"].has("luts");
  read_figures(file, is_cmos, target);
  const bool is_version_one = file["version"].integer(1, kVersion) == 1;
  if (!is_cmos) {
    read_fpga(file, is_version_one, target);
    read_adders(file, target);
    return target;
  }
  read_cmos(file, is_version_one, target);
  assume_clock_gates(target);
  read_adders(file, target);
  if (file.has("speed")) {
    Target for_speed = target;
    for_speed.mapping = Mapping::kSpeed;
    read_figures(file["speed"], true, for_speed);
    assume_clock_gates(for_speed);
    read_adders(file["speed"], for_speed);
    target.for_speed = std::make_shared<const Target>(std::move(for_speed));
  }
  return target;
}

Target::MemoryPrices memory_prices(const Target& target) {
  // The macro's 683.1 x 416.54 um hold 16,384 bits, and its Liberty file gives 5.3 pJ for an access
  // to 32 of them. A flip-flop of sky130 has 20.02 um^2, and its clock takes 0.0465 pJ.
  constexpr double kAreaOfFlipFlop = 17.367 / 20.019;
  constexpr double kEnergyOfFlipFlop = 0.166 / 0.046528;
  return target.memory.value_or(
      Target::MemoryPrices{kAreaOfFlipFlop * target.area.at("area_um2")[kRegisterBits],
                           kEnergyOfFlipFlop * target.energy_pj[kRegisterBits],
                           "OpenRAM's sky130_sram_2kbyte_1rw1r_32x512_8, scaled by this library's "
                           "flip-flop against sky130's"});
}

std::string target_text(const Target& target) {
  Json json = {{"format", kFormat},
               {"version", version_for(target)},
               {"name", target.name},
               {"description", target.description},
               {"flow", target.flow}};
  json.update(structure_json(target));
  if (target.is_fpga()) {
    json["capacity"] = target.capacity;
  } else {
    json["library"] = {{"liberty", target.library.files},
                       {"dont_use", target.library.dont_use},
                       {"fingerprint", target.library.fingerprint}};
  }
  json.update(power_and_trust_json(target));
  if (!target.part.empty()) {
    json["part"] = target.part;
  }
  if (const auto& memory = target.memory) {
    json["memory"] = {{"area_um2_per_bit", memory->area_um2_per_bit},
                      {"pj_per_bit_accessed", memory->pj_per_bit_accessed},
                      {"source", memory->source}};
  }
  add_adders(json, target);
  if (target.for_speed) {
    json["speed"] = figures_json(*target.for_speed);
    add_adders(json["speed"], *target.for_speed);
  }
  return json_text(json);
}

}  // namespace dctsim
