#include "models/design/architecture.h"

#include <cmath>

#include "models/blocks/pipeline/pipeline.h"
#include "models/blocks/transpose/transposition.h"
#include "models/design/core_ports.h"
#include "models/design/encoder_design.h"
#include "models/design/folded_design.h"
#include "models/design/option_table.h"
#include "models/estimator/critical_path.h"
#include "models/support/fail.h"
#include "models/support/text.h"

namespace dctsim {
namespace {

Format input_format(const DesignOptions& options) {
  return {options.width, !options.unsigned_input, 0};
}

/// The one datapath of a 1-D design, or the column and row datapaths of a 2-D one.
std::vector<Datapath> size_datapaths(const DesignOptions& options, const AdderGraph& graph) {
  const auto sized = [&](const Format& input, const std::vector<Range>& ranges,
                         std::optional<int> shift) {
    const Datapath datapath = size_datapath(graph, input, ranges, options.truncate);
    return shift ? with_rounded_outputs(datapath, *shift, options.rounding == "nearest") : datapath;
  };
  const Format input = input_format(options);
  std::vector<Datapath> datapaths = {
      sized(input, {{input.lowest(), input.highest()}},
            options.dims == 2 ? options.shift_middle : options.shift_output)};
  if (options.dims == 2) {
    const TransposedWord word = transposed_word(datapaths.front());
    datapaths.push_back(sized(word.format, word.ranges, options.shift_output));
  }
  return datapaths;
}

void check_buildable(const DesignOptions& options, const Algorithm& algorithm,
                     const Target& target) {
  // The time to place the registers grows with the square of the depth.
  constexpr int kMostChainedAdders = 1000;
  check_options(options);
  for (const DesignOption& row : design_options()) {
    const bool is_for_encoder = is_one_of(row.name, "quantiser keep-chroma frame quality");
    if (is_for_encoder && row.is_mentioned(options) && !has_encoder(options)) {
      fail("--{} needs --encoder", row.name);
    }
  }
  if (algorithm.graph.depth() > kMostChainedAdders) {
    fail(
        "{} has a chain of {} adders, and the limit is {}; --graph fewest finds another graph for "
        "its matrix",
        algorithm.name, with_commas(algorithm.graph.depth()), with_commas(kMostChainedAdders));
  }
  if (options.dims == 1 && !has_encoder(options) &&
      (options.shift_middle || options.buffer != "shift")) {
    fail("--{} needs --dims 2", options.shift_middle ? "shift-middle" : "buffer addressed");
  }
  if (options.clock_gating && target.is_fpga()) {
    fail(
        "--clock-gating needs a CMOS --target, such as osu018: {} is an FPGA, whose clock network "
        "takes no gates without skew, and whose flip-flops have enables instead",
        target.name);
  }
}

/// In 2-D, a row of the matrix weighs the errors of the column pass, and then adds its own.
double error_bound(const Matrix& matrix, const std::vector<Datapath>& datapaths, int output_shift) {
  const std::vector<Datapath::Output> exact(1);
  const auto& earlier = datapaths.size() == 2 ? datapaths.front().outputs : exact;
  double bound = 0;
  for (int row = 0; row < matrix.rows(); ++row) {
    for (const Datapath::Output& fed : earlier) {
      double least = datapaths.back().outputs[row].least_error;
      double most = datapaths.back().outputs[row].most_error;
      for (int column = 0; column < matrix.columns(); ++column) {
        const double weight = std::ldexp(matrix.at(row, column), -output_shift);
        least += std::min(weight * fed.least_error, weight * fed.most_error);
        most += std::max(weight * fed.least_error, weight * fed.most_error);
      }
      bound = std::max({bound, -least, most});
    }
  }
  return bound;
}

std::vector<std::pair<int, int>> adder_stages(const AdderGraph& graph, const Schedule& schedule) {
  std::vector<std::pair<int, int>> stages;
  for (int node = graph.inputs(); node < graph.nodes(); ++node) {
    stages.emplace_back(schedule.bits[node].front().made, schedule.bits[node].back().made);
  }
  return stages;
}

/// The cores of a 2-D design have scopes of their own, with the buffer between them.
Bus add_cores(Builder& builder, const DesignOptions& options,
              const std::vector<Datapath>& datapaths, const std::vector<Schedule>& schedules,
              Bus bus) {
  if (options.dims == 1) {
    return add_pipeline(builder, datapaths[0], schedules[0], bus);
  }
  const int columns = size_of(bus.words);
  {
    const auto scope = builder.enter("columns");
    bus = add_pipeline(builder, datapaths[0], schedules[0], bus);
  }
  {
    const auto scope = builder.enter("transpose");
    const auto add_buffer = options.buffer == "shift" ? add_shift_buffer : add_addressed_buffer;
    bus = add_buffer(builder, bus, columns, datapaths[1].nodes.front().format);
  }
  const auto scope = builder.enter("rows");
  return add_pipeline(builder, datapaths[1], schedules[1], bus);
}

/// Returns the fewest stages that would reach the same clock.
int build_parallel(Architecture& design, const std::vector<Datapath>& datapaths) {
  std::vector<Schedule> schedules;
  int useful_stages = std::max(1, design.algorithm.graph.depth());
  for (const Datapath& datapath : datapaths) {
    schedules.push_back(schedule_datapath(datapath, design.target.timing, design.stages));
    useful_stages = std::max(useful_stages, schedules.back().useful_stages);
  }

  Builder builder;
  builder.gate_clocks(design.options.clock_gating);
  const Bus inputs = add_input_ports(builder, design.inputs(), input_format(design.options));
  add_output_ports(builder, add_cores(builder, design.options, datapaths, schedules, inputs));
  design.netlist = builder.finish();
  design.adder_stages = adder_stages(design.algorithm.graph, schedules.front());
  return useful_stages;
}

Architecture pipelined(Architecture design, const std::vector<Datapath>& datapaths, int stages) {
  design.stages = stages;
  if (design.encoder) {
    build_encoder(design);
    return design;
  }
  const int useful_stages = (design.is_folded() ? build_folded : build_parallel)(design, datapaths);
  if (useful_stages < stages) {
    design.warnings.push_back(fmt::format(
        "{} would reach the same clock, so the other {} only add plain registers and latency",
        counted(useful_stages, "stage"), stages - useful_stages));
  }
  return design;
}

double fmax_mhz(const Architecture& design) {
  return 1000 / in_ns(shortest_period(design.netlist, design.target.timing));
}

/// The clock never falls as stages are added, so bisection finds the fewest that reach it.
int stages_for(const Architecture& blank, const std::vector<Datapath>& datapaths, double mhz) {
  int low = 1;
  int high = blank.encoder ? EncoderBuild::kMostStages : Architecture::kMostStages;
  const double best = fmax_mhz(pipelined(blank, datapaths, high));
  const double goal = std::min(mhz, best);
  while (low < high) {
    const int middle = (low + high) / 2;
    if (fmax_mhz(pipelined(blank, datapaths, middle)) >= goal) {
      high = middle;
    } else {
      low = middle + 1;
    }
  }
  if (best < mhz) {
    fail("no pipeline reaches {} MHz on {}; the best is {:.1f} MHz, with {}", mhz,
         blank.target.name, std::floor(10 * best) / 10, counted(high, "stage"));
  }
  return high;
}

/// Its coder sets the clock, so its transforms need a second stage only if they have a graph.
Architecture whole_encoder(Architecture blank) {
  prepare_encoder(blank);
  const DesignOptions& options = blank.options;
  const int stages = options.fmax_mhz ? stages_for(blank, {}, *options.fmax_mhz)
                                      : options.stages.value_or(blank.graph().depth() > 0 ? 2 : 1);
  return pipelined(std::move(blank), {}, stages);
}

}  // namespace

std::vector<Format> Architecture::output_formats() const {
  std::vector<Format> formats(outputs());
  for (int output = 0; output < outputs(); ++output) {
    formats[output] = output_format(output);
  }
  return formats;
}

std::vector<std::string> Architecture::roundings() const {
  std::vector<std::string> sentences;
  for (const auto& [words, shift] : {std::pair("Words between the passes", options.shift_middle),
                                     std::pair("Outputs", options.shift_output)}) {
    if (shift) {
      sentences.push_back(fmt::format("{} are divided by {} and rounded {}", words, 1 << *shift,
                                      rounds_to_nearest() ? "to the nearest" : "down"));
    }
  }
  return sentences;
}

Architecture build_architecture(const DesignOptions& options, const Algorithm& algorithm,
                                const Target& target) {
  check_buildable(options, algorithm, target);
  Architecture blank{options, algorithm, mapped_for(target, options.mapping)};
  if (has_encoder(options)) {
    return whole_encoder(std::move(blank));
  }
  const std::vector<Datapath> datapaths = size_datapaths(options, algorithm.graph);
  blank.error_bound = error_bound(algorithm.matrix, datapaths, options.shift_output.value_or(0));
  blank.folds = plan_folds(options, algorithm.matrix);
  // A folded design has its accumulators behind its graph.
  const int depth = blank.graph().depth() + (blank.is_folded() ? 1 : 0);
  const int stages = options.fmax_mhz
                         ? stages_for(blank, datapaths, *options.fmax_mhz)
                         : options.stages.value_or(std::clamp(depth, 1, Architecture::kMostStages));
  if (!options.fmax_mhz && !options.stages && stages < depth) {
    blank.warnings.push_back(
        fmt::format("a register after each adder would take {} stages, and the limit is {}, so "
                    "some adders share a stage",
                    depth, stages));
  }
  return pipelined(std::move(blank), datapaths, stages);
}

Architecture deepest(const Architecture& design, std::optional<int> lanes) {
  DesignOptions options = design.options;
  options.fmax_mhz.reset();
  options.stages = design.encoder ? EncoderBuild::kMostStages : Architecture::kMostStages;
  options.lanes = lanes ? lanes : options.lanes;
  return build_architecture(options, design.algorithm, design.target);
}

Design with_axi_stream(const Design& core) {
  if (core.architecture().encoder) {
    fail("an encoder has AXI4-Stream ports already, so it takes no --axi-stream");
  }
  auto wrapper = std::make_shared<Architecture>(core.architecture());
  wrapper->netlist = axi_wrapped(wrapper->netlist, wrapper->pace());
  wrapper->is_stream = true;
  return Design(wrapper);
}

}  // namespace dctsim
