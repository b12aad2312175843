#include "models/support/input_file.h"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <filesystem>

#include "models/support/fail.h"
#include "models/support/text.h"

namespace dctsim {

InputFile::InputFile(const std::string& path)
    : name_(path == "-" ? "standard input" : printable(path)),
      descriptor_(path == "-" ? ::dup(STDIN_FILENO) : ::open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
  if (descriptor_ < 0) {
    fail("cannot read {}: {}", name_, std::strerror(errno));
  }
}

InputFile::~InputFile() {
  ::close(descriptor_);
}

bool InputFile::append_to(std::string& buffer, std::size_t most) {
  const std::size_t kept = buffer.size();
  buffer.resize(kept + most);
  ssize_t count = 0;
  do {
    count = ::read(descriptor_, buffer.data() + kept, most);
  } while (count < 0 && errno == EINTR);
  if (count < 0) {
    fail("cannot read {}: {}", name_, std::strerror(errno));
  }
  buffer.resize(kept + count);
  return count > 0;
}

std::string read_file(const std::string& path, std::size_t most_mib) {
  InputFile file(path);
  std::error_code not_regular;
  const auto stated_size = std::filesystem::file_size(path, not_regular);
  const std::size_t most = most_mib << 20;
  bool too_large = !not_regular && stated_size > most;
  std::string content;
  try {
    while (!too_large && file.append_to(content, 1 << 16)) {
      too_large = content.size() > most;
    }
  } catch (const std::bad_alloc&) {
    fail("{} is too large for the memory that this process may use", file.name());
  }
  if (too_large) {
    fail("{} is larger than the limit of {} MiB", file.name(), most_mib);
  }
  return content;
}

}  // namespace dctsim
