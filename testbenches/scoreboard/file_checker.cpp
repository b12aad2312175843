#include "testbenches/scoreboard/file_checker.h"

#include <fmt/core.h>

#include <utility>

namespace dctsim {

void FileChecker::check(const Beat& output, std::uint64_t cycle) {
  if (so_far_.empty()) {
    do {
      ++frame_;
    } while (dropped_.count(frame_) > 0);
    due_ = frame_ < frames_ ? expected_(frame_) : "";
  }
  so_far_ += static_cast<char>(output.words.front());
  ++verdict.results;
  if (cut_.count(frame_) == 0) {
    compare(output, cycle);
  }
  // Faulty hardware may never end its file.
  constexpr std::size_t kMostBytesForWord = 16;
  if (output.is_last || so_far_.size() > due_.size() + kMostBytesForWord * frame_words_) {
    files.push_back(std::exchange(so_far_, {}));
    frames_of_files.push_back(frame_);
  }
}

void FileChecker::compare(const Beat& output, std::uint64_t cycle) {
  const std::size_t place = so_far_.size() - 1;
  const auto byte = static_cast<std::uint8_t>(so_far_.back());
  const bool is_due = place < due_.size();
  const bool is_right = is_due && due_[place] == so_far_.back();
  if ((!is_right || output.is_last != (place + 1 == due_.size())) &&
      verdict.count_mismatch(cycle)) {
    const std::string wanted =
        is_due ? fmt::format("0x{:02x}", static_cast<std::uint8_t>(due_[place])) : "nothing";
    verdict.first_mismatch =
        is_right
            ? Mismatch{cycle, axi::kOutLast, output.is_last ? "0" : "1", output.is_last ? "1" : "0"}
            : Mismatch{cycle, axi::kOutData,
                       fmt::format("{} as byte {} of file {}", wanted, place, files.size()),
                       fmt::format("0x{:02x}", byte)};
  }
}

}  // namespace dctsim
