#include "models/graph/exact_search.h"

#include <algorithm>
#include <optional>

#include "models/support/bits.h"
#include "models/support/lists.h"

namespace dctsim {
namespace {

/// A vector of coefficients, as the digits of one number. Adding and shifting the number adds and
/// shifts them all.
using Packed = std::int64_t;

/// A vector is `base`, which is positive and has an odd coefficient, times a signed power of two.
struct Reduced {
  Packed base;
  int shift;
  bool negative;
};

std::int64_t largest_entry(const Rows& rows) {
  std::int64_t largest = 0;
  for (const Matrix::Row& row : rows) {
    for (const std::int64_t entry : row) {
      largest = std::max(largest, std::abs(entry));
    }
  }
  return largest;
}

/// The vectors and shifts that a search may use.
class Space {
 public:
  explicit Space(const Rows& rows)
      : digit_bits_(rows.front().size() <= 2 ? 28 : 10),
        longest_shift_(std::max(2, bit_length(largest_entry(rows)))) {
    for (int column = 0; column < size_of(rows.front()); ++column) {
      ones_ += unit(column);
    }
    halves_ = ones_ << (digit_bits_ - 1);
    limits_ = ones_ << (longest_shift_ + 1);
  }

  int longest_shift() const { return longest_shift_; }
  Packed unit(int column) const { return Packed{1} << (digit_bits_ * column); }

  Reduced pack(const Matrix::Row& row) const {
    Packed vector = 0;
    for (int column = 0; column < size_of(row); ++column) {
      vector += row[column] * unit(column);
    }
    return reduced(vector);
  }

  /// Calls `visit(sum, first_shift, second)` for each sum of a shifted `first` and a shifted,
  /// signed `second`. Both are bases, so only a sum with no shift can be even.
  template <typename Visit>
  void for_each_sum(Packed first, Packed second, Visit visit) const {
    const auto odd = [](Packed sum) { return Reduced{std::abs(sum), 0, sum < 0}; };
    for (int shift = longest_shift_; shift > 0; --shift) {
      visit(odd(first + (second << shift)), 0, Term{0, shift, false});
      visit(odd(first - (second << shift)), 0, Term{0, shift, true});
    }
    visit(reduced(first + second), 0, Term{0, 0, false});
    visit(reduced(first - second), 0, Term{0, 0, true});
    for (int shift = 1; shift <= longest_shift_; ++shift) {
      visit(odd((first << shift) + second), shift, Term{0, 0, false});
      visit(odd((first << shift) - second), shift, Term{0, 0, true});
    }
  }

  /// With half the base added, a digit's top bit says whether it is at least 0.
  bool is_within_limits(Packed vector) const {
    return ((halves_ + limits_ + vector) & (halves_ + limits_ - vector) & halves_) == halves_;
  }

 private:
  Reduced reduced(Packed vector) const {
    Reduced result{std::abs(vector), 0, vector < 0};
    while (result.base != 0 && ((result.base + halves_) & ones_) == 0) {
      result.base /= 2;
      ++result.shift;
    }
    return result;
  }

  int digit_bits_;
  int longest_shift_;
  /// In every digit: 1, half the base, and the largest coefficient.
  Packed ones_ = 0;
  Packed halves_ = 0;
  Packed limits_ = 0;
};

/// The vectors that are one addition away from the nodes, in the order found, with undo.
class Successors {
 public:
  void insert(Packed vector) {
    Packed& slot = slots_[slot_of(vector)];
    if (slot == 0 && order_.size() < slots_.size() / 2) {
      order_.push_back(slot = vector);
      ++hash_counts_[hash_of(vector)];
    }
  }

  bool contains(Packed vector) const {
    return hash_counts_[hash_of(vector)] != 0 && slots_[slot_of(vector)] != 0;
  }
  int size() const { return size_of(order_); }
  Packed operator[](int index) const { return order_[index]; }

  void shrink_to(int count) {
    for (; size() > count; order_.pop_back()) {
      slots_[slot_of(order_.back())] = 0;
      --hash_counts_[hash_of(order_.back())];
    }
  }

 private:
  static std::size_t hash_of(Packed vector) {
    return static_cast<std::uint64_t>(vector) * 0x9e3779b97f4a7c15 >> 48;
  }

  std::size_t slot_of(Packed vector) const {
    std::size_t slot = hash_of(vector) / 4;
    while (slots_[slot] != 0 && slots_[slot] != vector) {
      slot = (slot + 1) % slots_.size();
    }
    return slot;
  }

  std::vector<Packed> slots_ = std::vector<Packed>(1 << 14);
  /// Most searches are for a vector that is absent, and end here.
  std::vector<std::uint16_t> hash_counts_ = std::vector<std::uint16_t>(1 << 16);
  std::vector<Packed> order_;
};

class Search {
 public:
  Search(const Rows& rows, int most, std::int64_t& work)
      : rows_(rows), space_(rows), most_(most), work_(work) {
    for (int input = 0; input < size_of(rows.front()); ++input) {
      add_node(space_.unit(input));
    }
  }

