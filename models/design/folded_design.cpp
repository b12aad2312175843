#include "models/design/folded_design.h"

#include "models/blocks/fold/folded_rows.h"
#include "models/support/fail.h"
#include "models/support/lists.h"
#include "models/support/text.h"

namespace dctsim {
namespace {

void check_foldable(const DesignSpec& options, int lanes, int columns) {
  if (columns % lanes != 0) {
    std::vector<std::string> choices;
    for (const int divisor : divisors_of(columns)) {
      choices.push_back(std::to_string(divisor));
    }
    fail("--lanes {} does not divide the matrix's {}; take one of {}", lanes,
         counted(columns, "column"), joined(choices));
  }
  if (options.truncate) {
    fail(
        "--truncate cannot go with --lanes {}: it drops bits inside the parallel adder graph, "
        "which a folded design does not have. --shift-output drops bits in either",
        lanes);
  }
  if (options.buffer != BufferKind::kShift) {
    fail(
        "--buffer cannot go with --lanes {}: a folded 2-D design keeps a block in its "
        "accumulators, and has no transposition buffer",
        lanes);
  }
}

}  // namespace

FoldedDesign::FoldedDesign(const Architecture& design) : CoreDesign(design) {
  const DesignSpec& options = design.options;
  const int lanes = options.lanes.value();
  check_foldable(options, lanes, design.inputs());
  plans_ = {plan_fold(design.matrix(), lanes, graph_search(options))};
  if (design.is_2d()) {
    plans_.push_back(lanes == 1 ? plan() : plan_fold(design.matrix(), 1, graph_search(options)));
  }
}

std::vector<FoldedPass> FoldedDesign::passes(const Architecture& design) const {
  std::vector<FoldedPass> passes;
  for (int index = 0; index < size_of(datapaths_); ++index) {
    FoldedPass& pass = passes.emplace_back();
    pass.plan = plans_[index];
    pass.input = datapaths_[index].nodes.front().format;
    for (const Datapath::Output& output : datapaths_[index].outputs) {
      pass.outputs.push_back(output.format);
    }
    const bool is_last = index + 1 == size_of(datapaths_);
    pass.shift = (is_last ? design.options.shift_output : design.options.shift_middle).value_or(0);
    pass.to_nearest = design.options.rounds_to_nearest();
    pass.has_free_enables = design.target.is_fpga();
    pass.stages = design.stages;
    pass.timing = design.target.timing;
    pass.adder = design.options.adder;
  }
  return passes;
}

Bus FoldedDesign::add_passes(Builder& builder, Architecture& design, const Bus& inputs,
                             int& useful_stages) const {
  const std::vector<FoldedPass> all = passes(design);
  useful_stages = std::max(dctsim::useful_stages(all.front()), dctsim::useful_stages(all.back()));
  if (!design.is_2d()) {
    return add_folded_core(builder, all[0], inputs);
  }
  Bus columns;
  {
    const auto scope = builder.enter("columns");
    columns = add_folded_core(builder, all[0], inputs);
  }
  return add_folded_rows(builder, all[1], columns, plan().beats());
}

Fact FoldedDesign::arithmetic(const Architecture& design) const {
  const FoldPlan& plan = plans_.front();
  std::string text =
      fmt::format("{}, so a vector takes {} cycles; {}, and {} for the partial products{}",
                  counted(design.contract.lanes, "lane"), plan.beats(),
                  counted(plan.adders() - plan.graph.adders(), "accumulator"),
                  counted(plan.graph.adders(), "adder"), plan.mirrors ? " of mirrored lanes" : "");
  if (design.is_2d()) {
    text += fmt::format(". The rows have {} of one lane, with {} in all",
                        counted(row_cores(design.outputs(), plan.beats()), "core"),
                        counted(design.outputs() * design.outputs(), "sum"));
  }
  return {"Folded", text};
}

CoreDesign::BlockWork FoldedDesign::work_per_block(const Architecture& design) const {
  const FoldPlan& rows = plans_.back();
  const int beats = design.contract.beats_per_block();
  const int words = design.outputs() * design.inputs();
  return {beats * plan().adders() + words * rows.adders(),
          beats * plan().graph.shifts() + words * rows.graph.shifts()};
}

}  // namespace dctsim
