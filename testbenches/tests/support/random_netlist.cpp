#include "testbenches/tests/support/random_netlist.h"

#include "models/blocks/control/counter.h"
#include "models/blocks/control/tables.h"
#include "tools/export/testbench.h"

namespace dctsim::test {
namespace {

constexpr int kAddressBits = 6;

class NetlistMaker {
 public:
  NetlistMaker(Dice& dice, bool is_feed_forward)
      : dice_(dice),
        is_feed_forward_(is_feed_forward),
        builder_({"clock", "clear", !is_feed_forward && dice.chance(0.5)}) {
    builder_.gate_clocks(dice.chance(0.5));
    init_ = builder_.input("init");
    flags_ = {builder_.input("go"), builder_.input("other")};
    sweep_ = builder_.input("sweep", {kAddressBits});
    for (int word = 0; word < 4; ++word) {
      const BusLane lane = word < 2 ? BusLane{"beat", 64} : BusLane{};
      words_.push_back(builder_.input(fresh_name(), any_format(), lane));
    }
  }

  Netlist with_everything() {
    for (int loop = 0; loop < 5; ++loop) {
      declare_loop(loop);
    }
    for (int op = 0; traits_of(static_cast<Op>(op)).name != nullptr; ++op) {
      const auto outer = builder_.enter(op % 2 == 0 ? "even" : "odd");
      keep(any_operation(static_cast<Op>(op), any_format()));
      const auto inner = builder_.enter(op % 3 == 0 ? "deep.deeper" : "deep");
      keep(any_operation(static_cast<Op>(op), {}));
      keep(op % 4 == 0 ? any_memory(op / 4) : any_state_or_sum());
    }
    for (const auto& [reg, has_reset] : loops_) {
      const Signal next = any_bits(reg.width());
      builder_.drive_if(dice_.chance(0.3) ? Signal(1) : any_flag() | init_, reg,
                        has_reset ? next : choose(init_, 0, next));
    }
    keep(any_rom());
    // With no logic between two registers, any skew of a gated clock shows.
    const Signal plain = builder_.delayed(fresh_name(), any_bits(5));
    keep(add_held(builder_, fresh_name(), any_flag() | init_, plain));
    const Signal valid = builder_.output("valid");
    builder_.drive(valid, ~init_);
    for (const Signal& port : add_outputs()) {
      builder_.qualify(port, valid);
    }
    return builder_.finish();
  }

  Netlist feed_forward() {
    for (int step = 0; step < 30; ++step) {
      const Signal count = add_counter(builder_, fresh_name(), any_flag(), dice_.between(1, 9));
      flags_.push_back(builder_.named(fresh_name(), is_at(any_flag(), count, dice_.between(0, 1))));
      flags_.push_back(builder_.delayed(fresh_name(), any_flag(), 0));
      keep(step % 3 == 0 ? any_operation(Op::kSelect, any_format()) : any_state_or_sum());
    }
    add_outputs();
    return builder_.finish();
  }

 private:
  std::string fresh_name() { return "n" + std::to_string(names_++); }

  const Signal& any_of(const std::vector<Signal>& signals) {
    return signals[dice_.between(0, size_of(signals) - 1)];
  }

  Format any_format() {
    return {dice_.between(2, dice_.chance(0.2) ? Format::kWidest : 9), dice_.chance(0.5)};
  }

  Signal any_flag() { return is_feed_forward_ || dice_.chance(0.6) ? any_of(flags_) : any_bits(1); }

  /// A whole net, a slice, or a join of slices, flags and constants. Never a constant alone.
  Signal any_bits(int width) {
    const Signal& word = any_of(words_);
    if (dice_.chance(0.4)) {
      return word.slice(0, width);
    }
    if (width == 1 || dice_.chance(0.4)) {
      return word.slice(dice_.between(width == 1 ? 0 : -1, word.width() - 1), width);
    }
    const int low = dice_.between(1, width - 1);
    const Signal constant = Signal(is_feed_forward_ ? 0 : dice_.between(0, 999)).slice(0, low);
    const Signal flag = any_of(flags_).as_signed(dice_.chance(0.5)).slice(0, low);
    return concat(
        {any_bits(width - low), dice_.chance(0.5) ? any_bits(low) : any_of({constant, flag})});
  }

  Signal any_operand(Role role, int result_bits, int compared_bits) {
    switch (role) {
      case Role::kFlag:
        return any_flag();
      case Role::kCompared:
        return any_bits(compared_bits);
      case Role::kNumber:
        return any_bits(dice_.between(1, dice_.chance(0.2) ? 7 : 3));
      default:
        return any_bits(result_bits);
    }
  }

  Signal any_operation(Op op, Format result) {
    const std::string_view roles = traits_of(op).roles;
    const int compared_bits = result.width > 9 ? result.width : dice_.between(1, 3);
    result = static_cast<Role>(roles[0]) == Role::kCompared ? Format{} : result;
    std::vector<Signal> operands;
    for (int way = op == Op::kSelect ? dice_.between(1, 4) : 1; way > 0; --way) {
      for (const char role : roles) {
        operands.push_back(any_operand(static_cast<Role>(role), result.width, compared_bits));
      }
    }
    if (op == Op::kEqual && dice_.chance(0.5)) {
      // Wide words that are drawn apart are hardly ever equal.
      const Signal flipped = any_flag() << dice_.between(0, compared_bits - 1);
      operands[1] = (operands[0].as_unsigned() ^ flipped).slice(0, compared_bits);
    }
    std::vector<std::uint64_t> table(op == Op::kTable ? 1 << operands[0].width() : 0);
    std::generate(table.begin(), table.end(),
                  [&] { return dice_.bits() & low_mask(result.width); });
    return operate(op, result, operands, table);
  }

