#pragma once

#include "models/blocks/fold/fold_plan.h"
#include "models/blocks/pipeline/pipeline.h"

namespace dctsim {

/// One folded pass of a transform.
struct FoldedPass {
  FoldPlan plan;
  Format input;
  /// The formats of the results, which are the products divided by `2^shift` and rounded.
  std::vector<Format> outputs;
  int shift = 0;
  bool to_nearest = false;
  /// An enable costs nothing, as on an FPGA. Elsewhere an idle accumulator adds zero instead.
  bool has_free_enables = false;

  /// The ranks of registers after the input register. The last holds the sums, the one before it
  /// their terms, and the rest pipeline the graph of the partial products.
  int stages = 1;
  Timing timing;
  AdderKind adder = AdderKind::kInferred;
};

/// The fewest stages that give a pass its clock.
int useful_stages(const FoldedPass& pass);

/// Takes a beat in any cycle. The results of a vector are valid for one cycle, `stages + 1` cycles
/// after its last beat.
///
/// With `interleaved` above 1, so many vectors come at once: the first beat of each, then the
/// second of each, and so on. Their sums go round a ring of registers, and share the adders.
Bus add_folded_core(Builder& builder, const FoldedPass& pass, const Bus& input,
                    int interleaved = 1);

}  // namespace dctsim
