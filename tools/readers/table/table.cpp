#include "tools/readers/table/table.h"

#include <algorithm>
#include <cmath>

#include "models/support/fail.h"
#include "models/support/text.h"

namespace dctsim {

double Inputs::value_of_bits(double bits) const {
  const double words = std::ldexp(1, width);
  return is_signed && bits >= words / 2 && bits < words ? bits - words : bits;
}

std::string Table::spelling(int column) const {
  return fmt::format("'{}'", values_[column]);
}

void Table::reject(int column, const std::string& cause) const {
  fail("{}, {}: {}", name_, place(column), cause);
}

std::string text_place(std::uint64_t line, std::uint64_t column) {
  return fmt::format("line {}, column {}", line, column);
}

std::string choose_variable(const std::string& file, const std::vector<std::string>& arrays,
                            const std::string& wanted) {
  if (arrays.empty()) {
    fail("{} holds no array of numbers", file);
  }
  const std::string names = printable(joined(arrays));
  if (wanted.empty() && arrays.size() > 1) {
    fail("{0} has several variables: {1}; pick one, as in {0}:{2}", file, names,
         printable(arrays.front()));
  }
  if (!wanted.empty() && std::find(arrays.begin(), arrays.end(), wanted) == arrays.end()) {
    fail("{} has no array named {}; it has: {}", file, excerpt(wanted), names);
  }
  return wanted.empty() ? arrays.front() : wanted;
}

}  // namespace dctsim
