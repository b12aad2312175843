#include <regex>

#include "models/support/text.h"
#include "testbenches/tests/support/workspace.h"
#include "tools/cli/command.h"

namespace dctsim::test {
namespace {

/// A line that starts with `$ ` in a console block, and the lines shown below it.
struct Sample {
  std::string command;
  std::vector<std::string> shown;
};

class Manual : public Workspace {
 protected:
  static std::vector<Sample> samples_in(const std::string& page) {
    std::vector<Sample> samples;
    bool is_inside = false;
    for (const std::string& line : split(read(source_path(page)), '\n')) {
      if (starts_with(line, "```")) {
        is_inside = line == "```console";
      } else if (is_inside && starts_with(line, "$ ")) {
        samples.push_back({line.substr(2)});
      } else if (is_inside && line != "...") {
        samples.back().shown.push_back(line);
      }
    }
    return samples;
  }

  /// tools/run.sh would install and build, so here it only runs what the tests were built with.
  void expect_samples_hold(const std::string& page) const {
    const std::vector<Sample> samples = samples_in(page);
    EXPECT_FALSE(samples.empty()) << page;
    for (const Sample& sample : samples) {
      const std::string command = replaced(replaced(sample.command, "tools/run.sh", "dctsim sim"),
                                           "build/dctsim", "dctsim");
      const std::vector<std::string> printed = split(output_of(command), '\n');
      auto from = printed.begin();
      for (const std::string& line : sample.shown) {
        from = std::find(from, printed.end(), line);
        ASSERT_NE(from, printed.end()) << page << ": " << command << " does not print\n" << line;
      }
    }
  }

  std::string completions(const std::string& line) const {
    return output_of("source <(dctsim --bash-completion); COMP_WORDS=(" + line +
                     "); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _dctsim; echo \"${COMPREPLY[@]}\"");
  }
};

TEST_F(Manual, TheReadmesCommandsPrintWhatItShows) {
  expect_samples_hold("README.md");
}

TEST_F(Manual, TheCommandsOfThePagesPrintWhatTheyShow) {
  SKIP_WITHOUT_PACKAGES("ghdl");
  for (const char* page :
       {"commands", "waveforms", "pipelines", "hardware-in-the-loop", "images", "export", "lean",
        "transforms", "folding", "encoder", "timing", "formats"}) {
    expect_samples_hold("docs/" + std::string(page) + ".md");
  }
}

TEST_F(Manual, TheWalkthroughsPrintWhatTheyShow) {
  expect_samples_hold("docs/walkthroughs.md");
}

TEST_F(Manual, EveryLinkLeadsToAFile) {
  const std::regex link(R"(\]\(([^):#]+)[)#])");
  const std::string pages = output_of("ls '" + source_path("") + "'{README,docs/*}.md");
  int links = 0;
  for (const std::string& page : split(trimmed(pages), '\n')) {
    const std::string text = read(page);
    for (std::sregex_iterator at(text.begin(), text.end(), link), end; at != end; ++at, ++links) {
      const std::string path = page.substr(0, page.rfind('/') + 1) + at->str(1);
      EXPECT_EQ(shell("test -e " + shell_word(path)).status, 0) << page << ": " << path;
    }
  }
  EXPECT_GT(links, 10);
}

TEST_F(Manual, TheManPageAndTheCompletionHaveEveryOption) {
  const Exit page = shell("dctsim --man-page >page.1; MANWIDTH=200 man --warnings -l page.1");
  EXPECT_EQ(page.err, "");
  for (const cli::Command& command : cli::commands()) {
    const std::string section = page.out.substr(page.out.find("dctsim " + command.name + " ["));
    const std::vector<std::string> offered =
        split(trimmed(completions("dctsim " + command.name + " --")), ' ');
    for (const cli::Option& option : command.options()) {
      EXPECT_THAT(section.substr(0, section.find("Examples")), HasSubstr("--" + option.name));
      EXPECT_THAT(offered, testing::Contains("--" + option.name));
    }
  }
}

TEST_F(Manual, CompletionOffersCommandsAndValues) {
  EXPECT_EQ(completions("dctsim ex"), "export explore\n");
  EXPECT_EQ(completions("dctsim hil --link ''"), "usb jtag ethernet pcie\n");
  EXPECT_EQ(completions("dctsim image --design hevc,pruned-m"), "hevc,pruned-mrdct\n");
  EXPECT_EQ(completions("dctsim sim --input ''"), "\n");
}

TEST_F(Manual, TheExampleGetsTheProductFromACoreAndFromABoard) {
  EXPECT_EQ(output_of("dctsim_example"),
            "core:  y0=37 y1=-16 y2=1 y3=-4\nboard: y0=37 y1=-16 y2=1 y3=-4\n");
}

}  // namespace
}  // namespace dctsim::test
