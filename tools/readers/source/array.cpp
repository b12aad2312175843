#include "tools/readers/source/array.h"

#include <algorithm>

#include "models/support/text.h"

namespace dctsim::source {
namespace {

void append_entries(Array& to, const Array& from) {
  for (std::size_t index = 0; index < from.size(); ++index) {
    to.entries.push_back(from.entries[index]);
  }
}

/// New entries, in an array that is otherwise like `model`.
Array like(const Array& model, Array array) {
  array.rank = model.rank;
  array.type = model.type;
  array.float_bits = model.float_bits;
  return array;
}

void require_rows(const Array& array, const char* action, Place place) {
  if (array.rank > 2) {
    refuse(place, "cannot {} an array of {} dimensions", action, array.rank);
  }
}

}  // namespace

Array Array::scalar(const Entry& entry) {
  Array array{0, 1, 1};
  array.entries.push_back(entry);
  return array;
}

Array Array::generate(std::size_t rows, std::size_t columns,
                      const std::function<Entry(std::size_t, std::size_t)>& entry) {
  Array array{2, rows, columns};
  for (std::size_t index = 0; index < rows * columns; ++index) {
    array.entries.push_back(entry(index / columns, index % columns));
  }
  return array;
}

void append_columns(Array& left, const Array& right, Place place) {
  if (right.size() == 0) {
    return;
  }
  if (left.size() == 0 || (left.rows == 1 && right.rows == 1)) {
    append_entries(left, right);
  } else if (left.rows == right.rows) {
    check_size(static_cast<double>(left.size() + right.size()), place);
    const auto entry = [&](std::size_t row, std::size_t column) {
      return column < left.columns ? left.at(row, column) : right.at(row, column - left.columns);
    };
    left.entries = Array::generate(left.rows, left.columns + right.columns, entry).entries;
  } else {
    refuse(place, "a block of {} cannot stand beside one of {}", right.shape(), left.shape());
  }
  left.rows = right.rows;
  left.columns += right.columns;
}

void append_rows(Array& upper, const Array& lower, Place place) {
  if (lower.size() == 0) {
    return;
  }
  if (upper.size() > 0 && upper.columns != lower.columns) {
    refuse(place, "this row has {}, but the first has {}", counted(lower.columns, "value"),
           upper.columns);
  }
  append_entries(upper, lower);
  upper.rows += lower.rows;
  upper.columns = lower.columns;
}

Array transposed(const Array& array, Place place) {
  require_rows(array, "transpose", place);
  if (array.rank < 2) {
    return array;
  }
  const auto entry = [&](std::size_t row, std::size_t column) { return array.at(column, row); };
  return like(array, Array::generate(array.columns, array.rows, entry));
}

Array mapped(const Array& array, const std::function<double(double)>& function) {
  Array result{array.rank, array.rows, array.columns};
  result.type = array.type;
  result.float_bits = array.float_bits;
  for (std::size_t index = 0; index < array.size(); ++index) {
    const Entry entry = array.entries[index];
    result.entries.push_back({function(entry.value), entry.place});
  }
  return result;
}

Array combined(const Array& left, const Array& right,
               const std::function<double(double, double)>& function, Place place) {
  const std::size_t rows = std::max(left.rows, right.rows);
  const std::size_t columns = std::max(left.columns, right.columns);
  for (const Array* side : {&left, &right}) {
    if ((side->rows != 1 && side->rows != rows) || side->size() == 0 ||
        (side->columns != 1 && side->columns != columns)) {
      refuse(place, "arrays of {} and {} do not match", left.shape(), right.shape());
    }
  }
  if (left.size() > 1 && right.size() > 1) {
    require_rows(left.rank > right.rank ? left : right, "combine", place);
    check_size(static_cast<double>(rows) * static_cast<double>(columns), place);
  }
  Array result = Array::generate(rows, columns, [&](std::size_t row, std::size_t column) {
    const Entry first = left.at(row % left.rows, column % left.columns);
    const Entry second = right.at(row % right.rows, column % right.columns);
    return Entry{function(first.value, second.value),
                 (right.size() > left.size() ? second : first).place};
  });
  result.rank = std::max(left.rank, right.rank);
  return result;
}

Array product(const Array& left, const Array& right, Place place) {
  if (left.rank != 2 || right.rank != 2 || left.columns != right.rows || left.columns == 0) {
    refuse(place, "arrays of {} and {} have no matrix product", left.shape(), right.shape());
  }
  check_size(static_cast<double>(left.size()) * static_cast<double>(right.columns), place);
  return Array::generate(left.rows, right.columns, [&](std::size_t row, std::size_t column) {
    Entry sum{0, place};
    for (std::size_t term = 0; term < left.columns; ++term) {
      sum.value += left.at(row, term).value * right.at(term, column).value;
    }
    return sum;
  });
}

Array reshaped(const Array& array, std::size_t rows, std::size_t columns, Place place) {
  if (rows * columns != array.size()) {
    refuse(place, "{} do not fill {} x {}", counted(array.size(), "value"), rows, columns);
  }
  return {2, rows, columns, array.entries, false, array.type, array.float_bits};
}

void check_size(double entries, Place place) {
  constexpr double kMostComputed = 1 << 20;
  if (entries > kMostComputed) {
    refuse(place, "this is too large to compute here; save the result itself");
  }
}

}  // namespace dctsim::source
