#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <queue>
#include <set>
#include <unordered_map>
#include <vector>

#include "tools/synthesis/arcs.h"

namespace dctsim {

/// A cell, and the net at each of its pins.
struct CellInstance {
  static constexpr int kOpen = -1;

  const liberty::Cell* cell;
  std::vector<int> nets;
};

/// Simulates gates event by event, with the delays of their Liberty tables, so that glitches
/// count. A pulse that is shorter than a gate's delay does not pass it. Each transition costs
/// C V^2 / 2 for the pins that it drives, and the internal energy of its arc at its own slew and
/// load. A flip-flop takes the value that its input had one setup time before the clock's edge, and
/// is never metastable. Nets 0 and 1 are the constants, and times are in ns.
class GateSimulator {
 public:
  GateSimulator(const std::vector<CellInstance>& cells, int nets, double volts);

  /// These nets change with no delay and no slew, as behind a balanced clock tree.
  void make_ideal(const std::set<int>& nets);

  /// The run is then quicker.
  void stop_counting_energy() { counts_energy_ = false; }
  /// From now on, `watcher` hears of each change, just after it.
  void watch(std::function<void(int net)> watcher) { watcher_ = std::move(watcher); }

  /// Changes an input now, with an ideal edge.
  void drive(int net, bool value);
  /// With a duration of 0, only the ideal nets change.
  void run_for(double duration);
  /// Runs until no event is pending, and every flip-flop's input has had its setup time.
  void settle();
  double now() const { return now_; }

  /// The last change at any flip-flop's input, with that flip-flop's setup time added.
  struct Arrival {
    double time = 0;
    int gate = 0;
  };
  const Arrival& latest_arrival() const { return latest_; }

  bool value(int net) const { return nets_[net].value; }
  /// What a net's transitions have cost so far: its load, its driver's output and its readers'
  /// pins.
  double energy_pj(int net) const { return nets_[net].energy_pj; }
  double energy_pj() const;

 private:
  struct Terminal {
    int gate;
    int pin;
  };

  struct Net {
    bool value = false;
    bool is_ideal = false;
    double load_pf = 0;
    double energy_pj = 0;
    /// The number of the event that will change this net; 0 if none will.
    std::uint64_t pending = 0;
    Terminal driver{CellInstance::kOpen, 0};
    std::vector<Terminal> readers;
  };

  struct Event {
    double time;
    std::uint64_t number;
    int net;
    double slew;
    double energy_pj;

    bool operator<(const Event& other) const {
      return time != other.time ? time > other.time : number > other.number;
    }
  };

  /// What a cell does when an input has just changed, in one state.
  struct Reaction {
    struct Output {
      int pin;
      bool value;
      const liberty::TimingArc* arc;
      EnergyTerms energy;
    };

    std::uint32_t state = 0;
    EnergyTerms input_energy;
    std::vector<Output> outputs;
  };
  /// By the pin that has changed, and then by the state. Each is worked out when first needed.
  using Reactions = std::vector<std::unique_ptr<Reaction>>;

  /// A data input of a flip-flop, which until `ready` still counts with its old value.
  struct SetupCheck {
    int pin;
    const liberty::TimingArc* arc;
    double ready = 0;
  };

  struct Gate {
    CellInstance instance;
    Reactions* reactions;
    std::uint32_t state = 0;
    std::vector<SetupCheck> checks;
  };

  static std::vector<SetupCheck> checks_of(const liberty::Cell& cell);
  static Reaction reaction_to(const liberty::Cell& cell, int pin, std::uint32_t state);
  void find_first_values();
  void run_next_event();
  std::uint32_t check_setup(Gate& gate, int pin, double slew);
  void change(const Event& event);
  void react(Gate& gate, int pin, const Event& cause);

  double volts_;
  bool counts_energy_ = true;
  double now_ = 0;
  Arrival latest_;
  std::function<void(int net)> watcher_;
  std::vector<Net> nets_;
  std::vector<Gate> gates_;
  std::unordered_map<const liberty::Cell*, Reactions> reactions_;
  std::priority_queue<Event> events_;
  std::uint64_t event_count_ = 0;
};

}  // namespace dctsim
