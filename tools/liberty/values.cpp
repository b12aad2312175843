#include "tools/liberty/values.h"

#include <algorithm>
#include <functional>
#include <map>

#include "models/support/fail.h"
#include "models/support/text.h"
#include "tools/readers/table/number_parser.h"

namespace dctsim::liberty {

Values::Values(const Group& library_group, std::string origin)
    : library(library_group), origin_(std::move(origin)) {
  ns = 1e9 * unit("time_unit", "s", "1ns");
  pf = 1e12 * unit("capacitive_load_unit", "f", nullptr);
  volts = unit("voltage_unit", "v", "1V");
  mw = 1e3 * unit("leakage_power_unit", "w", "1nW");
}

std::string Values::place(const Group& group) const {
  const std::string line = fmt::format("{}, line {}", origin_, group.line);
  return cell_ == nullptr ? line : fmt::format("{}: cell {}", line, excerpt(cell_->name()));
}

void Values::reject(const Group& group, const std::string& cause) const {
  fail("{}: {}", place(group), cause);
}

/// `10ps` as 1e-11. Only some units have a default.
double Values::unit(const std::string& key, const std::string& base, const char* otherwise) const {
  const std::map<std::string, double> prefixes = {{"", 1},     {"m", 1e-3},  {"u", 1e-6},
                                                  {"n", 1e-9}, {"p", 1e-12}, {"f", 1e-15}};
  if (!library.has(key) && otherwise == nullptr) {
    reject(library, key + " is missing");
  }
  const std::string text = library.has(key) ? joined(library.attributes.at(key), "") : otherwise;
  const std::size_t letters = std::min(text.find_first_not_of("0123456789. "), text.size());
  const auto amount = parse_number(trimmed(text.substr(0, letters)));
  for (const auto& [prefix, factor] : prefixes) {
    if (amount > 0 && lower_case(text.substr(letters)) == prefix + base) {
      return *amount * factor;
    }
  }
  reject(library, fmt::format("{} is {}, which is no unit", key, excerpt(text)));
}

std::vector<double> Values::numbers(const Group& group, const std::string& key) const {
  std::vector<double> values;
  if (!group.has(key)) {
    return values;
  }
  for (const std::string& word : words_in(joined(group.attributes.at(key), ","), ", \t\r\n\\")) {
    const auto value = parse_number(word);
    if (!value) {
      reject(group, fmt::format("{} in {} is not a number", excerpt(word), key));
    }
    values.push_back(*value);
  }
  return values;
}

std::optional<double> Values::number(const Group& group, const std::string& key) const {
  const std::vector<double> values = numbers(group, key);
  if (group.has(key) && values.size() != 1) {
    reject(group, key + " is not one number");
  }
  return values.empty() ? std::nullopt : std::optional(values.front());
}

const Group* Values::template_of(const Group& table) const {
  const char* type = ends_with(table.type, "power") ? "power_lut_template" : "lu_table_template";
  for (const Group& group : library.groups) {
    if (group.type == type && group.name() == table.name()) {
      return &group;
    }
  }
  if (table.name() != "scalar") {
    reject(table,
           fmt::format("the template {} of {} is not defined", excerpt(table.name()), table.type));
  }
  return nullptr;
}

/// Returns whether the axis is the table's second.
bool Values::read_axis(const Group& group, const Group& pattern, const std::string& axis,
                       Table& table) const {
  const std::string variable = pattern.text("variable_" + axis);
  const bool is_load = variable == "total_output_net_capacitance";
  const bool is_second = is_load || variable == "constrained_pin_transition";
  if (!is_second &&
      !is_one_of(variable, "input_net_transition input_transition_time related_pin_transition")) {
    reject(group, fmt::format("{} depends on variable_{} {}, which the flow does not model",
                              group.type, axis, excerpt(variable)));
  }
  const std::string key = "index_" + axis;
  std::vector<double> points = numbers(group.has(key) ? group : pattern, key);
  if (points.empty() ||
      std::adjacent_find(points.begin(), points.end(), std::greater_equal()) != points.end()) {
    reject(group, fmt::format("{} of {} is missing, or does not rise", key, group.type));
  }
  for (double& point : points) {
    point *= is_load ? pf : ns;
  }
  (is_second ? table.loads : table.slews) = std::move(points);
  return is_second;
}

std::optional<Table> Values::table(const Group& parent, const std::string& type,
                                   double unit) const {
  const std::vector<const Group*> found = parent.all(type);
  if (found.empty()) {
    return std::nullopt;
  }
  const Group& group = *found.front();
  Table table;
  bool is_transposed = false;
  const Group* pattern = template_of(group);
  for (const std::string axis : {"3", "2", "1"}) {
    if (pattern != nullptr && pattern->has("variable_" + axis)) {
      is_transposed = read_axis(group, *pattern, axis, table);
    }
  }
  const std::vector<double> values = numbers(group, "values");
  const std::size_t rows = table.slews.size();
  const std::size_t columns = table.loads.size();
  if (values.size() != rows * columns) {
    reject(group, fmt::format("the values of {} do not fit its one or two indices", type));
  }
  for (std::size_t at = 0; at < values.size(); ++at) {
    table.values.push_back(unit * values[is_transposed ? at % columns * rows + at / columns : at]);
  }
  return table;
}

}  // namespace dctsim::liberty
