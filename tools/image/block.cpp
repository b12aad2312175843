#include "tools/image/block.h"

#include <array>
#include <numeric>

#include "models/support/bits.h"

namespace dctsim {
namespace {

/// With the width known, a row of the product stays in registers.
template <int kColumns>
void multiply_fixed(const Block& left, const Block& right, Block& product) {
  for (int row = 0; row < left.rows; ++row) {
    std::array<double, kColumns> sums{};
    for (int inner = 0; inner < left.columns; ++inner) {
      const double weight = left.at(row, inner);
      for (int column = 0; column < kColumns; ++column) {
        sums[column] += weight * right.values[inner * kColumns + column];
      }
    }
    std::copy(sums.begin(), sums.end(), &product.at(row, 0));
  }
}

}  // namespace

Block::Block(const RealMatrix& matrix) : rows(size_of(matrix)), columns(size_of(matrix.front())) {
  for (const std::vector<double>& row : matrix) {
    values.insert(values.end(), row.begin(), row.end());
  }
}

Block Block::transposed() const {
  Block flipped(columns, rows);
  for (int row = 0; row < rows; ++row) {
    for (int column = 0; column < columns; ++column) {
      flipped.at(column, row) = at(row, column);
    }
  }
  return flipped;
}

double Block::energy() const {
  return std::transform_reduce(values.begin(), values.end(), values.begin(), 0.0);
}

void Block::load(const GreyImage& image, int left, int top, int offset) {
  for (int row = 0; row < rows; ++row) {
    for (int column = 0; column < columns; ++column) {
      at(row, column) = image.at(left + column, top + row) - offset;
    }
  }
}

void multiply(const Block& left, const Block& right, Block& product) {
  if (right.columns == 8) {
    multiply_fixed<8>(left, right, product);
    return;
  }
  for (int row = 0; row < left.rows; ++row) {
    for (int column = 0; column < right.columns; ++column) {
      double sum = 0;
      for (int inner = 0; inner < left.columns; ++inner) {
        sum += left.at(row, inner) * right.at(inner, column);
      }
      product.at(row, column) = sum;
    }
  }
}

}  // namespace dctsim
