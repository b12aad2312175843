#include <filesystem>
#include <fstream>

#include "models/support/text.h"
#include "testbenches/tests/support/workspace.h"

namespace dctsim::test {
namespace {

const std::vector<std::string> kLayers = {"models/support",
                                          "models/transform",
                                          "models/graph",
                                          "models/netlist",
                                          "models/estimator",
                                          "models/blocks/control",
                                          "models/blocks/pipeline",
                                          "models/blocks/transpose",
                                          "models/blocks/fold",
                                          "models/blocks/stream",
                                          "models/blocks/jpeg",
                                          "models/design",
                                          "models/rtl",
                                          "models/engines/batch",
                                          "models/engines/simd",
                                          "models/engines/interpreted",
                                          "models/engines/compiled",
                                          "models/engines",
                                          "traces",
                                          "tlm/transport",
                                          "tlm/board",
                                          "tlm/link",
                                          "tlm/host",
                                          "tlm/server",
                                          "testbenches/stimulus",
                                          "testbenches/scoreboard",
                                          "testbenches/harness",
                                          "tools/readers/table",
                                          "tools/readers/source",
                                          "tools/readers/formats",
                                          "tools/readers",
                                          "tools/pictures",
                                          "tools/codec",
                                          "tools/study",
                                          "tools/export",
                                          "tools/liberty",
                                          "tools/synthesis",
                                          "tools/report",
                                          "tools/explore",
                                          "tools/discover",
                                          "tools/api",
                                          "tools/cli",
                                          "tools/python"};

std::size_t layer_of(const std::string& path) {
  std::size_t layer = 0;
  while (layer < kLayers.size() && !starts_with(path, kLayers[layer] + "/")) {
    ++layer;
  }
  return layer;
}

TEST(Layout, IncludesPointOnlyToEarlierLayers) {
  const std::string directive = "#include \"";
  int includes = 0;
  for (std::size_t layer = 0; layer < kLayers.size(); ++layer) {
    std::error_code absent;
    for (const auto& entry :
         std::filesystem::directory_iterator(source_path(kLayers[layer]), absent)) {
      std::ifstream file(entry.path());
      for (std::string line; std::getline(file, line);) {
        if (starts_with(line, directive) && !starts_with(line, directive + "dctsim/")) {
          EXPECT_LE(layer_of(line.substr(directive.size())), layer) << entry.path() << ": " << line;
          ++includes;
        }
      }
    }
  }
  EXPECT_GT(includes, 100);
}

}  // namespace
}  // namespace dctsim::test
