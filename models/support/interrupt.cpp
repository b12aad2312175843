#include "models/support/interrupt.h"

#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <ctime>
#include <filesystem>
#include <mutex>
#include <optional>
#include <set>
#include <thread>
#include <utility>

namespace dctsim {
namespace {

struct Registry {
  std::mutex mutex;
  std::set<const InterruptGuard*> guards;
  std::function<void()> stop;
  /// The action for SIGCHLD to put back when no process is guarded.
  std::optional<struct sigaction> on_child;
};

/// Never destroyed, because a signal may arrive while the program exits.
Registry& registry() {
  static auto* const instance = new Registry;
  return *instance;
}

bool ask_to_stop() {
  const std::lock_guard lock(registry().mutex);
  const std::function<void()> stop = std::exchange(registry().stop, nullptr);
  if (stop) {
    stop();
  }
  return static_cast<bool>(stop);
}

/// timeout(1) sends each signal twice, so only a later one means "at once".
void ignore_repeats(const sigset_t& signals) {
  const timespec quiet{1, 0};
  const timespec none{};
  ::nanosleep(&quiet, nullptr);
  while (::sigtimedwait(&signals, nullptr, &none) > 0) {
  }
}

/// Runs on a thread of its own, so it is free of the limits on signal handlers.
void await_signal(sigset_t signals) {
  int number = 0;
  for (::sigwait(&signals, &number); ask_to_stop(); ::sigwait(&signals, &number)) {
    ignore_repeats(signals);
  }
  const std::lock_guard lock(registry().mutex);
  for (const InterruptGuard* guard : registry().guards) {
    guard->kill_processes();
  }
  for (const InterruptGuard* guard : registry().guards) {
    guard->remove_path();
  }
  ::pthread_sigmask(SIG_UNBLOCK, &signals, nullptr);
  ::raise(number);
}

bool is_ignored(int number) {
  struct sigaction action {};
  ::sigaction(number, nullptr, &action);
  return action.sa_handler == SIG_IGN;
}

/// While SIGCHLD is ignored, the kernel discards exit statuses, and tools inherit that.
void keep_exit_statuses() {
  struct sigaction action {};
  ::sigaction(SIGCHLD, nullptr, &action);
  if (action.sa_handler == SIG_IGN || (action.sa_flags & SA_NOCLDWAIT) != 0) {
    registry().on_child = action;
    action.sa_handler = action.sa_handler == SIG_IGN ? SIG_DFL : action.sa_handler;
    action.sa_flags &= ~SA_NOCLDWAIT;
    ::sigaction(SIGCHLD, &action, nullptr);
  }
}

/// Also reaps the children that ended meanwhile, for which nobody else will wait.
void discard_exit_statuses_again() {
  if (const auto action = std::exchange(registry().on_child, std::nullopt)) {
    ::sigaction(SIGCHLD, &*action, nullptr);
    while (::waitpid(-1, nullptr, WNOHANG) > 0) {
    }
  }
}

}  // namespace

InterruptGuard::InterruptGuard(std::string path) : path_(std::move(path)) {
  const std::lock_guard lock(registry().mutex);
  registry().guards.insert(this);
}

InterruptGuard::InterruptGuard(const std::function<pid_t()>& start) {
  const std::lock_guard lock(registry().mutex);
  keep_exit_statuses();
  process_group_ = start();
  registry().guards.insert(this);
}

InterruptGuard::~InterruptGuard() {
  const std::lock_guard lock(registry().mutex);
  registry().guards.erase(this);
  if (std::none_of(registry().guards.begin(), registry().guards.end(),
                   [](const InterruptGuard* guard) { return guard->process_group_ > 0; })) {
    discard_exit_statuses_again();
  }
}

int InterruptGuard::wait_for_process() const {
  int status = -1;
  while (::waitpid(process_group_, &status, 0) < 0 && errno == EINTR) {
  }
  return status;
}

void InterruptGuard::kill_processes() const {
  if (process_group_ > 0) {
    ::kill(-process_group_, SIGKILL);
    ::waitpid(process_group_, nullptr, 0);
  }
}

void InterruptGuard::remove_path() const {
  std::error_code ignored;
  if (!path_.empty()) {
    std::filesystem::remove_all(path_, ignored);
  }
}

StopOnInterrupt::StopOnInterrupt(std::function<void()> stop) {
  const std::lock_guard lock(registry().mutex);
  registry().stop = std::move(stop);
}

StopOnInterrupt::~StopOnInterrupt() {
  const std::lock_guard lock(registry().mutex);
  registry().stop = nullptr;
}

void forget_guards() {
  // The old one cannot be destroyed: its mutex was held when the process was copied.
  new (&registry()) Registry;
}

void clean_up_on_interrupt() {
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  sigset_t signals;
  ::sigemptyset(&signals);
  for (const int number : {SIGINT, SIGTERM, SIGHUP}) {
    if (!is_ignored(number)) {
      ::sigaddset(&signals, number);
    }
  }
  ::pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  std::thread(await_signal, signals).detach();
}

}  // namespace dctsim
