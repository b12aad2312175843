#pragma once

#include <algorithm>
#include <functional>
#include <map>
#include <vector>

#include "models/support/bits.h"
#include "models/support/lists.h"

/// Operations on lists of points and designs. Each keeps their order.
namespace dctsim {

template <typename Item>
std::vector<Item> first_few(const std::vector<Item>& items, int most) {
  return {items.begin(), items.begin() + std::min(most, size_of(items))};
}

/// The first, the last, and others at even steps between them.
template <typename Item>
std::vector<Item> evenly_picked(const std::vector<Item>& items, int most) {
  std::vector<Item> picked = first_few(items, most);
  for (int place = 1; place < size_of(picked); ++place) {
    picked[place] = items[place * (size_of(items) - 1) / (size_of(picked) - 1)];
  }
  return picked;
}

/// The items that have the same key, in the order of each key's first.
template <typename Item, typename KeyOf>
std::vector<std::vector<Item>> grouped(const std::vector<Item>& items, KeyOf key_of) {
  std::vector<std::vector<Item>> groups;
  std::map<std::invoke_result_t<KeyOf, Item>, int> places;
  for (const Item& item : items) {
    const auto [place, is_new] = places.try_emplace(key_of(item), size_of(groups));
    (is_new ? groups.emplace_back() : groups[place->second]).push_back(item);
  }
  return groups;
}

}  // namespace dctsim
