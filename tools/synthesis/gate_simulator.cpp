#include "tools/synthesis/gate_simulator.h"

#include <algorithm>

#include "models/support/bits.h"

namespace dctsim {
namespace {

std::uint32_t with_bit(std::uint32_t state, int bit, bool value) {
  return (state & ~(1U << bit)) | (value ? 1U << bit : 0);
}

/// Sets a flip-flop's stored bit and its inverse, which are the two bits of `state` above the pins.
std::uint32_t with_stored(const liberty::Cell& cell, std::uint32_t state, bool value) {
  return with_bit(with_bit(state, size_of(cell.pins), value), size_of(cell.pins) + 1, !value);
}

std::uint32_t after_flip_flop(const liberty::Cell& cell, std::uint32_t before,
                              std::uint32_t state) {
  const liberty::FlipFlop& flip_flop = cell.flip_flop.value();
  if (flip_flop.clear && flip_flop.clear->holds(state)) {
    return with_stored(cell, state, false);
  }
  if (flip_flop.preset && flip_flop.preset->holds(state)) {
    return with_stored(cell, state, true);
  }
  const bool captures =
      flip_flop.clock.holds(state) && (flip_flop.is_latch || !flip_flop.clock.holds(before));
  return captures ? with_stored(cell, state, flip_flop.next_state.holds(state)) : state;
}

}  // namespace

GateSimulator::GateSimulator(const std::vector<CellInstance>& cells, int nets, double volts)
    : volts_(volts), nets_(nets) {
  nets_[1].value = true;
  for (const CellInstance& instance : cells) {
    const liberty::Cell& cell = *instance.cell;
    Gate gate{instance, &reactions_[&cell], cell.flip_flop ? with_stored(cell, 0, false) : 0,
              checks_of(cell)};
    gate.reactions->resize(cell.pins.size() << cell.variables.size());
    for (int pin = 0; pin < size_of(cell.pins); ++pin) {
      int& net = gate.instance.nets[pin];
      if (net == CellInstance::kOpen) {
        net = size_of(nets_);
        nets_.emplace_back();
      }
      if (cell.pins[pin].function) {
        nets_[net].driver = {size_of(gates_), pin};
      } else {
        nets_[net].readers.push_back({size_of(gates_), pin});
        nets_[net].load_pf += cell.pins[pin].capacitance;
      }
    }
    gates_.push_back(std::move(gate));
  }
  find_first_values();
}

std::vector<GateSimulator::SetupCheck> GateSimulator::checks_of(const liberty::Cell& cell) {
  std::vector<SetupCheck> checks;
  for (int pin = 0; cell.is_flip_flop() && pin < size_of(cell.pins); ++pin) {
    const std::vector<liberty::TimingArc>& arcs = cell.pins[pin].timing;
    const auto setup =
        std::find_if(arcs.begin(), arcs.end(), std::mem_fn(&liberty::TimingArc::is_setup));
    if (setup != arcs.end()) {
      checks.push_back({pin, &*setup});
    }
  }
  return checks;
}

void GateSimulator::make_ideal(const std::set<int>& nets) {
  for (const int net : nets) {
    nets_[net].is_ideal = true;
  }
}

/// Settles the nets with every input and every flip-flop at 0. The netlist has no combinational
/// loop, so the iteration ends.
void GateSimulator::find_first_values() {
  for (bool has_changed = true; has_changed;) {
    has_changed = false;
    for (Gate& gate : gates_) {
      const std::vector<liberty::Pin>& pins = gate.instance.cell->pins;
      for (int pin = 0; pin < size_of(pins); ++pin) {
        Net& net = nets_[gate.instance.nets[pin]];
        const auto& function = pins[pin].function;
        net.value = function ? function->holds(gate.state) : net.value;
        const std::uint32_t state = with_bit(gate.state, pin, net.value);
        has_changed = has_changed || state != gate.state;
        gate.state = state;
      }
    }
  }
}

void GateSimulator::drive(int net, bool value) {
  if (nets_[net].value != value) {
    change({now_, 0, net, 0, 0});
  }
}

void GateSimulator::run_next_event() {
  const Event event = events_.top();
  events_.pop();
  now_ = event.time;
  if (nets_[event.net].pending == event.number) {
    change(event);
  }
}

void GateSimulator::run_for(double duration) {
  const double end = now_ + duration;
  while (!events_.empty() && events_.top().time <= end) {
    run_next_event();
  }
  now_ = end;
}

void GateSimulator::settle() {
  while (!events_.empty()) {
    run_next_event();
  }
  now_ = std::max(now_, latest_.time);
}

double GateSimulator::energy_pj() const {
  double sum = 0;
  for (const Net& net : nets_) {
    sum += net.energy_pj;
  }
  return sum;
}

void GateSimulator::change(const Event& event) {
  Net& net = nets_[event.net];
  net.value = !net.value;
  net.pending = 0;
  net.energy_pj += event.energy_pj + net.load_pf * volts_ * volts_ / 2;
  if (net.driver.gate != CellInstance::kOpen) {
    gates_[net.driver.gate].state ^= 1U << net.driver.pin;
  }
  for (const Terminal& reader : net.readers) {
    react(gates_[reader.gate], reader.pin, event);
  }
  if (watcher_) {
    watcher_(event.net);
  }
}

GateSimulator::Reaction GateSimulator::reaction_to(const liberty::Cell& cell, int pin,
                                                   std::uint32_t state) {
  const std::uint32_t before = state ^ 1U << pin;
  Reaction reaction{cell.flip_flop ? after_flip_flop(cell, before, state) : state,
                    energy_of(cell, pin, (state >> pin & 1) != 0, pin, state)};
  for (int output = 0; output < size_of(cell.pins); ++output) {
    const auto& function = cell.pins[output].function;
    if (function && function->holds(reaction.state) != function->holds(before)) {
      const bool value = function->holds(reaction.state);
      reaction.outputs.push_back({output, value, &arc_of(cell, output, value, pin, state),
                                  energy_of(cell, output, value, pin, state)});
    }
  }
  return reaction;
}

/// Returns the pins whose latest changes come too late for the change of this one, a clock.
std::uint32_t GateSimulator::check_setup(Gate& gate, int pin, double slew) {
  std::uint32_t missed = 0;
  for (SetupCheck& check : gate.checks) {
    if (check.pin != pin) {
      missed |= check.ready > now_ ? 1U << check.pin : 0;
      continue;
    }
    const auto& setup = check.arc->delay[(gate.state >> pin & 1) == 0 ? 1 : 0];
    const double ready = now_ + (setup ? setup->at(0, slew) : 0);
    if (ready > latest_.time) {
      latest_ = {ready, static_cast<int>(&gate - gates_.data())};
    }
    // A pulse that is shorter than the setup time leaves the value that counted before it.
    check.ready = check.ready > now_ ? now_ : ready;
  }
  return missed;
}

void GateSimulator::react(Gate& gate, int pin, const Event& cause) {
  const liberty::Cell& cell = *gate.instance.cell;
  const std::uint32_t missed = gate.checks.empty() ? 0 : check_setup(gate, pin, cause.slew);
  const std::uint32_t state = gate.state ^ 1U << pin ^ missed;
  std::unique_ptr<Reaction>& known = (*gate.reactions)[pin << cell.variables.size() | state];
  if (!known) {
    known = std::make_unique<Reaction>(reaction_to(cell, pin, state));
  }
  const Reaction& reaction = *known;
  gate.state = reaction.state ^ missed;
  if (counts_energy_) {
    nets_[cause.net].energy_pj += reaction.input_energy.at(cause.slew, 0);
  }
  for (const Reaction::Output& output : reaction.outputs) {
    const int net = gate.instance.nets[output.pin];
    Net& driven = nets_[net];
    // Inertial delay: if the output returns to its present value, its pending change is cancelled.
    driven.pending = output.value == driven.value ? 0 : ++event_count_;
    if (driven.pending != 0) {
      const int edge = output.value ? 1 : 0;
      const double delay = output.arc->delay[edge].value().at(cause.slew, driven.load_pf);
      const double slew = output.arc->slew[edge].value().at(cause.slew, driven.load_pf);
      events_.push({cause.time + (driven.is_ideal ? 0 : std::max(delay, 0.0)), driven.pending, net,
                    driven.is_ideal ? 0 : std::max(slew, 0.0),
                    counts_energy_ ? output.energy.at(cause.slew, driven.load_pf) : 0});
    }
  }
}

}  // namespace dctsim
