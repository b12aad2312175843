#include <deque>
#include <numeric>

#include "docs/example/moving_sum.h"
#include "models/blocks/control/tables.h"
#include "models/engines/fast_engine.h"
#include "models/estimator/critical_path.h"
#include "models/estimator/target.h"
#include "models/support/dice.h"
#include "models/support/fail.h"
#include "models/support/input_file.h"
#include "testbenches/tests/support/workspace.h"

namespace dctsim::test {
namespace {

Signal shift_left(const Signal& value, const Signal& places) {
  return operate(Op::kShiftLeft, value.format, {value, places});
}

Signal shift_right(const Signal& value, const Signal& places) {
  return operate(value.format.is_signed ? Op::kShiftRightSigned : Op::kShiftRight, value.format,
                 {value, places});
}

/// Runs a netlist with one flag at most on each side, a cycle at a time.
class Stepper {
 public:
  explicit Stepper(Netlist netlist)
      : netlist_(std::move(netlist)),
        engine_(make_fast_engine(netlist_, {Lane::k64, 1})),
        inputs_({Lane::k64, 1}, size_of(netlist_.inputs.words)),
        outputs_({Lane::k64, 1}, size_of(netlist_.outputs.words)) {}

  Words step(const Words& words, bool flag = true, bool reset = false) {
    inputs_.cycles = 1;
    inputs_.flags.set(Batch::kValid, 0, flag ? 1 : 0);
    inputs_.flags.set(Batch::kReset, 0, reset ? 1 : 0);
    for (int word = 0; word < size_of(words); ++word) {
      inputs_.words.set(word, 0, words[word]);
    }
    engine_->run(inputs_, outputs_);
    return outputs_.words.column(0);
  }

