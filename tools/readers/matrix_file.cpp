#include "tools/readers/matrix_file.h"

#include <cmath>
#include <filesystem>

#include "models/support/bits.h"
#include "models/support/fail.h"
#include "models/support/text.h"
#include "tools/readers/formats/open_table.h"

namespace dctsim {
namespace {

using Rows = std::vector<std::vector<double>>;

void check_shape(const Table& table, const Rows& rows) {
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

double read_entry(const Table& table, int column, std::optional<int> round_bits) {
  double entry = table.values()[column];
  if (round_bits) {
    entry = std::ldexp(std::round(std::ldexp(entry, *round_bits)), -*round_bits);
  }
  if (std::abs(entry) >= std::ldexp(1, Matrix::kMostEntryBits)) {
    table.reject(column, fmt::format("{} is too large: entries stay below 2^{}",
                                     table.spelling(column), Matrix::kMostEntryBits));
  }
  if (!Matrix::is_representable(entry)) {
    table.reject(
        column,
        fmt::format("{} is not a binary fraction of up to {} bits, so shifts and "
                    "adders cannot make it. Leave out a scale of whole rows, such as 1/sqrt(8), "
                    "since the quantiser takes it up; or --round-bits 8 would make it {}/256",
                    table.spelling(column), Matrix::kMostEntryBits, std::llround(entry * 256)));
  }
  return entry;
}

std::string name_for(const TablePath& path) {
  const std::string stem =
      path.file == "-" ? "matrix" : std::filesystem::path(path.file).stem().string();
  return printable(path.variable.empty() ? stem : stem + "-" + path.variable);
}

}  // namespace

Transform read_transform(const std::string& path, std::optional<int> round_bits,
                         const Notify& notify) {
  const std::unique_ptr<Table> table = open_table({path, std::nullopt, std::nullopt, notify});
  Rows rows;
  while (table->next()) {
    check_shape(*table, rows);
    rows.emplace_back();
    for (int column = 0; column < size_of(table->values()); ++column) {
      rows.back().push_back(read_entry(*table, column, round_bits));
    }
  }
  if (rows.empty()) {
    fail("{} holds no rows of numbers", table->name());
  }
  return {name_for(TablePath(path)), table->name(), Matrix::from_values(rows)};
}

}  // namespace dctsim
