#include "tlm/transport/initiator.h"

namespace dctsim::bee3 {

using sc_core::sc_time;

Payload& PayloadPool::take() {
  if (spare_.empty()) {
    all_.push_back(std::make_unique<Payload>(this));
    spare_.push_back(all_.back().get());
  }
  Payload& payload = *spare_.back();
  spare_.pop_back();
  payload.acquire();
  return payload;
}

void PayloadPool::free(Payload* payload) {
  payload->reset();
  spare_.push_back(payload);
}

Initiator::Initiator(const sc_core::sc_module_name& name) : sc_module(name) {
  socket.bind(*this);
}

Status Initiator::access(tlm::tlm_command command, std::uint64_t address, Bytes& data, Call& call) {
  Payload& payload = pool_.take();
  payload.set_command(command);
  payload.set_address(address);
  payload.set_data_ptr(data.data());
  payload.set_data_length(data.size());
  payload.set_streaming_width(data.size());
  payload.set_byte_enable_ptr(nullptr);
  payload.set_dmi_allowed(false);
  payload.set_response_status(tlm::TLM_INCOMPLETE_RESPONSE);
  transport(payload, call);
  const Status status = payload.get_response_status();
  payload.release();
  return status;
}

void Initiator::transport(Payload& payload, Call& call) {
  if (call.style == Style::kLoose) {
    socket->b_transport(payload, call.delay);
  } else {
    call.sync();
    run_four_phases(payload);
  }
}

void Initiator::run_four_phases(Payload& payload) {
  request_channel_.lock();
  const Progress& progress = in_flight_[&payload];
  tlm::tlm_phase phase = tlm::BEGIN_REQ;
  sc_time delay;
  const tlm::tlm_sync_enum answer = socket->nb_transport_fw(payload, phase, delay);
  if (answer != tlm::TLM_ACCEPTED) {
    note(payload, answer == tlm::TLM_COMPLETED ? tlm::tlm_phase(tlm::BEGIN_RESP) : phase, delay);
  }
  await(progress.request_end);
  request_channel_.unlock();

  await(progress.response_begin);
  in_flight_.erase(&payload);
  if (answer != tlm::TLM_COMPLETED) {
    phase = tlm::END_RESP;
    delay = sc_core::SC_ZERO_TIME;
    socket->nb_transport_fw(payload, phase, delay);
  }
}

/// BEGIN_RESP implies END_REQ.
void Initiator::note(Payload& payload, const tlm::tlm_phase& phase, const sc_time& delay) {
  Progress& progress = in_flight_.at(&payload);
  const sc_time moment = sc_core::sc_time_stamp() + delay;
  progress.request_end = progress.request_end.value_or(moment);
  if (phase == tlm::BEGIN_RESP) {
    progress.response_begin = moment;
  }
  progressed_.notify();
}

void Initiator::await(const std::optional<sc_time>& moment) {
  while (!moment) {
    wait(progressed_);
  }
  wait_until(*moment);
}

tlm::tlm_sync_enum Initiator::nb_transport_bw(Payload& payload, tlm::tlm_phase& phase,
                                              sc_time& delay) {
  note(payload, phase, delay);
  return tlm::TLM_ACCEPTED;
}

}  // namespace dctsim::bee3
