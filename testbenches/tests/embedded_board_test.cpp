// The board in a user's own platform: any initiator, at any time resolution.

#include <cmath>
#include <numeric>

#include "dctsim/board.h"
#include "models/rtl/kernel.h"
#include "testbenches/tests/support/designs.h"
#include "testbenches/tests/support/protocol_monitor.h"
#include "testbenches/tests/support/varied_initiator.h"
#include "testbenches/tests/support/workspace.h"
#include "tlm/transport/word_layout.h"

namespace dctsim::test {
namespace {

using namespace sc_core;
using bee3::Bytes;
using testing::IsEmpty;

Bytes word(std::uint64_t value) {
  Bytes bytes;
  bee3::append_number(bytes, value);
  return bytes;
}

Transaction writing(int fpga, std::uint64_t offset, const Bytes& data) {
  return {tlm::TLM_WRITE_COMMAND, std::uint64_t{shell::kFpgaStride} * fpga + offset, data};
}

Transaction reading(int fpga, std::uint64_t offset, std::size_t size = 4) {
  return {tlm::TLM_READ_COMMAND, std::uint64_t{shell::kFpgaStride} * fpga + offset, Bytes(size)};
}

std::vector<Words> unpacked(const Bytes& bytes, int from, int rows, int columns, int word_bytes) {
  std::vector<Words> table(rows, Words(columns));
  for (Words& row : table) {
    for (std::int64_t& entry : row) {
      entry = bee3::load_signed(&bytes.at(from), word_bytes);
      from += word_bytes;
    }
  }
  return table;
}

/// One FPGA with endless FIFOs and 8-bit inputs, as a plain matrix product.
class PlainFpga {
 public:
  explicit PlainFpga(const Design& design)
      : matrix_(design.architecture().matrix().values()),
        ports_(design.outputs()),
        layout_(design.architecture()) {}

  /// Returns the data that the transaction must end with.
  Bytes apply(const Transaction& transaction) {
    const Bytes& data = transaction.data;
    switch (transaction.address % shell::kFpgaStride) {
      case shell::kInputFifo:
        inputs_.insert(inputs_.end(), data.begin(), data.end());
        return data;
      case shell::kControl:
        control(data[0]);
        return data;
      case shell::kInputLevel:
        return word(inputs_.size() / layout_.vector_bytes);
      default:
        return pop(data.size());
    }
  }

 private:
  void control(std::uint32_t command) {
    if (command == shell::kReset) {
      inputs_.clear();
      outputs_.clear();
    }
    for (std::size_t at = 0; at < inputs_.size(); at += layout_.vector_bytes) {
      for (std::size_t row = 0; row < matrix_.size(); ++row) {
        const double sum =
            std::inner_product(matrix_[row].begin(), matrix_[row].end(), &inputs_[at], 0.0);
        const std::int64_t scaled = std::llround(std::ldexp(sum, ports_[row].frac_bits));
        bee3::append_number(outputs_, scaled, layout_.output_bytes);
      }
    }
    inputs_.clear();
  }

  Bytes pop(std::size_t size) {
    const int taken = std::min(static_cast<int>(size) - 4, size_of(outputs_));
    Bytes data = word(taken / layout_.result_bytes);
    data.insert(data.end(), outputs_.begin(), outputs_.begin() + taken);
    outputs_.erase(outputs_.begin(), outputs_.begin() + taken);
    data.resize(size);
    return data;
  }

  std::vector<std::vector<double>> matrix_;
  std::vector<Port> ports_;
  bee3::WordLayout layout_;
  std::vector<std::int8_t> inputs_;
  Bytes outputs_;
};

/// An initiator, a monitor and a board, in a row.
struct Bench {
  Bench(const Design& built, const BoardOptions& options)
      : design(built),
        layout(built.architecture()),
        fpgas(options.fpgas),
        board("board", built, options) {
    host.socket.bind(monitor.upstream);
    monitor.downstream.bind(board.socket);
    monitor.allow_unmanaged_payloads();
  }

  Transaction random_vectors(int fpga, int count) {
    Bytes data(static_cast<std::size_t>(count) * layout.vector_bytes);
    std::generate(data.begin(), data.end(), [&] { return dice.bits(); });
    return writing(fpga, shell::kInputFifo, data);
  }

  Transaction results(int fpga, int count) const {
    return reading(fpga, shell::kOutputFifo, 4 + count * layout.result_bytes);
  }

  void post_job(int fpga, int vectors) {
    host.post(random_vectors(fpga, vectors));
    host.post(writing(fpga, shell::kControl, word(shell::kRun)));
    host.post(results(fpga, vectors));
  }

