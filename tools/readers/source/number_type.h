#pragma once

#include <string>
#include <vector>

#include "tools/readers/source/array.h"

/// What a type does to the values that it is given. A type is a list of words, such as `unsigned`
/// and `char`. One of the sized types of HLS and SystemC is a single word, as in `ap_fixed<8,2>`.
namespace dctsim::source {

/// Whether these words name a type of real numbers.
bool is_known_type(const std::vector<std::string>& words);

/// Such as `ap_fixed` or `sc_int`, whose sizes follow in angle brackets.
bool is_sized_type(const std::string& name);

FixedType integer_of(int bits, bool is_signed);

/// The nearest value that floating point of 16, 32 or 64 bits has.
double nearest_float(double value, int bits);

/// The array as its own type holds it. Floating point rounds, as in every language. A value that a
/// FixedType would round or wrap is a Problem.
Array held(Array array);

/// Converts an array to another type, with the same rounding and the same Problems as held().
Array converted(Array array, const std::vector<std::string>& type_words, Dialect dialect);

}  // namespace dctsim::source
