#include "models/graph/sharing.h"

#include <algorithm>
#include <climits>
#include <cstdlib>
#include <tuple>
#include <utility>

#include "models/graph/term_table.h"

namespace dctsim {
namespace {

/// Numbers the patterns that have the same second node.
constexpr int kSlotsPerNode = 256;
constexpr int kCountersPerFactor = 32;

int slot_of(const Pattern& pattern) {
  return pattern.first * kSlotsPerNode + 2 * (pattern.distance + 64) + (pattern.opposite ? 1 : 0);
}

std::uint64_t key_of(const Pattern& pattern) {
  return (static_cast<std::uint64_t>(pattern.second) << 34) |
         (static_cast<std::uint64_t>(pattern.first) << 10) |
         (static_cast<std::uint64_t>(pattern.distance + 256) << 1) | (pattern.opposite ? 1U : 0U);
}

struct Candidate {
  int conflicts;
  std::uint64_t rank;
  Pattern pattern;

  /// A heap has the greatest first.
  bool operator<(const Candidate& other) const {
    return std::tuple(other.conflicts, other.rank, key_of(other.pattern)) <
           std::tuple(conflicts, rank, key_of(pattern));
  }
};

/// A pattern's count can only fall. So patterns wait in a list for each count, and are counted
/// again only when no more frequent one is left.
class Sharer {
 public:
  Sharer(Draft draft, const SharingRules& rules)
      : claims_(rules.is_thorough ? kCountersPerFactor * draft.rows.size() * draft.graph.nodes()
                                  : 0),
        table_(std::move(draft), rules.leaves, rules.is_thorough),
        seed_(rules.seed) {}

  Draft run() {
    for (int node = 0; node < table_.graph().nodes(); ++node) {
      offer_patterns_of(node);
    }
    while (waiting_.size() > 2) {
      const std::vector<Pattern> patterns = std::move(waiting_.back());
      waiting_.pop_back();
      count_ = size_of(waiting_);
      std::fill(claims_.begin(), claims_.end(), 0);
      admit(patterns);
      extract_admitted();
    }
    return table_.finish();
  }

 private:
  /// Puts a pattern aside, unless it has the count whose turn it is.
  bool is_due(const Pattern& pattern) {
    table_.find(pattern, found_);
    if (size_of(found_) >= 2 && size_of(found_) < count_) {
      waiting_[found_.size()].push_back(pattern);
    }
    return size_of(found_) >= count_;
  }

  void admit(const std::vector<Pattern>& patterns) {
    const auto first_new = size_of(due_);
    for (const Pattern& pattern : patterns) {
      if (is_due(pattern)) {
        due_.push_back({0, rank_of(pattern), pattern});
        for_each_claim(pattern, [](int& claims) { ++claims; });
      }
    }
    for (auto candidate = due_.begin() + first_new; candidate != due_.end(); ++candidate) {
      if (!claims_.empty()) {
        table_.find(candidate->pattern, found_);
        for_each_claim(candidate->pattern, [&](int claims) { candidate->conflicts += claims; });
      }
      std::push_heap(due_.begin(), candidate + 1);
    }
  }

  void extract_admitted() {
    while (!due_.empty()) {
      std::pop_heap(due_.begin(), due_.end());
      const Pattern pattern = due_.back().pattern;
      due_.pop_back();
      if (is_due(pattern)) {
        table_.extract(pattern, found_);
        admit(offer_patterns_of(table_.graph().nodes() - 1));
      }
    }
  }

  /// Lists the recurring pairs of `node` with itself and with earlier nodes. Returns those that may
  /// be due at once.
  std::vector<Pattern> offer_patterns_of(int node) {
    tallies_.resize(std::max(size_of(tallies_), (node + 1) * kSlotsPerNode));
    seen_.clear();
    table_.for_each_pair(node, [&](const Pattern& pattern) {
      if (tallies_[slot_of(pattern)]++ == 0) {
        seen_.push_back(pattern);
      }
    });
    std::vector<Pattern> urgent;
    for (const Pattern& pattern : seen_) {
      const int count = std::exchange(tallies_[slot_of(pattern)], 0);
      if (count >= count_) {
        urgent.push_back(pattern);
      } else if (count >= 2) {
        waiting_.resize(std::max(size_of(waiting_), count + 1));
        waiting_[count].push_back(pattern);
      }
    }
    return urgent;
  }

  /// Visits the counter of each digit in `found_`. Digits share counters by a hash.
  template <typename Visit>
  void for_each_claim(const Pattern& pattern, Visit visit) {
    for (std::size_t at = 0; !claims_.empty() && at < found_.size(); ++at) {
      const auto [row, place, negative] = found_[at];
      for (const auto& [node, shift] :
           {std::pair(pattern.first, 0), std::pair(pattern.second, pattern.distance)}) {
        const std::uint64_t digit = (64 * std::uint64_t(node) + row) * 64 + place + shift;
        visit(claims_[(scramble(digit) >> 32) * claims_.size() >> 32]);
      }
    }
  }

  std::uint64_t rank_of(const Pattern& pattern) const {
    if (seed_ != 0) {
      return scramble(scramble(seed_) ^ key_of(pattern));
    }
    const AdderGraph& graph = table_.graph();
    const int depth = std::max(graph.depth_of({pattern.first}), graph.depth_of({pattern.second}));
    return 1024 * depth + std::abs(pattern.distance);
  }

  /// How many of the patterns that are due want a digit.
  std::vector<int> claims_;
  TermTable table_;
  std::uint64_t seed_;
  /// By count, which is an upper bound.
  std::vector<std::vector<Pattern>> waiting_;
  /// The count whose turn it is, and a heap of the patterns that had it.
  int count_ = INT_MAX;
  std::vector<Candidate> due_;

  std::vector<Occurrence> found_;
  std::vector<Pattern> seen_;
  std::vector<std::uint16_t> tallies_;
};

}  // namespace

Draft share_subexpressions(Draft draft, const SharingRules& rules) {
  return Sharer(std::move(draft), rules).run();
}

}  // namespace dctsim
