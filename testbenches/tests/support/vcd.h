#pragma once

#include <cstdint>
#include <map>
#include <string>

namespace dctsim::test {

/// Each signal's bits as text, by its dotted name and by the time of each change.
using Changes = std::map<std::int64_t, std::string>;
std::map<std::string, Changes> parse_vcd(const std::string& text);

/// The same for a file of ours, by the names of the reports, such as `core.y0`.
std::map<std::string, Changes> signals_in(const std::string& path);

/// A signal's value at a time, as a two's complement number of `width` bits.
std::int64_t value_at(const Changes& changes, std::int64_t time, int width);

}  // namespace dctsim::test
