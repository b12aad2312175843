#pragma once

#include <functional>
#include <set>

#include "testbenches/scoreboard/sequence_checker.h"

namespace dctsim {

/// For an encoder: each byte against the file that its frame must give, with the last marked.
class FileChecker : public SequenceChecker {
 public:
  /// `expected` gives the file of each of so many `frames`.
  FileChecker(int frames, int frame_words, std::function<std::string(int frame)> expected)
      : frames_(frames), frame_words_(frame_words), expected_(std::move(expected)) {}

  void accept(const Beat& pixels) override { words_ += pixels.words.size(); }
  void check(const Beat& output, std::uint64_t cycle) override;
  bool awaits_more() const override {
    return files.size() + dropped_.size() < words_ / frame_words_;
  }
  void expect_loss(int frame, bool is_dropped) override {
    (is_dropped ? dropped_ : cut_).insert(frame);
  }

  bool is_cut(int frame) const { return cut_.count(frame) > 0; }

  /// What the hardware gave, for each frame that it finished; and the numbers of those frames.
  std::vector<std::string> files;
  std::vector<int> frames_of_files;

 private:
  void compare(const Beat& output, std::uint64_t cycle);

  int frames_;
  int frame_words_;
  std::function<std::string(int)> expected_;
  std::uint64_t words_ = 0;
  std::set<int> dropped_;
  std::set<int> cut_;
  /// The frame that is coming out.
  int frame_ = -1;
  std::string due_;
  std::string so_far_;
};

}  // namespace dctsim
