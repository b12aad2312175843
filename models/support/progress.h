#pragma once

#include <chrono>
#include <cstdint>
#include <mutex>
#include <string>

namespace dctsim {

/// A line of progress on standard error, for work that lasts. Any thread may advance it.
class Progress {
 public:
  enum class Show { kNever, kOnTerminal, kAlways };

  /// `total` is 0 where it is not known.
  Progress(std::string unit, std::uint64_t total, Show show);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();

  void advance(std::uint64_t steps = 1);

 private:
  using Clock = std::chrono::steady_clock;

  std::string describe(double elapsed_s) const;

  std::string unit_;
  std::uint64_t total_;
  bool on_terminal_;
  bool enabled_;
  std::mutex mutex_;
  std::uint64_t done_ = 0;
  Clock::time_point start_ = Clock::now();
  double last_shown_s_ = 0;
};

}  // namespace dctsim
