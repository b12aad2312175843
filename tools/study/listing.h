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
  AdderGraph fewest;
  std::optional<Merit> merit;
};

std::vector<Listing> list_transforms(const std::vector<Transform>& transforms, int jobs);

}  // namespace dctsim
