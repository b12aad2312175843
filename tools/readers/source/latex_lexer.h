#pragma once

#include <memory>

#include "models/support/line_reader.h"
#include "tools/readers/source/token.h"

namespace dctsim::source {

/// The formulas of a LaTeX text, in the tokens of MATLAB: a matrix environment becomes brackets,
/// `&` a comma, `\\` a semicolon, and a group parentheses. Commands that only affect the
/// typesetting are dropped.
std::unique_ptr<Lexer> latex_lexer(LineReader& lines);

}  // namespace dctsim::source
