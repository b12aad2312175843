#include "tools/synthesis/abc_constraints.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "models/support/bits.h"
#include "models/support/fail.h"
#include "tools/liberty/writer.h"

namespace dctsim {
namespace {

bool is_buffer(const liberty::Cell& cell) {
  const auto passes_input = [](const liberty::Pin& pin) {
    return pin.function && pin.function->is_literal() && !pin.function->holds(0);
  };
  return !cell.flip_flop && cell.pins.size() == 2 &&
         std::any_of(cell.pins.begin(), cell.pins.end(), passes_input);
}

/// The most that any output slows down when its load doubles from `load_pf`.
double slowing_ns(const liberty::Cell& cell, double load_pf) {
  double most = 0;
  for (const liberty::Pin& pin : cell.pins) {
    for (const liberty::TimingArc& arc : pin.timing) {
      for (const std::optional<liberty::Table>& delay : arc.delay) {
        if (pin.function && delay) {
          const double slew = delay->slews.front();
          most = std::max(most, delay->at(slew, 2 * load_pf) - delay->at(slew, load_pf));
        }
      }
    }
  }
  return most;
}

/// Null if no cell suits.
template <typename Suits, typename Cost>
const liberty::Cell* cheapest_cell(const liberty::Library& library, Suits suits, Cost cost) {
  const liberty::Cell* cheapest = nullptr;
  for (const liberty::Cell& cell : library.cells) {
    if (suits(cell) && (cheapest == nullptr || cost(cell) < cost(*cheapest))) {
      cheapest = &cell;
    }
  }
  return cheapest;
}

}  // namespace

std::string abc_constraints(const liberty::Library& library) {
  constexpr double kUsualFanout = 4;
  const liberty::Cell& flip_flop = *cheapest_cell(
      library, std::mem_fn(&liberty::Cell::is_flip_flop), std::mem_fn(&liberty::Cell::area_um2));
  const int data_pin = trailing_zeros(flip_flop.flip_flop.value().next_state.support());
  const double load_pf = flip_flop.pins.at(data_pin).capacitance;
  const double wanted_ns = slowing_ns(flip_flop, kUsualFanout * load_pf);
  // A delay cell may match as well as a plain buffer does, but it is larger.
  const auto mismatch = [&](const liberty::Cell& cell) {
    const double slowing = slowing_ns(cell, kUsualFanout * load_pf);
    return cell.area_um2 * std::pow(std::max(slowing / wanted_ns, wanted_ns / slowing), 2);
  };
  const liberty::Cell* const buffer = cheapest_cell(library, is_buffer, mismatch);
  if (buffer == nullptr) {
    fail("--mapping speed needs a buffer, and the library {} has none", library.name);
  }
  return fmt::format("set_driving_cell {}\nset_load {:.4f}\n", liberty::tool_name(buffer->name),
                     1000 * load_pf);
}

}  // namespace dctsim
