#include "tools/readers/source/arithmetic.h"

#include <algorithm>
#include <cmath>

#include "tools/readers/source/number_type.h"

namespace dctsim::source {
namespace {

bool is_whole(const Array& array) {
  for (std::size_t index = 0; index < array.size(); ++index) {
    if (const double value = array.entries[index].value; value != std::floor(value)) {
      return false;
    }
  }
  return true;
}

/// C computes with small types as `int`, but stays in an unsigned type that is as wide.
FixedType c_result_type(const FixedType& left, const FixedType& right) {
  for (const FixedType& type : {left, right}) {
    if (type.step != 1 || (type.lowest == 0 && type.highest >= UINT32_MAX)) {
      return type;
    }
  }
  return integer_of(64, true);
}

int result_float_bits(const Array& left, const Array& right, Dialect dialect) {
  // A double combined with a narrower type gives the narrower type: always in MATLAB, and in NumPy
  // if the double is a scalar.
  const auto gives_way = [&](const Array& array) {
    const bool is_weak = dialect == Dialect::kPython ? array.rank == 0 : dialect != Dialect::kC;
    return array.type || (array.float_bits == 64 && is_weak);
  };
  if (gives_way(left) || gives_way(right)) {
    return gives_way(left) ? right.float_bits : left.float_bits;
  }
  return std::max(left.float_bits, right.float_bits);
}

std::optional<FixedType> result_type(const Array& left, const std::string& symbol,
                                     const Array& right, Dialect dialect) {
  if (dialect == Dialect::kC) {
    return left.type && right.type ? std::optional(c_result_type(*left.type, *right.type))
                                   : std::nullopt;
  }
  if (dialect == Dialect::kPython && (symbol == "/" || !is_whole(left) || !is_whole(right))) {
    return std::nullopt;
  }
  return left.type ? left.type : right.type;
}

void refuse_list_operation(const Array& left, const Token& operation, const Array& right) {
  const Array& other = left.is_list ? right : left;
  const bool repeats = operation.is("*") && other.rank == 0 && is_whole(other);
  const bool joins = operation.is("+") && other.is_list;
  if ((left.is_list || right.is_list) && (repeats || joins)) {
    refuse(operation.place, "'{}' {} lists in Python; put np.array() around the list to compute",
           operation.text, repeats ? "repeats" : "joins");
  }
}

double compute(char symbol, double left, double right) {
  switch (symbol) {
    case '+':
      return left + right;
    case '-':
      return left - right;
    case '*':
      return left * right;
    case '/':
      return left / right;
    case '<':
      return left * std::exp2(right);
    default:
      return std::pow(left, right);
  }
}

Array result_of(const Array& left, const Token& operation, const Array& right, Dialect dialect) {
  const bool both_are_arrays = left.size() > 1 && right.size() > 1;
  const bool is_python = dialect == Dialect::kPython;
  if (operation.is("@") || (operation.is("*") && both_are_arrays && !is_python)) {
    return product(left, right, operation.place);
  }
  if (operation.is("*") && both_are_arrays) {
    refuse(operation.place, "'*' between arrays has two meanings in NumPy; use '@' or np.diag()");
  }
  const bool is_power = operation.is("^") || operation.is("**");
  if (is_power && (left.size() > 1 || right.size() > 1)) {
    refuse(operation.place, "the power or inverse of a matrix is not computed");
  }
  if (operation.is("/") && right.size() > 1 && !is_python) {
    refuse(operation.place, "a division by a matrix is not computed");
  }
  const char symbol = is_power ? '^' : operation.text.back();
  const auto function = [symbol](double one, double other) { return compute(symbol, one, other); };
  return combined(left, right, function, operation.place);
}

}  // namespace

Array operate(const Array& left, const Token& operation, const Array& right, Dialect dialect) {
  refuse_list_operation(left, operation, right);
  Array result = result_of(left, operation, right, dialect);
  result.type = result_type(left, operation.text, right, dialect);
  result.float_bits = result_float_bits(left, right, dialect);
  return held(std::move(result));
}

Array negated(const Array& array, Place place) {
  if (array.rank == 0 && !array.type && array.float_bits == 64) {
    return Array::scalar({-array.entries[0].value, place});
  }
  return held(mapped(array, [](double value) { return -value; }));
}

}  // namespace dctsim::source
