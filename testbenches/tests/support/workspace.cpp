#include "testbenches/tests/support/workspace.h"

#include <sys/wait.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <nlohmann/json.hpp>
#include <sstream>

#include "dctsim/error.h"
#include "models/support/text.h"

namespace dctsim::test {

namespace fs = std::filesystem;

void Workspace::SetUp() {
  root_ = fs::temp_directory_path() / "dctsim-test-XXXXXX";
  ASSERT_NE(::mkdtemp(root_.data()), nullptr);
  fs::create_directory(root_ + "/work");
  fs::current_path(root_ + "/work");
}

void Workspace::TearDown() {
  fs::current_path(fs::temp_directory_path());
  fs::remove_all(root_);
}

Exit Workspace::shell(const std::string& command) const {
  const std::string cache = "export XDG_CACHE_HOME='" + root_ + "/cache'\n";
  write(root_ + "/script", "PATH='" DCTSIM_BINARY_DIR "':$PATH\n" + cache + command);
  const std::string at = "'" + root_ + "'/";
  const std::string line = "bash " + at + "script </dev/null >" + at + "out 2>" + at + "err";
  const int status = std::system(line.c_str());
  return {WEXITSTATUS(status), read(root_ + "/out"), read(root_ + "/err")};
}

std::string Workspace::output_of(const std::string& command) const {
  const Exit exit = shell(command);
  EXPECT_EQ(exit.status, 0) << command << "\n" << exit.out << exit.err;
  return exit.out;
}

Json Workspace::json_of(const std::string& command) const {
  return Json::parse(output_of(command + " --json"));
}

void Workspace::expect_refusal(const std::string& command, const std::string& message) const {
  const Exit exit = shell(command);
  EXPECT_EQ(exit.status, 2) << command;
  EXPECT_EQ(exit.out, "") << command;
  EXPECT_THAT(exit.err, HasSubstr(message)) << command;
}

void Workspace::write(const std::string& path, const std::string& content) {
  std::ofstream(path, std::ios::binary) << content;
}

std::string Workspace::read(const std::string& path) {
  std::ostringstream content;
  content << std::ifstream(path, std::ios::binary).rdbuf();
  return content.str();
}

std::vector<std::string> Workspace::files_here() {
  std::vector<std::string> names;
  for (const fs::directory_entry& entry : fs::directory_iterator(".")) {
    names.push_back(entry.path().filename());
  }
  std::sort(names.begin(), names.end());
  return names;
}

std::string source_path(const std::string& relative) {
  return DCTSIM_SOURCE_DIR "/" + relative;
}

std::vector<std::vector<std::string>> data_rows(const std::string& name) {
  std::ifstream file(source_path("testbenches/tests/data/" + name));
  std::vector<std::vector<std::string>> rows;
  std::string line;
  std::getline(file, line);
  while (std::getline(file, line)) {
    rows.push_back(split(trimmed(line), ','));
  }
  return rows;
}

std::string error_of(const std::function<void()>& action) {
  try {
    action();
  } catch (const Error& error) {
    return error.what();
  }
  return "no error";
}

std::string missing_package(const std::string& packages) {
  // Any other package has a program of its own name.
  const std::map<std::string, std::string> checks = {
      {"qflow-tech-osu018", "test -r /usr/share/qflow/tech/osu018/osu018_stdcells.lib"},
      {"texlive-latex-extra", "kpsewhich standalone.cls"}};
  for (const std::string& package : words_in(packages)) {
    const std::string check =
        checks.count(package) > 0 ? checks.at(package) : "command -v " + package;
    if (std::system((check + " >/dev/null 2>&1").c_str()) != 0) {
      return package;
    }
  }
  return "";
}

std::string image_dir() {
  const char* folder = std::getenv("DCTSIM_IMAGE_DIR");
  return folder == nullptr ? "" : folder;
}

}  // namespace dctsim::test
