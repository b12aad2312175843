#pragma once

#include <gmock/gmock.h>

#include <cstdlib>
#include <functional>
#include <string>
#include <vector>

#include "models/support/json.h"

namespace dctsim::test {

using testing::HasSubstr;
using testing::Not;

struct Exit {
  int status;
  std::string out;
  std::string err;
};

/// Runs each test in an empty folder of its own, with the built program on the path.
class Workspace : public testing::Test {
 protected:
  void SetUp() override;
  void TearDown() override;

  Exit shell(const std::string& command) const;

  /// The standard output of a command that must succeed.
  std::string output_of(const std::string& command) const;
  Json json_of(const std::string& command) const;

  /// The command must exit 2, print no report, and say this.
  void expect_refusal(const std::string& command, const std::string& message) const;

  static void write(const std::string& path, const std::string& content);
  static std::string read(const std::string& path);
  static std::vector<std::string> files_here();

 private:
  std::string root_;
};

std::string source_path(const std::string& relative);

/// The rows of a file in tests/data, without its header.
std::vector<std::vector<std::string>> data_rows(const std::string& name);

/// The message of the Error that an action throws.
std::string error_of(const std::function<void()>& action);

/// The folder of the USC-SIPI images, or nothing.
std::string image_dir();

/// The first of these Debian packages, with spaces between, that is missing; or nothing.
std::string missing_package(const std::string& packages);

#define SKIP_WITHOUT_PACKAGES(packages)                                                          \
  if (const std::string missing = dctsim::test::missing_package(packages); !missing.empty()) {   \
    GTEST_SKIP() << "the package " << missing                                                    \
                 << " is not installed; tools/test.sh --all installs it, if this Debian has it"; \
  }

#define SKIP_WITHOUT_IMAGES()                                                 \
  if (dctsim::test::image_dir().empty()) {                                    \
    GTEST_SKIP() << "set DCTSIM_IMAGE_DIR to the folder of the fifty images"; \
  }

#define SKIP_WITHOUT_CELLS()                                                    \
  if (std::getenv("DCTSIM_CELLS_DIR") == nullptr) {                             \
    GTEST_SKIP() << "set DCTSIM_CELLS_DIR to the folder of the open libraries"; \
  }

}  // namespace dctsim::test
