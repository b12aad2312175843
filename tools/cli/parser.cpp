#include <algorithm>
#include <boost/program_options/options_description.hpp>
#include <boost/program_options/parsers.hpp>

#include "models/support/fail.h"
#include "models/support/line_reader.h"
#include "models/support/text.h"
#include "tools/cli/arguments.h"

namespace dctsim::cli {
namespace {

namespace po = boost::program_options;

/// Spellings of earlier releases, which work wherever the present one does.
const std::map<std::string, std::string>& old_spellings() {
  static const std::map<std::string, std::string> present = {
      {"image", "images"}, {"gating", "clock-gating"}, {"truncation", "truncate"}};
  return present;
}

std::vector<Option> with_old_spellings(const std::vector<Option>& options) {
  std::vector<Option> all = options;
  for (const Option& option : options) {
    for (const auto& [old, present] : old_spellings()) {
      if (option.name == present) {
        all.push_back({old, option.value});
      }
    }
  }
  return all;
}

bool takes_several(const Option& option) {
  return option.value.find("...") != std::string::npos;
}

po::options_description describe(const std::vector<Option>& options) {
  po::options_description description;
  for (const Option& option : with_old_spellings(options)) {
    const char* name = option.name == "help" ? "help,h" : option.name.c_str();
    if (option.value.empty()) {
      description.add_options()(name, "");
    } else if (option.may_stand_alone()) {
      description.add_options()(name, po::value<std::string>()->implicit_value(""), "");
    } else if (takes_several(option)) {
      description.add_options()(name, po::value<std::vector<std::string>>()->multitoken(), "");
    } else {
      description.add_options()(name, po::value<std::string>(), "");
    }
  }
  return description;
}

std::vector<po::option> tokenise(const std::vector<Option>& options,
                                 const std::vector<std::string>& words) {
  // No abbreviations, so that a new option never changes what an old command line means.
  const int style = po::command_line_style::unix_style & ~po::command_line_style::allow_guessing;
  const po::options_description description = describe(options);
  try {
    return po::command_line_parser(words)
        .options(description)
        .style(style)
        .allow_unregistered()
        .run()
        .options;
  } catch (const po::error& error) {
    fail("{}", printable(error.what()));
  }
}

/// A comment starts at a `#` after a space, outside double quotes.
std::string_view without_comment(std::string_view line) {
  bool is_quoted = false;
  for (std::size_t at = 0; at < line.size(); ++at) {
    is_quoted = is_quoted != (line[at] == '"');
    if (!is_quoted && (line.substr(at, 2) == " #" || line.substr(at, 2) == "\t#")) {
      return line.substr(0, at);
    }
  }
  return line;
}

std::string_view unquoted(std::string_view value) {
  const bool is_quoted = value.size() >= 2 && value.front() == '"' && value.back() == '"';
  return is_quoted ? value.substr(1, value.size() - 2) : value;
}

/// Nothing for a value that is not one of a flag's.
std::optional<bool> flag_state(const std::string& value) {
  if (value.empty() || match_name(value, {"true", "yes", "1", "on"})) {
    return true;
  }
  return match_name(value, {"false", "no", "0"}) ? std::optional(false) : std::nullopt;
}

/// What a line of a config file gives its option; nothing if it turns a flag off.
std::optional<std::string> value_in_file(const Option& option, const std::string& value,
                                         const std::string& place) {
  if (const auto is_on = flag_state(value); is_on && option.may_stand_alone()) {
    return *is_on ? std::optional<std::string>("on") : std::nullopt;
  }
  if (option.value.empty() && value == "off") {
    return std::nullopt;
  }
  if (option.value.empty()) {
    fail("{}a flag is true or false, not {}", place, excerpt(value));
  }
  if (value.empty()) {
    fail("{}{} needs a value, as in '{} = {}'", place, option.name, option.name, option.value);
  }
  return value;
}

}  // namespace

Arguments::Arguments(const Command& command, const std::vector<std::string>& words)
    : command_(command.name), options_(command.options()), words_(words) {
  parse_words(words);
  finish(command);
}

Arguments::Arguments(const Command& command, const Values& values,
                     std::vector<std::string> operands)
    : command_(command.name), options_(command.options()), operands_(std::move(operands)) {
  add_values(values);
  finish(command);
}

void Arguments::add_values(const Values& values) {
  for (const auto& [name, given] : values) {
    const Option& option = definition(name);
    add(option, given);
    words_.push_back("--" + option.name);
    words_.insert(words_.end(), given.begin(), given.end());
  }
}

void Arguments::finish(const Command& command) {
  if (command.operands.empty() && !operands_.empty()) {
    fail("{} takes only options, not {}; see 'dctsim {} --help'", command_,
         excerpt(operands_.front()), command_);
  }
  if (has("config")) {
    parse_config(text("config"));
  }
}

void Arguments::parse_words(const std::vector<std::string>& words) {
  for (const po::option& token : tokenise(options_, words)) {
    if (token.position_key >= 0) {
      operands_.push_back(token.value.front());
    } else {
      add(definition(token.string_key), token.value);
    }
  }
}

void Arguments::add(const Option& option, const std::vector<std::string>& values) {
  if ((has(option.name) || values.size() > 1) && !option.value.empty() && !option.repeats) {
    fail("--{} is given more than once", option.name);
  }
  std::vector<std::string>& held = values_[option.name];
  for (const std::string& value : values) {
    if (value.empty() || starts_with(value, "--")) {
      fail("--{} needs a value: {}", option.name, option.value);
    }
    held.push_back(value);
  }
  if (values.empty() && !option.value.empty()) {
    held.emplace_back("on");
  }
}

/// Lines of `name = value`, read here and not by Boost so that each error can name its line.
void Arguments::parse_config(const std::string& path) {
  std::map<std::string, std::vector<std::string>> from_file;
  LineReader lines(path);
  while (const auto line = lines.next()) {
    const std::string plain = replaced(replaced(std::string(*line), "\ufeff", ""), "\u00a0", " ");
    const std::string_view setting = trimmed(without_comment(plain));
    if (setting.empty() || setting.front() == '#') {
      continue;
    }
    const std::string place = fmt::format("{}, line {}: ", lines.name(), lines.line_number());
    const std::size_t equals = std::min(setting.find('='), setting.size());
    const Option& option = definition(std::string(trimmed(setting.substr(0, equals))), place);
    const std::string value(
        unquoted(trimmed(setting.substr(std::min(equals + 1, setting.size())))));
    if (option.name == "config" || (from_file.count(option.name) > 0 && !option.repeats)) {
      fail("{}{} is given more than once", place, option.name);
    }
    if (const auto given = value_in_file(option, value, place)) {
      from_file[option.name].push_back(*given);
    }
  }
  values_.merge(from_file);
}

const Option& Arguments::definition(const std::string& name, const std::string& place) const {
  std::vector<std::string> names;
  const auto old = old_spellings().find(name);
  for (const Option& option : options_) {
    if (option.name == (old == old_spellings().end() ? name : old->second)) {
      return option;
    }
    names.push_back((place.empty() ? "--" : "") + option.name);
  }
  const std::string shown = place.empty() && !starts_with(name, "-") ? "--" + name : name;
  fail("{}{} has no option {}.{} See 'dctsim {} --help'", place, command_, excerpt(shown),
       suggestion(shown, names), command_);
}

}  // namespace dctsim::cli
