#include "tools/readers/source/variables.h"

#include <algorithm>

namespace dctsim::source {

void Variables::define(const std::string& name, Variable variable, Place place) {
  constexpr std::size_t kMostArrays = 1000;
  const bool is_listed = std::find(arrays_.begin(), arrays_.end(), name) != arrays_.end();
  if (variable.is_array && !is_listed) {
    if (arrays_.size() == kMostArrays) {
      refuse(place, "a file may have at most {} arrays", kMostArrays);
    }
    arrays_.push_back(name);
  }
  variable.is_array = variable.is_array || is_listed;
  for (const std::string& origin : std::set(variable.origins)) {
    if (const Variable* older = find(origin); older != nullptr && older->is_array) {
      variable.origins.insert(older->origins.begin(), older->origins.end());
    } else {
      variable.origins.erase(origin);
    }
  }
  variable.origins.insert(name);
  variables_[name] = std::move(variable);
}

Variable* Variables::find(const std::string& name) {
  const auto found = variables_.find(name);
  return found == variables_.end() ? nullptr : &found->second;
}

void Variables::spoil(const std::string& name, const Problem& problem) {
  Variable* variable = find(name);
  if (variable != nullptr && !variable->is_constant && !variable->problem) {
    variable->problem = problem;
  }
}

void Variables::spoil_all(const Problem& problem) {
  for (const auto& [name, variable] : variables_) {
    spoil(name, problem);
  }
}

void Variables::spoil_relatives(const std::string& name, const Problem& problem) {
  const Variable* changed = find(name);
  if (changed == nullptr) {
    return;
  }
  for (const std::string& other : arrays_) {
    const std::set<std::string>& origins = variables_.at(other).origins;
    const auto is_shared = [&](const std::string& origin) { return origins.count(origin) > 0; };
    if (other != name && std::any_of(changed->origins.begin(), changed->origins.end(), is_shared)) {
      spoil(other, problem);
    }
  }
}

bool Variables::has_array_among(const std::set<std::string>& names) const {
  return std::any_of(arrays_.begin(), arrays_.end(),
                     [&](const std::string& name) { return names.count(name) > 0; });
}

}  // namespace dctsim::source
