#include <gmock/gmock.h>

#include "testbenches/tests/support/workspace.h"

namespace dctsim::test {
namespace {

class Python : public Workspace {
 protected:
  static std::string with_module(const std::string& command) {
    return "PYTHONPATH='" DCTSIM_BINARY_DIR "/python' MPLBACKEND=Agg " + command;
  }

  std::string run_script(const std::string& path, const std::string& arguments = "") const {
    return output_of(
        with_module("/usr/bin/python3 -B '" + source_path(path) + "' " + arguments + " 2>&1"));
  }
};

TEST_F(Python, ArraysGoThroughADesignExactly) {
  EXPECT_THAT(run_script("testbenches/tests/python_module.py", "Arrays"), HasSubstr("\nOK"));
}

TEST_F(Python, EachCommandIsAFunction) {
  EXPECT_THAT(run_script("testbenches/tests/python_module.py", "Commands"), HasSubstr("\nOK"));
}

TEST_F(Python, ADesignKeepsItsHardware) {
  EXPECT_THAT(run_script("testbenches/tests/python_module.py", "Designs"), HasSubstr("\nOK"));
}

TEST_F(Python, TheModuleAndTheProgramWorkWhileSigchldIsIgnored) {
  EXPECT_THAT(run_script("testbenches/tests/python_module.py", "IgnoredChildren"),
              HasSubstr("\nOK"));
}

TEST_F(Python, PipInstallsItAsEditable) {
  EXPECT_THAT(run_script("testbenches/tests/python_module.py", "Pip"), HasSubstr("\nOK"));
}

TEST_F(Python, TheStubsTakeGoodCallsAndCatchBadOnes) {
  const std::string check = with_module("/usr/bin/python3 -m mypy --strict use.py");
  write("use.py",
        "import dctsim\ndctsim.explore(keep=range(3), search=True)\nname: str = "
        "dctsim.Design(graph='fewest').name\n");
  output_of(check);
  write("use.py", "import dctsim\ndctsim.sim(stagse=3)\ndctsim.Design(graph='least')\n");
  EXPECT_THAT(shell(check).out, HasSubstr("Found 2 errors"));
}

TEST_F(Python, TheExamplePlotsQualityAgainstEnergy) {
  run_script("docs/example/quality_against_energy.py");
  EXPECT_THAT(output_of("file quality_against_energy.png"), HasSubstr("PNG image"));
}

TEST_F(Python, OneScriptMakesEveryTableAndFigureOfAPaper) {
  SKIP_WITHOUT_PACKAGES("qflow-tech-osu018");
  output_of("convert rose: -colorspace gray rose.png");
  run_script("docs/example/paper.py", "rose.png");
  const std::string text = output_of("pdftotext paper/paper.pdf -");
  for (const char* part : {"proposed", "X3", "Mean SSIM", "Measured by synthesis for osu018"}) {
    EXPECT_THAT(text, HasSubstr(part));
  }
}

}  // namespace
}  // namespace dctsim::test