  Signal any_state_or_sum() {
    const Format format = any_format();
    const Signal one = any_bits(format.width).as_signed(format.is_signed);
    if (dice_.chance(0.5)) {
      const Signal other = any_bits(format.width).as_signed(format.is_signed);
      const Signal carry = dice_.chance(0.5) ? Signal(0) : any_flag();
      return dice_.chance(0.5) ? add(one, other, carry) : subtract(one, other, carry);
    }
    Signal reg = builder_.reg(fresh_name(), format);
    const Signal enable = is_feed_forward_ ? any_flag() : any_flag() | init_;
    builder_.drive_if(dice_.chance(0.5) ? Signal(1) : enable, reg, one);
    return reg;
  }

  /// The kinds take turns: plain, with a read enable, and transparent.
  Signal any_memory(int turn) {
    const int words = dice_.between(1, dice_.chance(0.3) ? 1 << kAddressBits : 5);
    const auto address = [&] {
      const Signal wanted = choose(init_, sweep_, any_bits(count_format(words).width));
      return choose(wanted < words, wanted, 0).slice(0, count_format(words).width);
    };
    const Format format = any_format();
    Builder::MemoryPorts ports;
    ports.write_enable = any_flag() | init_;
    ports.write_address = address();
    ports.data = choose(init_, 0, any_bits(format.width)).as_signed(format.is_signed);
    ports.read_enable = turn % 3 == 1 ? any_flag() | init_ : Signal(1);
    ports.read_address = address();
    ports.is_transparent = turn % 3 == 2;
    return builder_.memory(fresh_name(), words, ports);
  }

  Signal any_rom() {
    RomWords words(1 << dice_.between(1, 4));
    std::generate(words.begin(), words.end(), [&] { return dice_.between(0, 999); });
    const Signal enable = any_flag() | init_;
    const Signal address = any_bits(ceil_log2(size_of(words))).as_unsigned();
    return add_rom(builder_, fresh_name(), words, enable, address, true);
  }

  void declare_loop(int index) {
    const Format format = index < 2 ? Format{} : any_format();
    const bool has_reset = index % 2 == 0;
    const Signal reg = builder_.reg(
        fresh_name(), format, has_reset ? std::optional(format.wrap(dice_.bits())) : std::nullopt);
    loops_.emplace_back(reg, has_reset);
    keep(reg);
  }

  void keep(const Signal& signal) {
    const bool is_flag = signal.width() == 1 && builder_.netlist()[signal.bits[0].net].is_control;
    (is_flag ? flags_ : words_).push_back(signal);
    results_.push_back(signal);
  }

  std::vector<Signal> add_outputs() {
    std::vector<Signal> ports;
    for (const Signal& result : results_) {
      const BusLane lane{ports.size() % 8 == 3 ? "answer" : "", 8 * ceil_div(result.width(), 8)};
      builder_.drive(ports.emplace_back(builder_.output(fresh_name(), result.format, lane)),
                     result);
    }
    return ports;
  }

  Dice& dice_;
  bool is_feed_forward_;
  Builder builder_;
  Signal init_;
  Signal sweep_;
  std::vector<Signal> flags_;
  std::vector<Signal> words_;
  std::vector<Signal> results_;
  /// Registers that are driven last, and whether each has a reset.
  std::vector<std::pair<Signal, bool>> loops_;
  int names_ = 0;
};

}  // namespace

Netlist random_netlist(Dice& dice) {
  return NetlistMaker(dice, false).with_everything();
}

Netlist random_feed_forward_netlist(Dice& dice) {
  return NetlistMaker(dice, true).feed_forward();
}

Trace trace_of(const Netlist& netlist, Engine& engine, std::uint64_t seed) {
  constexpr int kInitCycles = (1 << kAddressBits) + 30;
  Dice dice(seed);
  Batch inputs(kTraceShape, netlist.inputs);
  Batch outputs(kTraceShape, netlist.outputs);
  Trace trace;
  while (trace.cycles < kInitCycles + 200) {
    inputs.cycles = dice.between(1, kTraceShape.capacity);
    for (int at = 0; at < inputs.cycles; ++at, ++trace.cycles) {
      for (int flag = 0; flag < inputs.flags.channels(); ++flag) {
        inputs.flags.set(flag, at, dice.chance(flag == Batch::kReset ? 0.04 : 0.5) ? 1 : 0);
      }
      for (int word = 0; word < inputs.words.channels(); ++word) {
        inputs.words.set(word, at, netlist[netlist.inputs.words[word]].format.wrap(dice.bits()));
      }
      const bool is_init = trace.cycles < kInitCycles;
      inputs.flags.set(Batch::kFirstFlag, at, is_init ? 1 : 0);
      if (is_init) {
        inputs.flags.set(Batch::kReset, at, 1);
        inputs.words.set(0, at, trace.cycles % (1 << kAddressBits));
      }
    }
    engine.run(inputs, outputs);
    trace.vectors += vector_lines(netlist, inputs, outputs);
  }
  trace.toggles = engine.toggles();
  return trace;
}

}  // namespace dctsim::test
