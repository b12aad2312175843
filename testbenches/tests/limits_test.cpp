#include "testbenches/tests/support/workspace.h"

namespace dctsim::test {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

class Limits : public Workspace {
 protected:
  /// The sanitizers reserve terabytes of addresses, so their builds run without the cap.
  static std::string capped(const std::string& command) {
    return (std::string(DCTSIM_SANITIZERS).empty() ? "ulimit -v 400000; " : "") + command;
  }
};

TEST_F(Limits, EndlessInputIsRefusedUnderACapOnMemory) {
  expect_refusal(capped("yes 1, | tr -d '\\n' | dctsim sim --input -"), "the limit of 1 MiB");
  expect_refusal(capped("yes 1,1 | dctsim sim --matrix -"), "64 rows");
  expect_refusal(capped("dctsim sim --config /dev/zero"), "/dev/zero");
  expect_refusal(capped("dctsim sim --target /dev/zero"), "/dev/zero");
  expect_refusal(capped("dctsim image /dev/zero"), "/dev/zero");
}

TEST_F(Limits, AHugeImageOrSweepIsRefusedBeforeItIsMade) {
  write("huge.pgm", "P5 60000 60000 255\n" + std::string(100, 'x'));
  expect_refusal(capped("dctsim sim --image huge.pgm"), "huge.pgm");
  expect_refusal(capped("dctsim explore --design all --keep all --width all --stages 1..64"),
                 "the limit");
}

TEST_F(Limits, MoreThreadsThanMemoryAllowsStillGiveTheResult) {
  const std::string run = "dctsim sim --engine fast --vectors 1e8 --keep 1 --json --jobs ";
  EXPECT_EQ(output_of(capped(run + "90")), output_of(run + "2"));
}

TEST_F(Limits, AFullDiskLeavesTheOldFiles) {
  for (const std::string command :
       {"sim --output old.csv", "sim --vcd old.csv", "hil --output old.csv",
        "explore --stages 1..9 --keep 4 --journal /dev/null/none --html old.csv",
        "export --out . --name new"}) {
    write("old.csv", "old");
    expect_refusal("ulimit -f 8; dctsim " + command, "cannot ");
    EXPECT_EQ(read("old.csv"), "old") << command;
    EXPECT_THAT(files_here(), ElementsAre("old.csv")) << command;
  }
}

TEST_F(Limits, AClosedPipeIsAFailedWrite) {
  const Exit exit = shell(
      "dctsim sim --engine fast --vectors 1e12 --output /dev/stdout | head -n 1 >/dev/null\n"
      "exit ${PIPESTATUS[0]}");
  EXPECT_EQ(exit.status, 2);
  EXPECT_THAT(exit.err, HasSubstr("cannot write /dev/stdout: Broken pipe"));
}

TEST_F(Limits, CtrlCLeavesNoDraft) {
  const Exit exit = shell(
      "set -m; dctsim sim --vectors 1e12 --output out.csv --vcd out.vcd &\n"
      "until [ \"$(ls -A | wc -l)\" -ge 2 ] || [ $SECONDS -ge 60 ]; do sleep 0.01; done\n"
      "kill -INT $!; set +m; wait $!");
  EXPECT_EQ(exit.status, 130);
  EXPECT_THAT(files_here(), IsEmpty());
}

TEST_F(Limits, CtrlCEndsTheToolsThatItStarted) {
  write("yosys", "#!/bin/sh\nsleep 600 &\necho $! >\"$NOTE\"\nwait\n");
  const Exit exit = shell(
      "chmod +x yosys; mkdir temp; set -m\n"
      "NOTE=$PWD/child TMPDIR=$PWD/temp PATH=$PWD:$PATH dctsim synth &\n"
      "until [ -s child ] || [ $SECONDS -ge 60 ]; do sleep 0.01; done\n"
      "kill -INT $!; set +m; wait $!; status=$?\n"
      "while grep -qs '(sleeping)' /proc/$(cat child)/status && [ $SECONDS -lt 60 ]; do sleep 0.1; "
      "done\n"
      "grep -hs '(sleeping)' /proc/$(cat child)/status; ls -A temp; exit $status");
  EXPECT_EQ(exit.status, 130);
  EXPECT_EQ(exit.out, "");
}

}  // namespace
}  // namespace dctsim::test
