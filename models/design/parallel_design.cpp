#include "models/design/parallel_design.h"

#include <fmt/core.h>

#include "models/blocks/transpose/transposition.h"
#include "models/design/option_table.h"
#include "models/support/text.h"

namespace dctsim {
namespace {

/// The source's own counts, where the graph of a whole design costs more.
std::string cheaper_source_text(const Architecture& design) {
  const Transform transform = chosen_transform(design.options);
  const Publication& published = transform.published;
  const AdderGraph& graph = design.algorithm.graph;
  const bool costs_more = graph.adders() > published.adders.value_or(graph.adders()) ||
                          graph.shifts() > published.shifts.value_or(graph.shifts());
  const bool is_whole = design.matrix() == transform.matrix;
  if (!costs_more || !is_whole) {
    return "";
  }
  return "; published: " + counted(published.adders.value(), "adder") +
         (published.shifts ? ", " + counted(*published.shifts, "shift") : "") +
         (published.is_unconfirmed ? " (unconfirmed)" : "");
}

std::string buffer_name(const DesignSpec& options) {
  return setting_text(option_named("buffer").get(options)) + " buffer";
}

Schedule schedule_of(const Architecture& design, const Datapath& datapath) {
  return schedule_datapath(datapath, design.target.timing, design.stages, design.options.adder,
                           design.algorithm.pins.by_sum);
}

}  // namespace

int ParallelDesign::usual_stages(const Architecture& design) const {
  const StagePins& pins = design.algorithm.pins;
  return std::max(pins.stages.value_or(graph(design).depth()), pins.highest());
}

Bus ParallelDesign::add_passes(Builder& builder, Architecture& design, const Bus& inputs,
                               int& useful_stages) const {
  design.contract.can_start_midway = design.contract.follows_graph = true;
  useful_stages = std::max(useful_stages, graph(design).depth());
  const auto add_pass = [&](const Datapath& datapath, const Bus& bus) {
    const Schedule schedule = schedule_of(design, datapath);
    useful_stages = std::max(useful_stages, schedule.useful_stages);
    return add_pipeline(builder, datapath, schedule, bus);
  };
  if (!design.is_2d()) {
    return add_pass(datapaths_[0], inputs);
  }
  Bus bus;
  {
    const auto scope = builder.enter("columns");
    bus = add_pass(datapaths_[0], inputs);
  }
  {
    const auto scope = builder.enter("transpose");
    const auto add_buffer =
        design.options.buffer == BufferKind::kShift ? add_shift_buffer : add_addressed_buffer;
    bus = add_buffer(builder, bus, design.inputs(), datapaths_[1].nodes.front().format);
    ++design.contract.response_cycles;
  }
  const auto scope = builder.enter("rows");
  return add_pass(datapaths_[1], bus);
}

std::vector<StagePin> ParallelDesign::adder_stages(const Architecture& design, int pass) const {
  const Schedule schedule = schedule_of(design, datapaths_[pass]);
  std::vector<StagePin> stages;
  for (int node = design.inputs(); node < graph(design).nodes(); ++node) {
    stages.push_back({schedule.bits[node].front().made, schedule.bits[node].back().made});
  }
  return stages;
}

StagePins ParallelDesign::pins_as_built(const Architecture& design) const {
  StagePins pins{adder_stages(design), design.stages};
  const std::vector<StagePin> rows = design.is_2d() ? adder_stages(design, 1) : pins.by_sum;
  for (int sum = 0; sum < size_of(rows); ++sum) {
    StagePin& pin = pins.by_sum[sum];
    pin = pin.first == rows[sum].first && pin.last == rows[sum].last ? pin : StagePin();
  }
  return pins;
}

std::vector<ParallelDesign::Section> ParallelDesign::sections(const Architecture& design) const {
  std::vector<std::string> stages;
  for (int stage = 0; stage <= design.stages; ++stage) {
    stages.push_back(std::to_string(stage));
  }
  if (!design.is_2d()) {
    return {{"stage", stages}};
  }
  const std::string shape = fmt::format("{} \u00d7 {}", design.outputs(), design.inputs());
  return {{"column core", stages}, {buffer_name(design.options), {shape}}, {"row core", stages}};
}

Fact ParallelDesign::arithmetic(const Architecture& design) const {
  const AdderGraph& graph = design.algorithm.graph;
  std::vector<std::string> parts = {counted(graph.adders(), "adder"),
                                    counted(graph.shifts(), "shift")};
  if (graph.negations() > 0) {
    parts.push_back(counted(graph.negations(), "negation"));
  }
  parts.push_back(fmt::format("adder depth {}", graph.depth()));
  parts.emplace_back(design.options.truncate ? "truncating"
                                             : (design.options.is_exact() ? "exact" : "rounding"));
  return {"Arithmetic", joined(parts) + (design.is_2d() ? ", in each of two cores" : "") +
                            cheaper_source_text(design)};
}

CoreDesign::BlockWork ParallelDesign::work_per_block(const Architecture& design) const {
  const int passes = design.inputs() + design.outputs();
  return {passes * graph(design).adders(), passes * graph(design).shifts()};
}

std::string ParallelDesign::buffer_text(const Architecture& design) const {
  if (!design.is_2d()) {
    return "";
  }
  // The buffer follows the input register and the stages of the first pass. Only control is reset.
  const std::string buffer = design.netlist.scopes().at(design.stages + 1);
  const auto holds_word = [&](const Cell& cell) {
    const auto* reg = cell.as<Register>();
    return cell.scope == buffer && reg != nullptr && reg->reset == kNoNet;
  };
  const std::vector<Cell>& cells = design.netlist.cells;
  const auto words = std::count_if(cells.begin(), cells.end(), holds_word);
  return fmt::format("{} of {}, ", buffer_name(design.options), counted(words, "word"));
}

}  // namespace dctsim
