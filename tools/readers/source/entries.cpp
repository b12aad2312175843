#include "tools/readers/source/entries.h"

#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstring>
#include <limits>

#include "models/support/fail.h"
#include "models/support/process.h"

namespace dctsim::source {

/// A file with no name, to which pages are added.
class Entries::Spool {
 public:
  Spool()
      : descriptor_(
            ::open(ScratchFolder().path("array").c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0600)) {
    check(descriptor_ >= 0);
  }
  Spool(const Spool&) = delete;
  Spool& operator=(const Spool&) = delete;
  ~Spool() { ::close(descriptor_); }

  /// Returns where the page starts.
  std::size_t add(const std::vector<Entry>& page) {
    const auto bytes = static_cast<ssize_t>(page.size() * sizeof(Entry));
    errno = ENOSPC;  // The cause of a short write, which sets none.
    check(::write(descriptor_, page.data(), bytes) == bytes);
    size_ += page.size();
    return size_ - page.size();
  }

  Entry at(std::size_t index) {
    const std::size_t start = index - index % window_.size();
    if (start != window_start_) {
      const auto offset = static_cast<off_t>(start * sizeof(Entry));
      check(::pread(descriptor_, window_.data(), sizeof window_, offset) == sizeof window_);
      window_start_ = start;
    }
    return window_[index - start];
  }

 private:
  static void check(bool succeeded) {
    if (!succeeded) {
      fail("cannot keep a long array in the temporary folder: {}", std::strerror(errno));
    }
  }

  int descriptor_;
  std::size_t size_ = 0;
  std::array<Entry, 256> window_;
  std::size_t window_start_ = std::numeric_limits<std::size_t>::max();
};

void Entries::push_back(const Entry& entry) {
  tail_.push_back(entry);
  if (tail_.size() == kPage) {
    if (!spool_) {
      spool_ = std::make_shared<Spool>();
    }
    pages_.push_back(spool_->add(tail_));
    tail_.clear();
  }
}

Entry Entries::operator[](std::size_t index) const {
  const std::size_t page = index / kPage;
  return page < pages_.size() ? spool_->at(pages_[page] + index % kPage) : tail_[index % kPage];
}

}  // namespace dctsim::source