 private:
  Netlist netlist_;
  std::unique_ptr<Engine> engine_;
  Batch inputs_;
  Batch outputs_;
};

/// The same expressions on signals and on plain integers.
std::vector<Signal> expressions_of(const Signal& a, const Signal& b) {
  const Signal wide = a.resized(12).as_signed();
  const Signal places = b.slice(0, 2);
  return {wide + b,
          wide - b,
          wide * b,
          a & b,
          a | b,
          a ^ b,
          ~wide,
          a == b,
          a != b,
          a < b,
          a <= b,
          choose(a[0], a, b),
          select({{a[0], b}, {~a[0], 5}}),
          shift_left(wide, places),
          shift_right(a, places),
          a >> 1,
          a << 2,
          look_up({-3, 9, 4}, places),
          concat({a[1], places})};
}

Words expressions_of(std::int64_t a, std::int64_t b) {
  const std::int64_t places = b & 3;
  const bool is_odd = (a & 1) != 0;
  return {a + b,
          a - b,
          a * b,
          a & b,
          a | b,
          a ^ b,
          ~a,
          a == b,
          a != b,
          a < b,
          a <= b,
          is_odd ? a : b,
          is_odd ? b : 5,
          a * (1 << places),
          a >> places,
          a >> 1,
          a * 4,
          Words{-3, 9, 4, 0}[places],
          (a & 2) * 2 + places};
}

void expect_operators_right(const Format& left, const Format& right) {
  Builder builder;
  int outputs = 0;
  const Signal first = builder.input("a", left);
  for (const Signal& result : expressions_of(first, builder.input("b", right))) {
    builder.drive(builder.output("y" + std::to_string(outputs++), {16, true}), result);
  }
  Stepper circuit(builder.finish());
  for (std::int64_t a = left.lowest(); a <= left.highest(); ++a) {
    for (std::int64_t b = right.lowest(); b <= right.highest(); ++b) {
      ASSERT_EQ(circuit.step({a, b}), expressions_of(a, b));
      Words folded;
      for (const Signal& result : expressions_of(Signal(a), Signal(b))) {
        folded.push_back(result.constant().value());
      }
      ASSERT_EQ(folded, expressions_of(a, b));
    }
  }
}

TEST(Builder, OperatorsAndTheirFoldingGiveWhatIntegersDo) {
  for (const bool is_left_signed : {false, true}) {
    for (const bool is_right_signed : {false, true}) {
      expect_operators_right({4, is_left_signed}, {3, is_right_signed});
      expect_operators_right({2, is_left_signed}, {5, is_right_signed});
    }
  }
}

TEST(Builder, ConstantsAndUnreadLogicLeaveNoCell) {
  Builder builder;
  const Signal x = builder.input("x", {4});
  const Signal unread = x * x;
  builder.drive(builder.output("y", unread.format), choose(1, (x & 15) + 0, ~x) | 0);
  EXPECT_EQ(builder.finish().size(), 3);
}

std::string refusal_of(const std::function<void(Builder&, const Signal&)>& build) {
  return error_of([&] {
    Builder builder;
    const Signal x = builder.input("x", {4});
    const auto scope = builder.enter("part");
    build(builder, x);
    builder.finish();
  });
}

TEST(Verifier, NamesALoopWithNoState) {
  const auto loop = [](Builder& builder, const Signal& x) {
    const Signal back = builder.wire("back", {4});
    builder.drive(back, builder.named("mixed", builder.named("total", back + x) ^ x));
  };
  EXPECT_THAT(
      refusal_of(loop),
      HasSubstr("no register or memory: part.total -> part.mixed -> part.back -> part.total"));
}

TEST(Verifier, NamesMissingAndDoubleDrivers) {
  EXPECT_EQ(refusal_of([](Builder& builder, const Signal&) { builder.reg("idle"); }),
            "part.idle has no driver");
  EXPECT_EQ(refusal_of([](Builder& builder, const Signal& x) {
              builder.drive(builder.delayed("twice", x), x);
            }),
            "part.twice has two drivers");
}

TEST(Verifier, NamesWrongWidthsAndClashingNames) {
  const auto uneven = [](Builder& builder, const Signal& x) {
    builder.named("both", operate(Op::kAnd, {4}, {x, x.slice(0, 3)}));
  };
  EXPECT_THAT(refusal_of(uneven),
              HasSubstr("the logic part.both: operand 1 has 3 bits, and must have 4"));
  EXPECT_THAT(refusal_of([](Builder&, const Signal& x) { choose(x, 1, 2); }),
              HasSubstr("must be one bit, and has 4"));
  EXPECT_THAT(refusal_of([](Builder& builder, const Signal&) { builder.reg("small", {2}, 4); }),
              HasSubstr("small cannot hold its reset value"));
  const auto clash = [](Builder& builder, const Signal& x) {
    builder.delayed("a_b", x);
    const auto inner = builder.enter("a");
    builder.delayed("B", x);
  };
  EXPECT_THAT(refusal_of(clash), HasSubstr("is also exported as part_a_b"));
}

TEST(Memory, AnAddressPastTheEndStopsTheRun) {
  Builder builder;
  const Signal address = builder.input("address", {3});
  builder.memory("five", 5, {1, 0, address, 1, address});
  Stepper circuit(builder.finish());
  circuit.step({4});
  EXPECT_THROW(circuit.step({5}), CheckFailed);
}

TEST(CriticalPath, WaitsForDataThatReachesAMultiplexerLate) {
  const auto delay = [](bool adds_first) {
    Builder builder;
    const Signal flag = builder.delayed("flag", builder.input("go"));
    const Signal word = builder.delayed("word", builder.input("x", {16}));
    builder.delayed("result", select({{flag, adds_first ? word + (word >> 1) : word}}));
    return find_critical_path(builder.finish(), load_target("sky130").timing).delay();
  };
  EXPECT_GT(delay(true), 3 * delay(false));
}

TEST(Blocks, TheManualsExampleGivesAMovingSum) {
  for (const int length : {2, 5, 100}) {
    Builder builder;
    const Signal valid = builder.input("valid");
    const Signal sum = add_moving_sum(builder, valid, builder.input("x", {8, true}), length);
    builder.drive(builder.output("y", sum.format), sum);
    Stepper circuit(builder.finish());
    Dice dice(length);
    std::deque<std::int64_t> window;
    for (int cycle = 0; cycle < 1000; ++cycle) {
      const std::int64_t sample = dice.between(-128, 127);
      const bool is_valid = dice.chance(0.7);
      const bool resets = cycle == 500;
      ASSERT_EQ(circuit.step({sample}, is_valid, resets)[0],
                std::accumulate(window.begin(), window.end(), 0L));
      window.insert(window.begin(), is_valid ? 1 : 0, sample);
      window.resize(resets ? 0 : std::min(size_of(window), length));
    }
  }
}

TEST(Verifier, RefusesWordsAndAddressesThatDoNotFit) {
  const auto error_in = [](const std::function<Signal(Builder&, const Signal&)>& make) {
    return error_of([&] {
      Builder builder;
      const Signal result = make(builder, builder.input("x", {3}));
      builder.drive(builder.output("y", result.format), result);
      builder.finish();
    });
  };
  EXPECT_THAT(error_in([](Builder&, const Signal& x) {
                return operate(Op::kTable, {}, {x[0]}, {0, 2});
              }),
              HasSubstr("the word 2, which does not fit"));
  EXPECT_THAT(error_in([](Builder& builder, const Signal& x) {
                return builder.memory("m", 4, {x[0], x, x, 1, x});
              }),
              HasSubstr("an address of 3 bits would wrap"));
  EXPECT_THAT(error_in([](Builder& builder, const Signal& x) {
                return add_rom(builder, "r", {-3, 2}, 1, x[0], true);
              }),
              HasSubstr("cannot hold -3"));
  EXPECT_THAT(
      error_in([](Builder&, const Signal& x) { return tabulate(x, 9, [](int at) { return at; }); }),
      HasSubstr("cannot reach the 9 words"));
}

TEST(Memory, AReadThatMeetsAWriteStopsTheRunIfNoneMay) {
  Builder builder;
  const Signal x = builder.input("x", {2});
  Builder::MemoryPorts ports{builder.input("go"), x, x, 1, 2};
  ports.never_collide = true;
  builder.drive(builder.output("y", {2}), builder.memory("m", 4, ports));
  Stepper stepper(builder.finish());
  stepper.step({1});
  stepper.step({2}, false);
  EXPECT_THAT([&] { stepper.step({2}); },
              testing::ThrowsMessage<CheckFailed>(HasSubstr("was read at the address 2")));
}

}  // namespace
}  // namespace dctsim::test
