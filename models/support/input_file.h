#pragma once

#include <cstddef>
#include <string>

namespace dctsim {

/// A file open for reading; `-` is standard input. Every failure is an Error that names it.
class InputFile {
 public:
  explicit InputFile(const std::string& path);
  InputFile(const InputFile&) = delete;
  InputFile& operator=(const InputFile&) = delete;
  ~InputFile();

  /// Appends up to `most` bytes to `buffer`. False at the end of the file.
  bool append_to(std::string& buffer, std::size_t most);

  /// The file's name, fit for a message.
  const std::string& name() const { return name_; }

 private:
  std::string name_;
  int descriptor_;
};

/// A whole file, which may hold at most `most_mib` MiB.
std::string read_file(const std::string& path, std::size_t most_mib);

}  // namespace dctsim
