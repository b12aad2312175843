#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "dctsim/design.h"
#include "models/blocks/fold/fold_plan.h"
#include "models/blocks/jpeg/encoder.h"
#include "models/blocks/stream/axi_wrapper.h"
#include "models/estimator/target.h"
#include "models/graph/adder_graph.h"
#include "models/netlist/netlist.h"
#include "models/transform/catalogue.h"

namespace dctsim {

/// The steps of a design that depend only on its matrix, which a sweep does once.
struct Algorithm {
  std::string name;
  /// After pruning, and after transposing for an inverse.
  Matrix matrix;
  AdderGraph graph;
  /// The graph came with the design, and from no search.
  bool is_drawn = false;
};

/// Everything that is known of a design.
struct Architecture {
  static constexpr int kMostStages = 64;

  DesignOptions options;
  Algorithm algorithm;
  Target target;
  int stages = 0;
  Netlist netlist;
  /// How far truncation and rounding can take any output from the exact product, after the shifts.
  double error_bound = 0;
  std::vector<std::string> warnings;
  /// For each sum of the graph, the first and the last stage of its adder in the first core.
  std::vector<std::pair<int, int>> adder_stages;
  /// The netlist has AXI4-Stream ports, and not those of a core.
  bool is_stream = false;
  /// For a folded design, a plan for each pass. It does not use the algorithm's graph.
  std::vector<FoldPlan> folds;
  /// A whole encoder is a folded 2-D stream, whose one output word is a byte of the file.
  std::optional<EncoderPlan> encoder;

  const Matrix& matrix() const { return algorithm.matrix; }
  const Format& input_format() const { return netlist[netlist.inputs.words.front()].format; }
  const Format& output_format(int output) const {
    return netlist[netlist.outputs.words[output]].format;
  }
  std::vector<Format> output_formats() const;
  int inputs() const { return matrix().columns(); }
  int outputs() const { return matrix().rows(); }
  bool is_folded() const { return !folds.empty(); }
  /// The samples that it takes in a clock, and the clocks that a vector takes.
  int lanes() const { return is_folded() ? folds.front().lanes() : inputs(); }
  int beats_per_vector() const { return inputs() / lanes(); }
  /// The graph that the first pass has in hardware, and all the adders of that pass.
  const AdderGraph& graph() const { return is_folded() ? folds.front().graph : algorithm.graph; }
  int adders() const { return is_folded() ? folds.front().adders() : graph().adders(); }
  bool is_2d() const { return options.dims == 2; }
  bool has_shifts() const { return options.shift_middle || options.shift_output; }
  bool is_exact() const { return !options.truncate && !has_shifts(); }
  bool rounds_to_nearest() const { return options.rounding == "nearest"; }

  /// The outputs are the product divided by 2 to this power.
  int total_shift() const {
    return options.shift_middle.value_or(0) + options.shift_output.value_or(0);
  }

  /// A sentence for each shift, without its full stop.
  std::vector<std::string> roundings() const;

  /// In 1-D, a block is one vector.
  int vectors_per_block() const { return is_2d() ? inputs() : 1; }
  int results_per_block() const { return is_2d() ? outputs() : 1; }
  int beats_per_block() const { return vectors_per_block() * beats_per_vector(); }
  int cycles_per_block() const {
    return encoder ? beats_per_block() * encoder->cycles_per_pixel()
                   : std::max(beats_per_block(), results_per_block());
  }
  int idle_cycles() const { return cycles_per_block() - beats_per_block(); }

  /// From a block's last beat to its first result, and to its last. A transposition buffer adds a
  /// cycle, and so does a wrapper's FIFO.
  int response_cycles() const {
    const int buffers = (is_2d() && !is_folded() ? 1 : 0) + (is_stream ? 1 : 0);
    return options.dims * (stages + 1) + buffers;
  }
  int drain_cycles() const { return response_cycles() + results_per_block() - 1; }

  /// From a block's first beat to its first result, with no gaps. For an encoder, from a frame's
  /// last pixel to the end of its file.
  int latency_cycles() const {
    return encoder ? encoder_tail_cycles(*encoder) : beats_per_block() - 1 + response_cycles();
  }

  /// Of the core alone.
  CorePace pace() const {
    return {beats_per_block(), results_per_block(), idle_cycles(),
            response_cycles() - (is_stream ? 1 : 0)};
  }
};

inline bool has_encoder(const DesignOptions& options) {
  return options.encoder != "none";
}

/// The design that the options name, before any pruning.
Transform chosen_transform(const DesignOptions& options);
/// Options that name a transform which is not in the catalogue.
DesignOptions with_transform(DesignOptions options, const Transform& transform);

/// The search for adders that the options ask for.
GraphSearch graph_search(const DesignOptions& options);
Algorithm derive_algorithm(const DesignOptions& options);
Architecture build_architecture(const DesignOptions& options, const Algorithm& algorithm,
                                const Target& target);

/// The same design with all the stages that it can have, and with these `lanes` if there are any.
Architecture deepest(const Architecture& design, std::optional<int> lanes = std::nullopt);

/// The same core, behind AXI4-Stream ports.
Design with_axi_stream(const Design& core);

}  // namespace dctsim
