#include "tools/readers/formats/mat_elements.h"

#include <matio.h>

#include <algorithm>
#include <cstdint>
#include <cstring>

#include "models/support/compression.h"
#include "models/support/text.h"
#include "tools/readers/formats/mat_file.h"

namespace dctsim {
namespace {

constexpr std::size_t kTagBytes = 8;
/// Enough of an element to hold its name, even when it is compressed.
constexpr std::size_t kStartBytes = 2048;

/// A type and a length, and then that much data.
struct MatField {
  std::uint32_t type = 0;
  std::string_view data;
  /// With the tag, and without padding.
  std::size_t size = 0;
};

std::uint32_t mat_word(std::string_view bytes, std::size_t at, bool is_swapped) {
  std::uint32_t word = 0;
  if (at + sizeof word <= bytes.size()) {
    std::memcpy(&word, &bytes[at], sizeof word);
  }
  return is_swapped ? __builtin_bswap32(word) : word;
}

MatField first_field(std::string_view bytes, bool is_swapped) {
  if (bytes.size() < kTagBytes) {
    return {0, {}, kTagBytes};
  }
  // Up to four bytes of data may stand in the tag itself.
  const std::uint32_t type = mat_word(bytes, 0, is_swapped);
  if (const std::size_t length = type >> 16; length > 0) {
    return {type & 0xffff, bytes.substr(4, length), kTagBytes};
  }
  const std::size_t length = mat_word(bytes, 4, is_swapped);
  return {type, bytes.substr(kTagBytes, length), kTagBytes + length};
}

/// An array starts with three fields: its flags, its lengths and its name.
void read_kind_and_name(std::string_view array, bool is_swapped, MatElement& element) {
  std::string_view rest = first_field(array, is_swapped).data;
  element.kind = static_cast<int>(mat_word(rest, kTagBytes, is_swapped) & 0xff);
  for (int field = 0; field < 2; ++field) {
    const std::size_t padded = (first_field(rest, is_swapped).size + 7) / 8 * 8;
    rest.remove_prefix(std::min(padded, rest.size()));
  }
  const std::string_view name = first_field(rest, is_swapped).data;
  element.name = name.substr(0, name.find('\0'));
}

}  // namespace

bool MatElement::is_intact() const {
  return !is_compressed || unpack(bytes.substr(kTagBytes), [](std::string_view) {});
}

bool has_mat_elements(std::string_view content) {
  return content.size() >= kMatHeaderBytes &&
         contains(content.substr(kMatHeaderBytes - 4, 2), "\1") &&
         is_one_of(content.substr(kMatHeaderBytes - 2, 2), "IM MI");
}

std::optional<std::vector<MatElement>> mat_elements(std::string_view content) {
  const bool is_swapped = content[kMatHeaderBytes - 1] == 'I';
  std::vector<MatElement> elements;
  for (std::string_view rest = content.substr(kMatHeaderBytes); !rest.empty();) {
    const MatField field = first_field(rest, is_swapped);
    const bool is_compressed = field.type == MAT_T_COMPRESSED;
    if (field.size > rest.size() || (!is_compressed && field.type != MAT_T_MATRIX)) {
      return std::nullopt;
    }
    MatElement element{rest.substr(0, field.size), is_compressed};
    std::string start(is_compressed ? "" : element.bytes.substr(0, kStartBytes));
    const auto keep = [&](std::string_view piece) {
      start += start.size() < kStartBytes ? piece : "";
    };
    if (is_compressed && !unpack(field.data.substr(0, kStartBytes), keep) &&
        field.data.size() <= kStartBytes) {
      return std::nullopt;
    }
    read_kind_and_name(start, is_swapped, element);
    elements.push_back(std::move(element));
    rest.remove_prefix(field.size);
  }
  return elements;
}

}  // namespace dctsim
