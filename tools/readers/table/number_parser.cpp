#include "tools/readers/table/number_parser.h"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "models/support/characters.h"
#include "models/support/text.h"

namespace dctsim {
namespace {

constexpr std::string_view kDigits = "0123456789";

std::optional<double> parse_decimal(std::string_view field) {
  std::string digits(without_sign(field));
  if (digits.empty()) {
    return std::nullopt;
  }
  if (const Character first(digits); first.fraction() && first.bytes == digits.size()) {
    digits = std::to_string(*first.fraction());
  }
  std::replace(digits.begin(), digits.end(), ',', '.');
  const char* end = digits.data() + digits.size();
  double value = 0;
  const auto [stop, error] = std::from_chars(digits.data(), end, value);
  if (error != std::errc() || stop != end || digits[0] == '-' || !std::isfinite(value)) {
    return std::nullopt;
  }
  return field[0] == '-' ? -value : value;
}

}  // namespace

std::string_view without_sign(std::string_view field) {
  return starts_with(field, "-") || starts_with(field, "+") ? field.substr(1) : field;
}

std::optional<double> parse_number(std::string_view field) {
  const std::size_t slash = field.find('/');
  if (slash == std::string_view::npos) {
    return parse_decimal(field);
  }
  const auto numerator = parse_decimal(trimmed(field.substr(0, slash)));
  const auto denominator = parse_decimal(trimmed(field.substr(slash + 1)));
  if (!numerator || !denominator || !std::isfinite(*numerator / *denominator)) {
    return std::nullopt;
  }
  return *numerator / *denominator;
}

bool may_group_thousands(std::string_view field, char mark) {
  const std::string_view digits = without_sign(field);
  const std::size_t at = digits.find_first_not_of(kDigits);
  return at >= 1 && at <= 3 && digits[0] != '0' && digits[at] == mark && digits.size() == at + 4 &&
         digits.find_first_not_of(kDigits, at + 1) == std::string_view::npos;
}

}  // namespace dctsim
