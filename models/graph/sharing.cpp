#include "models/graph/sharing.h"

#include <algorithm>
#include <cmath>
#include <queue>
#include <tuple>
#include <utility>

#include "models/support/bits.h"

namespace dctsim {
namespace {

/// `first +- second * 2^distance`, at any scale and either sign.
struct Pattern {
  int first;
  int second;
  int distance;
  bool opposite;

  std::uint64_t key() const {
    return (static_cast<std::uint64_t>(second) << 34) | (static_cast<std::uint64_t>(first) << 10) |
           (static_cast<std::uint64_t>(distance + 256) << 1) | (opposite ? 1U : 0U);
  }
};

struct Candidate {
  int count;
  std::uint64_t rank;
  Pattern pattern;

  bool operator<(const Candidate& other) const {
    return std::tuple(count, other.rank, other.pattern.key()) <
           std::tuple(other.count, rank, pattern.key());
  }
};

/// A term in a row.
struct Use {
  int row;
  Term term;

  bool operator<(const Use& other) const {
    return std::tie(row, term.shift) < std::tie(other.row, other.term.shift);
  }
};

using Occurrence = std::pair<Use, Use>;

/// A pattern's count can only fall, so the queue holds upper bounds, and only its top is recounted.
class Sharer {
 public:
  Sharer(Draft draft, int max_depth, std::uint64_t seed)
      : draft_(std::move(draft)), seed_(seed), uses_(draft_.graph.nodes()) {
    for (int row = 0; row < size_of(draft_.rows); ++row) {
      room_.push_back(std::ldexp(1.0, max_depth));
      for (const Term term : std::exchange(draft_.rows[row], {})) {
        insert({row, term});
      }
    }
    for (int node = 0; node < size_of(uses_); ++node) {
      offer_patterns_of(node);
    }
  }

  Draft run() {
    while (!queue_.empty()) {
      Candidate best = queue_.top();
      queue_.pop();
      const std::vector<Occurrence> found = occurrences(best.pattern);
      if (size_of(found) == best.count) {
        extract(found);
      } else if (found.size() >= 2) {
        best.count = size_of(found);
        queue_.push(best);
      }
    }
    return std::move(draft_);
  }

 private:
  /// A term of depth d takes 2^d of the 2^max_depth leaves of its row's adder tree.
  double leaves(int node) const { return std::ldexp(1.0, draft_.graph.depth_of({node})); }

  void insert(const Use& use) {
    std::vector<Use>& uses = uses_[use.term.node];
    uses.insert(std::upper_bound(uses.begin(), uses.end(), use), use);
    draft_.rows[use.row].push_back(use.term);
    room_[use.row] -= leaves(use.term.node);
  }

  void erase(const Use& use) {
    std::vector<Use>& uses = uses_[use.term.node];
    uses.erase(std::lower_bound(uses.begin(), uses.end(), use));
    std::vector<Term>& row = draft_.rows[use.row];
    row.erase(std::find_if(row.begin(), row.end(), [&](Term term) {
      return term.node == use.term.node && term.shift == use.term.shift;
    }));
    room_[use.row] += leaves(use.term.node);
  }

  /// Queues the recurring pairs of `node` with itself and with earlier nodes.
  void offer_patterns_of(int node) {
    std::vector<Pattern> seen;
    for (const auto& [row, term] : uses_[node]) {
      for (const Term partner : draft_.rows[row]) {
        if (std::tie(partner.node, partner.shift) < std::tie(term.node, term.shift)) {
          seen.push_back(
              {partner.node, node, term.shift - partner.shift, partner.negative != term.negative});
        }
      }
    }
    const auto by_key = [](const Pattern& a, const Pattern& b) { return a.key() < b.key(); };
    std::sort(seen.begin(), seen.end(), by_key);
    for (auto run = seen.begin(); run != seen.end();) {
      const auto end = std::upper_bound(run, seen.end(), *run, by_key);
      if (end - run >= 2) {
        queue_.push({static_cast<int>(end - run), rank_of(*run), *run});
      }
      run = end;
    }
  }

  std::uint64_t rank_of(const Pattern& pattern) const {
    if (seed_ != 0) {
      return scramble(scramble(seed_) ^ pattern.key());
    }
    const AdderGraph& graph = draft_.graph;
    const int depth = std::max(graph.depth_of({pattern.first}), graph.depth_of({pattern.second}));
    return 1024 * depth + std::abs(pattern.distance);
  }

  /// The places where the pattern fits, no two of which share a term.
  std::vector<Occurrence> occurrences(const Pattern& pattern) const {
    const double growth = std::abs(leaves(pattern.first) - leaves(pattern.second));
    const std::vector<Use>& seconds = uses_[pattern.second];
    std::vector<Occurrence> found;
    for (const Use& first : uses_[pattern.first]) {
      const Use wanted = {first.row, first.term.scaled(pattern.distance, pattern.opposite)};
      const auto second = std::lower_bound(seconds.begin(), seconds.end(), wanted);
      if (second == seconds.end() || wanted < *second ||
          second->term.negative != wanted.term.negative) {
        continue;
      }
      double room = room_[first.row] - growth;
      bool overlaps = false;
      for (auto taken = found.rbegin(); taken != found.rend() && taken->first.row == first.row;
           ++taken) {
        room -= growth;
        overlaps |= pattern.first == pattern.second && taken->second.term.shift == first.term.shift;
      }
      if (room >= 0 && !overlaps) {
        found.emplace_back(first, *second);
      }
    }
    return found;
  }

  void extract(const std::vector<Occurrence>& found) {
    const Term model = found.front().first.term;
    const Term shared = draft_.graph.add(model, found.front().second.term);
    uses_.emplace_back();
    for (const auto& [first, second] : found) {
      erase(first);
      erase(second);
      const bool negate = first.term.negative != model.negative;
      insert({first.row, shared.scaled(first.term.shift - model.shift, negate)});
    }
    offer_patterns_of(shared.node);
  }

  Draft draft_;
  std::uint64_t seed_;
  std::vector<std::vector<Use>> uses_;
  std::vector<double> room_;
  std::priority_queue<Candidate> queue_;
};

}  // namespace

Draft share_subexpressions(Draft draft, int max_depth, std::uint64_t seed) {
  return Sharer(std::move(draft), max_depth, seed).run();
}

}  // namespace dctsim
