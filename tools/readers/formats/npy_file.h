#pragma once

#include <string>
#include <string_view>

#include "tools/readers/formats/stored_array.h"

/// NumPy's `.npy` format, versions 1 to 3: any real type, in either order and endianness.
namespace dctsim {

bool is_npy(std::string_view start);
StoredArray read_npy(std::string content, const std::string& file);

}  // namespace dctsim
