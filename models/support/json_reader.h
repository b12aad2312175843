#pragma once

#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "models/support/json.h"

namespace dctsim {

/// A value in a user's JSON file. Whatever is missing or mistyped is an Error that names its place.
class JsonReader {
 public:
  JsonReader(const Json& value, std::string origin, std::string place = "");

  JsonReader operator[](const std::string& key) const;
  bool has(const std::string& key) const { return value_.is_object() && value_.contains(key); }
  std::vector<std::string> keys() const;
  std::vector<JsonReader> items() const;

  std::string text() const;
  bool flag() const;
  double number(double least, double most) const;
  int integer(int least, int most) const;
  const Json& json() const { return value_; }

  /// Checks the keys `format` and `version` of one of our own files.
  void require_format(const std::string& format, int newest_version) const;

  [[noreturn]] void reject(const std::string& cause) const;

 private:
  const Json& value_;
  std::string origin_;
  std::string place_;
};

}  // namespace dctsim
