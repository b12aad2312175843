#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace dctsim {

/// A finite number: `-1`, `0.5`, `0,5`, `1.5e+02` or `3/8`.
std::optional<double> parse_number(std::string_view field);

/// Whether a field is meant as data, though it may be a bad number, NaN or a spreadsheet's error.
bool looks_like_data(std::string_view field);

/// `1,250` or `1.250`: the mark may be a decimal mark, or may group thousands.
bool may_group_thousands(std::string_view field, char mark);

}  // namespace dctsim
