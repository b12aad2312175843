#pragma once

#include <memory>
#include <string>
#include <vector>

#include "models/support/line_reader.h"
#include "tools/readers/table/table.h"

namespace dctsim {

/// Xilinx's `.coe` format: `keyword = value;` for the radix, and then for the list of words.
bool is_coe(const std::vector<std::string>& first_lines);
std::unique_ptr<Table> open_coe_table(std::unique_ptr<LineReader> lines,
                                      const TableRequest& request);

}  // namespace dctsim
