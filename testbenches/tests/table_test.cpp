#include "models/support/dice.h"
#include "testbenches/tests/support/workspace.h"
#include "tools/readers/formats/open_table.h"

namespace dctsim::test {
namespace {

using Rows = std::vector<std::vector<double>>;

class PlainTables : public Workspace {
 protected:
  static Rows parse(const std::string& content) {
    write("t.txt", content);
    const auto table = open_table({"t.txt"});
    Rows rows;
    while (table->next()) {
      rows.push_back(table->values());
    }
    return rows;
  }

  static std::string refusal(const std::string& content) {
    return error_of([&] { parse(content); });
  }
};

TEST_F(PlainTables, ReadsFilesAsPeopleSaveThem) {
  const std::vector<std::string> forms = {
      "1,0.5,-2\n3,-4,5\n",
      "1 0.5 -2\r\n3 -4 5\r\n",
      "1\t0.5\t-2\r3\t-4\t5",
      "1;0,5;-2\n3;-4;5\n",
      "1 0,5 -2\n3 -4 5\n",
      "1\t0,5\t-2\t\n\t\t\n3\t-4\t5\t\n",
      "1, 1/2, -2,\n+3, -4, 5,\n",
      "   1.0000000e+00   5.0000000e-01  -2.0000000e+00\n   3.0e0  -4.0E+00   5.\n",
      "\"1\",\"0,5\",\"-2\"\n\"3\",\"-4\",\"5\"\n",
      "\ufeff1,0.5,\u22122\n3,\u20134,5\n",
      "Gr\366\337e\n1;0,5;\2262\n3;-4;5\n",
      "Test run 3 of 2024\n\nx0,x1,x2\n1,0.5,-2\n,,\n3,-4,5\n\n",
      "sep=;\n1;0.5;-2\n3;-4;5\n",
      "# name: T\n% rows: 2\n 1 0.5 -2 // first\n 3 -4 5 # second\n",
      "[1 0.5 -2; 3 -4 5]",
      "T = [1, 1/2, ...\n -2;\n 3, -4, 5];\n",
      "array([[ 1. ,  0.5,\n -2. ],\n       [ 3. , -4. ,  5. ]])\n",
  };
  for (const std::string& form : forms) {
    EXPECT_EQ(parse(form), (Rows{{1, 0.5, -2}, {3, -4, 5}})) << form;
  }
}

TEST_F(PlainTables, ReadsWideEncodings) {
  for (const std::string encoding : {"UTF-16", "UTF-16LE", "UTF-16BE", "UTF-32"}) {
    const std::string content =
        output_of("printf '1\\t\u22122\\r\\n3\\t4\\r\\n' | iconv -f UTF-8 -t " + encoding);
    EXPECT_EQ(parse(content), (Rows{{1, -2}, {3, 4}})) << encoding;
  }
}

TEST_F(PlainTables, ReadsIntegersOfEveryLengthAsTheCLibraryDoes) {
  Dice dice(3);
  std::string content;
  std::vector<std::vector<double>> rows(5000, std::vector<double>(3));
  for (std::vector<double>& row : rows) {
    for (double& value : row) {
      std::string number = dice.chance(0.5) ? "-" : "";
      for (int digits = dice.between(1, 17); digits > 0; --digits) {
        number += static_cast<char>(dice.between('0', '9'));
      }
      value = std::stod(number);
      content += number + (&value == &row.back() ? "\n" : "\t");
    }
  }
  EXPECT_EQ(parse(content), rows);
  for (const std::string bad : {"-", "--1", "1-", "x1", "1:", "/1"}) {
    std::string lines = "1,2\n3,";
    lines.append(bad).append("\n5,6\n7,8\n9,10\n11,12\n");
    EXPECT_THAT(refusal(lines), HasSubstr("line 2, column 2")) << bad;
  }
}

TEST_F(PlainTables, CountsLinesAcrossChunks) {
  std::string content;
  for (int line = 0; line < 30000; ++line) {
    content += "12,-3\r\n";
  }
  EXPECT_EQ(parse(content), Rows(30000, {12, -3}));
  EXPECT_THAT(refusal(content + "1,x\r\n"), HasSubstr("t.txt, line 30001, column 2: 'x'"));
}

TEST_F(PlainTables, NeverDropsADamagedRowAsAHeader) {
  EXPECT_THAT(refusal("1,O,3\n4,5,6\n"), HasSubstr("line 1, column 2"));
  EXPECT_THAT(refusal("about 1,2,3\n4,5,6\n"), HasSubstr("line 1, column 1"));
  EXPECT_THAT(refusal("x1,x0\n4,5\n"), HasSubstr("this header has another"));
  EXPECT_THAT(refusal("x,2\n4,5\n"), HasSubstr("line 1, column 1"));
  EXPECT_THAT(refusal("NaN,NaN\n4,5\n"), HasSubstr("line 1, column 1: 'NaN'"));
  EXPECT_THAT(refusal("#N/A,1\n4,5\n"), HasSubstr("line 1, column 1"));
  EXPECT_THAT(refusal("0x1,0x2\n4,5\n"), HasSubstr("line 1, column 1"));
  EXPECT_THAT(refusal("1,2\nx0,x1\n"), HasSubstr("line 2, column 1"));
}

TEST_F(PlainTables, RefusesWhatIsAmbiguousOrBroken) {
  EXPECT_THAT(refusal("1;1,250\n"), HasSubstr("thousands separator"));
  EXPECT_EQ(parse("0,500;1,250\n"), (Rows{{0.5, 1.25}}));
  EXPECT_THAT(refusal("1,,3\n"), HasSubstr("column 2: the value is missing"));
  EXPECT_THAT(refusal("1,1/0\n"), HasSubstr("not a finite number"));
  EXPECT_THAT(refusal("[1 1; 1 -1"), HasSubstr("closing bracket"));
  EXPECT_THAT(refusal(std::string("PK\3\4\0\0", 6)), HasSubstr("not a text file"));
  EXPECT_THAT(refusal(std::string(2 << 20, '1')), HasSubstr("longer than the limit"));
}

}  // namespace
}  // namespace dctsim::test
