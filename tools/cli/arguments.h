#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "tools/cli/command.h"

namespace dctsim::cli {

/// A command's parsed options. A value that is out of place is an Error that names its option.
class Arguments {
 public:
  /// Parses a command line, and the file that `--config` names. The command line wins.
  Arguments(const Command& command, const std::vector<std::string>& words);

  /// For a caller that has no command line. `values` has, by option, none for a flag that is set.
  using Values = std::map<std::string, std::vector<std::string>>;
  Arguments(const Command& command, const Values& values, std::vector<std::string> operands);
  void add_values(const Values& values);

  /// Inputs that no option names, and which no output may replace either.
  void set_other_inputs(const std::vector<std::string>& paths) { other_inputs_ = paths; }
  const std::vector<std::string>& other_inputs() const { return other_inputs_; }

  bool has(const std::string& name) const { return values_.count(name) > 0; }
  /// The command line, as it was given.
  const std::vector<std::string>& words() const { return words_; }
  const std::vector<std::string>& operands() const { return operands_; }

  std::string text(const std::string& name, const std::string& otherwise = "") const;
  std::vector<std::string> texts(const std::string& name) const;

  /// The items between the commas of a value.
  std::vector<std::string> list(const std::string& name) const;

  /// One of the choices in the option's definition.
  std::string choice(const std::string& name, const std::string& otherwise) const;

  std::optional<int> integer(const std::string& name, int least, int most) const;
  std::optional<std::uint64_t> count(const std::string& name, std::uint64_t least,
                                     std::uint64_t most) const;
  std::optional<double> number(const std::string& name, double least, double most) const;

  /// Two counts around a colon.
  std::optional<std::pair<std::uint64_t, std::uint64_t>> pair(const std::string& name,
                                                              char separator = ':') const;

  /// Refuses two options that cannot go together.
  void exclude(const std::string& one, const std::string& other) const;

 private:
  void parse_words(const std::vector<std::string>& words);
  void add(const Option& option, const std::vector<std::string>& values);
  void finish(const Command& command);
  void parse_config(const std::string& path);
  const Option& definition(const std::string& name, const std::string& place = "") const;

  std::string command_;
  std::vector<Option> options_;
  Values values_;
  std::vector<std::string> operands_;
  std::vector<std::string> words_;
  std::vector<std::string> other_inputs_;
};

/// A whole number, which may be written as `10000` or `1e4`.
std::uint64_t parse_count(const std::string& option, const std::string& text, std::uint64_t least,
                          std::uint64_t most);
/// Values and ranges, such as `4,8..10`, each once.
std::vector<int> parse_whole_list(const std::string& option, const std::string& text, int least,
                                  int most);
double parse_number(const std::string& option, const std::string& text, double least, double most);

}  // namespace dctsim::cli
