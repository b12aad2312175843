#pragma once

#include <string>
#include <vector>

#include "models/blocks/fold/fold_plan.h"
#include "models/design/contract.h"
#include "models/design/design_kind.h"
#include "models/design/design_spec.h"
#include "models/estimator/target.h"
#include "models/graph/stage_pins.h"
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
  /// Those of its graph file, which hold only if these are still the file's adders.
  StagePins pins;
  bool can_pin = false;
};

/// A design as it is built: a netlist and a contract, with what they were made from.
struct Architecture {
  static constexpr int kMostStages = 64;

  DesignSpec options;
  Algorithm algorithm;
  Target target;
  std::shared_ptr<const DesignKind> kind;
  int stages = 0;
  Netlist netlist;
  Contract contract;
  std::vector<std::string> warnings;

  const Matrix& matrix() const { return algorithm.matrix; }
  int inputs() const { return matrix().columns(); }
  int outputs() const { return matrix().rows(); }
  bool is_2d() const { return options.dims == 2; }
  const AdderGraph& graph() const { return kind->graph(*this); }
  int adders() const { return kind->adders(*this); }

  const Format& input_format() const { return netlist[netlist.inputs.words.front()].format; }
  const Format& output_format(int output) const {
    return netlist[netlist.outputs.words[output]].format;
  }
  std::vector<Format> output_formats() const;

  /// Null if it is of another kind.
  template <typename Kind>
  const Kind* as() const {
    return dynamic_cast<const Kind*>(kind.get());
  }
};

/// The design that the options name, before any pruning.
Transform chosen_transform(const DesignSpec& options);
/// Options that name a transform which is not in the catalogue.
DesignSpec with_transform(DesignSpec options, const Transform& transform);

/// The search for adders that the options ask for.
GraphSearch graph_search(const DesignSpec& options);
Algorithm derive_algorithm(const DesignSpec& options);

/// The fastest clock, by the estimate.
double fmax_mhz(const Architecture& design);

/// Both throw an Error for options that cannot be built.
Design build_design(const DesignSpec& options);
Design build_design(const DesignSpec& options, const Algorithm& algorithm, const Target& target);

/// The same design with all the stages that it can have, and with these `lanes` if there are any.
Design deepest(const Architecture& design, std::optional<int> lanes = std::nullopt);

/// The same core, behind AXI4-Stream ports.
Design with_axi_stream(const Design& core);

}  // namespace dctsim
