#include "tlm/board/shell.h"

#include "dctsim/board.h"
#include "tlm/transport/bytes.h"

namespace dctsim::bee3 {
namespace {

constexpr unsigned int kRegisterBytes = 4;

std::uint64_t offset_of(const Payload& payload) {
  return payload.get_address() % shell::kFpgaStride;
}

}  // namespace

Shell::Shell(const sc_core::sc_module_name& name, const Design& design, int fifo_depth,
             Picoseconds clock_period)
    : sc_module(name),
      design_(design),
      layout_(design.architecture()),
      driver_("driver", design, fifo_depth, clock_period) {
  define_parameters(fifo_depth, clock_period);
  define_status();
}

void Shell::define_parameters(int fifo_depth, Picoseconds clock_period) {
  const Architecture& design = design_.architecture();
  const auto constant = [this](std::uint32_t address, std::uint64_t value) {
    registers_[address] = [value] { return value; };
  };
  constant(shell::kIdentity, shell::kIdentityValue);
  constant(shell::kMapVersion, 1);
  constant(shell::kInputs, design.inputs());
  constant(shell::kOutputs, layout_.results.size());
  constant(shell::kInputFormat, packed(design.input_format()));
  constant(shell::kInputBytes, layout_.input_bytes);
  constant(shell::kOutputBytes, layout_.output_bytes);
  constant(shell::kDims, design.options.dims);
  constant(shell::kLatency, design.contract.latency_cycles);
  constant(shell::kFifoDepth, fifo_depth);
  constant(shell::kClockPs, clock_period);
  for (int output = 0; output < size_of(layout_.results); ++output) {
    constant(shell::kOutputFormats + kRegisterBytes * output, packed(layout_.results[output]));
  }
}

void Shell::define_status() {
  registers_[shell::kControl] = [this] { return last_command_; };
  registers_[shell::kStatus] = [this] {
    return (driver_.is_running() ? shell::kRunning : 0) |
           (driver_.has_work() ? shell::kHasWork : 0) |
           (driver_.inputs.room() == 0 ? shell::kInputFull : 0) |
           (driver_.outputs.room() == 0 ? shell::kOutputFull : 0);
  };
  registers_[shell::kInputLevel] = [this] { return driver_.inputs.level(); };
  registers_[shell::kOutputLevel] = [this] { return driver_.outputs.level(); };
  registers_[shell::kInputHighWater] = [this] { return driver_.inputs.high_water(); };
  registers_[shell::kOutputHighWater] = [this] { return driver_.outputs.high_water(); };
  registers_[shell::kCycles] = [this] { return driver_.cycles(); };
  registers_[shell::kVectorsIn] = [this] { return driver_.vectors_in(); };
  registers_[shell::kResultsOut] = [this] { return driver_.results_out(); };
}

Status Shell::access(Payload& payload) {
  // A caller that was killed or reset may have left the core running.
  driver_.await_stop();
  return decode(payload);
}

Status Shell::decode(Payload& payload) {
  const std::uint64_t address = offset_of(payload);
  const unsigned int length = payload.get_data_length();
  const bool is_fifo = address == shell::kInputFifo || address == shell::kOutputFifo;
  if (!is_fifo && registers_.count(address) == 0) {
    return tlm::TLM_ADDRESS_ERROR_RESPONSE;
  }
  if (payload.get_command() == tlm::TLM_IGNORE_COMMAND) {
    return tlm::TLM_OK_RESPONSE;
  }
  if (address == shell::kInputFifo) {
    return payload.is_write() ? push_vectors(payload) : tlm::TLM_COMMAND_ERROR_RESPONSE;
  }
  if (address == shell::kOutputFifo) {
    return payload.is_read() ? pop_results(payload) : tlm::TLM_COMMAND_ERROR_RESPONSE;
  }
  if (length % kRegisterBytes != 0 || (payload.is_write() && length != kRegisterBytes)) {
    return tlm::TLM_BURST_ERROR_RESPONSE;
  }
  if (payload.is_read()) {
    return read_registers(payload) == length ? tlm::TLM_OK_RESPONSE
                                             : tlm::TLM_ADDRESS_ERROR_RESPONSE;
  }
  return address == shell::kControl ? control(load_number(payload.get_data_ptr()))
                                    : tlm::TLM_COMMAND_ERROR_RESPONSE;
}

Status Shell::control(std::uint64_t command) {
  if (command != shell::kReset && command != shell::kRun && command != shell::kStep) {
    return tlm::TLM_GENERIC_ERROR_RESPONSE;
  }
  last_command_ = command;
  if (command == shell::kReset) {
    driver_.reset();
  } else if (command == shell::kRun) {
    driver_.run();
  } else {
    driver_.step();
  }
  return tlm::TLM_OK_RESPONSE;
}

Status Shell::push_vectors(const Payload& payload) {
  if (payload.get_data_length() % layout_.vector_bytes != 0) {
    return tlm::TLM_BURST_ERROR_RESPONSE;
  }
  const std::int64_t vectors = payload.get_data_length() / layout_.vector_bytes;
  if (vectors > driver_.inputs.room()) {
    return tlm::TLM_GENERIC_ERROR_RESPONSE;
  }
  const Architecture& design = design_.architecture();
  const std::uint8_t* from = payload.get_data_ptr();
  for (std::int64_t vector = 0; vector < vectors; ++vector) {
    std::int64_t* words = driver_.inputs.push();
    for (int input = 0; input < design.inputs(); ++input, from += layout_.input_bytes) {
      words[input] = design.input_format().wrap(load_number(from, layout_.input_bytes));
    }
  }
  return tlm::TLM_OK_RESPONSE;
}

Status Shell::pop_results(const Payload& payload) {
  const unsigned int length = payload.get_data_length();
  if (length < kRegisterBytes || (length - kRegisterBytes) % layout_.result_bytes != 0) {
    return tlm::TLM_BURST_ERROR_RESPONSE;
  }
  const std::int64_t room = (length - kRegisterBytes) / layout_.result_bytes;
  const std::int64_t results = std::min(room, driver_.outputs.level());
  std::uint8_t* to = payload.get_data_ptr();
  std::fill_n(to, length, 0);
  store_number(to, results, kRegisterBytes);
  to += kRegisterBytes;
  const int outputs = size_of(layout_.results);
  for (std::int64_t result = 0; result < results; ++result) {
    const std::int64_t* words = driver_.outputs.pop();
    for (int output = 0; output < outputs; ++output, to += layout_.output_bytes) {
      store_number(to, words[output], layout_.output_bytes);
    }
  }
  return tlm::TLM_OK_RESPONSE;
}

/// Reads whole registers up to the first hole in the map, and returns the bytes read.
unsigned int Shell::read_registers(const Payload& payload) const {
  unsigned int done = 0;
  for (; done + kRegisterBytes <= payload.get_data_length(); done += kRegisterBytes) {
    const auto found = registers_.find(offset_of(payload) + done);
    if (found == registers_.end()) {
      break;
    }
    store_number(payload.get_data_ptr() + done, found->second(), kRegisterBytes);
  }
  return done;
}

unsigned int Shell::inspect(const Payload& payload) const {
  return payload.is_read() ? read_registers(payload) : 0;
}

}  // namespace dctsim::bee3
