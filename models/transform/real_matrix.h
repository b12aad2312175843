#pragma once

#include <vector>

#include "models/transform/matrix.h"

namespace dctsim {

/// A matrix in floating point, by rows.
using RealMatrix = std::vector<std::vector<double>>;

RealMatrix exact_dct(int size);

/// The diagonal that scales each row to unit length; 0 for a zero row.
std::vector<double> row_scales(const Matrix& matrix);

/// The matrix with each row scaled to unit length.
RealMatrix normalised(const Matrix& matrix);

/// The Moore-Penrose inverse.
RealMatrix pseudo_inverse(const RealMatrix& matrix);

}  // namespace dctsim
