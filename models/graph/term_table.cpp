#include "models/graph/term_table.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace dctsim {

TermTable::TermTable(Draft draft, std::vector<double> leaves, bool respells)
    : graph_(std::move(draft.graph)),
      respells_(respells),
      factors_(graph_.nodes() * draft.rows.size()),
      rows_of_node_(graph_.nodes()),
      nodes_in_row_(draft.rows.size()),
      room_(std::move(leaves)) {
  for (const std::vector<Term>& terms : draft.rows) {
    for (const Term term : terms) {
      lowest_shift_ = std::min(lowest_shift_, term.shift);
    }
  }
  for (int row = 0; row < rows(); ++row) {
    for (const Term term : draft.rows[row]) {
      put(row, term);
    }
  }
}

void TermTable::find(const Pattern& pattern, std::vector<Occurrence>& found) const {
  found.clear();
  for (std::uint64_t rows = rows_of_node_[pattern.first] & rows_of_node_[pattern.second]; rows != 0;
       rows &= rows - 1) {
    find_in_row(pattern, __builtin_ctzll(rows), found);
  }
}

void TermTable::find_in_row(const Pattern& pattern, int row, std::vector<Occurrence>& found) const {
  const auto matches = [&](const Factor& first, const Factor& second) {
    return first.usable.common_with(second.usable.scaled(-pattern.distance, pattern.opposite));
  };
  Digits left = matches(factor(pattern.first, row), factor(pattern.second, row));
  if (left.is_empty()) {
    return;
  }
  Factor first = factor(pattern.first, row);
  Factor other = factor(pattern.second, row);
  Factor& second = pattern.first == pattern.second ? first : other;
  const double growth = std::abs(leaves(pattern.first) - leaves(pattern.second));
  for (double room = room_[row] - growth; room >= 0 && !left.is_empty();) {
    const Digits digit = left.lowest();
    const Digits partner = digit.scaled(pattern.distance, pattern.opposite);
    left = left.without(digit);
    // Two digits of one factor may belong to different spellings.
    if (&second == &first && less(first, digit).usable.common_with(partner).is_empty()) {
      continue;
    }
    found.push_back({row, digit.lowest_place(), digit.lowest_is_negative()});
    if (!left.is_empty()) {
      first = less(first, digit);
      second = less(second, partner);
      left = left.common_with(matches(first, second));
      room -= growth;
    }
  }
}

void TermTable::extract(const Pattern& pattern, const std::vector<Occurrence>& found) {
  const Occurrence model = found.front();
  const Term first{pattern.first, lowest_shift_ + model.place, model.negative};
  const Term second = Term{pattern.second, first.shift, first.negative};
  const Term shared = graph_.add(first, second.scaled(pattern.distance, pattern.opposite));
  factors_.resize(factors_.size() + rows());
  rows_of_node_.emplace_back();
  for (const auto& [row, place, negative] : found) {
    const Digits digit = Digits::one(place, negative);
    take(row, pattern.first, digit);
    take(row, pattern.second, digit.scaled(pattern.distance, pattern.opposite));
    put(row, shared.scaled(place - model.place, negative != model.negative));
  }
}

Draft TermTable::finish() {
  Draft draft{std::move(graph_), std::vector<std::vector<Term>>(rows())};
  for (int row = 0; row < rows(); ++row) {
    for (const int node : nodes_in_row_[row]) {
      const auto [value, usable] = factor(node, row);
      (respells_ ? Digits::canonical(value) : usable).for_each([&](int place, bool negative) {
        draft.rows[row].push_back({node, lowest_shift_ + place, negative});
      });
    }
  }
  return draft;
}

TermTable::Factor TermTable::less(Factor factor, Digits digit) const {
  const std::int64_t rest = factor.value - digit.value();
  return {rest, respells_ ? factor.usable.that_spell(rest) : factor.usable.without(digit)};
}

void TermTable::put(int row, Term term) {
  Factor& grown = factor(term.node, row);
  if (grown.usable.is_empty()) {
    nodes_in_row_[row].push_back(term.node);
    rows_of_node_[term.node] |= std::uint64_t{1} << row;
  }
  const Digits digit = Digits::one(term.shift - lowest_shift_, term.negative);
  grown.value += digit.value();
  grown.usable.add(digit);
  if (respells_) {
    const std::uint64_t places = low_mask(bit_length(std::abs(grown.value)) + 1);
    grown.usable = Digits{places, places}.that_spell(grown.value);
  }
  room_[row] -= leaves(term.node);
}

void TermTable::take(int row, int node, Digits digit) {
  Factor& shrunk = factor(node, row);
  shrunk = less(shrunk, digit);
  if (shrunk.usable.is_empty()) {
    std::vector<int>& nodes = nodes_in_row_[row];
    nodes.erase(std::find(nodes.begin(), nodes.end(), node));
    rows_of_node_[node] &= ~(std::uint64_t{1} << row);
  }
  room_[row] += leaves(node);
}

}  // namespace dctsim
