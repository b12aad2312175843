#pragma once

#include "models/engines/batch/engine.h"
#include "models/netlist/memory_model.h"

namespace dctsim {

/// Interprets any netlist, one cycle at a time: the logic in the netlist's order, and then a clock
/// edge.
class StepEngine : public Engine {
 public:
  explicit StepEngine(const Netlist& netlist,
                      ToggleCounting counting = ToggleCounting::kWithToggles);
  StepEngine(const StepEngine&) = delete;
  StepEngine& operator=(const StepEngine&) = delete;

  void run(const Batch& inputs, Batch& outputs) override;
  Toggles toggles() const override;

 private:
  /// A wiring, with pointers to the values of its nets.
  class Reader {
   public:
    Reader(const Wiring& wiring, const std::vector<std::int64_t>& values);

    std::uint64_t read() const {
      std::uint64_t bits = ones_ | first_.read();
      for (const Piece& piece : others_) {
        bits |= piece.read();
      }
      return bits;
    }

   private:
    struct Piece {
      std::uint64_t read() const { return static_cast<std::uint64_t>(*value >> down) << up & mask; }

      const std::int64_t* value = nullptr;
      std::uint64_t mask = 0;
      int down = 0;
      int up = 0;
    };

    Piece first_;
    std::uint64_t ones_;
    std::vector<Piece> others_;
  };

  /// Where a cell's result goes. It keeps the low bits, extended as its format says.
  struct Writer {
    void write(std::uint64_t bits) const {
      *value = static_cast<std::int64_t>(((bits & mask) ^ sign) - sign);
    }

    std::int64_t* value;
    std::uint64_t mask;
    std::uint64_t sign;
  };

  /// An adder has no `operation`.
  struct Logic {
    const Operation* operation;
    bool subtract;
    int first_operand;
    Writer result;
  };

  struct Flop {
    Reader input;
    Reader enable;
    Reader reset;
    std::uint64_t reset_value;
    Writer state;
  };

  struct Store {
    MemoryModel model;
    /// In the order of inputs_of().
    std::vector<Reader> ports;
    Writer output;
  };

  void add_logic(NetId net, const Operation* operation, bool subtract);
  void add_flop(NetId net, const Register& reg);
  void add_store(NetId net, const Memory& memory);
  Reader enable_reader(NetId enable) const;
  Writer writer(NetId net);

  template <typename Value>
  void run_in(const Batch& inputs, Batch& outputs);
  void set_reset(bool is_asserted);
  void settle();
  void count_toggles();
  void tick();

  const Netlist& netlist_;
  ToggleCounting counting_;
  /// By net.
  std::vector<std::int64_t> values_;
  std::vector<std::int64_t> last_values_;
  std::vector<std::uint64_t> masks_;
  Toggles toggles_;

  /// The flags, and then the words.
  std::vector<Writer> inputs_;
  std::vector<Logic> logic_;
  std::vector<Reader> operands_;
  std::vector<Flop> flops_;
  std::vector<Store> stores_;
  /// A gate's value is whether its clock has just pulsed.
  std::vector<NetId> gates_;
  /// What each flop, and then each store, takes at the coming edge.
  std::vector<std::uint64_t> next_;
};

}  // namespace dctsim
