#include "models/transform/matrix_file.h"

#include <cmath>
#include <filesystem>

#include "models/support/bits.h"
#include "models/support/fail.h"
#include "models/support/text.h"
#include "models/table/table_reader.h"

namespace dctsim {
namespace {

using Rows = std::vector<std::vector<double>>;

void check_shape(const TableReader& table, const Rows& rows) {
  const int count = size_of(table.values());
  if (size_of(rows) == Matrix::kMostLines) {
    table.reject(0, fmt::format("a matrix has at most {} rows", Matrix::kMostLines));
  }
  if (!rows.empty() && count != size_of(rows.front())) {
    table.reject(std::min(count, size_of(rows.front())),
                 fmt::format("this row has {}, but the first has {}", counted(count, "value"),
                             rows.front().size()));
  }
  if (count < 2 || count > Matrix::kMostLines) {
    table.reject(std::min(count, Matrix::kMostLines),
                 fmt::format("a matrix has 2 to {} columns, not {}", Matrix::kMostLines, count));
  }
}

void check_entry(const TableReader& table, int column) {
  const double entry = table.values()[column];
  if (Matrix::is_representable(entry)) {
    return;
  }
  if (std::abs(entry) >= std::ldexp(1, Matrix::kMostEntryBits)) {
    table.reject(column, fmt::format("{} is too large: entries stay below 2^{}",
                                     table.spelling(column), Matrix::kMostEntryBits));
  }
  table.reject(
      column,
      fmt::format("{} is not a binary fraction of up to {} bits, so shifts and adders "
                  "cannot make it; round it, for example to {}/256",
                  table.spelling(column), Matrix::kMostEntryBits, std::llround(entry * 256)));
}

}  // namespace

Transform read_transform(const std::string& path) {
  TableReader table(path);
  Rows rows;
  while (table.next()) {
    check_shape(table, rows);
    for (int column = 0; column < size_of(table.values()); ++column) {
      check_entry(table, column);
    }
    rows.push_back(table.values());
  }
  if (rows.empty()) {
    fail("{} holds no rows of numbers", table.name());
  }
  const std::string name = path == "-" ? "matrix" : std::filesystem::path(path).stem().string();
  return {printable(name), table.name(), Matrix::from_values(rows)};
}

}  // namespace dctsim
