#pragma once

#include "tools/readers/source/array.h"

/// Operators, as each language means them. Where a language would round, wrap or repeat
/// in place of plain arithmetic, that is a Problem.
namespace dctsim::source {

/// `left operation right`, for `+ - * / .* ./ @ <<` and powers.
Array operate(const Array& left, const Token& operation, const Array& right, Dialect dialect);
Array negated(const Array& array, Place place);

}  // namespace dctsim::source
