// Replays transcripts of the releases. See data/release/README.md.

#include <algorithm>
#include <filesystem>
#include <set>
#include <sstream>

#include "models/support/text.h"
#include "testbenches/tests/support/workspace.h"

namespace dctsim::test {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

/// A command, and what a release printed.
struct Record {
  std::string command;
  std::string output;
};

std::vector<Record> records_in(const std::string& transcript) {
  std::vector<Record> records;
  std::istringstream lines(transcript);
  for (std::string line; std::getline(lines, line);) {
    if (line.empty() || line.front() == '#') {
      continue;
    }
    if (line.front() == '$') {
      records.push_back({line.substr(2), ""});
    } else if (line.front() == '>') {
      records.back().command += "\n" + line.substr(2);
    } else {
      records.back().output += line + "\n";
    }
  }
  return records;
}

/// A line such as `+ run cycles vectors` lists members of a set that may grow, and each is a fact.
/// Any other line is one fact, together with its place.
std::set<std::string> facts_in(const std::string& output) {
  std::set<std::string> facts;
  std::istringstream lines(output);
  int place = 0;
  for (std::string line; std::getline(lines, line);) {
    std::istringstream words(line);
    std::string mark;
    std::string set;
    if (words >> mark >> set && mark == "+") {
      set += " has ";
      for (std::string member; words >> member;) {
        facts.insert(set + member);
      }
    } else {
      facts.insert("line " + std::to_string(++place) + " is " + line);
    }
  }
  facts.insert("plain lines: " + std::to_string(place));
  return facts;
}

std::vector<std::string> lost_facts(const std::string& recorded, const std::string& output) {
  const std::set<std::string> then = facts_in(recorded);
  const std::set<std::string> now = facts_in(output);
  std::vector<std::string> lost;
  std::set_difference(then.begin(), then.end(), now.begin(), now.end(), std::back_inserter(lost));
  return lost;
}

class Release : public Workspace {
 protected:
  /// By a name such as `1_0/designs`. `data` then links to that release's folder.
  static std::vector<Record> transcript(const std::string& name) {
    const std::filesystem::path path = source_path("testbenches/tests/data/release_" + name);
    std::filesystem::remove("data");
    std::filesystem::create_symlink(path.parent_path(), "data");
    return records_in(read("data/transcripts/" + path.filename().string() + ".txt"));
  }

  std::string replay(const Record& record) const {
    return output_of("set -eo pipefail; PATH=$PWD/faulty:$PWD/data/../release:$PATH\n" +
                     record.command);
  }

  /// What a transcript's first command loses when a shell script stands in for the program.
  std::vector<std::string> lost_with_fault(const std::string& name, const std::string& script) {
    std::filesystem::create_directory("faulty");
    write("faulty/dctsim", "#!/bin/bash\nreal='" DCTSIM_BINARY_DIR "/dctsim'\n" + script);
    std::filesystem::permissions("faulty/dctsim", std::filesystem::perms::owner_all);
    const Record record = transcript(name).at(0);
    return lost_facts(record.output, replay(record));
  }

  std::vector<std::string> lost_with_edit(const std::string& name, const std::string& edit) {
    return lost_with_fault(name, R"("$real" "$@" | sed ')" + edit + "'");
  }
};

class ReleaseTranscript : public Release, public testing::WithParamInterface<const char*> {};

TEST_P(ReleaseTranscript, StillHolds) {
  SKIP_WITHOUT_PACKAGES(ends_with(GetParam(), "/synth") ? "qflow-tech-osu018 nextpnr-ice40" : "");
  const std::vector<Record> records = transcript(GetParam());
  ASSERT_FALSE(records.empty());
  for (const Record& record : records) {
    EXPECT_NE(record.output, "") << "nothing is recorded for " << record.command;
    const std::string output = replay(record);
    const std::vector<std::string> lost = lost_facts(record.output, output);
    EXPECT_TRUE(lost.empty()) << "$ " << record.command << "\n"
                              << output << "Lost: " << testing::PrintToString(lost);
  }
}

INSTANTIATE_TEST_SUITE_P(, ReleaseTranscript,
                         testing::Values("1_0/designs", "1_0/pipelines", "1_0/two_dimensions",
                                         "1_0/options", "1_0/keys", "1_0/synth", "1_0/files",
                                         "1_0/sweeps", "1_0/client", "1_1/designs", "1_1/lean",
                                         "1_1/names", "1_1/options", "1_1/keys", "1_1/synth",
                                         "1_1/files", "1_1/stored", "1_2/encoders", "1_2/folded",
                                         "1_2/names", "1_2/options", "1_2/keys", "1_2/stored",
                                         "1_2/python"),
                         [](const auto& test) { return replaced(test.param, "/", "_"); });

TEST_F(Release, TheExampleStillBuildsAndRuns) {
  EXPECT_EQ(output_of("dctsim_example_1_0"),
            "core:  y0=37 y1=-16 y2=1 y3=-4\nboard: y0=37 y1=-16 y2=1 y3=-4\n");
}

TEST_F(Release, ARemovedOrRetypedKeyIsNoticedAndANewOneIsNot) {
  EXPECT_THAT(lost_with_edit("1_0/keys", R"(/"latency_ns"/d)"),
              ElementsAre(".estimate has latency_ns:number"));
  EXPECT_THAT(lost_with_edit("1_0/keys", R"(s/"unsigned": false/"unsigned": 0/)"),
              ElementsAre(".design has unsigned:boolean"));
  EXPECT_THAT(lost_with_edit("1_0/keys", R"(s/"schema"/"new": 1, &/)"), IsEmpty());
}

TEST_F(Release, ARemovedOptionIsNoticed) {
  EXPECT_THAT(lost_with_edit("1_0/options", "/^  --gaps/d"), ElementsAre("options has gaps"));
}

TEST_F(Release, AChangedWordIsNoticed) {
  const std::string script = R"("$real" "$@" && sed -i '50s/$/1/' words.csv)";
  EXPECT_THAT(lost_with_fault("1_0/designs", script), ElementsAre(HasSubstr("words")));
}

TEST_F(Release, AChangedFigureOfAStoredSweepIsNoticed) {
  EXPECT_THAT(lost_with_edit("1_0/sweeps", R"(s/"toggles": *1845957/"toggles":1/)"),
              testing::Contains(HasSubstr("came back")));
}

TEST_F(Release, ARenamedNetOrModuleIsNoticed) {
  const std::string script =
      R"("$real" "$@" && sed -i 's/ add_3 / sum_3 /; s/module top_tb/module bench/' run.vcd top_tb.v; true)";
  EXPECT_THAT(lost_with_fault("1_1/names", script),
              ElementsAre(HasSubstr("stage1 has add_3:9"), "modules has top_tb"));
}

TEST_F(Release, AChangedByteOfAnEncodersFileIsNoticed) {
  const std::string script =
      R"("$real" "$@" && if [ "$2" = --jpeg ]; then sed -i s/JFIF/JFIG/ "$3"/*; fi)";
  EXPECT_THAT(lost_with_fault("1_2/encoders", script), ElementsAre(HasSubstr("file of")));
}

TEST_F(Release, AChangedCountOfTogglesIsNoticed) {
  EXPECT_THAT(lost_with_edit("1_1/designs", R"(s/"toggles": /&1/)"),
              ElementsAre(HasSubstr("toggles")));
}

}  // namespace
}  // namespace dctsim::test
