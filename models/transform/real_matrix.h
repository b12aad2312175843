#pragma once

#include <vector>

#include "models/transform/matrix.h"

namespace dctsim {

/// A matrix in floating point, by rows.
using RealMatrix = std::vector<std::vector<double>>;

double dot_product(const std::vector<double>& one, const std::vector<double>& other);

RealMatrix exact_dct(int size);

/// The diagonal that scales each row to unit length; 0 for a zero row.
std::vector<double> row_scales(const Matrix& matrix);

/// The matrix with each row scaled to unit length.
RealMatrix normalised(const Matrix& matrix);

/// -1 for each row that points against the DCT's row of the same number, and 1 for the others.
std::vector<int> signs_like_dct(const RealMatrix& rows);

/// For each row, the DCT's row that lies nearest to it, whatever its sign. Its own wins a tie.
std::vector<int> nearest_dct_rows(const RealMatrix& rows);

/// The Moore-Penrose inverse.
RealMatrix pseudo_inverse(const RealMatrix& matrix);

}  // namespace dctsim
