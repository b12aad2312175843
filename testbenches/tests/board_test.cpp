#include "models/rtl/kernel.h"
#include "testbenches/tests/support/designs.h"
#include "testbenches/tests/support/protocol_monitor.h"
#include "testbenches/tests/support/workspace.h"
#include "tlm/host/platform.h"

namespace dctsim::test {
namespace {

using namespace bee3;
using testing::Contains;
using testing::IsEmpty;

/// A board with FIFOs two deep, behind a monitor, for a test that plays the initiator.
class BoardTest : public testing::TestWithParam<Style> {
 protected:
  BoardTest() {
    prepare_kernel();
    port.socket.bind(monitor.upstream);
    monitor.downstream.bind(board.socket);
  }

  static void run(const std::function<void()>& script) {
    bool finished = false;
    sc_core::sc_spawn([&] {
      script();
      finished = true;
    });
    run_kernel();
    EXPECT_TRUE(finished);
  }

  Payload& prepare(tlm::tlm_command command, std::uint64_t address, Bytes& data) {
    Payload& payload = pool.take();
    payload.set_command(command);
    payload.set_address(address);
    payload.set_data_ptr(data.data());
    payload.set_data_length(data.size());
    payload.set_streaming_width(data.size());
    payload.set_byte_enable_ptr(nullptr);
    payload.set_response_status(tlm::TLM_INCOMPLETE_RESPONSE);
    return payload;
  }

  Status send(Payload& payload) {
    Call call{GetParam(), {}};
    port.transport(payload, call);
    const Status status = payload.get_response_status();
    payload.release();
    return status;
  }

  Status write(std::uint64_t address, Bytes data) {
    return send(prepare(tlm::TLM_WRITE_COMMAND, address, data));
  }

  Status read(std::uint64_t address, std::size_t size) {
    got = Bytes(size);
    return send(prepare(tlm::TLM_READ_COMMAND, address, got));
  }

  std::uint64_t peek(std::uint64_t address) {
    Bytes data(4);
    Payload& payload = prepare(tlm::TLM_READ_COMMAND, address, data);
    EXPECT_EQ(port.socket->transport_dbg(payload), 4U);
    payload.release();
    return load_number(data.data());
  }

