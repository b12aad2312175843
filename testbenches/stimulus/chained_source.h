#pragma once

#include <memory>
#include <vector>

#include "testbenches/stimulus/vector_source.h"

namespace dctsim {

/// Several sources of known size, one after the other.
class ChainedSource : public VectorSource {
 public:
  void append(std::unique_ptr<VectorSource> source) {
    size_ += source->size().value();
    sources_.push_back(std::move(source));
  }

  int read(Stream& words, int from, int most) override {
    int count = 0;
    while (count < most && current_ < sources_.size()) {
      count += sources_[current_]->read(words, from + count, most - count);
      current_ += count < most ? 1 : 0;
    }
    return count;
  }

  std::optional<std::uint64_t> size() const override { return size_; }

 private:
  std::vector<std::unique_ptr<VectorSource>> sources_;
  std::size_t current_ = 0;
  std::uint64_t size_ = 0;
};

}  // namespace dctsim
