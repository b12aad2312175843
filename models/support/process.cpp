#include "models/support/process.h"

#include <fcntl.h>
#include <spawn.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <filesystem>

#include "models/support/fail.h"
#include "models/support/input_file.h"
#include "models/support/text.h"

namespace dctsim {
namespace {

constexpr const char* kLog = "tool.log";

std::string locate(const Tool& tool) {
  const char* search_path = std::getenv("PATH");
  for (const std::string& folder : split(search_path == nullptr ? "/usr/bin" : search_path, ':')) {
    const std::filesystem::path path =
        std::filesystem::path(folder.empty() ? "." : folder) / tool.program;
    if (::access(path.c_str(), X_OK) == 0) {
      return std::filesystem::absolute(path);
    }
  }
  fail("{} is not on the path; install the package {}", tool.program, tool.package);
}

std::string make_scratch_folder() {
  const char* parent = std::getenv("TMPDIR");
  std::string path =
      std::filesystem::absolute(parent != nullptr && *parent != '\0' ? parent : "/tmp") /
      "dctsim-XXXXXX";
  if (::mkdtemp(path.data()) == nullptr) {
    fail("cannot make the temporary folder {}: {}", printable(path), std::strerror(errno));
  }
  return path;
}

/// A tool's own temporary files go to the scratch folder too, by a name that needs no quoting.
std::vector<std::string> tool_environment() {
  std::vector<std::string> settings = {"TMPDIR=.", "TMP=."};
  for (char** setting = environ; *setting != nullptr; ++setting) {
    if (!starts_with(*setting, "TMPDIR=") && !starts_with(*setting, "TMP=")) {
      settings.emplace_back(*setting);
    }
  }
  return settings;
}

std::vector<char*> pointers_to(std::vector<std::string>& texts) {
  std::vector<char*> pointers(texts.size() + 1);
  std::transform(texts.begin(), texts.end(), pointers.begin(),
                 [](std::string& text) { return text.data(); });
  return pointers;
}

/// Starts a process in a group of its own, so that its children can be ended with it.
pid_t spawn(std::vector<std::string> words, const std::string& folder) {
  posix_spawn_file_actions_t actions;
  ::posix_spawn_file_actions_init(&actions);
  ::posix_spawn_file_actions_addchdir_np(&actions, folder.c_str());
  ::posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  ::posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, kLog, O_WRONLY | O_CREAT | O_TRUNC,
                                     0600);
  ::posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
  posix_spawnattr_t attributes;
  ::posix_spawnattr_init(&attributes);
  sigset_t none;
  ::sigemptyset(&none);
  ::posix_spawnattr_setsigmask(&attributes, &none);
  ::posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGMASK);

  std::vector<std::string> environment = tool_environment();
  pid_t process = 0;
  const int error = ::posix_spawn(&process, words.front().c_str(), &actions, &attributes,
                                  pointers_to(words).data(), pointers_to(environment).data());
  ::posix_spawnattr_destroy(&attributes);
  ::posix_spawn_file_actions_destroy(&actions);
  if (error != 0) {
    fail("cannot run {}: {}", printable(words.front()), std::strerror(error));
  }
  return process;
}

std::string last_lines(const std::string& log) {
  constexpr std::size_t kLines = 6;
  const std::vector<std::string> lines = split(trimmed(log), '\n');
  std::string text;
  for (std::size_t line = lines.size() - std::min(kLines, lines.size()); line < lines.size();
       ++line) {
    text += "\n  " + printable(lines[line].substr(0, 200));
  }
  return text;
}

/// The text starts with `+` for a result and `-` for an Error's message.
[[noreturn]] void work_and_exit(const std::function<std::string()>& work, int pipe) {
  ::setpgid(0, 0);
  std::string text;
  try {
    text = "+" + work();
  } catch (const Error& error) {
    text = std::string("-") + error.what();
  } catch (...) {
    ::_exit(1);
  }
  const bool is_sent = ::write(pipe, text.data(), text.size()) == static_cast<ssize_t>(text.size());
  ::_exit(is_sent ? 0 : 1);
}

}  // namespace

ChildProcess::ChildProcess(const std::function<std::string()>& work) {
  guard_.emplace([&] { return start(work); });
}

ChildProcess::~ChildProcess() {
  if (guard_) {
    guard_->kill_processes();
  }
  ::close(pipe_);
}

pid_t ChildProcess::start(const std::function<std::string()>& work) {
  std::array<int, 2> ends{};
  const pid_t process = ::pipe2(ends.data(), O_CLOEXEC) == 0 ? ::fork() : -1;
  if (process < 0) {
    throw std::system_error(errno, std::generic_category(), "cannot start a worker process");
  }
  if (process == 0) {
    work_and_exit(work, ends[1]);
  }
  ::setpgid(process, process);
  ::close(ends[1]);
  pipe_ = ends[0];
  return process;
}

std::string ChildProcess::result() {
  std::string text;
  std::array<char, 4096> chunk{};
  for (ssize_t count = 0; (count = ::read(pipe_, chunk.data(), chunk.size())) > 0;) {
    text.append(chunk.data(), count);
  }
  const bool succeeded = guard_->wait_for_process();
  guard_.reset();
  if (!succeeded) {
    throw std::runtime_error("a worker process died");
  }
  if (text.front() == '-') {
    throw Error(text.substr(1));
  }
  return text.substr(1);
}

void Tool::require() const {
  locate(*this);
}

ScratchFolder::ScratchFolder() : path_(make_scratch_folder()), guard_(path_) {}

std::string ScratchFolder::run(const Tool& tool, const std::vector<std::string>& arguments) const {
  std::vector<std::string> words = {locate(tool)};
  words.insert(words.end(), arguments.begin(), arguments.end());
  const InterruptGuard child([&] { return spawn(words, path_); });
  const bool succeeded = child.wait_for_process();
  std::string log = read_file(path(kLog), 1024);
  if (!succeeded) {
    fail("{} failed, and its last words were:{}", tool.program, last_lines(log));
  }
  return log;
}

}  // namespace dctsim