  /// Each answer must be the one that the order of arrival gives.
  void expect_answers_in_order() const {
    std::vector<Transaction> all(host.sent().begin(), host.sent().end());
    std::stable_sort(all.begin(), all.end(), [](const auto& one, const auto& other) {
      return one.arrival < other.arrival;
    });
    std::vector<PlainFpga> models(fpgas, PlainFpga(design));
    for (const Transaction& transaction : all) {
      const std::size_t fpga = transaction.address / shell::kFpgaStride;
      const bool exists = fpga < models.size();
      const Bytes expected = exists ? models[fpga].apply(transaction) : transaction.data;
      if (transaction.ending != Ending::kCompletedAtEndReq) {
        ASSERT_EQ(transaction.status,
                  exists ? tlm::TLM_OK_RESPONSE : tlm::TLM_ADDRESS_ERROR_RESPONSE);
        ASSERT_EQ(transaction.data, expected) << "arrived at " << transaction.arrival;
        ASSERT_GE(transaction.answered_at, transaction.arrival);
      }
    }
    EXPECT_THAT(monitor.violations(), IsEmpty());
  }

  Design design;
  bee3::WordLayout layout;
  int fpgas;
  Dice dice{1};
  VariedInitiator host{"host"};
  ProtocolMonitor monitor{"monitor"};
  Board board;
};

void run(const std::function<void()>& script) {
  sc_spawn(script);
  run_kernel();
}

/// A seed picks the matrix, the board, the threads, and the path of each transaction.
class AnyInitiator : public testing::TestWithParam<int> {
 protected:
  static constexpr int kTransactions = 150;

  Design random_design() {
    DesignOptions options;
    options.matrix = random_matrix(dice);
    return Design(options);
  }

  /// On a coarse grid, and often zero, so that many requests arrive together.
  sc_time random_time(int most_steps) {
    return sc_time(dice.chance(0.5) ? 0 : 10 * dice.between(1, most_steps), SC_NS);
  }

  Transaction random_access() {
    const int fpga = dice.chance(0.05) ? bench.fpgas : dice.between(0, bench.fpgas - 1);
    const double kind = dice.fraction();
    if (kind < 0.4) {
      return bench.random_vectors(fpga, dice.between(1, 3));
    }
    if (kind < 0.6) {
      return writing(fpga, shell::kControl, word(dice.chance(0.1) ? shell::kReset : shell::kRun));
    }
    return kind < 0.9 ? bench.results(fpga, dice.between(1, 5)) : reading(fpga, shell::kInputLevel);
  }

  void post_all() {
    const int slowness = dice.chance(0.5) ? 1 : 30;
    for (int count = 0; count < kTransactions; ++count) {
      Transaction transaction = random_access();
      transaction.has_manager = dice.chance(0.5);
      transaction.ending = static_cast<Ending>(dice.between(0, 3));
      transaction.pause = random_time(slowness);
      transaction.ending_delay = random_time(slowness);
      bench.host.post(transaction, random_time(3));
    }
  }

  /// Runs ahead of the kernel, by up to a quantum.
  void call_all() {
    const sc_time quantum = random_time(20);
    sc_time ahead;
    for (int count = 0; count < kTransactions; ++count) {
      Transaction transaction = random_access();
      transaction.has_manager = dice.chance(0.5);
      ahead += random_time(5);
      if (ahead > quantum) {
        wait(std::exchange(ahead, SC_ZERO_TIME));
      }
      bench.host.call(transaction, ahead);
    }
  }

  Dice dice{static_cast<std::uint64_t>(GetParam())};
  Bench bench{random_design(), {1 + GetParam() % 4, 4096, 2.5}};
};

TEST_P(AnyInitiator, RequestsTakeEffectInTheOrderOfArrival) {
  prepare_kernel();
  const int callers = GetParam() / 4 % 4;
  for (int caller = 0; caller < callers; ++caller) {
    sc_spawn([this] { call_all(); });
  }
  run([this] { post_all(); });
  EXPECT_EQ(size_of(bench.host.sent()), kTransactions * (1 + callers));
  bench.expect_answers_in_order();
}

INSTANTIATE_TEST_SUITE_P(Seeds, AnyInitiator, testing::Range(0, 32));

class FourFpgas : public testing::Test {
 protected:
  FourFpgas() { prepare_kernel(); }

