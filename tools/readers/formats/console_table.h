#pragma once

#include <memory>
#include <string>
#include <vector>

#include "models/support/line_reader.h"
#include "tools/readers/table/table.h"

namespace dctsim {

/// An array as MATLAB or Octave shows it: in parts under `Columns 1 through 6` and so on, or under
/// a common scale such as `1.0e+03 *`.
bool is_console_text(const std::vector<std::string>& first_lines, const TableRequest& request);
std::unique_ptr<Table> open_console_table(LineReader& lines, const TableRequest& request);

}  // namespace dctsim
