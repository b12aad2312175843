#pragma once

#include <gtest/gtest.h>

#include "models/design/encoder_design.h"
#include "models/engines/interpreted/step_engine.h"
#include "models/support/dice.h"
#include "testbenches/stimulus/grey_image.h"
#include "testbenches/tests/support/workspace.h"

namespace dctsim::test {

enum class Scene { kPhotograph, kNoise, kStripes, kChecks };

std::shared_ptr<const GreyImage> scene_of(Scene scene, const FrameSize& frame, Dice& dice);

/// With a small frame, and a stream port.
DesignOptions random_encoder(Dice& dice);

inline const EncoderPlan& plan_of(const Design& design) {
  return design.architecture().as<EncoderDesign>()->plan();
}

class EncoderWorkspace : public Workspace {
 protected:
  /// For an export named `coder`, in all three languages.
  void expect_each_bench_saves(const std::string& jpeg_path) const;
};

/// Drives an encoder's pins directly.
class PinDriver {
 public:
  explicit PinDriver(const Netlist& netlist)
      : netlist_(netlist),
        engine_(netlist),
        inputs_({Lane::k64, 1}, netlist.inputs),
        outputs_({Lane::k64, 1}, netlist.outputs) {
    inputs_.cycles = 1;
  }

  /// Offers `count` pixels in turn, from the picture's `first`.
  void send(const GreyImage& picture, int first, int count) {
    for (int place = first; place < first + count;) {
      inputs_.words.set(0, 0, picture.pixels[place % picture.pixels.size()]);
      set("s_axis_tuser", place == 0);
      set("s_axis_tvalid", true);
      step();
      place += is_high("s_axis_tready") ? 1 : 0;
    }
    set("s_axis_tvalid", false);
  }

  /// A line of a sensor, and the idle cycles after it.
  void send_line(const Words& bytes, int blanking) {
    for (const std::int64_t byte : bytes) {
      inputs_.words.set(0, 0, byte);
      set("cam_href", true);
      step();
    }
    inputs_.words.set(0, 0, 0x5A);
    set("cam_href", false);
    idle(blanking);
  }

  void idle(int cycles) {
    for (; cycles > 0; --cycles) {
      step();
    }
  }

  void reset() {
    inputs_.flags.set(Batch::kReset, 0, 1);
    step();
    EXPECT_FALSE(
        (netlist_.flag_index(netlist_.outputs, "s_axis_tready") >= 0 && is_high("s_axis_tready")) ||
        is_high("m_axis_tvalid"));
    inputs_.flags.set(Batch::kReset, 0, 0);
    files = {""};
  }

  void set_quality(int value) { inputs_.words.set(1, 0, value); }

  void set(const char* port, bool level) {
    inputs_.flags.set(Batch::kFirstFlag + netlist_.flag_index(netlist_.inputs, port), 0,
                      level ? 1 : 0);
  }

  bool is_high(const char* port) const {
    return outputs_.flags.get(Batch::kFirstFlag + netlist_.flag_index(netlist_.outputs, port), 0) !=
           0;
  }

  bool is_receiving = true;
  /// The last is not complete.
  std::vector<std::string> files = {""};

 private:
  void step() {
    set("m_axis_tready", is_receiving);
    engine_.run(inputs_, outputs_);
    if (is_high("m_axis_tvalid") && is_receiving) {
      files.back() += static_cast<char>(outputs_.words.get(0, 0));
      files.resize(files.size() + (is_high("m_axis_tlast") ? 1 : 0));
    }
  }

  const Netlist& netlist_;
  StepEngine engine_;
  Batch inputs_;
  Batch outputs_;
};

}  // namespace dctsim::test
