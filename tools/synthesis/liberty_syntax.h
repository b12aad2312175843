#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace dctsim {

/// `type (name) { ... }` in a Liberty file.
struct LibertyGroup {
  std::string type;
  std::string name;
  int line = 0;
  /// `key : value;` has one value, and `key (a, b);` has its arguments.
  std::map<std::string, std::vector<std::string>> attributes;
  std::vector<LibertyGroup> groups;

  /// An attribute's first value, or `otherwise`.
  std::string text(const std::string& key, const std::string& otherwise = "") const;
};

/// The library group of a file. An Error names `origin` and the line.
LibertyGroup parse_liberty(std::string_view text, const std::string& origin);

}  // namespace dctsim
