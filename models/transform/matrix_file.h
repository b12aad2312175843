#pragma once

#include <string>

#include "models/transform/catalogue.h"

namespace dctsim {

/// Reads a user's matrix, and names it after its file.
Transform read_transform(const std::string& path);

}  // namespace dctsim
