#include "tools/synthesis/gate_waveform.h"

#include <deque>

#include "models/rtl/kernel.h"
#include "tools/synthesis/gate_bench.h"
#include "traces/waveform.h"

namespace dctsim {
namespace {

/// Gathers nets of the gates into the words of the RTL, which a waveform can trace.
class WordViews {
 public:
  WordViews(const Netlist& netlist, const MappedGates& gates, const GateBench& bench)
      : taps_(gates.netlist.nets) {
    add_tap(gates.netlist.clock, {&add_word(netlist.clock, {}), 0});
    for (const NetId port : netlist.ports) {
      const Cell& cell = netlist[port];
      Word& word = add_word(cell.path(), cell.format);
      const std::vector<int> nets = bench.nets_of({netlist, port});
      for (int bit = 0; bit < cell.format.width; ++bit) {
        add_tap(nets[bit], {&word, bit});
      }
    }
    add_registers(netlist, gates);
  }

  void show(int net, bool value) {
    if (net < size_of(taps_)) {
      for (const auto& [word, bit, is_inverted] : taps_[net]) {
        const std::uint64_t mask = std::uint64_t{1} << bit;
        word->value =
            word->format.wrap(value != is_inverted ? word->value | mask : word->value & ~mask);
        word->flag = word->value != 0;
      }
    }
  }

  bool shows(int net) const { return net < size_of(taps_) && !taps_[net].empty(); }

  std::vector<Probe> probes;

 private:
  struct Word {
    Format format;
    std::int64_t value = 0;
    bool flag = false;
  };

  struct Tap {
    Word* word;
    int bit;
    bool is_inverted = false;
  };

  Word& add_word(const std::string& path, const Format& format, std::uint64_t ones = 0) {
    Word& word = words_.emplace_back(Word{format, format.wrap(ones), ones != 0});
    const bool is_flag = format.width == 1;
    probes.push_back(
        {"core." + path, format, is_flag ? nullptr : &word.value, is_flag ? &word.flag : nullptr});
    return word;
  }

  void add_tap(int net, Tap tap) {
    if (net != CellInstance::kOpen) {
      taps_[net].push_back(tap);
    }
  }

  void add_registers(const Netlist& netlist, const MappedGates& gates) {
    std::map<NetId, std::pair<Word*, Word*>> inputs_and_outputs;
    for (NetId net = 0; net < netlist.size(); ++net) {
      const Cell& cell = netlist[net];
      if (cell.as<Register>() != nullptr) {
        const std::string path = cell.path();
        const std::string stem = ends_with(path, "_q") ? path.substr(0, path.size() - 2) : path;
        const std::uint64_t ones = gates.names->constant_ones(net);
        inputs_and_outputs[net] = {&add_word(stem + "_d", cell.format, ones),
                                   &add_word(path, cell.format, ones)};
      }
    }
    for (int gate = 0; gate < size_of(gates.cells); ++gate) {
      for (const auto [net, bit] : gates.names->bits_of(gates.netlist.gates[gate].name)) {
        if (const auto words = inputs_and_outputs.find(net); words != inputs_and_outputs.end()) {
          add_flip_flop(gates.cells[gate], {words->second.first, bit}, {words->second.second, bit});
        }
      }
    }
  }

  /// Some flip-flops have only an inverted output, and some an enable beside their data.
  void add_flip_flop(const CellInstance& instance, Tap input, Tap output) {
    const liberty::Cell& cell = *instance.cell;
    const liberty::Logic& next = cell.flip_flop.value().next_state;
    const std::uint32_t holds_one = (next.holds(0) ? 2U : 1U) << cell.pins.size();
    for (int pin = 0; pin < size_of(cell.pins); ++pin) {
      if (const auto& function = cell.pins[pin].function) {
        add_tap(instance.nets[pin], {output.word, output.bit, !function->holds(holds_one)});
      } else if (next.is_literal() ? next.support() == 1U << pin : cell.variables[pin] == "D") {
        add_tap(instance.nets[pin], input);
      }
    }
  }

  std::deque<Word> words_;
  /// By net of the gates.
  std::vector<std::vector<Tap>> taps_;
};

/// SystemC writes the file, so its time must follow that of the gates.
void pass_time_until(Picoseconds time) {
  if (time > simulated_time()) {
    start_kernel(as_sc_time(time - simulated_time()));
  }
}

}  // namespace

void write_gate_waveform(const Job& job, const MappedGates& gates, const WaveformRequest& request,
                         Picoseconds period) {
  prepare_kernel();
  Waveform waveform(request);
  GateBench bench(job.module, gates, in_ns(period));
  GateSimulator& simulator = bench.simulator;
  const double start_ns = simulator.now() - in_ns(period);
  const auto now = [&] { return std::llround(1000 * (simulator.now() - start_ns)); };
  WordViews views(job.module.netlist, gates, bench);
  std::int64_t cycle = 0;
  views.probes.insert(views.probes.begin(), {"bench.cycle", {48, true}, &cycle});

  const auto end =
      static_cast<std::int64_t>(std::min(job.cycles.size() - 1, request.last_cycle)) + 1;
  for (; cycle < end; ++cycle) {
    if (static_cast<std::uint64_t>(cycle) == request.first_cycle) {
      pass_time_until(now());
      for (int net = 0; net < gates.netlist.nets; ++net) {
        views.show(net, simulator.value(net));
      }
      waveform.start(views.probes, period);
      simulator.watch([&](int net) {
        if (views.shows(net)) {
          pass_time_until(now());
          views.show(net, simulator.value(net));
        }
      });
    }
    bench.run_cycle(job.cycles[cycle].inputs);
    pass_time_until(now());
    bench.tick();
  }
  waveform.commit(job.cycles.size());
}

}  // namespace dctsim
