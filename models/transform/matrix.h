#pragma once

#include <cstdint>
#include <vector>

namespace dctsim {

/// A matrix of binary fractions, held exactly as integers over one power of two.
class Matrix {
 public:
  static constexpr int kMostLines = 64;
  /// No entry is finer than 2^-24, or as large as 2^24.
  static constexpr int kMostEntryBits = 24;

  using Row = std::vector<std::int64_t>;

  Matrix() = default;
  Matrix(std::vector<Row> numerators, int frac_bits);

  /// Throws an Error unless the rows are of one length and every entry is representable.
  static Matrix from_values(const std::vector<std::vector<double>>& rows);
  static bool is_representable(double entry);

  int rows() const { return static_cast<int>(numerators_.size()); }
  int columns() const { return static_cast<int>(numerators_.front().size()); }

  /// The entries times `2^frac_bits()`.
  const std::vector<Row>& numerators() const { return numerators_; }
  int frac_bits() const { return frac_bits_; }

  /// The fractional bits that one row needs.
  int row_frac_bits(int row) const;
  double at(int row, int column) const;
  std::vector<std::vector<double>> values() const;

  Matrix first_rows(int count) const;
  Matrix transposed() const;

  bool operator==(const Matrix& other) const {
    return frac_bits_ == other.frac_bits_ && numerators_ == other.numerators_;
  }

 private:
  std::vector<Row> numerators_;
  int frac_bits_ = 0;
};

/// An entry of the orthonormal DCT-II of `size` points.
double dct_entry(int size, int row, int column);

/// That DCT, rounded to `frac_bits` fractional bits.
Matrix rounded_dct(int size, int frac_bits);

}  // namespace dctsim
