#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "models/transform/matrix.h"

namespace dctsim {

struct Transform {
  std::string name;
  std::string origin;
  Matrix matrix;
};

const std::vector<Transform>& catalogue();
std::vector<std::string> catalogue_names();

/// Ignores letter case and hyphens. An unknown name is an Error, with a suggestion.
const Transform& find_transform(std::string_view name);

}  // namespace dctsim
