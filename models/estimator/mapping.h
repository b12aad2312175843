#pragma once

namespace dctsim {

/// The CMOS synthesis that a target's figures follow: with no timing goal, or for the fastest
/// clock.
enum class Mapping { kArea, kSpeed };

constexpr const char* mapping_name(Mapping mapping) {
  return mapping == Mapping::kArea ? "area" : "speed";
}

}  // namespace dctsim