  std::vector<AdderGraph> run(int extra_nodes) {
    const auto base_of = [&](const Matrix::Row& row) { return space_.pack(row).base; };
    explore(mapped(rows_, base_of), extra_nodes, 0);
    return std::move(found_);
  }

 private:
  bool is_node(Packed vector) const {
    return std::find(nodes_.begin(), nodes_.end(), vector) != nodes_.end();
  }
  bool is_done() const { return work_ <= 0 || size_of(found_) >= most_; }

  void add_node(Packed vector) {
    nodes_.push_back(vector);
    work_ -= size_of(nodes_) * space_.longest_shift() / 2;
    for (const Packed other : nodes_) {
      space_.for_each_sum(vector, other, [&](Reduced sum, int, Term) {
        if (sum.base != 0 && space_.is_within_limits(sum.base)) {
          successors_.insert(sum.base);
        }
      });
    }
  }

  void add_reachable(std::vector<Packed>& missing) {
    for (auto target = missing.begin(); target != missing.end();) {
      if (!is_node(*target) && !successors_.contains(*target)) {
        ++target;
        continue;
      }
      if (!is_node(*target)) {
        add_node(*target);
      }
      missing.erase(target);
      target = missing.begin();
    }
  }

  /// The last extra node is of use only if it is one addition from a missing output.
  std::vector<Packed> bridges_to(const std::vector<Packed>& missing) {
    std::vector<Packed> bridges;
    work_ -= size_of(missing) * size_of(nodes_) * space_.longest_shift() / 2;
    for (const Packed target : missing) {
      for (const Packed node : nodes_) {
        space_.for_each_sum(target, node, [&](Reduced sum, int, Term) {
          if (successors_.contains(sum.base)) {
            add_once(bridges, sum.base);
          }
        });
      }
    }
    return bridges;
  }

  /// Extra nodes are taken in the order of the successors, so that no set is tried twice.
  void explore(std::vector<Packed> missing, int extra_nodes, int first_choice) {
    add_reachable(missing);
    const int nodes = size_of(nodes_);
    const int successors = successors_.size();
    const auto try_node = [&](Packed extra, int next_choice) {
      if (!is_node(extra) && !is_done()) {
        add_node(extra);
        explore(missing, extra_nodes - 1, next_choice);
        nodes_.resize(nodes);
        successors_.shrink_to(successors);
      }
    };
    if (missing.empty()) {
      found_.push_back(graph());
    } else if (extra_nodes == 1) {
      for (const Packed bridge : bridges_to(missing)) {
        try_node(bridge, 0);
      }
    } else if (extra_nodes > 1) {
      for (int choice = first_choice; choice < successors; ++choice) {
        try_node(successors_[choice], choice + 1);
      }
    }
  }

  /// Makes `nodes_[index]` from the shallowest pair of earlier nodes that gives it.
  Term make(int index, const std::vector<Term>& made, AdderGraph& graph) const {
    std::optional<Sum> best;
    const auto depth_of = [&](const Sum& sum) {
      return std::max(graph.depth_of(sum.left), graph.depth_of(sum.right));
    };
    for (int first = 0; first < index; ++first) {
      for (int second = 0; second <= first; ++second) {
        space_.for_each_sum(
            nodes_[first], nodes_[second], [&](Reduced sum, int first_shift, Term other) {
              const Sum way{
                  made[first].scaled(first_shift - sum.shift, sum.negative),
                  made[second].scaled(other.shift - sum.shift, other.negative != sum.negative)};
              if (sum.base == nodes_[index] && (!best || depth_of(way) < depth_of(*best))) {
                best = way;
              }
            });
      }
    }
    return graph.add(best->left, best->right);
  }

  AdderGraph graph() const {
    AdderGraph result(size_of(rows_.front()));
    std::vector<Term> made = identity_graph(result.inputs()).outputs();
    while (made.size() < nodes_.size()) {
      made.push_back(make(size_of(made), made, result));
    }
    for (const Matrix::Row& row : rows_) {
      const Reduced output = space_.pack(row);
      const auto node = std::find(nodes_.begin(), nodes_.end(), output.base) - nodes_.begin();
      result.add_output(made[node].scaled(output.shift, output.negative));
    }
    return result.without_dead_nodes();
  }

  const Rows& rows_;
  Space space_;
  int most_;
  std::int64_t& work_;
  std::vector<Packed> nodes_;
  Successors successors_;
  std::vector<AdderGraph> found_;
};

}  // namespace

bool suits_exact_search(const Rows& rows) {
  const int columns = size_of(rows.front());
  return columns <= 6 && largest_entry(rows) < (columns <= 2 ? 1024 : 8);
}

std::vector<AdderGraph> exact_search(const Rows& rows, int extra_nodes, int most,
                                     std::int64_t& work) {
  return Search(rows, most, work).run(extra_nodes);
}

}  // namespace dctsim
