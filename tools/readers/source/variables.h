#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "tools/readers/source/array.h"

namespace dctsim::source {

struct Variable {
  Array value;
  /// Why the value is not known.
  std::optional<Problem> problem;
  /// It is an array, or may be one.
  bool is_array = false;
  bool is_constant = false;
  /// The variables that it was made from, and with which it may share its entries in Python.
  std::set<std::string> origins;
  /// The name of its type, if that comes from another file.
  std::string unknown_type;
};

/// What is known of a file's variables, as its statements go by.
class Variables {
 public:
  void define(const std::string& name, Variable variable, Place place);
  Variable* find(const std::string& name);

  /// Marks a value as unknown from here on, unless it is a constant.
  void spoil(const std::string& name, const Problem& problem);
  void spoil_all(const Problem& problem);
  /// The same for the variables that may share entries with this one.
  void spoil_relatives(const std::string& name, const Problem& problem);

  /// The names of the arrays, in the order of the file.
  const std::vector<std::string>& arrays() const { return arrays_; }
  bool has_array_among(const std::set<std::string>& names) const;
  bool empty() const { return variables_.empty(); }

 private:
  std::map<std::string, Variable> variables_;
  std::vector<std::string> arrays_;
};

}  // namespace dctsim::source
