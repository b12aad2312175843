#pragma once

#include <cstdint>
#include <memory>
#include <systemc>
#include <tlm>

#include "dctsim/design.h"

namespace dctsim {

/// The address map of the shell in each FPGA. Registers are 32 bits, and all is little-endian.
namespace shell {

/// FPGA A starts at 0, B at kFpgaStride, and so on.
constexpr std::uint32_t kFpgaStride = 0x1000'0000;

// Identity and design parameters, read-only.
constexpr std::uint32_t kIdentity = 0x00;
constexpr std::uint32_t kMapVersion = 0x04;
constexpr std::uint32_t kInputs = 0x08;
constexpr std::uint32_t kOutputs = 0x0c;
constexpr std::uint32_t kInputFormat = 0x10;
constexpr std::uint32_t kInputBytes = 0x14;
constexpr std::uint32_t kOutputBytes = 0x18;
constexpr std::uint32_t kDims = 0x1c;
constexpr std::uint32_t kLatency = 0x20;
constexpr std::uint32_t kFifoDepth = 0x24;
constexpr std::uint32_t kClockPs = 0x28;
/// One for each output, 4 bytes apart. A format has the width in bits 0 to 7, the fractional bits
/// in bits 8 to 15, and the signedness in bit 16.
constexpr std::uint32_t kOutputFormats = 0x100;

/// Takes one command, and answers when it is done. It reads as the last one. kRun clocks the core
/// until its work is done or the output FIFO is full, and kStep clocks it once.
constexpr std::uint32_t kControl = 0x40;
constexpr std::uint32_t kReset = 1;
constexpr std::uint32_t kRun = 2;
constexpr std::uint32_t kStep = 4;

// Status and counters, read-only. The counters wrap at 2^32.
constexpr std::uint32_t kStatus = 0x44;
constexpr std::uint32_t kRunning = 1;
constexpr std::uint32_t kHasWork = 2;
constexpr std::uint32_t kInputFull = 4;
constexpr std::uint32_t kOutputFull = 8;
constexpr std::uint32_t kInputLevel = 0x48;
constexpr std::uint32_t kOutputLevel = 0x4c;
constexpr std::uint32_t kInputHighWater = 0x50;
constexpr std::uint32_t kOutputHighWater = 0x54;
constexpr std::uint32_t kCycles = 0x58;
constexpr std::uint32_t kVectorsIn = 0x5c;
constexpr std::uint32_t kResultsOut = 0x60;

/// Write whole vectors here. If they do not all fit, none is taken.
constexpr std::uint32_t kInputFifo = 0x0100'0000;
/// Read 4 bytes and room for whole results here. The 4 bytes say how many results follow.
constexpr std::uint32_t kOutputFifo = 0x0200'0000;

/// What kIdentity holds: "BEE3".
constexpr std::uint32_t kIdentityValue = 0x3345'4542;

}  // namespace shell

/// Later releases may add members at the end.
struct BoardOptions {
  int fpgas = 1;
  /// Vectors in each input FIFO, and results in each output FIFO.
  int fifo_depth = 512;
  /// The period of the cores' clocks; 0 for the shortest that the estimate allows.
  double clock_ns = 0;
};

namespace bee3 {
class Backplane;
}

/// The BEE3: up to four FPGAs, each with a shell around an RTL Core, behind one TLM-2.0 socket. It
/// takes blocking, four-phase and debug transport. Call it from a thread process. A payload's
/// streaming width must cover its data, even at a FIFO.
///
/// Requests to one FPGA take effect in the order of their arrival, which is the time of the call
/// plus its annotated delay. Different FPGAs overlap. It works at any time resolution.
class Board : public sc_core::sc_module {
 public:
  tlm::tlm_target_socket<> socket{"socket"};

  /// Throws an Error for options out of range.
  Board(const sc_core::sc_module_name& name, const Design& design,
        const BoardOptions& options = {});
  ~Board() override;

  /// Internal: this may change in any release.
  bee3::Backplane& backplane() const { return *backplane_; }

 private:
  std::unique_ptr<bee3::Backplane> backplane_;
};

}  // namespace dctsim
