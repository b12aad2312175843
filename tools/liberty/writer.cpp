#include "tools/liberty/writer.h"

#include <fmt/format.h>

#include <algorithm>

#include "models/support/bits.h"
#include "models/support/characters.h"
#include "models/support/lists.h"
#include "models/support/text.h"

namespace dctsim::liberty {
namespace {

constexpr const char* kHeader = R"(library (cells) {
delay_model : table_lookup;
time_unit : "1ns";
capacitive_load_unit (1, pf);
)";

std::string attribute(const char* key, const std::string& value) {
  return value.empty() ? "" : fmt::format("{} : \"{}\";\n", key, value);
}

/// An axis of one point gets a second, with the same values.
std::vector<double> widened(const std::vector<double>& axis) {
  return axis.size() > 1 ? axis : std::vector<double>{0.001, 1};
}

std::string indices_of(const Table& table) {
  return fmt::format("index_1 (\"{:.9g}\");\nindex_2 (\"{:.9g}\");\n",
                     fmt::join(widened(table.slews), ", "), fmt::join(widened(table.loads), ", "));
}

std::string values_of(const Table& table) {
  std::vector<std::string> rows;
  for (const double slew : widened(table.slews)) {
    const auto row =
        mapped(widened(table.loads), [&](double load) { return table.at(slew, load); });
    rows.push_back(fmt::format("\"{:.9g}\"", fmt::join(row, ", ")));
  }
  return fmt::format("values ({});\n", joined(rows));
}

/// The text of each template, with its name.
using Templates = std::map<std::string, std::string>;

class CellWriter {
 public:
  CellWriter(const Cell& cell, Templates& templates)
      : cell_(cell), templates_(templates), names_(mapped(cell.variables, tool_name)) {}

  std::string text() const {
    std::string text =
        fmt::format("cell ({}) {{\narea : {};\n", tool_name(cell_.name), cell_.area_um2);
    if (const auto& state = cell_.flip_flop) {
      text += fmt::format("ff ({}, {}) {{\n", names_.rbegin()[1], names_.back());
      text += logic("clocked_on", state->clock) + logic("next_state", state->next_state) +
              logic("clear", state->clear) + logic("preset", state->preset) + "}\n";
    }
    for (int pin = 0; pin < size_of(cell_.pins); ++pin) {
      text += fmt::format("pin ({}) {{\n{}}}\n", names_[pin], pin_text(pin));
    }
    return text + "}\n";
  }

 private:
  std::string logic(const char* key, const std::optional<Logic>& value) const {
    return attribute(key, value ? value->text(names_) : "");
  }

  std::string pin_text(int index) const {
    const Pin& pin = cell_.pins[index];
    std::string text = "direction : output;\n" + logic("function", pin.function);
    if (!pin.function) {
      text = fmt::format(
          "direction : input;\ncapacitance : {:.9g};\nfall_capacitance : {:.9g};\nrise_capacitance "
          ": {:.9g};\n",
          pin.capacitance, pin.edge_capacitance[0], pin.edge_capacitance[1]);
    }
    if (cell_.flip_flop && cell_.flip_flop->clock.support() == 1U << index) {
      text += "clock : true;\n";
    }
    for (const TimingArc& arc : pin.timing) {
      text += "timing () {\n" + arc_text(arc) + "}\n";
    }
    return text;
  }

  std::string arc_text(const TimingArc& arc) const {
    const std::string text = attribute("related_pin", names_[arc.from_pin]) +
                             attribute("timing_type", arc.type) +
                             attribute("timing_sense", arc.sense) + logic("when", arc.when);
    if (arc.is_setup()) {
      return text + table_text("fall_constraint", arc.delay[0]) +
             table_text("rise_constraint", arc.delay[1]);
    }
    return text + table_text("cell_fall", arc.delay[0]) + table_text("cell_rise", arc.delay[1]) +
           table_text("fall_transition", arc.slew[0]) + table_text("rise_transition", arc.slew[1]);
  }

  std::string table_text(const std::string& type, const std::optional<Table>& table) const {
    if (!table) {
      return "";
    }
    const std::string axes =
        ends_with(type, "constraint")
            ? "variable_1 : related_pin_transition;\nvariable_2 : constrained_pin_transition;\n"
            : "variable_1 : input_net_transition;\nvariable_2 : total_output_net_capacitance;\n";
    const std::string name =
        templates_.try_emplace(axes + indices_of(*table), fmt::format("t{}", templates_.size()))
            .first->second;
    return fmt::format("{} ({}) {{\n{}{}}}\n", type, name, indices_of(*table), values_of(*table));
  }

  const Cell& cell_;
  Templates& templates_;
  std::vector<std::string> names_;
};

}  // namespace

std::string tool_name(const std::string& name) {
  const bool is_word = !name.empty() && std::all_of(name.begin(), name.end(), is_word_letter);
  // The prefix keeps clear of every tool's keywords.
  return "n_" + (is_word ? name : fingerprint(name));
}

std::string timing_text(const Library& library, const std::vector<const Cell*>& cells) {
  std::string text = kHeader;
  for (const auto& [key, value] : library.thresholds) {
    text += fmt::format("{} : {};\n", key, value);
  }
  Templates templates;
  std::string body;
  for (const Cell* cell : cells) {
    body += CellWriter(*cell, templates).text();
  }
  for (const auto& [axes, name] : templates) {
    text += fmt::format("lu_table_template ({}) {{\n{}}}\n", name, axes);
  }
  return text + body + "}\n";
}

}  // namespace dctsim::liberty
