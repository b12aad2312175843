#include "tools/readers/source/number_type.h"

#include <algorithm>
#include <cmath>

#include "models/support/text.h"
#include "tools/readers/table/number_parser.h"

namespace dctsim::source {
namespace {

bool has_any(const std::vector<std::string>& words, std::string_view wanted) {
  return std::any_of(words.begin(), words.end(),
                     [&](const std::string& word) { return is_one_of(word, wanted); });
}

std::optional<int> float_bits_of(const std::vector<std::string>& words, Dialect dialect) {
  if (has_any(words, "half float16 float16_t _Float16 __fp16 f2")) {
    return 16;
  }
  // Python's `float` is a double.
  if (has_any(words, "single float32 float32_t f4") ||
      (dialect == Dialect::kC && has_any(words, "float"))) {
    return 32;
  }
  if (has_any(words, "double float float64 float_ float64_t longdouble real f8")) {
    return 64;
  }
  return std::nullopt;
}

std::optional<FixedType> integer_type(const std::vector<std::string>& words) {
  for (const int bits : {8, 16, 32, 64}) {
    if (has_any(words, fmt::format("int{0} int{0}_t i{1}", bits, bits / 8))) {
      return integer_of(bits, true);
    }
    if (has_any(words, fmt::format("uint{0} uint{0}_t u{1}", bits, bits / 8))) {
      return integer_of(bits, false);
    }
  }
  const bool is_signed = !has_any(words, "unsigned");
  if (has_any(words, "bool logical")) {
    return integer_of(1, false);
  }
  if (has_any(words, "char short")) {
    return integer_of(has_any(words, "char") ? 8 : 16, is_signed);
  }
  if (has_any(words, "int int_ long signed unsigned integer") &&
      !float_bits_of(words, Dialect::kC)) {
    return integer_of(64, is_signed);
  }
  return std::nullopt;
}

bool is_sized_word(const std::string& word) {
  return contains(word, "<");
}

/// The first size is the width. Fixed point has a second: the bits before the point.
FixedType sized_type(const std::string& word, Place place) {
  const std::vector<std::string> parts = words_in(word, "<,>");
  const auto size_at = [&](std::size_t index) {
    const auto size = index < parts.size() ? parse_number(parts[index]) : std::nullopt;
    if (!size || std::abs(*size) > 512) {
      refuse(place, "the size of the type {} is not known{}", excerpt(word), way_out(Dialect::kC));
    }
    return static_cast<int>(*size);
  };
  const bool has_point = contains(parts[0], "fixed");
  const int width = size_at(1);
  const int whole_bits = has_point ? size_at(2) : width;
  // `ac_int` and `ac_fixed` take the sign as one more argument.
  const std::size_t sign_at = has_point ? 3 : 2;
  const bool is_unsigned = starts_with(parts[0], "ac_")
                               ? sign_at < parts.size() && is_one_of(parts[sign_at], "false 0")
                               : contains(parts[0], "u");
  FixedType type = integer_of(width, !is_unsigned);
  type.step = std::ldexp(1, whole_bits - width);
  type.lowest =
      (contains(word, "_SAT_SYM") && !is_unsigned ? -type.highest : type.lowest) * type.step;
  type.highest *= type.step;
  return type;
}

/// `name` is the type's, for the message.
void check_fit(const Entry& entry, const FixedType& type, const std::string& name) {
  const double steps = entry.value / type.step;
  if (steps != std::floor(steps) && type.step == 1) {
    refuse(entry.place, "{} is a fraction, which integer arithmetic or an integer type would round",
           entry.value);
  }
  if (steps != std::floor(steps)) {
    refuse(entry.place, "{} is not a multiple of {}, so {} would round it; write the rounded value",
           entry.value, type.step, name);
  }
  if (entry.value < type.lowest || entry.value > type.highest) {
    refuse(entry.place, "{} is outside {} to {}, the range of {}; write the value that is meant",
           entry.value, type.lowest, type.highest, name);
  }
}

void give_type(Array& array, const FixedType& type, const std::string& name) {
  Entries entries;
  for (std::size_t index = 0; index < array.size(); ++index) {
    Entry entry = array.entries[index];
    // `int8_t x[] = {0xff}` holds -1. Fixed point may saturate instead.
    const bool wraps = entry.value > type.highest && entry.value <= type.highest - type.lowest;
    if (entry.is_bits && wraps && !contains(name, "fixed")) {
      entry = {entry.value + 2 * type.lowest, entry.place};
    }
    check_fit(entry, type, name);
    entries.push_back(entry);
  }
  array.entries = std::move(entries);
  array.type = type;
}

}  // namespace

bool is_known_type(const std::vector<std::string>& words) {
  return float_bits_of(words, Dialect::kC) || integer_type(words) ||
         std::any_of(words.begin(), words.end(), is_sized_word);
}

bool is_sized_type(const std::string& name) {
  return is_one_of(name,
                   "ap_int ap_uint ap_fixed ap_ufixed ac_int ac_fixed sc_int sc_uint sc_bigint "
                   "sc_biguint sc_fixed sc_ufixed sc_fixed_fast sc_ufixed_fast");
}

FixedType integer_of(int bits, bool is_signed) {
  const double count = std::ldexp(1, bits);
  return is_signed ? FixedType{-count / 2, count / 2 - 1} : FixedType{0, count - 1};
}

double nearest_float(double value, int bits) {
  if (bits == 64 || value == 0 || !std::isfinite(value)) {
    return value;
  }
  const int fraction_bits = bits == 16 ? 10 : 23;
  const int highest_exponent = bits == 16 ? 15 : 127;
  const int last_bit = std::max(std::ilogb(value), 1 - highest_exponent) - fraction_bits;
  const double nearest = std::ldexp(std::nearbyint(std::ldexp(value, -last_bit)), last_bit);
  const bool overflows = std::abs(nearest) >= std::ldexp(2, highest_exponent);
  return overflows ? std::copysign(HUGE_VAL, value) : nearest;
}

Array held(Array array) {
  if (array.float_bits < 64) {
    Entries entries;
    for (std::size_t index = 0; index < array.size(); ++index) {
      Entry entry = array.entries[index];
      entry.value = nearest_float(entry.value, array.float_bits);
      entries.push_back(entry);
    }
    array.entries = std::move(entries);
  }
  for (std::size_t index = 0; array.type && index < array.size(); ++index) {
    check_fit(array.entries[index], *array.type,
              array.type->lowest == 0 ? "its unsigned type" : "its type");
  }
  return array;
}

Array converted(Array array, const std::vector<std::string>& type_words, Dialect dialect) {
  array.is_list = false;
  array.type.reset();
  array.float_bits = float_bits_of(type_words, dialect).value_or(64);
  array = held(std::move(array));
  if (const auto type = integer_type(type_words)) {
    give_type(array, *type, "its type");
  }
  for (const std::string& word : type_words) {
    if (is_sized_word(word) && array.size() > 0) {
      give_type(array, sized_type(word, array.entries[0].place), printable(word));
    }
  }
  return array;
}

}  // namespace dctsim::source
