#pragma once

#include <fmt/format.h>

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <functional>
#include <string>
#include <vector>

namespace dctsim {

using ArrayShape = std::vector<std::size_t>;

/// An array that is held whole, as binary formats store it.
struct StoredArray {
  enum class Order { kByRows, kByColumns };
  enum class Number { kFloat, kSigned, kUnsigned };

  /// The value in row `i`, column `j` and page `k`. An axis that the array lacks has only index 0.
  double at(std::size_t i, std::size_t j, std::size_t k) const {
    return value(order == Order::kByRows ? (i * length(1) + j) * length(2) + k
                                         : (k * length(1) + j) * length(0) + i);
  }
  std::size_t length(std::size_t axis) const { return axis < shape.size() ? shape[axis] : 1; }

  /// For messages.
  std::string name;
  ArrayShape shape;
  Order order = Order::kByRows;
  /// Gives the values in the order in which they are stored.
  std::function<double(std::size_t)> value;
  Number number = Number::kFloat;
  /// The size of one value; 1 for a logical array.
  int bits = 64;
};

/// Such as `2 x 8 x 8`.
inline std::string shape_text(const ArrayShape& shape) {
  return fmt::format("{}", fmt::join(shape, " x "));
}

/// A number in the host's byte order, at any alignment.
template <typename Number>
Number load_unaligned(const void* bytes) {
  Number number;
  std::memcpy(&number, bytes, sizeof number);
  return number;
}

/// The value of IEEE 754's 16 bits.
inline double half_precision(std::uint16_t word) {
  const int exponent = word >> 10 & 31;
  const int fraction = word & 1023;
  double size = std::ldexp(exponent == 0 ? 2 * fraction : 1024 + fraction, exponent - 25);
  if (exponent == 31) {
    size = fraction == 0 ? INFINITY : NAN;
  }
  return word >> 15 == 0 ? size : -size;
}

}  // namespace dctsim
