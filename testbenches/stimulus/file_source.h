#pragma once

#include <string>

#include "models/design/architecture.h"
#include "models/table/table_reader.h"
#include "testbenches/stimulus/vector_source.h"

namespace dctsim {

/// The vectors of a user's file, one on each line.
class FileSource : public VectorSource {
 public:
  FileSource(const std::string& path, const Architecture& design);

  int read(Stream& words, int from, int most) override;

 private:
  template <typename Value>
  int read_as(Stream& words, int from, int most);
  void check_end() const;
  [[noreturn]] void reject_length() const;
  [[noreturn]] void reject_value(int column) const;

  TableReader table_;
  Format format_;
  int inputs_;
  int vectors_per_block_;
  std::uint64_t vectors_ = 0;
};

}  // namespace dctsim
