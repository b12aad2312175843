#pragma once

#include <memory>
#include <optional>
#include <string>

#include "models/design/architecture.h"
#include "testbenches/stimulus/vector_source.h"
#include "tools/readers/table/table.h"

namespace dctsim {

struct VectorFile {
  /// `FILE` or `FILE:NAME`.
  std::string path;
  std::optional<int> radix;
  Notify notify = [](const std::string&) {};
};

/// The vectors of a user's file: one in each row, or a list of words that is cut into vectors.
class FileSource : public VectorSource {
 public:
  FileSource(const VectorFile& file, const Architecture& design);

  int read(Stream& words, int from, int most) override;

 private:
  template <typename Value>
  int read_as(Stream& words, int from, int most);
  bool next_row();
  void check_end() const;
  [[noreturn]] void reject_length() const;
  [[noreturn]] void reject_value(int column) const;

  std::unique_ptr<Table> table_;
  Notify notify_;
  Format format_;
  int inputs_;
  int vectors_per_block_;
  std::uint64_t vectors_ = 0;
  /// The length of the first row, and the next word of the current one.
  int first_length_ = 0;
  int column_ = 0;
};

}  // namespace dctsim
