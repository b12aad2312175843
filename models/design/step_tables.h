#pragma once

#include <string>

#include "models/blocks/jpeg/standard.h"

namespace dctsim {

/// For luma and for chroma.
using StepTables = std::array<jpeg::Table, 2>;

/// The tables in the text of a file for `cjpeg -qtables`. With only one, chroma keeps Annex K's.
StepTables parse_steps(std::string_view text, const std::string& origin);

/// Whether the value of --steps names a file.
bool is_steps_file(const std::string& steps);
StepTables load_steps(const std::string& steps);

/// The value of --qualities.
std::vector<double> parse_qualities(const std::string& list);

}  // namespace dctsim
