#pragma once

#include <memory>
#include <string>

#include "models/support/line_reader.h"
#include "tools/readers/source/token.h"
#include "tools/readers/table/table.h"

namespace dctsim::source {

/// The array named `variable` in a source file, or else its only array.
std::unique_ptr<Table> open_source_table(LineReader& lines, Dialect dialect,
                                         const std::string& variable, const TableRequest& request);

}  // namespace dctsim::source
