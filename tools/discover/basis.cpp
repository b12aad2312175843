#include "tools/discover/basis.h"

#include <cmath>
#include <numeric>

#include "models/transform/matrix.h"

namespace dctsim {
namespace {

constexpr float kWorstGain = 2.5F;

Square dct_columns() {
  Square columns{};
  for (int row = 0; row < kPoints; ++row) {
    for (int column = 0; column < kPoints; ++column) {
      columns[column][row] = static_cast<float>(dct_entry(kPoints, row, column));
    }
  }
  return columns;
}

Row times(float factor, const Row& row) {
  Row product{};
  add_to(product, factor, row);
  return product;
}

}  // namespace

/// By Gram and Schmidt.
std::optional<Basis> Basis::of(const Rows& rows) {
  static const Square dct = dct_columns();
  Basis basis{rows.count};
  Square orthogonal{};
  // How each orthogonal row is made of the given ones.
  Square recipes{};
  for (int row = 0; row < rows.count; ++row) {
    Row own = combined(rows.values[row], dct);
    own = times((own[row] < 0 ? -1.0F : 1.0F) / std::sqrt(dot(own, own) + 1e-12F), own);
    basis.rows[row] = own;
    recipes[row][row] = 1;
    for (int earlier = 0; earlier < row; ++earlier) {
      const float overlap = dot(own, orthogonal[earlier]);
      add_to(own, -overlap, orthogonal[earlier]);
      add_to(recipes[row], -overlap, recipes[earlier]);
    }
    const float length = std::sqrt(dot(own, own));
    if (length * kWorstGain < 1) {
      return std::nullopt;
    }
    orthogonal[row] = times(1 / length, own);
    recipes[row] = times(1 / length, recipes[row]);
  }
  const Square uses = transposed(recipes);
  for (int row = 0; row < rows.count; ++row) {
    if (dot(uses[row], uses[row]) > kWorstGain * kWorstGain) {
      return std::nullopt;
    }
    basis.duals[row] = combined(uses[row], orthogonal);
  }
  return basis;
}

float dot(const Row& one, const Row& other) {
  return std::inner_product(one.begin(), one.end(), other.begin(), 0.0F);
}

void add_to(Row& sum, float factor, const Row& row) {
  const Row addend = row;
  for (int column = 0; column < kPoints; ++column) {
    sum[column] += factor * addend[column];
  }
}

Square transposed(const Square& square) {
  Square result{};
  for (int row = 0; row < kPoints; ++row) {
    for (int column = 0; column < kPoints; ++column) {
      result[column][row] = square[row][column];
    }
  }
  return result;
}

float plain_log2(float value) {
  int exponent = 0;
  const float fraction = std::frexp(value, &exponent);
  const float ratio = (fraction - 1) / (fraction + 1);
  const float square = ratio * ratio;
  return static_cast<float>(exponent) +
         2.88539F * ratio * (1 + square * (1.0F / 3 + square / 4.6F));
}

}  // namespace dctsim
