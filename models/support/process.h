#pragma once

#include <functional>
#include <string>
#include <vector>

#include "models/support/interrupt.h"

namespace dctsim {

/// A program that is optional at run time, and the Debian package that has it.
struct Tool {
  const char* program;
  const char* package;

  /// Throws an Error that names the package, unless the program is on the path.
  void require() const;
};

/// A temporary folder in which tools run. Their arguments name files in it, never users' paths,
/// and no shell sees them.
class ScratchFolder {
 public:
  ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder() { guard_.remove_path(); }

  std::string path(const std::string& file) const { return path_ + "/" + file; }

  /// What the tool printed. If it fails, the Error quotes the end of that.
  std::string run(const Tool& tool, const std::vector<std::string>& arguments) const;

 private:
  std::string path_;
  InterruptGuard guard_;
};

/// Runs `work` in a copy of this process, and returns its text. An Error there is an Error here.
std::string in_child_process(const std::function<std::string()>& work);

}  // namespace dctsim
