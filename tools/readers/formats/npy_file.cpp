#include "tools/readers/formats/npy_file.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "models/support/fail.h"
#include "models/support/text.h"
#include "tools/readers/table/radix.h"

namespace dctsim {
namespace {

constexpr std::string_view kMagic = "\x93NUMPY";

/// Takes little-endian bytes.
using Decoder = double (*)(const char*);

template <typename Number>
double decode(const char* bytes) {
  return static_cast<double>(load_unaligned<Number>(bytes));
}

double decode_half(const char* bytes) {
  const double value = half_precision(load_unaligned<std::uint16_t>(bytes));
  return std::isinf(value) ? std::copysign(NAN, value) : value;
}

/// The 80 bits of x86, padded to 16 bytes.
double decode_extended(const char* bytes) {
  const auto fraction = load_unaligned<std::uint64_t>(bytes);
  const auto top = load_unaligned<std::uint16_t>(bytes + 8);
  const int exponent = top & 0x7fff;
  const bool is_zero = fraction == 0 && exponent == 0;
  if (exponent == 0x7fff || (fraction >> 63 == 0 && !is_zero)) {
    return NAN;
  }
  const double size = std::ldexp(static_cast<double>(fraction), exponent - 16383 - 63);
  return top >> 15 == 0 ? size : -size;
}

/// Whether 16-byte floats are x86's 80-bit format. Other processors use the same NumPy type name
/// for IEEE 128-bit floats. Short fractions leave the low 80 bits of those clear, so they would be
/// misread as zeros.
bool is_extended(const std::string& content) {
  for (std::size_t at = 0; at < content.size(); at += 16) {
    if (decode_extended(&content[at]) != 0) {
      return true;
    }
  }
  return false;
}

const std::map<std::string, Decoder>& decoders() {
  static const std::map<std::string, Decoder> all = {
      {"b1", decode<std::uint8_t>},  {"i1", decode<std::int8_t>},   {"i2", decode<std::int16_t>},
      {"i4", decode<std::int32_t>},  {"i8", decode<std::int64_t>},  {"u1", decode<std::uint8_t>},
      {"u2", decode<std::uint16_t>}, {"u4", decode<std::uint32_t>}, {"u8", decode<std::uint64_t>},
      {"f2", decode_half},           {"f4", decode<float>},         {"f8", decode<double>},
      {"f16", decode_extended}};
  return all;
}

/// The header is a dictionary of Python: `{'descr': '<f8', 'fortran_order': False, 'shape': (2,
/// 4)}`.
struct Header {
  Header(std::string_view content, const std::string& file) {
    const std::size_t start = content.size() > 6 && content[6] == 1 ? 10 : 12;
    if (content.size() < 12 || content[6] < 1 || content[6] > 3) {
      fail("{} is cut short, or is in a later version of the .npy format than 3", file);
    }
    end = start + (start == 10 ? load_unaligned<std::uint16_t>(&content[8])
                               : load_unaligned<std::uint32_t>(&content[8]));
    std::map<std::string, std::vector<std::string>> values;
    std::string key;
    for (std::string& word : words_in(content.substr(start, end - start), " \n{}():,'\"")) {
      if (is_one_of(word, "descr fortran_order shape")) {
        key = word;
        values[key];
      } else {
        values[key].push_back(std::move(word));
      }
    }
    const std::string order =
        values.count("fortran_order") > 0 ? joined(values["fortran_order"]) : "";
    if (end > content.size() || values.size() != 3 || values.count("shape") == 0 ||
        !is_one_of(order, "True False")) {
      fail("{} has a damaged .npy header", file);
    }
    type = joined(values["descr"], " ");
    is_by_columns = order == "True";
    for (const std::string& word : values["shape"]) {
      const auto length = parse_digits(replaced(word, "L", ""), 10);
      if (!length || *length > 0x1p40) {
        fail("{} has a damaged .npy header", file);
      }
      shape.push_back(static_cast<std::size_t>(*length));
    }
  }

  std::size_t end;
  std::string type;
  bool is_by_columns;
  std::vector<std::size_t> shape;
};

}  // namespace

bool is_npy(std::string_view start) {
  return starts_with(start, kMagic);
}

StoredArray read_npy(std::string content, const std::string& file) {
  const Header header(content, file);
  const auto decoder = header.type.empty() || !contains("<>|", header.type.substr(0, 1))
                           ? decoders().end()
                           : decoders().find(header.type.substr(1));
  if (decoder == decoders().end()) {
    fail("{} holds values of the type {}, which are not real numbers", file, excerpt(header.type));
  }
  const std::size_t size = std::stoul(header.type.substr(2));
  auto bytes = static_cast<double>(size);
  for (const std::size_t length : header.shape) {
    bytes *= static_cast<double>(length);
  }
  content.erase(0, header.end);
  if (bytes != static_cast<double>(content.size())) {
    fail(
        "{} has {} of values where its header promises {:.0f}: it is cut short, or holds several "
        "arrays",
        file, counted(content.size(), "byte"), bytes);
  }
  for (std::size_t at = 0; header.type[0] == '>' && at < content.size(); at += size) {
    std::reverse(&content[at], &content[at] + size);
  }
  if (size == 16 && !is_extended(content)) {
    fail("{} holds long doubles that are all zero or not those of x86; save it as float64", file);
  }
  auto value = [content = std::move(content), size, decode = decoder->second](std::size_t index) {
    return decode(&content[index * size]);
  };
  const auto order =
      header.is_by_columns ? StoredArray::Order::kByColumns : StoredArray::Order::kByRows;
  StoredArray array{file, header.shape, order, std::move(value)};
  const char kind = header.type[1];
  if (kind != 'f') {
    array.number = kind == 'i' ? StoredArray::Number::kSigned : StoredArray::Number::kUnsigned;
  }
  array.bits = kind == 'b' ? 1 : 8 * static_cast<int>(size);
  return array;
}

}  // namespace dctsim