  PayloadPool pool;
  Initiator port{"port"};
  ProtocolMonitor monitor{"monitor"};
  Board board{"board", Design(), {2, 2, 2.0}};
  Bytes got;
};

TEST_P(BoardTest, AnswersEachBadAccessWithItsStatus) {
  run([&] {
    EXPECT_EQ(read(0x30, 4), tlm::TLM_ADDRESS_ERROR_RESPONSE);
    EXPECT_EQ(read(2, 4), tlm::TLM_ADDRESS_ERROR_RESPONSE);
    EXPECT_EQ(read(shell::kClockPs, 8), tlm::TLM_ADDRESS_ERROR_RESPONSE);
    EXPECT_EQ(read(2 * shell::kFpgaStride, 4), tlm::TLM_ADDRESS_ERROR_RESPONSE);
    EXPECT_EQ(read(shell::kIdentity, 3), tlm::TLM_BURST_ERROR_RESPONSE);
    EXPECT_EQ(write(shell::kInputFifo, Bytes(7)), tlm::TLM_BURST_ERROR_RESPONSE);
    EXPECT_EQ(write(shell::kIdentity, Bytes(4)), tlm::TLM_COMMAND_ERROR_RESPONSE);
    EXPECT_EQ(read(shell::kInputFifo, 8), tlm::TLM_COMMAND_ERROR_RESPONSE);
    EXPECT_EQ(write(shell::kInputFifo, Bytes(24)), tlm::TLM_GENERIC_ERROR_RESPONSE);
    EXPECT_EQ(peek(shell::kInputLevel), 0U);

    Bytes data(8);
    Payload& masked = prepare(tlm::TLM_READ_COMMAND, 0, data);
    masked.set_byte_enable_ptr(data.data());
    masked.set_byte_enable_length(8);
    EXPECT_EQ(send(masked), tlm::TLM_BYTE_ENABLE_ERROR_RESPONSE);
    Payload& streamed = prepare(tlm::TLM_READ_COMMAND, 0, data);
    streamed.set_streaming_width(4);
    EXPECT_EQ(send(streamed), tlm::TLM_BURST_ERROR_RESPONSE);
    EXPECT_EQ(send(prepare(tlm::TLM_IGNORE_COMMAND, 0, data)), tlm::TLM_OK_RESPONSE);
  });
  EXPECT_THAT(monitor.violations(), IsEmpty());
}

TEST_P(BoardTest, DebugTransportReadsRegistersInNoTime) {
  run([&] {
    EXPECT_EQ(peek(shell::kFpgaStride + shell::kIdentity), shell::kIdentityValue);
    EXPECT_EQ(peek(shell::kLatency), 4U);
    EXPECT_EQ(peek(shell::kOutputFormats + 8), 0x1'01'0cU);
  });
  EXPECT_EQ(sc_core::sc_time_stamp(), sc_core::SC_ZERO_TIME);
}

TEST_P(BoardTest, StallsForASlowHostAndLosesNothing) {
  run([&] {
    for (std::uint8_t vector = 1; vector <= 4; ++vector) {
      EXPECT_EQ(write(shell::kInputFifo, Bytes(8, vector)), tlm::TLM_OK_RESPONSE);
      write(shell::kControl, {shell::kRun, 0, 0, 0});
      sc_core::wait(1, sc_core::SC_SEC);
    }
    EXPECT_EQ(peek(shell::kStatus), shell::kHasWork | shell::kInputFull | shell::kOutputFull);
    for (int vector = 1; vector <= 5; ++vector) {
      read(shell::kOutputFifo, 4 + 8);
      EXPECT_EQ(load_number(got.data()), vector <= 4 ? 1U : 0U);
      EXPECT_EQ(load_signed(got.data() + 4, 2), vector <= 4 ? 8 * vector : 0);
      write(shell::kControl, {shell::kRun, 0, 0, 0});
    }
  });
}

TEST_P(BoardTest, ResetDropsWhatIsInFlight) {
  run([&] {
    write(shell::kInputFifo, Bytes(16, 1));
    for (const std::uint8_t command :
         {shell::kStep, shell::kReset, shell::kStep, shell::kStep, shell::kStep}) {
      write(shell::kControl, {command, 0, 0, 0});
    }
    EXPECT_EQ(peek(shell::kStatus), 0U);
    EXPECT_EQ(peek(shell::kCycles), 5U);
    EXPECT_EQ(peek(shell::kResultsOut), 0U);
  });
}

TEST_P(BoardTest, TheMonitorCatchesPlantedViolations) {
  Bytes data(4);
  run([&] {
    Payload& stale = prepare(tlm::TLM_READ_COMMAND, 0, data);
    stale.set_response_status(tlm::TLM_OK_RESPONSE);
    stale.acquire();
    send(stale);
    // Two requests, too far ahead for any END_REQ, and the simulation ends there.
    for (int request = 0; request < 2; ++request) {
      tlm::tlm_phase phase = tlm::BEGIN_REQ;
      sc_core::sc_time delay(1, sc_core::SC_SEC);
      port.socket->nb_transport_fw(prepare(tlm::TLM_READ_COMMAND, 0, data), phase, delay);
    }
    sc_core::sc_pause();
  });
  for (const char* breach : {"a request had a stale status", "request exclusion",
                             "a payload leaked", "a transaction never ended"}) {
    EXPECT_THAT(monitor.violations(), Contains(breach));
  }
}

INSTANTIATE_TEST_SUITE_P(Styles, BoardTest, testing::Values(Style::kLoose, Style::kApproximate));

/// A seed picks the design and the link.
class MonitoredPlatform : public testing::TestWithParam<int> {};

TEST_P(MonitoredPlatform, KeepsTheProtocolAndTheOrderOfResults) {
  Dice dice(GetParam());
  const Design design(random_options(dice));
  const Architecture& built = design.architecture();
  const HilOptions options{dice.chance(0.5) ? "usb" : "pcie",
                           dice.chance(0.5) ? Mode::kBurst : Mode::kStep,
                           GetParam() % 2 == 0 ? Style::kLoose : Style::kApproximate,
                           dice.between(1, 4),
                           dice.chance(0.4) ? 1 : dice.between(2, 20),
                           0.2};
  prepare_kernel();
  std::vector<std::unique_ptr<ProtocolMonitor>> monitors;
  Platform platform(design, options, 0, {}, [&](Initiator& from, tlm::tlm_target_socket<>& to) {
    monitors.push_back(std::make_unique<ProtocolMonitor>(sc_core::sc_gen_unique_name("monitor")));
    from.socket.bind(monitors.back()->upstream);
    monitors.back()->downstream.bind(to);
  });

  Verdict verdict;
  ResultChecker checker(built, verdict);
  int vectors_left = 50 * built.contract.vectors_per_block;
  const auto next_vector = [&](Words& vector) {
    vector.resize(built.inputs());
    std::generate(vector.begin(), vector.end(),
                  [&] { return built.input_format().wrap(dice.bits()); });
    checker.accept_vector(vector);
    return vectors_left-- > 0;
  };
  EXPECT_TRUE(platform.stream(
      {next_vector, [&](const Words& y) { checker.check_result(y, verdict.results++); }}));
  EXPECT_EQ(verdict.results, 50U * built.contract.results_per_block);
  EXPECT_EQ(verdict.mismatches, 0U);
  for (const auto& monitor : monitors) {
    EXPECT_GT(monitor->transactions(), 0);
    EXPECT_THAT(monitor->violations(), IsEmpty());
  }
}

INSTANTIATE_TEST_SUITE_P(Seeds, MonitoredPlatform, testing::Range(0, 24));

TEST(Frame, EveryDamagedBitIsCaught) {
  const Bytes sealed = Frame{0x34333231, {'5', '6', '7', '8', '9'}}.sealed();
  EXPECT_EQ(load_number(&sealed[9]), 0xcbf43926U);  // The standard's check value.
  for (std::size_t bit = 0; bit < 8 * sealed.size(); ++bit) {
    Bytes damaged = sealed;
    damaged[bit / 8] ^= 1U << (bit % 8);
    EXPECT_FALSE(Frame::open(damaged));
  }
}

}  // namespace
}  // namespace dctsim::test
