#include "models/design/core_design.h"

#include <fmt/core.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "models/blocks/transpose/transposition.h"
#include "models/support/text.h"

namespace dctsim {
namespace {

Format input_format(const DesignSpec& options) {
  return {options.width, !options.unsigned_input, 0};
}

std::vector<Datapath> size_datapaths(const DesignSpec& options, const AdderGraph& graph) {
  const auto sized = [&](const Format& input, const std::vector<Range>& ranges,
                         std::optional<int> shift) {
    const Datapath datapath = size_datapath(graph, input, ranges, options.truncate);
    return shift ? with_rounded_outputs(datapath, *shift, options.rounds_to_nearest()) : datapath;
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

Bus add_input_ports(Builder& builder, int count, const Format& format) {
  Bus bus{builder.flag(builder.input("in_valid")), {}};
  for (int input = 0; input < count; ++input) {
    bus.words.push_back(builder.input(fmt::format("x{}", input), format));
  }
  return bus;
}

/// With `shows_sums`, the words are unfinished sums while `out_valid` is low, and do not matter.
void add_output_ports(Builder& builder, const Bus& bus, bool shows_sums = false) {
  const Signal valid = builder.output("out_valid");
  builder.drive(valid, builder.signal(bus.valid));
  for (int output = 0; output < size_of(bus.words); ++output) {
    const Signal port = builder.output(fmt::format("y{}", output), bus.words[output].format);
    builder.drive(port, bus.words[output]);
    if (shows_sums) {
      builder.qualify(port, valid);
    }
  }
}

std::string outputs_text(const Architecture& design) {
  std::vector<std::string> words;
  for (int output = 0; output < design.outputs(); ++output) {
    const Format& format = design.output_format(output);
    const std::string fraction =
        format.frac_bits == 0 ? "" : fmt::format(" ({} fractional)", format.frac_bits);
    words.push_back(fmt::format("y{} {}{}", output, format.width, fraction));
  }
  return joined(words);
}

}  // namespace

std::vector<std::string> roundings(const DesignSpec& options) {
  std::vector<std::string> sentences;
  for (const auto& [words, shift] : {std::pair("Words between the passes", options.shift_middle),
                                     std::pair("Outputs", options.shift_output)}) {
    if (shift) {
      sentences.push_back(fmt::format("{} are divided by {} and rounded {}", words, 1 << *shift,
                                      options.rounds_to_nearest() ? "to the nearest" : "down"));
    }
  }
  return sentences;
}

CoreDesign::CoreDesign(const Architecture& design)
    : datapaths_(size_datapaths(design.options, design.algorithm.graph)),
      error_bound_(
          error_bound(design.matrix(), datapaths_, design.options.shift_output.value_or(0))) {}

void CoreDesign::build(Architecture& design) const {
  Contract& contract = design.contract;
  contract.lanes = design.options.lanes.value_or(design.inputs());
  contract.vector_samples = design.inputs();
  contract.vectors_per_block = design.is_2d() ? design.inputs() : 1;
  contract.results_per_block = design.is_2d() ? design.outputs() : 1;
  // A block with more results than beats needs time for them to leave.
  contract.pause_cycles = std::max(0, contract.results_per_block - contract.beats_per_block());
  contract.response_cycles = design.options.dims * (design.stages + 1);
  contract.error_bound = error_bound_;

  Builder builder;
  builder.gate_clocks(design.options.clock_gating);
  const Bus inputs = add_input_ports(builder, contract.lanes, input_format(design.options));
  int useful_stages = 1;
  const Bus outputs = add_passes(builder, design, inputs, useful_stages);
  add_output_ports(builder, outputs, contract.beats_per_vector() > 1);
  design.netlist = builder.finish();
  contract.latency_cycles = contract.beats_per_block() - 1 + contract.response_cycles;
  if (useful_stages < design.stages) {
    design.warnings.push_back(fmt::format(
        "{} would reach the same clock, so the other {} only add plain registers and latency",
        counted(useful_stages, "stage"), design.stages - useful_stages));
  }
}

std::string CoreDesign::title(const Architecture& design) const {
  const DesignSpec& options = design.options;
  return fmt::format("{}: {}-D, {} x {} matrix, {}-bit {} inputs",
                     options.inverse ? ", inverse" : "", options.dims, design.outputs(),
                     design.inputs(), options.width,
                     options.unsigned_input ? "unsigned" : "signed");
}

Fact pipeline_fact(const Architecture& design) {
  return {"Pipeline", counted(design.stages, "stage") + ", " +
                          counted(design.netlist.register_bits(), "register bit")};
}

std::vector<Fact> CoreDesign::facts(const Architecture& design) const {
  const DesignSpec& options = design.options;
  std::vector<Fact> facts = {arithmetic(design)};
  if (design.is_2d()) {
    const BlockWork work = work_per_block(design);
    facts.push_back(
        {"Each block",
         fmt::format("({} + {}) passes: {} and {}, every {} cycles", design.inputs(),
                     design.outputs(), counted(work.additions, "addition"),
                     counted(work.shifts, "shift"), design.contract.cycles_per_block())});
  }
  facts.push_back(pipeline_fact(design));
  if (options.has_shifts()) {
    facts.push_back({"Rounding", fmt::format("{}. No output errs by more than {:.6g}.",
                                             joined(roundings(options), ". "), error_bound_)});
  }
  if (options.buffer != BufferKind::kShift || options.clock_gating) {
    const std::vector<Cell>& cells = design.netlist.cells;
    const auto is_gate = [](const Cell& cell) { return cell.as<ClockGate>() != nullptr; };
    const auto gates = std::count_if(cells.begin(), cells.end(), is_gate);
    facts.push_back({"Storage", buffer_text(design) + counted(gates, "clock gate")});
  }
  facts.push_back({"Output bits", outputs_text(design)});
  return facts;
}

void CoreDesign::add_facts(const Architecture& design, Json& report) const {
  if (design.is_2d()) {
    const BlockWork work = work_per_block(design);
    report["cycles_per_block"] = design.contract.cycles_per_block();
    report["additions_per_block"] = work.additions;
    report["shifts_per_block"] = work.shifts;
  }
}

std::string CoreDesign::comment(const Architecture& design, const std::string& /*inner*/) const {
  std::string text =
      fmt::format("// Made by dctsim: {}, with {} and a latency of {} cycles.\n//\n// T =\n",
                  design.is_2d() ? "the rows of T*A*T' from the columns of A" : "y = T*x",
                  counted(design.stages, "stage"), design.contract.latency_cycles);
  for (const std::vector<double>& row : design.matrix().values()) {
    text += "//  ";
    for (const double entry : row) {
      text += fmt::format(" {:>5}", entry);
    }
    text += "\n";
  }
  text += fmt::format("//\n// Inputs are {}. Outputs are two's complement{}.\n",
                      design.options.unsigned_input ? "unsigned" : "two's complement",
                      design.options.truncate ? ", and right shifts truncate"
                                              : (design.options.is_exact() ? " and exact" : ""));
  for (const std::string& rounding : roundings(design.options)) {
    text += fmt::format("// {}.\n", rounding);
  }
  if (design.contract.beats_per_vector() > 1) {
    text += fmt::format(
        "// A vector comes in {} valid cycles, lowest samples first. in_valid may fall between any "
        "two.\n// The outputs matter only while out_valid is high.\n",
        design.contract.beats_per_vector());
  }
  if (const int idle = design.contract.pause_cycles; idle > 0) {
    text += fmt::format("// Leave at least {} after each block.\n", counted(idle, "idle cycle"));
  }
  return text +
         "// rst is synchronous and active high. It clears only the valid bits and counters.\n";
}

}  // namespace dctsim
