#pragma once

#include <cstdint>
#include <map>
#include <string>

namespace dctsim::test {

/// Each signal's bits as text, by its dotted name and by the time of each change.
using Changes = std::map<std::int64_t, std::string>;
std::map<std::string, Changes> parse_vcd(const std::string& text);

/// A signal's value at a time, as a two's complement number of `width` bits.
std::int64_t value_at(const Changes& changes, std::int64_t time, int width);

}  // namespace dctsim::test
