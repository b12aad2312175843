#pragma once

#include <array>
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
  /// A word's decimal and its comma, once it has been worked out.
  struct Spelling {
    std::array<char, 15> text;
    std::uint8_t length;
  };

  struct Column {
    char* write(char* to, std::int64_t word);

    int frac_bits = 0;
    /// By the word's bits; empty for a wide port.
    std::vector<Spelling> known;
  };

  template <typename Value>
  void write_as(const Batch& outputs);
  template <typename WordAt>
  void write_line(WordAt word_at);
  void flush();

  OutputFile file_;
  std::vector<Column> columns_;
  std::vector<char> buffer_;
  std::size_t used_ = 0;
};

}  // namespace dctsim
