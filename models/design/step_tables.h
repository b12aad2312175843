#pragma once

#include <string>

#include "models/blocks/jpeg/standard.h"

namespace dctsim {

/// For luma and for chroma.
using StepTables = std::array<jpeg::Table, 2>;

/// Whether the value of --steps names a file.
bool is_steps_file(const std::string& steps);
/// A file is as for `cjpeg -qtables`. If it has only one table, chroma keeps Annex K's.
StepTables load_steps(const std::string& steps);

/// The value of --qualities.
std::vector<double> parse_qualities(const std::string& list);

}  // namespace dctsim
