#pragma once

#include <tlm_utils/peq_with_get.h>

#include "tlm/transport.h"

namespace dctsim::bee3 {

/// A module with a target socket. It keeps the base protocol in both styles, so that a subclass
/// only says what a transaction does.
class TargetModule : public sc_core::sc_module, public tlm::tlm_fw_transport_if<> {
 public:
  tlm::tlm_target_socket<> socket{"socket"};

 protected:
  /// Up to `workers` four-phase transactions are served at once. END_REQ holds back the rest.
  TargetModule(const sc_core::sc_module_name& name, int workers);

  /// Serves a plain, unstreamed payload of at least one byte. It may wait.
  virtual Status serve(Payload& payload, Call& call) = 0;

  /// Debug transport: returns the bytes read, without time or side effect.
  virtual unsigned int inspect(Payload& payload) = 0;

 private:
  void answer(Payload& payload, Call& call);
  void work();
  void respond(Payload& payload);

  void b_transport(Payload& payload, sc_core::sc_time& delay) override;
  tlm::tlm_sync_enum nb_transport_fw(Payload& payload, tlm::tlm_phase& phase,
                                     sc_core::sc_time& delay) override;
  unsigned int transport_dbg(Payload& payload) override { return inspect(payload); }
  bool get_direct_mem_ptr(Payload& /*payload*/, tlm::tlm_dmi& /*dmi*/) override { return false; }

  tlm_utils::peq_with_get<Payload> requests_{"requests"};
  /// Held from BEGIN_RESP to END_RESP: the response exclusion rule.
  sc_core::sc_mutex response_channel_;
  sc_core::sc_event response_ended_;
};

}  // namespace dctsim::bee3
