#pragma once

#include <string>

#include "tools/liberty/library.h"

namespace dctsim {

/// ABC sees only the logic between flip-flops. Unless it is told what drives that logic, it takes
/// the drive to be ideal, and leaves one flip-flop with hundreds of loads. This names the buffer
/// that is most like the library's flip-flop, and gives each output that flip-flop's load.
std::string abc_constraints(const liberty::Library& library);

}  // namespace dctsim
