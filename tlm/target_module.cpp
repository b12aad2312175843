#define SC_INCLUDE_DYNAMIC_PROCESSES

#include "tlm/target_module.h"

namespace dctsim::bee3 {

using sc_core::sc_time;

TargetModule::TargetModule(const sc_core::sc_module_name& name, int workers) : sc_module(name) {
  socket.bind(*this);
  for (int worker = 0; worker < workers; ++worker) {
    sc_core::sc_spawn([this] { work(); }, sc_core::sc_gen_unique_name("worker"));
  }
}

void TargetModule::answer(Payload& payload, Call& call) {
  const unsigned int length = payload.get_data_length();
  Status status = tlm::TLM_BURST_ERROR_RESPONSE;
  if (payload.get_byte_enable_ptr() != nullptr) {
    status = tlm::TLM_BYTE_ENABLE_ERROR_RESPONSE;
  } else if (length > 0 && payload.get_streaming_width() >= length) {
    status = serve(payload, call);
  }
  payload.set_response_status(status);
}

void TargetModule::b_transport(Payload& payload, sc_time& delay) {
  Call call{Style::kLoose, delay};
  answer(payload, call);
  delay = call.delay;
}

tlm::tlm_sync_enum TargetModule::nb_transport_fw(Payload& payload, tlm::tlm_phase& phase,
                                                 sc_time& delay) {
  if (phase == tlm::END_RESP) {
    response_ended_.notify(delay);
    return tlm::TLM_COMPLETED;
  }
  if (phase == tlm::BEGIN_REQ) {
    if (payload.has_mm()) {
      payload.acquire();
    }
    requests_.notify(payload, delay);
  } else if (phase == tlm::END_REQ || phase == tlm::BEGIN_RESP) {
    SC_REPORT_ERROR(name(), "END_REQ and BEGIN_RESP belong on the backward path");
  }
  return tlm::TLM_ACCEPTED;
}

void TargetModule::work() {
  for (;;) {
    Payload* payload = requests_.get_next_transaction();
    if (payload == nullptr) {
      wait(requests_.get_event());
      continue;
    }
    const bool is_counted = payload->has_mm();
    tlm::tlm_phase phase = tlm::END_REQ;
    Call call{Style::kApproximate, {}};
    socket->nb_transport_bw(*payload, phase, call.delay);
    answer(*payload, call);
    call.sync();
    respond(*payload);
    if (is_counted) {
      payload->release();
    }
  }
}

void TargetModule::respond(Payload& payload) {
  response_channel_.lock();
  tlm::tlm_phase phase = tlm::BEGIN_RESP;
  sc_time delay;
  if (socket->nb_transport_bw(payload, phase, delay) == tlm::TLM_ACCEPTED) {
    wait(response_ended_);
  } else {
    wait(delay);
  }
  response_channel_.unlock();
}

}  // namespace dctsim::bee3
