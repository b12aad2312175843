#pragma once

#include "models/blocks/fold/fold_plan.h"
#include "models/blocks/fold/folded_core.h"
#include "models/design/core_design.h"

namespace dctsim {

/// A core that takes a vector in several beats, and sums its partial products in accumulators. Its
/// words are those of the parallel core.
class FoldedDesign : public CoreDesign {
 public:
  /// Throws an Error for lanes that the matrix or the other options do not allow.
  explicit FoldedDesign(const Architecture& design);

  /// The accumulators come behind the graph.
  int usual_stages(const Architecture& design) const override { return graph(design).depth() + 1; }
  const AdderGraph& graph(const Architecture& /*design*/) const override { return plan().graph; }
  int adders(const Architecture& /*design*/) const override { return plan().adders(); }

  /// Of the first pass.
  const FoldPlan& plan() const { return plans_.front(); }
  std::vector<FoldedPass> passes(const Architecture& design) const;

 private:
  Bus add_passes(Builder& builder, Architecture& design, const Bus& inputs,
                 int& useful_stages) const override;
  Fact arithmetic(const Architecture& design) const override;
  BlockWork work_per_block(const Architecture& design) const override;

  std::vector<FoldPlan> plans_;
};

}  // namespace dctsim
