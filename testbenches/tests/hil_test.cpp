#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "models/support/text.h"
#include "testbenches/tests/support/vcd.h"
#include "testbenches/tests/support/workspace.h"
#include "tlm/link/link_model.h"

namespace dctsim::test {
namespace {

class Hil : public Workspace {
 protected:
  double microseconds(const std::string& options) const {
    return 1e6 * json_of("dctsim hil --clock-ns 2 " + options)["link"]["seconds"].get<double>();
  }

  /// Runs a script beside a server on $port, and then waits for the server's exit.
  Exit with_server(const std::string& options, const std::string& script) const {
    return shell("timeout 300 dctsim hil --json --listen 0 " + options +
                 R"( >report.json 2>log & server=$!
      trap 'kill $server 2>/dev/null' EXIT
      until grep -qs listening log; do kill -0 $server || exit 9; sleep 0.05; done
      port=$(sed -n 's/listening.*://p' log); clients=')" +
                 source_path("tlm/clients") + "'\n" + script + " && wait $server");
  }
};

TEST_F(Hil, RunsThePapersExperimentOnEveryLinkAndMode) {
  for (const std::string design : {"pruned-lodct", "pruned-mrdct"}) {
    output_of("dctsim sim --engine fast --output plain.csv --design " + design);
    for (const std::string link : {"usb", "jtag", "ethernet", "pcie"}) {
      for (const std::string mode : {"burst", "step"}) {
        std::string command = "dctsim hil --output hil.csv --design " + design;
        command.append(" --link ").append(link).append(" --mode ").append(mode);
        EXPECT_EQ(json_of(command)["run"]["results"], 10000);
        EXPECT_TRUE(read("hil.csv") == read("plain.csv")) << command;
      }
    }
  }
}

// 100 vectors are a request of 8 + (8 + 800) + (8 + 4) + 8 + 8 = 844 bytes, and a reply of
// 8 + 4 + 4 + (4 + 800) = 820. The board takes 4 accesses of 10 ns and 103 clocks of 2 ns.
TEST_F(Hil, ABurstTakesTheTimeWorkedOutOnPaper) {
  constexpr double kBoard = 0.246;
  for (const std::string timing : {"loose", "approximate"}) {
    const std::string burst = "--vectors 100 --timing " + timing + " --link ";
    EXPECT_NEAR(microseconds(burst + "usb"), (844 + 820 + 4 * 65) / 60.0 + 2 * 125 + kBoard, 1e-5);
    EXPECT_NEAR(microseconds(burst + "jtag"), (844 + 820 + 2 * 4) / 0.75 + 2 * 125 + kBoard, 1e-5);
    EXPECT_NEAR(microseconds(burst + "ethernet"), (844 + 820 + 2 * 66) / 125.0 + 2 * 25 + kBoard,
                1e-5);
    EXPECT_NEAR(microseconds(burst + "pcie"), (844 + 820 + 14 * 20) / 2000.0 + 2 * 1 + kBoard,
                1e-5);
  }
}

TEST_F(Hil, TheLeastFifoDepthKeepsTheRateAndOneLessDoesNot) {
  for (const std::string stream :
       {"--vectors 3000 --pixel-rate 5",
        "--encoder grey --frame 100x44 --link pcie --pixel-rate 20",
        "--encoder colour --camera yuyv --frame 100x44 --pixel-rate 1.5"}) {
    const std::string run = "dctsim hil " + stream;
    const int least = json_of(run)["link"]["least_fifo_depth"];
    for (const int depth : {least - 1, least}) {
      const Json link = json_of(fmt::format("{} --fifo-depth {}", run, depth))["link"];
      const double asked = 1e6 * std::stod(stream.substr(stream.rfind(' ')));
      EXPECT_EQ(link["samples_per_s"] >= asked, depth == least) << stream;
      EXPECT_EQ(link["keeps_rate"], depth == least);
      EXPECT_NEAR(link["rate_margin"].get<double>(),
                  link["samples_per_s"].get<double>() / asked - 1, 1e-9);
    }
  }
  // The rate is a sawtooth in the depth, so each lesser one is tried.
  const std::string uneven = "dctsim hil --vectors 90 --link ethernet --fpgas 3";
  const int least = json_of(uneven + " --pixel-rate 5")["link"]["least_fifo_depth"];
  for (int depth = 1; depth <= least; ++depth) {
    const Json link = json_of(fmt::format("{} --fifo-depth {}", uneven, depth))["link"];
    EXPECT_EQ(link["samples_per_s"] >= 5e6, depth == least) << depth;
  }
  EXPECT_TRUE(
      json_of("dctsim hil --vectors 500 --link jtag --pixel-rate 1")["link"]["least_fifo_depth"]
          .is_null());
}

TEST_F(Hil, ALinkOfTheUsersOwnHasItsRatesAndLatencies) {
  Json link = {{"description", "A serial line"},
               {"bits_per_s", 8e6},
               {"packet_bytes", 100},
               {"least_packet_bytes", 0},
               {"overhead_bytes", 3},
               {"latency_us", 40},
               {"timeout_us", 500},
               {"half_duplex", true},
               {"port_for_each_fpga", false}};
  write("spi.json", Json{{"spi", link}}.dump());
  EXPECT_NEAR(microseconds("--vectors 100 --link spi.json"), 844 + 820 + 18 * 3 + 2 * 40 + 0.246,
              1e-5);
  EXPECT_EQ(json_of("dctsim hil --link spi.json")["link"]["name"], "spi");
  expect_refusal("dctsim hil --link spi.json --output spi.json", "spi.json");
  write("two.json", Json{{"a", link}, {"b", link}}.dump());
  expect_refusal("dctsim hil --link two.json", "must have one link");
  write("typo.json", replaced(read("spi.json"), "timeout_us", "timeout_ms"));
  expect_refusal("dctsim hil --link typo.json", "unknown key 'timeout_ms'");
  link["bits_per_s"] = 0;
  write("spi.json", Json{{"spi", link}}.dump());
  expect_refusal("dctsim hil --link spi.json", "spi.bits_per_s");
}

// A step with a vector is 52 bytes out and 28 back, and 4 accesses; one without is 36 out, and 3.
TEST_F(Hil, EachStepCostsARoundTrip) {
  const double with_vector = (52 + 28 + 2 * 65) / 60.0 + 250 + 0.042;
  const double without = (36 + 28 + 2 * 65) / 60.0 + 250 + 0.032;
  EXPECT_NEAR(microseconds("--vectors 10 --mode step"), 10 * with_vector + 3 * without, 1e-4);
}

TEST_F(Hil, FpgasShareAWireOnlyWhereTheLinkDoes) {
  const std::string two = "--vectors 200 --fifo-depth 100 --fpgas 2 --timing approximate --link ";
  const std::string one = "--vectors 100 --link ";
  EXPECT_NEAR(microseconds(two + "ethernet"), microseconds(one + "ethernet"), 1e-5);
  // Full duplex: the second FPGA is one request behind. Half duplex: four frames in a row.
  EXPECT_NEAR(microseconds(two + "pcie"), microseconds(one + "pcie") + (844 + 7 * 20) / 2000.0,
              1e-5);
  EXPECT_NEAR(microseconds(two + "jtag"), 2 * (844 + 820 + 2 * 4) / 0.75 + 125, 1e-5);
}

// These depend on which of the FPGAs goes first when several are ready at the same instant.
TEST_F(Hil, TiesBetweenFpgasFallAsInTheFirstRelease) {
  const auto seconds = [&](const std::string& options) {
    const std::string command = "dctsim hil --mode step --fpgas 4 --fifo-depth 1 " + options;
    return json_of(command)["link"]["seconds"].get<double>();
  };
  EXPECT_NEAR(seconds("--link ethernet --vectors 3000 --clock-ns 3.579"), 0.055265587951, 1e-13);
  EXPECT_NEAR(
      seconds("--link pcie --vectors 16 --clock-ns 10 --timing approximate --error-rate 0.4"),
      0.00063648, 1e-13);
}

TEST(LinkModel, UsbCarriesThirteenPacketsInAMicroframe) {
  EXPECT_NEAR(in_ns(bee3::link_model({"usb"}).wire_time(13 * 512)), 125'000, 20);
}

TEST_F(Hil, NamesTheBottleneck) {
  const auto bottleneck = [&](const std::string& options) {
    return json_of("dctsim hil --vectors 1024 " + options)["link"]["bottleneck"];
  };
  EXPECT_EQ(bottleneck("--link jtag"), "link rate");
  EXPECT_EQ(bottleneck("--mode step"), "link latency");
  EXPECT_EQ(bottleneck("--link pcie --clock-ns 100"), "core");
  EXPECT_EQ(bottleneck("--link pcie --error-rate 0.5 --fifo-depth 8"), "time-outs");
}

TEST_F(Hil, ALossyLinkRetriesAndADeadOneTimesOut) {
  const Json lossy =
      json_of("dctsim hil --error-rate 0.3 --fifo-depth 10 --fpgas 3 --output out.csv")["link"];
  // A round trip succeeds with chance 0.49.
  EXPECT_NEAR(lossy["retries"].get<double>(), 1000 * 0.51 / 0.49, 200);
  EXPECT_GT(lossy["worst_latency_s"], lossy["median_latency_s"]);
  const std::string results = read("out.csv");
  const Exit dead = shell("dctsim hil --error-rate 1 --fpgas 4 --output out.csv");
  EXPECT_EQ(dead.status, 1);
  EXPECT_THAT(dead.err, HasSubstr("time-out on the usb link"));
  EXPECT_TRUE(read("out.csv") == results);
}

TEST_F(Hil, CatchesAFaultAndABadFile) {
  const Exit faulty = shell("dctsim hil --fault add_0");
  EXPECT_EQ(faulty.status, 1);
  EXPECT_THAT(faulty.err, HasSubstr("mismatch at result 0, output y0"));
  expect_refusal("(yes 1,2,3,4,5,6,7,8 | head -n 3000; echo 1) | dctsim hil --input - --fpgas 2",
                 "line 3001");
}

TEST_F(Hil, ABadFirstLineLeavesNoWaveform) {
  write("short.csv", "1,2\n");
  expect_refusal("dctsim hil --input short.csv --vcd run.vcd", "short.csv");
  EXPECT_EQ(output_of("ls -A"), "short.csv\n");
}

TEST_F(Hil, AnAddressPastAMemoryIsAFailedCheckOnEveryEngine) {
  // The adder that a refusal suggests makes the address of the header's table.
  const std::string fault = " --encoder grey --frame 16x16 --fault ";
  const std::string refusal = shell("dctsim sim" + fault + "none").err;
  const std::string options = fault + refusal.substr(refusal.rfind(' '));
  std::vector<std::string> commands = {"sim --engine systemc", "sim --engine fast"};
  // After a thread process, SystemC leaves ASan wrong stack bounds, so a throw gets a false report.
  if (std::string(DCTSIM_SANITIZERS).empty()) {
    commands.emplace_back("hil");
  }
  for (const std::string& command : commands) {
    const Exit faulty = shell(fmt::format("dctsim {}{}", command, options));
    EXPECT_EQ(faulty.status, 1) << command;
    EXPECT_THAT(faulty.err, HasSubstr("error: the memory writer.markers.byte_q got the address"));
  }
}

TEST_F(Hil, TheWaveformHasHandshakesAndLevelsBesideTheCore) {
  SKIP_WITHOUT_PACKAGES("gtkwave");
  output_of(
      "dctsim hil --vectors 6 --fifo-depth 3 --fpgas 2 --vcd run.vcd && vcd2fst run.vcd run.fst");
  const auto signals = parse_vcd(read("run.vcd"));
  EXPECT_EQ(signals.at("SystemC.host.fpga_b.reply").size(), 2U + 1U);
  EXPECT_GE(signals.at("SystemC.fpga_a.output_level").size(), 4U);
  EXPECT_GT(signals.at("SystemC.fpga_b.core.stage1.add_0").size(), 1U);
  output_of("dctsim hil --vectors 600 --vcd part.vcd --vcd-cycles 510:519");
  EXPECT_EQ(parse_vcd(read("part.vcd")).at("SystemC.fpga_a.cycle").size(), 10U);
}

TEST_F(Hil, ServesALiveHostAndOutlastsBadOnes) {
  const Exit exit =
      with_server("--timeout 0.5", "PYTHONPATH=$clients python3 -B '" +
                                       source_path("testbenches/tests/live_hosts.py") + "' $port");
  EXPECT_EQ(exit.status, 0) << exit.err << read("log");
  EXPECT_EQ(Json::parse(read("report.json"))["run"]["mismatches"], 0);
}

TEST_F(Hil, CtrlCEndsAServerWithItsReport) {
  const Exit exit = with_server(
      "--dims 2 --output out.csv",
      "yes 1 1 1 1 1 1 1 1 | head -n 8 | python3 $clients/dctsim_client.py $port && kill $server");
  EXPECT_EQ(exit.status, 0) << exit.err;
  EXPECT_EQ(exit.out, "64,0,0,0\n0,0,0,0\n0,0,0,0\n0,0,0,0\n");
  EXPECT_EQ(read("out.csv"), exit.out);
}

TEST_F(Hil, OctaveRepeatsThePapersExperiment) {
  SKIP_WITHOUT_PACKAGES("octave");
  const auto experiment = [&](const std::string& design, const std::string& more) {
    return with_server(
        "--design " + design + more,
        "octave-cli --no-history -q -p \"$clients\" --eval \"paper_experiment($port, '" + design +
            "'); dctsim_hil($port, 'stop')\"");
  };
  for (const std::string design : {"pruned-lodct", "pruned-mrdct"}) {
    const Exit exit = experiment(design, "");
    EXPECT_EQ(exit.status, 0) << exit.err;
    EXPECT_THAT(exit.out, HasSubstr("10000 vectors, 0 mismatches"));
    output_of("rm log");
  }
  EXPECT_THAT(experiment("pruned-lodct", " --fault add_0").err, HasSubstr("differs from T*x"));
}

}  // namespace
}  // namespace dctsim::test
