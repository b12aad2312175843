#pragma once

#include <stdexcept>

namespace dctsim {

/// Bad usage, bad input, a missing tool or a failed write. The message names the cause and place.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace dctsim
