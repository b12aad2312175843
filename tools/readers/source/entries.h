#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "tools/readers/source/token.h"

namespace dctsim::source {

struct Entry {
  double value = 0;
  Place place;
  /// It is written in binary or hexadecimal, and no arithmetic has touched it.
  bool is_bits = false;
};

/// The entries of an array. What follows a closing bracket can still change them all, so they must
/// be kept until then; a long array waits in a temporary file, and so takes little memory.
class Entries {
 public:
  void push_back(const Entry& entry);
  Entry operator[](std::size_t index) const;
  std::size_t size() const { return pages_.size() * kPage + tail_.size(); }

 private:
  static constexpr std::size_t kPage = 1 << 16;
  class Spool;

  std::shared_ptr<Spool> spool_;
  /// Where each full page starts in the spool, which copies of these entries share.
  std::vector<std::size_t> pages_;
  std::vector<Entry> tail_;
};

}  // namespace dctsim::source
