#pragma once

#include <memory>
#include <string>
#include <vector>

#include "models/support/line_reader.h"
#include "tools/readers/table/table.h"

namespace dctsim {

/// Quartus's `.mif` format: settings, and then `address : words;` between `CONTENT BEGIN` and
/// `END`.
bool is_mif(const std::vector<std::string>& first_lines);
std::unique_ptr<Table> open_mif_table(LineReader& lines, const TableRequest& request);

}  // namespace dctsim
