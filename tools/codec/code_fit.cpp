#include "tools/codec/code_fit.h"

#include <algorithm>
#include <map>

#include "models/support/lists.h"
#include "tools/codec/scan.h"

namespace dctsim {
namespace {

constexpr int kLongestCode = 16;
/// No file may have a code of all ones, so a symbol that is never sent takes that.
constexpr int kUnsent = 256;

/// Symbols, each of whose codes gets a bit longer if the package is chosen.
struct Package {
  std::int64_t weight = 0;
  std::vector<int> symbols;

  bool operator<(const Package& other) const { return weight < other.weight; }
};

/// The best code within the limit on lengths, by Larmore and Hirschberg's package-merge.
jpeg::HuffmanTable shortest_code(std::vector<Package> singles) {
  singles.push_back({0, {kUnsent}});
  std::stable_sort(singles.begin(), singles.end());
  std::vector<Package> row = singles;
  for (int length = 1; length < kLongestCode; ++length) {
    std::vector<Package> pairs;
    for (std::size_t at = 0; at + 1 < row.size(); at += 2) {
      pairs.push_back({row[at].weight + row[at + 1].weight,
                       concatenated(row[at].symbols, row[at + 1].symbols)});
    }
    row.clear();
    std::merge(singles.begin(), singles.end(), pairs.begin(), pairs.end(), std::back_inserter(row));
  }
  std::map<int, int> lengths;
  for (std::size_t at = 0; at + 2 < 2 * singles.size(); ++at) {
    for (const int symbol : row[at].symbols) {
      ++lengths[symbol];
    }
  }
  jpeg::HuffmanTable table{};
  for (int length = 1; length <= kLongestCode; ++length) {
    for (const auto& [symbol, own_length] : lengths) {
      if (own_length == length && symbol != kUnsent) {
        ++table.counts[length - 1];
        table.symbols.push_back(symbol);
      }
    }
  }
  return table;
}

/// Symbol 0 counts as at least `least_ratio` times all others.
template <typename Counts>
jpeg::HuffmanTable fitted(const jpeg::HuffmanTable& usual, const Counts& counts,
                          double least_ratio) {
  // A symbol that was not seen weighs this much less than one that was seen once.
  constexpr int kWeightOfCount = 16;
  std::vector<Package> singles;
  double others = 0;
  for (const int symbol : usual.symbols) {
    if (symbol != 0) {
      singles.push_back({kWeightOfCount * counts[symbol] + 1, {symbol}});
      others += static_cast<double>(singles.back().weight);
    }
  }
  const auto least = static_cast<std::int64_t>(least_ratio * others);
  singles.push_back({std::max(least, kWeightOfCount * counts[0]) + 1, {0}});
  return shortest_code(singles);
}

}  // namespace

void CodeFit::add(const EncoderPlan& plan, std::vector<Levels> planes) {
  for_each_block(plan, planes, [&](const ScanBlock& block) {
    for_each_symbol(block, [&](const ScanSymbol& symbol) {
      ++(symbol.is_dc ? dc_ : ac_)[block.component][symbol.number];
    });
  });
}

std::vector<jpeg::Codes> CodeFit::codes(const EncoderPlan& plan) const {
  // A symbol with over a fifth of the weight gets at most 3 bits, and with a twelfth, 5.
  const double dc_ratio = plan.max_bytes ? 1.0 / 4 : 0;
  const double ac_ratio = plan.max_bytes ? 1.0 / 11 : 0;
  std::vector<jpeg::Codes> all;
  for (int component = 0; component < size_of(plan.components); ++component) {
    const jpeg::Codes& usual = jpeg::usual_codes(component);
    all.push_back(
        {fitted(usual.dc, dc_[component], dc_ratio), fitted(usual.ac, ac_[component], ac_ratio)});
  }
  return all;
}

}  // namespace dctsim
