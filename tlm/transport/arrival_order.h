#pragma once

#include <set>
#include <systemc>

#include "tlm/transport/transport.h"

namespace dctsim::bee3 {

/// Lets requests through one at a time, by the time of their arrival. Those that arrive at the same
/// time go in the order of their calls.
class ArrivalOrder {
 public:
  /// One request's place in the order. The next request's turn comes when it is destroyed.
  class Place {
   public:
    /// The request arrives `delay` from now.
    Place(ArrivalOrder& order, const sc_core::sc_time& delay)
        : order_(order), arrival_(order.arrivals_.insert(sc_core::sc_time_stamp() + delay)) {}

    Place(const Place&) = delete;
    Place& operator=(const Place&) = delete;

    ~Place() {
      if (arrival_ == order_.arrivals_.begin()) {
        order_.free_since_ = sc_core::sc_time_stamp();
      }
      order_.arrivals_.erase(arrival_);
      order_.moved_up_.notify(sc_core::SC_ZERO_TIME);
    }

    /// Returns `access_time` after the request has arrived and those ahead of it have left. Once
    /// it has arrived, no later call can get ahead of it.
    void await_turn(const sc_core::sc_time& access_time) const {
      wait_until(*arrival_ + access_time);
      while (arrival_ != order_.arrivals_.begin()) {
        sc_core::wait(order_.moved_up_);
      }
      wait_until(order_.free_since_ + access_time);
    }

   private:
    ArrivalOrder& order_;
    std::multiset<sc_core::sc_time>::const_iterator arrival_;
  };

 private:
  std::multiset<sc_core::sc_time> arrivals_;
  sc_core::sc_time free_since_;
  sc_core::sc_event moved_up_;
};

}  // namespace dctsim::bee3
