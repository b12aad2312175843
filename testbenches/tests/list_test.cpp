#include <nlohmann/json.hpp>

#include "models/support/text.h"
#include "testbenches/tests/support/workspace.h"

namespace dctsim::test {
namespace {

class List : public Workspace {
 protected:
  void SetUp() override {
    Workspace::SetUp();
    write("=a_b,c|d&.txt", "1 1\n1 -1\n");
  }

  const std::string list_ = "dctsim list --design sdct,lodct --matrix =a_b*.txt";
};

TEST_F(List, ComparesAUsersMatrixWithPublishedOnes) {
  const Json designs = json_of(list_)["designs"];
  ASSERT_EQ(designs.size(), 3U);
  EXPECT_EQ(designs[0]["orthogonal"], false);
  EXPECT_EQ(designs[1]["orthogonal"], true);
  EXPECT_EQ(designs[2]["adders"], 2);
  EXPECT_THAT(output_of(list_), HasSubstr("Lengwehasatit"));
}

TEST_F(List, ItsCsvHasTheFiguresOfItsJsonAndNoFormula) {
  const std::string script =
      "import csv, json, sys; print(json.dumps(list(csv.DictReader(sys.stdin))))";
  const Json rows = Json::parse(output_of(list_ + " --table csv | python3 -c '" + script + "'"));
  const Json designs = json_of(list_)["designs"];
  ASSERT_EQ(rows.size(), designs.size());
  EXPECT_NEAR(std::stod(rows[1]["Gain, dB"].get<std::string>()), designs[1]["coding_gain_db"],
              1e-4);
  EXPECT_EQ(rows[2]["Design"], "'=a_b,c|d&");
  EXPECT_EQ(rows[2]["Published"], "");
}

TEST_F(List, ANameStaysTextInMarkdownAndLatex) {
  const std::string markdown = output_of(list_ + " --table markdown");
  EXPECT_THAT(markdown, HasSubstr(R"(| =a\_b,c\|d\& | 2x2 |)"));
  EXPECT_TRUE(starts_with(split(markdown, '\n').at(1), "|:--|--:|"));
  const std::string latex = output_of(list_ + " --table latex");
  EXPECT_THAT(latex, HasSubstr(R"(=a\_b,c\textbar{}d\& & 2x2 &)"));
  EXPECT_TRUE(ends_with(latex, "\\\\\n\\hline\n\\end{tabular}\n"));
  expect_refusal(list_ + " --table latex --json", "--table cannot go with --json");
}

TEST_F(List, ItsErrorsSayWhatToDoInstead) {
  expect_refusal("dctsim list --design dct", "Did you mean 'dct-fixed'?");
  expect_refusal("echo 0.3536 0.3536 | dctsim list --matrix -", "Leave out a scale of whole rows");
  expect_refusal("touch my.lib; dctsim sim --target my.lib", "calibrate --liberty my.lib");
}

}  // namespace
}  // namespace dctsim::test
