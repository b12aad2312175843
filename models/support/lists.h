#pragma once

#include <algorithm>
#include <functional>
#include <vector>

namespace dctsim {

template <typename Value>
void add_once(std::vector<Value>& values, const Value& value) {
  if (std::find(values.begin(), values.end(), value) == values.end()) {
    values.push_back(value);
  }
}

/// The place of a value's first occurrence, or else the number of values.
template <typename Value>
int index_in(const std::vector<Value>& values, const Value& value) {
  return static_cast<int>(std::find(values.begin(), values.end(), value) - values.begin());
}

template <typename Item>
std::vector<Item> concatenated(std::vector<Item> first, const std::vector<Item>& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

template <typename Item, typename Holds>
std::vector<Item> filtered(const std::vector<Item>& items, Holds holds) {
  std::vector<Item> kept;
  std::copy_if(items.begin(), items.end(), std::back_inserter(kept), holds);
  return kept;
}

/// What `function` gives for each item. It may be a pointer to a member.
template <typename Items, typename Function>
auto mapped(const Items& items, Function function) {
  std::vector<std::decay_t<std::invoke_result_t<Function, decltype(*items.begin())>>> results;
  results.reserve(items.size());
  for (const auto& item : items) {
    results.push_back(std::invoke(function, item));
  }
  return results;
}

/// The sum of what `function` gives for each item, in their order.
template <typename Items, typename Function>
auto total_of(const Items& items, Function function) {
  std::decay_t<std::invoke_result_t<Function, decltype(*items.begin())>> total{};
  for (const auto& item : items) {
    total += std::invoke(function, item);
  }
  return total;
}

template <typename Value>
std::vector<std::vector<Value>> transposed(const std::vector<std::vector<Value>>& rows) {
  std::vector<std::vector<Value>> flipped(rows.empty() ? 0 : rows.front().size());
  for (const std::vector<Value>& row : rows) {
    for (std::size_t column = 0; column < row.size(); ++column) {
      flipped[column].push_back(row[column]);
    }
  }
  return flipped;
}

inline std::vector<int> divisors_of(int number) {
  std::vector<int> divisors;
  for (int divisor = 1; divisor <= number; ++divisor) {
    if (number % divisor == 0) {
      divisors.push_back(divisor);
    }
  }
  return divisors;
}

}  // namespace dctsim
