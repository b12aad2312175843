#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "tools/readers/formats/stored_array.h"

/// MATLAB's `.mat` format, versions 4 to 7.3, through matio.
namespace dctsim {

constexpr std::size_t kMatHeaderBytes = 128;

/// From a file's first kMatHeaderBytes. Version 4 has no signature, and is known by its
/// `extension`.
bool is_mat(std::string_view start, const std::string& extension);

/// May refuse an array, before its values are unpacked.
using ShapeCheck = std::function<void(const std::string& name, const ArrayShape& shape)>;

/// The array named `variable`, or else the file's only one.
StoredArray read_mat(std::string_view content, const std::string& file, const std::string& variable,
                     const ShapeCheck& check_shape);

}  // namespace dctsim
