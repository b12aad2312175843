#pragma once

#include <string>
#include <vector>

#include "models/design/architecture.h"
#include "models/stream/engine.h"
#include "models/support/output_file.h"

namespace dctsim {

/// A line of exact decimals for each valid output.
class ResultFile {
 public:
  ResultFile(const std::string& path, const Architecture& design);

  void write(const Batch& outputs);
  void write(const Words& result);
  void commit();

 private:
  template <typename Value>
  void write_as(const Batch& outputs);
  template <typename WordAt>
  void write_line(WordAt word_at);
  void flush();

  OutputFile file_;
  std::vector<int> frac_bits_;
  std::vector<char> buffer_;
  std::size_t used_ = 0;
};

}  // namespace dctsim
