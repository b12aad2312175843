#pragma once

#include <optional>
#include <string_view>

namespace dctsim {

std::string_view without_sign(std::string_view field);

/// A finite number: `-1`, `0.5`, `0,5`, `1.5e+02`, `3/8` or `½`.
std::optional<double> parse_number(std::string_view field);

/// `1,250` or `1.250`: the mark may be a decimal mark, or may group thousands.
bool may_group_thousands(std::string_view field, char mark);

}  // namespace dctsim
