#include "tools/synthesis/full_adder.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "models/support/bits.h"
#include "models/support/text.h"
#include "tools/liberty/writer.h"

namespace dctsim {
namespace {

constexpr std::array kAdderInputs = {"a", "b", "carry"};

/// Bit `n` is the value of an output for the inputs that spell `n`.
constexpr unsigned kSumTable = 0b1001'0110;
constexpr unsigned kCarryTable = 0b1110'1000;
constexpr unsigned kWholeTable = 0b1111'1111;

constexpr const char* kFullAdderModule = R"((* blackbox *)
module {cell} (input {inputs}, output {sum}, {carry});
endmodule

module {module} (input a, b, carry, output [1:0] sum);
  wire cell_sum, cell_carry;
  {cell} adder ({connections}, .{sum}(cell_sum), .{carry}(cell_carry));
  assign sum = {{{carry_sign}cell_carry, {sum_sign}cell_sum}};
endmodule
)";

struct FullAdder {
  struct Output {
    int pin;
    bool is_inverted;
  };

  const liberty::Cell* cell;
  /// The carry is last: the quickest of the three to reach the carry out.
  std::vector<int> inputs;
  Output sum;
  Output carry;
};

std::optional<FullAdder::Output> output_with(const liberty::Cell& cell,
                                             const std::vector<int>& inputs, unsigned wanted) {
  for (int pin = 0; pin < size_of(cell.pins); ++pin) {
    const std::optional<liberty::Logic>& function = cell.pins[pin].function;
    unsigned table = 0;
    for (unsigned row = 0; function && row < 8; ++row) {
      const unsigned state =
          (row & 1) << inputs[0] | (row >> 1 & 1) << inputs[1] | (row >> 2) << inputs[2];
      table |= function->holds(state) ? 1U << row : 0;
    }
    if (table == wanted || table == (wanted ^ kWholeTable)) {
      return FullAdder::Output{pin, table != wanted};
    }
  }
  return std::nullopt;
}

/// The slowest arc from an input, into a load like that input's own.
double arc_delay_ns(const liberty::Cell& cell, int input, int output) {
  double slowest = 0;
  for (const liberty::TimingArc& arc : cell.pins[output].timing) {
    for (const std::optional<liberty::Table>& table : arc.delay) {
      if (table && arc.from_pin == input) {
        slowest = std::max(slowest, table->at(table->slews.front(), cell.pins[input].capacitance));
      }
    }
  }
  return slowest;
}

std::optional<FullAdder> as_full_adder(const liberty::Cell& cell) {
  std::vector<int> inputs;
  for (int pin = 0; pin < size_of(cell.pins); ++pin) {
    if (!cell.pins[pin].function) {
      inputs.push_back(pin);
    }
  }
  if (cell.flip_flop || inputs.size() != kAdderInputs.size() || cell.pins.size() != 5) {
    return std::nullopt;
  }
  const auto sum = output_with(cell, inputs, kSumTable);
  const auto carry = output_with(cell, inputs, kCarryTable);
  if (!sum || !carry) {
    return std::nullopt;
  }
  std::stable_sort(inputs.begin(), inputs.end(), [&, output = carry->pin](int one, int other) {
    return arc_delay_ns(cell, one, output) > arc_delay_ns(cell, other, output);
  });
  return FullAdder{&cell, inputs, *sum, *carry};
}

std::string module_around(const FullAdder& adder, const std::string& module) {
  const auto pin_name = [&](int pin) { return liberty::tool_name(adder.cell->variables[pin]); };
  std::vector<std::string> inputs;
  std::vector<std::string> connections;
  for (const int pin : adder.inputs) {
    connections.push_back(fmt::format(".{}({})", pin_name(pin), kAdderInputs.at(inputs.size())));
    inputs.push_back(pin_name(pin));
  }
  return fmt::format(
      kFullAdderModule, fmt::arg("module", module),
      fmt::arg("cell", liberty::tool_name(adder.cell->name)), fmt::arg("inputs", joined(inputs)),
      fmt::arg("connections", joined(connections)), fmt::arg("sum", pin_name(adder.sum.pin)),
      fmt::arg("carry", pin_name(adder.carry.pin)),
      fmt::arg("sum_sign", adder.sum.is_inverted ? "~" : ""),
      fmt::arg("carry_sign", adder.carry.is_inverted ? "~" : ""));
}

}  // namespace

std::optional<std::string> full_adder_module(const liberty::Library& library,
                                             const std::string& module) {
  std::optional<FullAdder> smallest;
  for (const liberty::Cell& cell : library.cells) {
    const std::optional<FullAdder> adder = as_full_adder(cell);
    if (adder && (!smallest || cell.area_um2 < smallest->cell->area_um2)) {
      smallest = adder;
    }
  }
  return smallest ? std::optional(module_around(*smallest, module)) : std::nullopt;
}

}  // namespace dctsim
