#pragma once

#include <nlohmann/json.hpp>
#include <optional>

#include "models/support/json.h"

namespace dctsim {

template <typename Value>
Json or_null(const std::optional<Value>& value) {
  return value ? Json(*value) : Json();
}

}  // namespace dctsim
