#include "testbenches/tests/support/encoders.h"

#include "models/support/text.h"
#include "testbenches/tests/support/designs.h"
#include "tools/pictures/test_picture.h"

namespace dctsim::test {

std::shared_ptr<const GreyImage> scene_of(Scene scene, const FrameSize& frame, Dice& dice) {
  static const GreyImage photograph = test_picture();
  auto picture = std::make_shared<GreyImage>(GreyImage{"scene", frame.width, frame.height});
  const int period = 1 << dice.between(0, 3);
  for (std::vector<std::uint8_t>* plane :
       {&picture->pixels, &picture->chroma.front(), &picture->chroma.back()}) {
    const int top = dice.between(0, 400);
    for (int place = 0; place < frame.pixels(); ++place) {
      const int x = place % frame.width;
      const int y = place / frame.width;
      const int bar = x / period + (scene == Scene::kChecks ? y / period : 0);
      const int drawn = scene == Scene::kNoise ? 255 * dice.between(0, 1) : 255 * (bar % 2);
      plane->push_back(scene == Scene::kPhotograph ? photograph.at(100 + x, top + y) : drawn);
    }
  }
  return picture;
}

DesignOptions random_encoder(Dice& dice) {
  const std::vector<std::string> names =
      words_in("lodct rdct mrdct sdct bas2011 h264 hevc dct-fixed bindct-c3");
  DesignOptions options =
      named(names[dice.between(0, size_of(names) - 1)], dice.chance(0.7) ? 8 : dice.between(5, 7));
  options.keep = dice.between(1, 8);
  options.encoder = dice.chance(0.5) ? "grey" : "colour";
  if (options.encoder == "colour" && dice.chance(0.6)) {
    options.keep_chroma = dice.between(1, 8);
  }
  options.quantiser = dice.chance(0.5) ? "shift" : "multiply";
  options.quality = dice.chance(0.4) ? 100 : dice.between(1, 99);
  const bool is_colour = options.encoder == "colour";
  const FrameSize frame{dice.between(8, 72), dice.between(8, 32)};
  options.frame =
      (dice.chance(0.3) ? frame.in_whole_blocks(is_colour) : frame.encodable(is_colour)).text();
  options.stages = dice.chance(0.3) ? std::optional(dice.between(1, 8)) : std::nullopt;
  options.target = dice.chance(0.5) ? "ice40" : "sky130";
  options.clock_gating = options.target == "sky130" && dice.chance(0.5);
  return options;
}

void EncoderWorkspace::expect_each_bench_saves(const std::string& jpeg_path) const {
  output_of("verilator --lint-only -Wall coder.v");
  for (const std::string bench : {"iverilog -o bench coder_tb.v coder.v && vvp bench",
                                  "ghdl -c --std=08 coder.vhd coder_tb.vhd -r coder_tb",
                                  "c++ -std=c++17 coder_tb.cpp -lsystemc -o bench && ./bench"}) {
    EXPECT_THAT(output_of("rm -f coder.jpg; " + bench), HasSubstr("PASS")) << bench;
    EXPECT_EQ(read("coder.jpg"), read(jpeg_path)) << bench;
  }
}

}  // namespace dctsim::test
