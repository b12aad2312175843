#include "testbenches/tests/support/vcd.h"

#include <sstream>
#include <vector>

#include "models/support/input_file.h"
#include "models/support/text.h"

namespace dctsim::test {

std::map<std::string, Changes> parse_vcd(const std::string& text) {
  std::istringstream words(text);
  const auto next = [&] {
    std::string word;
    words >> word;
    return word;
  };
  std::map<std::string, Changes> signals;
  std::map<std::string, std::string> names;
  std::vector<std::string> scopes;
  std::int64_t time = 0;
  for (std::string word = next(); !word.empty(); word = next()) {
    if (word == "$scope") {
      next();
      scopes.push_back(next());
    } else if (word == "$upscope") {
      scopes.pop_back();
    } else if (word == "$var") {
      next();
      next();
      const std::string code = next();
      names[code] = joined(scopes, ".") + "." + next();
    } else if (word[0] == '#') {
      time = std::stoll(word.substr(1));
    } else if (word[0] == 'b') {
      signals[names.at(next())][time] = word.substr(1);
    } else if (word[0] != '$') {
      signals[names.at(word.substr(1))][time] = word.substr(0, 1);
    }
    const bool is_declaration = word[0] == '$' && word != "$dumpvars" && word != "$end";
    while (is_declaration && next() != "$end") {
    }
  }
  return signals;
}

std::map<std::string, Changes> signals_in(const std::string& path) {
  std::map<std::string, Changes> signals;
  for (const auto& [name, changes] : parse_vcd(read_file(path, 64))) {
    signals[name.substr(name.find('.') + 1)] = changes;
  }
  return signals;
}

std::int64_t value_at(const Changes& changes, std::int64_t time, int width) {
  const std::int64_t bits = std::stoll(std::prev(changes.upper_bound(time))->second, nullptr, 2);
  return bits >> (width - 1) == 0 ? bits : bits - (std::int64_t{1} << width);
}

}  // namespace dctsim::test