  Bench bench{Design(), {4, 512, 2.0}};
};

TEST_F(FourFpgas, WritesThatDoNotWaitForResponsesKeepTheirOrder) {
  run([&] {
    for (int count = 0; count < 40; ++count) {
      bench.host.post(bench.random_vectors(2, 1));
    }
    bench.host.post(writing(2, shell::kControl, word(shell::kRun)));
    bench.host.post(bench.results(2, 40));
  });
  bench.expect_answers_in_order();
}

// A job is 3 accesses of 10 ns, and 100 + 3 clocks of 2 ns.
TEST_F(FourFpgas, OverlapThoughEachHasSeveralJobsQueued) {
  run([&] {
    for (int job = 0; job < 4 * 5; ++job) {
      bench.post_job(job / 5, 100);
    }
  });
  EXPECT_EQ(sc_time_stamp(), 5 * sc_time(30 + 206, SC_NS));
  bench.expect_answers_in_order();
}

TEST_F(FourFpgas, AResponseThatIsNotEndedStopsNoFpga) {
  run([&] {
    Transaction slow = bench.random_vectors(0, 1);
    slow.ending = Ending::kForward;
    slow.pause = sc_time(1, SC_MS);
    bench.host.post(slow);
    bench.post_job(0, 7);
    sc_time delay;
    EXPECT_EQ(bench.host.call(bench.results(0, 1), delay).answered_at, sc_time(50 + 22, SC_NS));
  });
  bench.expect_answers_in_order();
}

TEST_F(FourFpgas, ABacklogOfResponsesDoesNotHoldUpAnotherFpga) {
  run([&] {
    for (int count = 0; count <= 20; ++count) {
      Transaction slow = bench.random_vectors(count / 20, 1);
      slow.ending_delay = sc_time(1, SC_US);
      bench.host.post(slow, count == 20 ? sc_time(100, SC_NS) : SC_ZERO_TIME);
    }
  });
  EXPECT_EQ(bench.host.sent().back().answered_at, sc_time(1010, SC_NS));
  bench.expect_answers_in_order();
}

TEST_F(FourFpgas, EndReqHoldsBackAFlood) {
  run([&] {
    for (int count = 0; count < 300; ++count) {
      bench.host.post(bench.random_vectors(0, 1));
    }
    EXPECT_EQ(sc_time_stamp(), (300 - 256) * sc_time(10, SC_NS));
    bench.post_job(0, 200);
  });
  bench.expect_answers_in_order();
}

TEST_F(FourFpgas, ACallerThatIsKilledGivesUpItsTurn) {
  run([&] {
    bench.host.post(bench.random_vectors(0, 100));
    sc_time delay;
    sc_process_handle caller =
        sc_spawn([&] { bench.host.call(writing(0, shell::kControl, word(shell::kRun)), delay); });
    wait(50, SC_NS);
    caller.kill();
    bench.host.post(reading(0, shell::kOutputLevel));
  });
  EXPECT_EQ(bench.host.sent().back().data, word(100));
}

/// The parameter is the resolution, as a power of ten of femtoseconds.
class AnyResolution : public testing::TestWithParam<int> {
 protected:
  static void set_resolution() {
    sc_set_time_resolution(std::pow(10, GetParam() % 3), static_cast<sc_time_unit>(GetParam() / 3));
  }

  static void expect_right_results_on_time(Bench& bench, double clock_ns) {
    constexpr int kJobs = 20;
    constexpr int kVectors = 9;
    run([&] {
      for (int job = 0; job < kJobs * bench.fpgas; ++job) {
        bench.post_job(job % bench.fpgas, kVectors);
      }
    });
    bench.expect_answers_in_order();
    const int cycles = kVectors + bench.design.latency_cycles() - 1;
    EXPECT_NEAR(1e9 * sc_time_stamp().to_seconds(), kJobs * (30 + cycles * clock_ns),
                1e9 * sc_get_time_resolution().to_seconds());
  }
};

TEST_P(AnyResolution, AFastClockGivesRightResultsOnTime) {
  set_resolution();
  DesignOptions options;
  options.target = "osu018";
  options.stages = 12;
  Bench bench(Design(options), {2, 16, 0.653});
  expect_right_results_on_time(bench, 0.653);
}

TEST_P(AnyResolution, MayBeSetAfterTheBoardIsBuiltAndLongPathsSettle) {
  DesignOptions options = named("lodct");
  options.stages = 1;
  Bench bench(Design(options), {1, 16, 3.579});
  set_resolution();
  expect_right_results_on_time(bench, 3.579);
}

TEST_P(AnyResolution, ATwoDimensionalCoreKeepsItsBlocks) {
  set_resolution();
  DesignOptions options = named("pruned-lodct", 8, 2);
  options.stages = 1;
  Bench bench(Design(options), {1, 32, 0.01});
  run([&] { bench.post_job(0, 32); });

  Verdict verdict;
  ResultChecker checker(bench.design.architecture(), verdict);
  const Bytes& vectors = bench.host.sent().front().data;
  for (const Words& vector : unpacked(vectors, 0, 32, 8, bench.layout.input_bytes)) {
    checker.accept_vector(vector);
  }
  const Bytes& results = bench.host.sent().back().data;
  ASSERT_EQ(bee3::load_number(results.data()), 16U);
  for (const Words& result : unpacked(results, 4, 16, 4, bench.layout.output_bytes)) {
    checker.check_result(result, 0);
  }
  EXPECT_EQ(verdict.mismatches, 0U);
}

INSTANTIATE_TEST_SUITE_P(Powers, AnyResolution, testing::Values(0, 2, 3, 4, 5, 6, 7, 9, 12));

}  // namespace
}  // namespace dctsim::test
