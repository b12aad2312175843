#include <climits>

#include "models/design/option_table.h"
#include "models/graph/fewest.h"
#include "models/graph/graph_file.h"
#include "models/graph/linear_form.h"
#include "models/graph/shallow.h"
#include "models/graph/signs.h"
#include "models/support/fail.h"
#include "models/support/text.h"

namespace dctsim {

Transform chosen_transform(const DesignSpec& options) {
  const std::string name = printable(options.design);
  if (!options.flow_graph.empty()) {
    const AdderGraph graph = parse_graph(options.flow_graph, name).graph;
    return {name, "", Matrix::from_values(rows_of(graph)), options.flow_graph};
  }
  return options.matrix.empty() ? find_transform(options.design)
                                : Transform{name, "", Matrix::from_values(options.matrix)};
}

DesignSpec with_transform(DesignSpec options, const Transform& transform) {
  options.design = transform.name;
  options.matrix = transform.matrix.values();
  options.flow_graph = transform.flow_graph;
  return options;
}

GraphSearch graph_search(const DesignSpec& options) {
  const bool wants_fewest = options.graph == GraphKind::kFewest;
  return [wants_fewest, depth = options.max_depth](const Matrix& matrix) {
    return checked(wants_fewest ? fewest_graph(matrix, depth) : shallow_graph(matrix), matrix);
  };
}

Algorithm derive_algorithm(const DesignSpec& options) {
  check_options(options);
  const bool wants_fewest = options.graph == GraphKind::kFewest;
  if (options.max_depth && !wants_fewest) {
    fail("--max-depth needs --graph fewest");
  }
  const Transform transform = chosen_transform(options);
  const Matrix kept = transform.matrix.first_rows(options.keep.value_or(transform.matrix.rows()));
  Algorithm algorithm{transform.name, options.inverse ? kept.transposed() : kept, AdderGraph()};
  algorithm.is_drawn = !transform.flow_graph.empty();
  if (algorithm.is_drawn) {
    const auto [graph, pins] =
        parse_graph(transform.flow_graph, transform.name).first_outputs(kept.rows());
    algorithm.graph = options.inverse ? resolve_signs(graph.transposed()) : graph;
    algorithm.pins = pins;
  } else if (!wants_fewest) {
    algorithm.graph = shallow_graph(algorithm.matrix);
  }
  if (wants_fewest) {
    const AdderGraph found = fewest_graph(algorithm.matrix, options.max_depth);
    algorithm.is_drawn = algorithm.is_drawn && algorithm.graph.nodes() <= found.nodes() &&
                         algorithm.graph.depth() <= options.max_depth.value_or(INT_MAX);
    algorithm.graph = algorithm.is_drawn ? algorithm.graph : found;
  }
  algorithm.can_pin = algorithm.is_drawn && !options.inverse;
  algorithm.graph = checked(algorithm.graph, algorithm.matrix);
  return algorithm;
}

}  // namespace dctsim
