#include <stdexcept>

#include "models/design/architecture.h"
#include "models/graph/linear_form.h"
#include "models/graph/shallow.h"
#include "models/support/fail.h"
#include "models/support/text.h"
#include "models/transform/catalogue.h"

namespace dctsim {
namespace {

Transform chosen_transform(const DesignOptions& options) {
  if (options.matrix.empty()) {
    return find_transform(options.design);
  }
  return {printable(options.design), "", Matrix::from_values(options.matrix)};
}

AdderGraph chosen_graph(const DesignOptions& options, const Matrix& matrix) {
  require_name("graph", options.graph, {"shallow"});
  return shallow_graph(matrix);
}

}  // namespace

Algorithm derive_algorithm(const DesignOptions& options) {
  const Transform transform = chosen_transform(options);
  Matrix matrix = transform.matrix.first_rows(options.keep.value_or(transform.matrix.rows()));
  if (options.inverse) {
    matrix = matrix.transposed();
  }
  AdderGraph graph = chosen_graph(options, matrix);
  if (!computes(graph, matrix)) {
    throw std::logic_error("the adder graph does not multiply back to its matrix");
  }
  return {transform.name, std::move(matrix), std::move(graph)};
}

}  // namespace dctsim
