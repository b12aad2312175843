#pragma once

#include <iconv.h>

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "models/support/input_file.h"

namespace dctsim {

/// Streams the lines of a text file, whatever its line endings. UTF-16 and UTF-32 become UTF-8.
class LineReader {
 public:
  static constexpr std::size_t kLongestLine = 1 << 20;

  explicit LineReader(std::unique_ptr<InputFile> file);
  explicit LineReader(const std::string& path) : LineReader(std::make_unique<InputFile>(path)) {}
  LineReader(const LineReader&) = delete;
  LineReader& operator=(const LineReader&) = delete;
  ~LineReader();

  /// The next line, valid until the next call.
  std::optional<std::string_view> next();

  /// The whole lines among the next 64 KiB or so, to tell a file's kind. They are not used up.
  std::vector<std::string> look_ahead();

  /// From here on, reading more than this much is an Error.
  void limit_to(std::size_t mib) { most_mib_ = mib; }

  /// Text that is read but not yet used, followed by a NUL. It may end inside a line.
  std::string_view buffered() const { return std::string_view(text_).substr(position_); }

  /// Marks a whole line of buffered(), with its ending, as used.
  void skip_line(std::size_t length) {
    position_ += length;
    ++line_number_;
  }

  std::uint64_t line_number() const { return line_number_; }
  const std::string& name() const { return file_->name(); }

 private:
  bool refill();
  void decode();

  std::unique_ptr<InputFile> file_;
  std::optional<iconv_t> decoder_;
  std::string undecoded_;
  std::string text_;
  std::size_t position_ = 0;
  std::uint64_t line_number_ = 0;
  std::uint64_t bytes_used_ = 0;
  std::optional<std::size_t> most_mib_;
};

}  // namespace dctsim
