#include "models/support/json.h"

#include <climits>

#include "models/support/fail.h"
#include "models/support/json_reader.h"
#include "models/support/text.h"

namespace dctsim {

std::string json_text(const Json& json, int indent) {
  return json.dump(indent, ' ', false, Json::error_handler_t::replace) + "\n";
}

Json parse_json(std::string_view text, const std::string& origin, const ItemTaker& take) {
  if (starts_with(text, "\xff\xfe") || starts_with(text, "\xfe\xff")) {
    fail("{} is in UTF-16, but JSON must be saved as UTF-8", origin);
  }
  constexpr int kDeepest = 32;
  std::string key;
  const auto keep = [&](int depth, Json::parse_event_t event, Json& value) {
    if (depth > kDeepest) {
      fail("{} nests its values more than {} deep", origin, kDeepest);
    }
    if (depth == 1 && event == Json::parse_event_t::key) {
      key = value;
    }
    return !(take && depth == 2 && event == Json::parse_event_t::object_end && take(key, value));
  };
  try {
    return Json::parse(text, keep);
  } catch (const Json::exception& error) {
    const std::string_view message = error.what();
    const std::string_view cause = message.substr(message.find("] ") + 2, 200);
    fail("{} is not valid JSON: {}", origin, printable(cause));
  }
}

JsonReader::JsonReader(const Json& value, std::string origin, std::string place)
    : value_(value), origin_(std::move(origin)), place_(std::move(place)) {}

JsonReader JsonReader::operator[](const std::string& key) const {
  if (!has(key)) {
    reject(fmt::format("the key {} is missing", excerpt(key)));
  }
  return {value_.at(key), origin_, place_.empty() ? key : place_ + "." + key};
}

std::vector<std::string> JsonReader::keys() const {
  if (!value_.is_object()) {
    reject("an object is expected");
  }
  std::vector<std::string> names;
  for (const auto& entry : value_.items()) {
    names.push_back(entry.key());
  }
  return names;
}

std::vector<JsonReader> JsonReader::items() const {
  if (!value_.is_array()) {
    reject("a list is expected");
  }
  std::vector<JsonReader> readers;
  for (const Json& item : value_) {
    readers.emplace_back(item, origin_, fmt::format("{}[{}]", place_, readers.size()));
  }
  return readers;
}

bool JsonReader::flag() const {
  if (!value_.is_boolean()) {
    reject("this must be true or false");
  }
  return value_ == true;
}

std::string JsonReader::text() const {
  if (!value_.is_string()) {
    reject("text is expected");
  }
  return value_.get<std::string>();
}

double JsonReader::number(double least, double most) const {
  if (!value_.is_number() || value_.get<double>() < least || value_.get<double>() > most) {
    reject(fmt::format("a number from {} to {} is expected", least, most));
  }
  return value_.get<double>();
}

int JsonReader::integer(int least, int most) const {
  if (!value_.is_number_integer()) {
    reject("a whole number is expected");
  }
  return static_cast<int>(number(least, most));
}

void JsonReader::require_format(const std::string& format, int newest_version) const {
  if (!has("format") || value_.at("format") != format) {
    reject(fmt::format("this is not a {} file", format));
  }
  const int version = (*this)["version"].integer(1, INT_MAX);
  if (version > newest_version) {
    reject(fmt::format("version {} needs a newer dctsim; this one reads up to version {}", version,
                       newest_version));
  }
}

void JsonReader::reject(const std::string& cause) const {
  fail("{}{}{}: {}", origin_, place_.empty() ? "" : ", at ", printable(place_), cause);
}

}  // namespace dctsim
