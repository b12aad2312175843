#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "tools/readers/table/row_splitter.h"
#include "tools/readers/table/table.h"

namespace dctsim {

/// Digits in a radix, with any underscores after the first.
std::optional<double> parse_digits(std::string_view digits, int radix);

/// A word in `radix`, or in the one that it states itself, as `0xff`, `0b101` and `8'hff` do. With
/// no sign before it, a binary or hexadecimal word is the bits of an input.
std::optional<double> parse_word(std::string_view field, int radix, const Inputs& inputs);

/// `binary` or `hexadecimal`, where the first rows of a file look so although they have only
/// decimal digits. A `memory` file is one that is named as for `$readmemh`. A matrix has no
/// `width`.
std::optional<std::string> suspected_radix(const std::vector<TextRow>& rows,
                                           std::optional<int> width, bool is_memory_file);

/// For a binary or hexadecimal word that is wider than the inputs, what to do. Else empty.
std::string advice_on_word(std::string_view field, int radix, const Inputs& inputs);

/// A remark for the user, if the words' number of digits suggests another width than the inputs',
/// and some word would have the opposite sign at that width.
std::optional<std::string> doubt_about_width(const std::vector<TextRow>& rows, int radix,
                                             const Inputs& inputs);

/// The width that a file states for its words, if a double can hold such words.
std::optional<int> parse_width(std::string_view digits);
constexpr const char* kWidthRule = "the width must be 2 to 52 bits, with one sample in each word";

/// `decimal`, `binary` or `hexadecimal`.
const char* radix_name(int radix);

}  // namespace dctsim
