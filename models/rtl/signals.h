#pragma once

#include <cstdint>
#include <systemc>

namespace dctsim::rtl {

/// Widths are known only at run time, so a word travels extended, and each cell wraps its result.
using Word = std::int64_t;

/// A clock that rises in the same delta cycle as its source, as behind a balanced clock tree. A
/// plain signal would be a delta late, when the registers' inputs have already moved on.
class GatedClock final : public sc_core::sc_signal<bool> {
 public:
  explicit GatedClock(const char* name) : sc_signal(name) {}

  const sc_core::sc_event& posedge_event() const override { return rises_; }

  void write(const bool& level) override {
    if (level && !read()) {
      rises_.notify();
    }
    sc_signal::write(level);
  }

 private:
  sc_core::sc_event rises_;
};

}  // namespace dctsim::rtl
