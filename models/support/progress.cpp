#include "models/support/progress.h"

#include <fmt/core.h>
#include <unistd.h>

#include <cstdio>

#include "models/support/text.h"

namespace dctsim {
namespace {

constexpr const char* kClearLine = "\r\033[K";

}  // namespace

Progress::Progress(std::string unit, std::uint64_t total, Show show)
    : unit_(std::move(unit)),
      total_(total),
      on_terminal_(::isatty(STDERR_FILENO) != 0),
      enabled_(show == Show::kAlways || (show == Show::kOnTerminal && on_terminal_)) {}

Progress::~Progress() {
  if (on_terminal_ && last_shown_s_ > 0) {
    std::fputs(kClearLine, stderr);
  }
}

void Progress::advance(std::uint64_t steps) {
  if (!enabled_) {
    return;
  }
  const std::lock_guard lock(mutex_);
  done_ += steps;
  const double elapsed_s = std::chrono::duration<double>(Clock::now() - start_).count();
  if (elapsed_s - last_shown_s_ < (on_terminal_ ? 0.3 : 5.0)) {
    return;
  }
  last_shown_s_ = elapsed_s;
  const std::string line = describe(elapsed_s);
  std::fputs((on_terminal_ ? kClearLine + line : line + "\n").c_str(), stderr);
}

std::string Progress::describe(double elapsed_s) const {
  if (total_ == 0 || done_ == 0) {
    return fmt::format("{} {}", with_commas(done_), unit_);
  }
  const double share = static_cast<double>(done_) / static_cast<double>(total_);
  return fmt::format("{} of {} {} ({:.0f} %), about {:.0f} s left", with_commas(done_),
                     with_commas(total_), unit_, 100 * share, elapsed_s * (1 - share) / share);
}

}  // namespace dctsim
