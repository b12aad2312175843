#pragma once

#include <functional>

#include "testbenches/scoreboard/sequence_checker.h"

namespace dctsim {

/// For an encoder: each byte against the file that its frame must give, with the last marked.
class FileChecker : public SequenceChecker {
 public:
  /// `expected` gives the file of each of so many `frames`.
  FileChecker(int frames, int frame_pixels, std::function<std::string(int frame)> expected)
      : frames_(frames), frame_pixels_(frame_pixels), expected_(std::move(expected)) {}

  void accept(const Beat& pixels) override { pixels_ += pixels.words.size(); }
  void check(const Beat& output, std::uint64_t cycle) override;
  bool awaits_more() const override { return files.size() < pixels_ / frame_pixels_; }

  /// What the hardware gave, for each frame that it finished.
  std::vector<std::string> files;

 private:
  int frames_;
  int frame_pixels_;
  std::function<std::string(int)> expected_;
  std::uint64_t pixels_ = 0;
  /// Of the frame that is coming out.
  std::string due_;
  std::string so_far_;
};

}  // namespace dctsim
