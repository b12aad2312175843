#include "models/transform/matrix.h"

#include <algorithm>
#include <cmath>

#include "models/support/bits.h"
#include "models/support/fail.h"
#include "models/support/lists.h"

namespace dctsim {

Matrix::Matrix(std::vector<Row> numerators, int frac_bits)
    : numerators_(std::move(numerators)), frac_bits_(frac_bits) {
  int needed = 0;
  for (int row = 0; row < rows(); ++row) {
    needed = std::max(needed, row_frac_bits(row));
  }
  for (Row& row : numerators_) {
    for (std::int64_t& entry : row) {
      entry = shifted(entry, needed - frac_bits_);
    }
  }
  frac_bits_ = needed;
}

bool Matrix::is_representable(double entry) {
  const double scaled = std::ldexp(entry, kMostEntryBits);
  return std::abs(entry) < std::ldexp(1, kMostEntryBits) && scaled == std::floor(scaled);
}

Matrix Matrix::from_values(const std::vector<std::vector<double>>& rows) {
  const int columns = rows.empty() ? 0 : size_of(rows.front());
  if (size_of(rows) > kMostLines || columns < 2 || columns > kMostLines) {
    fail("a matrix has 1 to {0} rows and 2 to {0} columns, not {1} and {2}", kMostLines,
         rows.size(), columns);
  }
  std::vector<Row> numerators;
  for (const std::vector<double>& row : rows) {
    numerators.emplace_back();
    if (size_of(row) != columns) {
      fail("row {} of the matrix has {} entries, not {}", numerators.size(), row.size(), columns);
    }
    for (const double entry : row) {
      if (!is_representable(entry)) {
        fail("{0} in row {1} of the matrix is not a multiple of 2^-{2} below 2^{2}", entry,
             numerators.size(), kMostEntryBits);
      }
      numerators.back().push_back(std::llround(std::ldexp(entry, kMostEntryBits)));
    }
  }
  return {std::move(numerators), kMostEntryBits};
}

int Matrix::row_frac_bits(int row) const {
  int needed = 0;
  for (const std::int64_t entry : numerators_[row]) {
    if (entry != 0) {
      needed = std::max(needed, frac_bits_ - trailing_zeros(entry));
    }
  }
  return needed;
}

double Matrix::at(int row, int column) const {
  return std::ldexp(static_cast<double>(numerators_[row][column]), -frac_bits_);
}

std::vector<std::vector<double>> Matrix::values() const {
  std::vector<std::vector<double>> entries(rows());
  for (int row = 0; row < rows(); ++row) {
    for (int column = 0; column < columns(); ++column) {
      entries[row].push_back(at(row, column));
    }
  }
  return entries;
}

Matrix Matrix::first_rows(int count) const {
  if (count < 1 || count > rows()) {
    fail("--keep must be from 1 to {}, the rows of the matrix, not {}", rows(), count);
  }
  return {{numerators_.begin(), numerators_.begin() + count}, frac_bits_};
}

Matrix Matrix::transposed() const {
  return {dctsim::transposed(numerators_), frac_bits_};
}

double dct_entry(int size, int row, int column) {
  const double scale = std::sqrt((row == 0 ? 1.0 : 2.0) / size);
  return scale * std::cos(M_PI * row * (2 * column + 1) / (2 * size));
}

Matrix rounded_dct(int size, int frac_bits) {
  std::vector<Matrix::Row> numerators(size);
  for (int row = 0; row < size; ++row) {
    for (int column = 0; column < size; ++column) {
      numerators[row].push_back(std::llround(std::ldexp(dct_entry(size, row, column), frac_bits)));
    }
  }
  return {std::move(numerators), frac_bits};
}

}  // namespace dctsim
