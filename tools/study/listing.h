#pragma once

#include <optional>
#include <vector>

#include "models/graph/adder_graph.h"
#include "models/transform/catalogue.h"
#include "models/transform/merit.h"

namespace dctsim {

/// A transform's costs and figures of merit.
struct Listing {
  Transform transform;
  AdderGraph shallow;
  /// In a list of several, a large matrix is spared that search.
  std::optional<AdderGraph> fewest;
  std::optional<Merit> merit;
  bool is_orthogonal = false;
};

std::vector<Listing> list_transforms(const std::vector<Transform>& transforms,
                                     std::optional<int> keep, int jobs);

}  // namespace dctsim
