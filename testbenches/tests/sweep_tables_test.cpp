#include <nlohmann/json.hpp>

#include "models/support/text.h"
#include "testbenches/tests/support/workspace.h"
#include "tools/report/figure_table.h"

namespace dctsim::test {
namespace {

class SweepTables : public Workspace {
 protected:
  void SetUp() override {
    Workspace::SetUp();
    output_of("convert rose: rose.png");
  }

  /// The rows of out.csv, as objects.
  Json csv_rows() const {
    return Json::parse(output_of(
        "python3 -c 'import csv, json; print(json.dumps([*csv.DictReader(open(\"out.csv\"))]))'"));
  }

  const std::string sweep_ = "dctsim explore --image rose.png --design lodct --csv out.csv ";
};

std::vector<std::string> two_values(const DesignOption& row) {
  if (row.type() == DesignOption::kFlag) {
    return {"off", "on"};
  }
  if (contains(row.value.form, "|")) {
    const std::vector<std::string> choices = split(row.value.form, '|');
    return {choices.front(), choices.back()};
  }
  if (row.name == "target") {
    return {"virtex5", "osu018"};
  }
  if (row.name == "quality") {
    return {"30.5", "70.5"};
  }
  if (row.name == "steps") {
    return {"standard", "flat"};
  }
  if (row.name == "lanes") {
    return {"2", "4"};
  }
  return {setting_text(row.value.least + 2), setting_text(row.value.least + 3)};
}

TEST_F(SweepTables, EveryAxisReachesTheJsonTheCsvTheFingerprintAndTheCommand) {
  for (const DesignOption& row : design_options()) {
    if (!row.is_axis()) {
      continue;
    }
    SCOPED_TRACE(row.name);
    const bool needs_encoder =
        is_one_of(row.name, "quantiser keep-chroma quality camera steps dead-zone huffman");
    const std::string command = sweep_ + (row.name == "dims" ? "" : "--dims 2 ") +
                                (needs_encoder || row.name == "encoder" ? "--frame 32x16 " : "") +
                                (needs_encoder ? "--encoder colour " : "") +
                                (row.name == "target" ? "" : "--target osu018 ") + "--" + row.name +
                                " ";
    const std::vector<std::string> values = two_values(row);
    EXPECT_NE(json_of(command + values[0])["sweep"]["fingerprint"],
              json_of(command + values[1])["sweep"]["fingerprint"]);
    const Json points = json_of(command + joined(values, ","))["points"];
    const Json rows = csv_rows();
    ASSERT_EQ(points.size(), 2U);
    const auto& [part, key, position, title] = row.column;
    EXPECT_NE(points[0][part][key], points[1][part][key]);
    for (int at = 0; at < 2; ++at) {
      const Json& value = points[at][part][key];
      EXPECT_EQ(rows[at][key], value.is_string() ? value : Json(value.dump()));
      const Json again = json_of(points[at]["command"].get<std::string>() + " --engine fast");
      EXPECT_EQ(again[part][key], value);
      EXPECT_EQ(again["design"], points[at]["design"]);
      EXPECT_EQ(again["run"], points[at]["run"]);
    }
  }
}

TEST_F(SweepTables, EveryFigureReachesTheJsonAndTheCsvAndEveryObjectiveLimits) {
  for (const Figure& figure : figures()) {
    SCOPED_TRACE(figure.name);
    const std::string sweep =
        sweep_ + (is_one_of(figure.name, "chroma-psnr block-rams")
                      ? "--encoder colour --frame 64x16 --target ice40 --keep 3 "
                      : "--target osu018 --width 5 ");
    const Json point = json_of(sweep)["points"][0];
    const Json row = csv_rows()[0];
    const Json& part = point[figure.column.part];
    const double value = part.at(figure.key_for(contains(sweep, "ice40")));
    EXPECT_EQ(std::stod(row.at(figure.column.key).get<std::string>()), value);
    if (figure.limit_form.empty()) {
      continue;
    }
    const bool is_benefit = figure.better == Figure::kMore;
    const std::string limit = sweep + (is_benefit ? "--min-" : "--max-") + figure.name + " ";
    EXPECT_EQ(json_of(limit + setting_text(value))["best"].size(), 1U);
    EXPECT_EQ(json_of(limit + setting_text(value * (is_benefit ? 1.01 : 0.99)))["best"].size(), 0U);
  }
}

TEST_F(SweepTables, CsvColumnsHaveNoGapAndShareNoPlace) {
  output_of(sweep_);
  const std::vector<std::string> headings = split(split(read("out.csv"), '\n').front(), ',');
  const auto expect_in_place = [&](const Column& column) {
    EXPECT_TRUE(column.csv_position == 0 || headings.at(column.csv_position - 1) == column.key)
        << column.key;
  };
  for (const DesignOption& row : design_options()) {
    expect_in_place(row.column);
  }
  for (const Figure& figure : figures()) {
    expect_in_place(figure.column);
  }
}

TEST_F(SweepTables, AStoredPointMayLackOptionsAndFiguresAndKeepsUnknownKeys) {
  Json stored = json_of(sweep_ + "--stages 1,2");
  Json& point = stored["points"][0];
  point["design"].erase("truncate");
  point["estimate"].erase("latency_ns");
  point["quality"]["colour"] = "red";
  write("old.json", stored.dump());
  const Exit merged = shell("dctsim explore --merge old.json --best latency --csv out.csv --json");
  EXPECT_THAT(merged.err, HasSubstr("no latency"));
  EXPECT_EQ(Json::parse(merged.out)["points"][0], point);
  EXPECT_EQ(Json::parse(merged.out)["best"][0]["index"], 1);
  EXPECT_EQ(csv_rows()[0]["truncate"], "false");
  EXPECT_EQ(csv_rows()[0]["latency_ns"], "");
}

TEST_F(SweepTables, SmallFiguresKeepTheirDigits) {
  Json stored = json_of(sweep_ + "--target osu018");
  stored["points"][0]["estimate"].update({{"energy_pj_per_block", 0.7}, {"area_um2", 123456.7}});
  write("small.json", stored.dump());
  EXPECT_THAT(output_of("dctsim explore --merge small.json"),
              testing::ContainsRegex(" 0\\.700 +123457 "));
}

TEST_F(SweepTables, TheLibraryChecksEveryRange) {
  for (const DesignOption& row : design_options()) {
    if (row.type() == DesignOption::kWhole) {
      DesignSpec options;
      row.set(options, static_cast<int>(row.value.most) + 1);
      EXPECT_THAT(error_of([&] { build_design(options); }),
                  HasSubstr("--" + row.name + " must be from"));
    }
  }
}

}  // namespace
}  // namespace dctsim::test
