#pragma once

#include <memory>
#include <string>

#include "tools/readers/table/table.h"

namespace dctsim {

/// `FILE:NAME` in its parts. A file of that very name wins.
struct TablePath {
  explicit TablePath(const std::string& path);

  std::string file;
  std::string variable;
};

/// Opens a matrix or vector file of any format that we read. The content tells the format; the
/// name only says what content cannot, such as the radix of a `.hex` file.
std::unique_ptr<Table> open_table(TableRequest request);

}  // namespace dctsim
