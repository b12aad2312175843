#include "tools/explore/journal.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <utility>

#include "models/support/json_reader.h"
#include "models/support/output_file.h"
#include "models/support/text.h"

namespace dctsim {

Journal::Journal(const std::string& folder, const std::string& name) {
  const std::filesystem::path parent =
      folder.empty() ? cache_folder() : std::filesystem::path(folder);
  std::error_code ignored;
  std::filesystem::create_directories(parent, ignored);
  path_ = parent / (name + ".journal");
  descriptor_ = ::open(path_.c_str(), O_WRONLY | O_APPEND | O_CREAT | O_CLOEXEC, 0666);
  if (descriptor_ < 0) {
    give_up(std::strerror(errno));
  } else if (::flock(descriptor_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    give_up("the same sweep is running elsewhere");
  }
}

Journal::~Journal() {
  if (descriptor_ >= 0) {
    ::close(descriptor_);
  }
}

void Journal::recover(const std::function<void(const JsonReader& entry)>& take) const {
  std::ifstream file(path_);
  for (std::string line; std::getline(file, line);) {
    const std::size_t space = line.find(' ');
    const std::string json = line.substr(space + 1);
    if (line.substr(0, space) == fingerprint(json)) {
      take(JsonReader(parse_json(json, path_), path_));
    }
  }
}

/// Each entry starts a line of its own, so a torn one cannot spoil the next.
void Journal::append(const std::string& entry) {
  const std::string line = fmt::format("\n{} {}", fingerprint(entry), entry);
  const std::lock_guard lock(mutex_);
  if (descriptor_ >= 0 && ::write(descriptor_, line.data(), line.size()) < 0) {
    give_up(std::strerror(errno));
  }
}

void Journal::discard() {
  if (descriptor_ >= 0) {
    ::unlink(path_.c_str());
  }
}

void Journal::give_up(const std::string& cause) {
  problem_ = fmt::format("an interruption would have lost this sweep's points: cannot write {}: {}",
                         printable(path_), cause);
  if (descriptor_ >= 0) {
    ::close(std::exchange(descriptor_, -1));
  }
}

}  // namespace dctsim
