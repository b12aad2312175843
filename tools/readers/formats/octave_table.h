#pragma once

#include <memory>
#include <string>
#include <vector>

#include "models/support/line_reader.h"
#include "tools/readers/table/table.h"

namespace dctsim {

/// The text that Octave's `save` writes by default, with `# name:` and `# type:` before each
/// variable.
bool is_octave_text(const std::vector<std::string>& first_lines);
std::unique_ptr<Table> open_octave_table(std::unique_ptr<LineReader> lines,
                                         const std::string& variable, const TableRequest& request);

}  // namespace dctsim
