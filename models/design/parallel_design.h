#pragma once

#include "models/design/core_design.h"

namespace dctsim {

/// A core that takes a whole vector in each clock, and has an adder for each sum of the graph.
class ParallelDesign : public CoreDesign {
 public:
  /// A stretch of the data's way, and so many scopes of the netlist in their order.
  struct Section {
    std::string title;
    /// For each scope, such as its stage's number.
    std::vector<std::string> labels;
  };

  using CoreDesign::CoreDesign;

  int usual_stages(const Architecture& design) const override;
  const AdderGraph& graph(const Architecture& design) const override {
    return design.algorithm.graph;
  }

  /// For each sum of the graph, the stages of its adder in one pass.
  std::vector<StagePin> adder_stages(const Architecture& design, int pass = 0) const;
  /// The same for a graph file. In 2-D it pins only the adders that both passes place alike.
  StagePins pins_as_built(const Architecture& design) const;
  std::vector<Section> sections(const Architecture& design) const;

 private:
  Bus add_passes(Builder& builder, Architecture& design, const Bus& inputs,
                 int& useful_stages) const override;
  Fact arithmetic(const Architecture& design) const override;
  BlockWork work_per_block(const Architecture& design) const override;
  std::string buffer_text(const Architecture& design) const override;
};

}  // namespace dctsim
