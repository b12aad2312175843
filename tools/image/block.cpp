#include "tools/image/block.h"

#include <numeric>

#include "models/support/bits.h"
#include "models/support/wide_vectors.h"

namespace dctsim {
namespace {

/// Compilers vectorise so short a loop badly unless they are told how.
using Four = double __attribute__((vector_size(32), aligned(8), may_alias));

/// For a `right` of eight columns: a row of the product stays in registers.
void multiply_eights(const Block& left, const Block& right, Block& product) {
  const int rows = left.rows;
  const int inners = left.columns;
  const double* weights = left.values.data();
  const auto* const terms = reinterpret_cast<const Four*>(right.values.data());
  auto* sums = reinterpret_cast<Four*>(product.values.data());
  for (int row = 0; row < rows; ++row, weights += inners) {
    Four low = {};
    Four high = {};
#pragma GCC unroll 8
    for (std::ptrdiff_t inner = 0; inner < inners; ++inner) {
      low += weights[inner] * terms[2 * inner];
      high += weights[inner] * terms[2 * inner + 1];
    }
    *sums++ = low;
    *sums++ = high;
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
  const int inside = std::min(columns, image.width - left);
  for (int row = 0; row < rows; ++row) {
    const std::uint8_t* const pixels = image.row(top + row) + left;
    double* const loaded = &at(row, 0);
    std::transform(pixels, pixels + inside, loaded, [&](int grey) { return grey - offset; });
    std::fill(loaded + inside, loaded + columns, loaded[inside - 1]);
  }
}

DCTSIM_WIDE_VECTORS void multiply(const Block& left, const Block& right, Block& product) {
  if (right.columns == 8) {
    multiply_eights(left, right, product);
    return;
  }
  std::fill(product.values.begin(), product.values.end(), 0);
  for (int row = 0; row < left.rows; ++row) {
    for (int inner = 0; inner < left.columns; ++inner) {
      const double weight = left.at(row, inner);
      for (int column = 0; column < right.columns; ++column) {
        product.at(row, column) += weight * right.at(inner, column);
      }
    }
  }
}

}  // namespace dctsim
