#pragma once

#include <functional>
#include <optional>
#include <string>

#include "tools/readers/source/entries.h"

/// The values of the grammar, and the algebra on them. Shapes that do not fit are a Problem at the
/// given place.
namespace dctsim::source {

/// An integer or fixed-point type: the multiples of `step` in a range.
struct FixedType {
  double lowest;
  double highest;
  double step = 1;
};

struct Array {
  static Array scalar(const Entry& entry);
  /// Calls `entry(row, column)` for each.
  static Array generate(std::size_t rows, std::size_t columns,
                        const std::function<Entry(std::size_t, std::size_t)>& entry);

  Entry at(std::size_t row, std::size_t column) const { return entries[row * columns + column]; }
  std::size_t size() const { return entries.size(); }
  /// Such as `2 x 4`.
  std::string shape() const { return fmt::format("{} x {}", rows, columns); }

  /// 0 for a scalar, and 1 for a flat list, which is one row. Past 2, the rows of all the blocks
  /// follow one another.
  int rank = 2;
  std::size_t rows = 0;
  std::size_t columns = 0;
  Entries entries;
  /// A list of Python, on which `*` and `+` are not arithmetic.
  bool is_list = false;
  std::optional<FixedType> type;
  /// 32 for `single`, and 16 for `half`.
  int float_bits = 64;
};

void append_columns(Array& left, const Array& right, Place place);
void append_rows(Array& upper, const Array& lower, Place place);

Array transposed(const Array& array, Place place);
Array mapped(const Array& array, const std::function<double(double)>& function);

/// Entry by entry. A single row or column stands for as many as the other array has.
Array combined(const Array& left, const Array& right,
               const std::function<double(double, double)>& function, Place place);
Array product(const Array& left, const Array& right, Place place);
Array reshaped(const Array& array, std::size_t rows, std::size_t columns, Place place);

/// Refuses to compute an array that is far larger than any matrix.
void check_size(double entries, Place place);

}  // namespace dctsim::source
