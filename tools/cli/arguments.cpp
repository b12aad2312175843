#include "tools/cli/arguments.h"

#include <charconv>
#include <cmath>

#include "models/support/fail.h"
#include "models/support/lists.h"
#include "models/support/text.h"

namespace dctsim::cli {
namespace {

template <typename Number>
std::optional<Number> parse(const std::string& text) {
  Number value = 0;
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, value);
  return error == std::errc() && stop == end ? std::optional(value) : std::nullopt;
}

}  // namespace

std::uint64_t parse_count(const std::string& option, const std::string& text, std::uint64_t least,
                          std::uint64_t most) {
  std::optional<std::uint64_t> value = parse<std::uint64_t>(text);
  const double real = parse<double>(text).value_or(-1);
  if (!value && real >= 0 && real <= 0x1p53 && real == std::floor(real)) {
    value = static_cast<std::uint64_t>(real);
  }
  if (!value || *value < least || *value > most) {
    fail("--{} must be a whole number from {} to {}, not {}", option, least, most, excerpt(text));
  }
  return *value;
}

double parse_number(const std::string& option, const std::string& text, double least, double most) {
  const std::optional<double> value = parse<double>(text);
  if (!value || !(*value >= least && *value <= most)) {
    fail("--{} must be a number from {} to {}, not {}", option, least, most, excerpt(text));
  }
  return *value;
}

std::string Arguments::text(const std::string& name, const std::string& otherwise) const {
  return has(name) ? values_.at(name).front() : otherwise;
}

std::vector<std::string> Arguments::texts(const std::string& name) const {
  return has(name) ? values_.at(name) : std::vector<std::string>();
}

std::vector<std::string> Arguments::list(const std::string& name) const {
  std::vector<std::string> items = has(name) ? split(text(name), ',') : std::vector<std::string>();
  for (std::string& item : items) {
    item = std::string(trimmed(item));
  }
  return items;
}

std::string Arguments::choice(const std::string& name, const std::string& otherwise) const {
  return has(name) ? require_name("--" + name, text(name), split(definition(name).value, '|'))
                   : otherwise;
}

std::optional<int> Arguments::integer(const std::string& name, int least, int most) const {
  const auto value = count(name, least, most);
  return value ? std::optional(static_cast<int>(*value)) : std::nullopt;
}

std::optional<std::uint64_t> Arguments::count(const std::string& name, std::uint64_t least,
                                              std::uint64_t most) const {
  return has(name) ? std::optional(parse_count(name, text(name), least, most)) : std::nullopt;
}

std::optional<double> Arguments::number(const std::string& name, double least, double most) const {
  return has(name) ? std::optional(parse_number(name, text(name), least, most)) : std::nullopt;
}

std::optional<std::pair<std::uint64_t, std::uint64_t>> Arguments::pair(const std::string& name,
                                                                       char separator) const {
  if (!has(name)) {
    return std::nullopt;
  }
  const std::vector<std::string> parts = split(text(name), separator);
  const auto first = parse<std::int64_t>(parts.front()).value_or(-1);
  const auto second = parse<std::int64_t>(parts.back()).value_or(-1);
  if (parts.size() != 2 || first < 0 || second < 0) {
    fail("--{} takes two whole numbers as {}, not {}", name, definition(name).value,
         excerpt(text(name)));
  }
  return std::pair(first, second);
}

void Arguments::exclude(const std::string& one, const std::string& other) const {
  if (has(one) && has(other)) {
    fail("--{} cannot go with --{}", one, other);
  }
}

std::vector<int> parse_whole_list(const std::string& option, const std::string& text, int least,
                                  int most) {
  const auto parse = [&](const std::string& number) {
    return static_cast<int>(parse_count(option, std::string(trimmed(number)), least, most));
  };
  std::vector<int> values;
  for (const std::string& item : split(text, ',')) {
    const std::size_t dots = item.find("..");
    const int first = parse(item.substr(0, dots));
    const int last = dots == std::string::npos ? first : parse(item.substr(dots + 2));
    if (last < first) {
      fail("--{} {} ends before it starts", option, excerpt(item));
    }
    for (int value = first; value <= last; ++value) {
      add_once(values, value);
    }
  }
  return values;
}

}  // namespace dctsim::cli
