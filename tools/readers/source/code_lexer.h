#pragma once

#include <memory>

#include "models/support/line_reader.h"
#include "tools/readers/source/token.h"

namespace dctsim::source {

/// The tokens of MATLAB, Octave, Python or C. A line break is a token only where it ends a
/// statement or a row.
std::unique_ptr<Lexer> code_lexer(LineReader& lines, Dialect dialect);

}  // namespace dctsim::source
