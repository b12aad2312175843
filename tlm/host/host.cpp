#include "tlm/host/host.h"

#include "dctsim/board.h"
#include "models/rtl/kernel.h"

namespace dctsim::bee3 {
namespace {

using sc_core::sc_time;

/// How far the loose style may run ahead of the kernel.
constexpr double kQuantumUs = 10;

/// Chunks dealt ahead for each FPGA, which bounds the host's memory.
constexpr std::size_t kChunksAhead = 3;

Access command(std::uint32_t value) {
  Access access{true, shell::kControl, {}};
  append_number(access.data, value);
  return access;
}

}  // namespace

Host::Host(const sc_core::sc_module_name& name, const Architecture& design,
           const HilOptions& options, const LinkModel& link)
    : sc_module(name), options_(options), layout_(design) {
  tlm_utils::tlm_quantumkeeper::set_global_quantum(
      options.style == Style::kLoose ? sc_time(kQuantumUs, sc_core::SC_US) : sc_core::SC_ZERO_TIME);
  for (int fpga = 0; fpga < options.fpgas; ++fpga) {
    lanes_.push_back(std::make_unique<Lane>(to_link, fpga, options.style, link.timeout));
    sc_core::sc_spawn([this, fpga] { work(fpga); }, fpga_name(fpga).c_str());
  }
}

void Host::stream(const Traffic& traffic) {
  traffic_ = &traffic;
  is_exhausted_ = false;
  woken_.notify(sc_core::SC_ZERO_TIME);
  run_kernel();
  if (failure_) {
    std::rethrow_exception(failure_);
  }
}

/// The kernel would turn an exception into a report of its own, so it is carried round it.
void Host::work(int fpga) {
  for (;;) {
    wait(woken_);
    try {
      drive(fpga);
    } catch (const sc_core::sc_unwind_exception&) {
      throw;
    } catch (...) {
      failure_ = std::current_exception();
    }
  }
}

void Host::drive(int fpga) {
  Lane& lane = *lanes_[fpga];
  const auto has_work = [&] {
    deal_chunks();
    return !lane.unsent.empty() || results_owed(lane) > 0;
  };
  while (!has_failed()) {
    if (!has_work()) {
      lane.channel.sync();
      if (has_failed() || !has_work()) {
        return;
      }
    }
    if (exchange(lane)) {
      deliver(lane.channel.now());
    } else {
      dead_fpga_ = dead_fpga_.value_or(fpga);
    }
  }
}

/// The whole blocks for whose vectors, and for whose results, a FIFO has room.
int Host::blocks_in_fifo() const {
  return options_.fifo_depth / std::max(layout_.vectors_per_block, layout_.results_per_block);
}

void Host::deal_chunks() {
  const int block = layout_.vectors_per_block;
  const int chunk_vectors = block * std::max(1, blocks_in_fifo());
  while (!is_exhausted_ && chunks_.size() < kChunksAhead * lanes_.size()) {
    int count = 0;
    for (Words vector; count < chunk_vectors && traffic_->next_vector(vector); ++count) {
      lanes_[next_fpga_]->unsent.push_back(std::move(vector));
      vector.clear();
    }
    is_exhausted_ = count < chunk_vectors;
    if (count > 0) {
      chunks_.push_back({next_fpga_, count / block});
      next_fpga_ = (next_fpga_ + 1) % size_of(lanes_);
      woken_.notify(sc_core::SC_ZERO_TIME);
    }
  }
}

/// A file's bytes cannot be counted ahead, so while a design owes one, it may fill its FIFO.
std::uint64_t Host::results_owed(const Lane& lane) const {
  const std::uint64_t blocks = lane.vectors_sent / layout_.vectors_per_block - lane.blocks_received;
  if (layout_.results_per_block == 0) {
    return lane.block_sent_at.empty() ? 0 : options_.fifo_depth;
  }
  return blocks * layout_.results_per_block - lane.results_received;
}

/// One round trip: fill the input FIFO, clock the core, and empty the output FIFO.
bool Host::exchange(Lane& lane) {
  const bool is_burst = options_.mode == Mode::kBurst;
  const int block = layout_.vectors_per_block;
  const int whole_blocks = block * blocks_in_fifo();
  const int window = !is_burst ? 1 : (whole_blocks > 0 ? whole_blocks : options_.fifo_depth);
  const int vectors = std::min(size_of(lane.unsent), window - lane.input_level);

  std::vector<Access> accesses;
  if (vectors > 0) {
    accesses.push_back({true, shell::kInputFifo, take_vectors(lane, vectors)});
  }
  const auto results =
      std::min<std::uint64_t>(results_owed(lane), is_burst ? options_.fifo_depth : 1);
  accesses.push_back(command(is_burst ? shell::kRun : shell::kStep));
  accesses.push_back({false, shell::kInputLevel, Bytes(4)});
  accesses.push_back({false, shell::kOutputFifo, Bytes(4 + results * layout_.result_bytes)});
  const std::optional<Bytes> reply = lane.channel.exchange(accesses);
  if (reply) {
    accept_reply(lane, *reply);
  }
  return reply.has_value();
}

Bytes Host::take_vectors(Lane& lane, int count) const {
  Bytes bytes(static_cast<std::size_t>(count) * layout_.vector_bytes);
  for (std::uint8_t* to = bytes.data(); count > 0; --count, lane.unsent.pop_front()) {
    if (lane.vectors_sent++ % layout_.vectors_per_block == 0) {
      lane.block_sent_at.push_back(lane.channel.now());
    }
    for (const std::int64_t word : lane.unsent.front()) {
      store_number(to, word, layout_.input_bytes);
      to += layout_.input_bytes;
    }
  }
  return bytes;
}

void Host::accept_reply(Lane& lane, const Bytes& reply) const {
  lane.input_level = static_cast<int>(load_number(reply.data()));
  const std::uint8_t* from = reply.data() + 8;
  for (std::uint64_t left = load_number(reply.data() + 4); left > 0; --left) {
    Result result{{}, lane.block_sent_at.front()};
    for (const Format& format : layout_.results) {
      result.words.push_back(format.wrap(load_signed(from, layout_.output_bytes)));
      from += layout_.output_bytes;
    }
    result.ends_block = layout_.ends_block(result.words.data(), ++lane.results_received);
    if (result.ends_block) {
      lane.results_received = 0;
      ++lane.blocks_received;
      lane.block_sent_at.pop_front();
    }
    lane.undelivered.push_back(std::move(result));
  }
}

void Host::deliver(const sc_time& now) {
  last_delivery_ = std::max(last_delivery_, now);
  while (!chunks_.empty() && !lanes_[chunks_.front().fpga]->undelivered.empty()) {
    std::deque<Result>& results = lanes_[chunks_.front().fpga]->undelivered;
    latencies_.add(static_cast<Picoseconds>((last_delivery_ - results.front().sent_at).value()));
    traffic_->take_result(results.front().words);
    if (results.front().ends_block && --chunks_.front().blocks_left == 0) {
      chunks_.pop_front();
    }
    results.pop_front();
  }
}

}  // namespace dctsim::bee3
