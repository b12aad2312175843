#include <fmt/core.h>

#include "models/blocks/control/counter.h"
#include "models/blocks/jpeg/parts.h"

/// The constants include the factors 255/31 and 255/63 that bring a colour to 8 bits. Their offsets
/// were searched, so that no colour errs by a level, and none leaves the range from 0 to 255.
namespace dctsim::jpeg {
namespace {

struct Rgb {
  Signal red;
  Signal green;
  Signal blue;
};

/// `flag` after each number of cycles from 0 to `longest`.
std::vector<Signal> add_delays(Builder& builder, const std::string& name, const Signal& flag,
                               int longest) {
  std::vector<Signal> flags = {flag};
  for (int delay = 1; delay <= longest; ++delay) {
    flags.push_back(builder.delayed(fmt::format("{}_q{}", name, delay), flags.back(), 0));
  }
  return flags;
}

/// 4 Y, two cycles later, from 16 Y = 38 (R + G) + 1.25 R + 15 B. It has a half added to Y.
Signal add_luma(Builder& builder, const Rgb& pixel) {
  const Signal both = builder.delayed("red_green_q", pixel.red.resized(7) + pixel.green);
  const Signal of_blue = concat({pixel.blue, 8}) - pixel.blue;
  const Signal of_red = pixel.red.resized(6) + (pixel.red >> 2);
  const Signal rest = builder.delayed("rest_q", of_blue + of_red);
  const Signal thrice = both.resized(9) + (both << 1);
  return builder.delayed("luma_q", (((both << 5) + rest) + (thrice << 1)) >> 2);
}

/// A word's sum over a pair of pixels, inverted if wanted, from the cycle after the second.
Signal add_pair_sum(Builder& builder, const std::string& name, const Signal& word,
                    const Signal& is_valid, const Signal& is_second, bool inverts = false) {
  const Signal first = add_held(builder, "first_" + name + "_q", is_valid, word);
  const Signal sum = first.resized(word.width() + 1) + word;
  return add_held(builder, name + "_sum_q", is_second, inverts ? ~sum : sum);
}

}  // namespace

Planes add_rgb565_converter(Builder& builder, const Samples& pixels) {
  const auto scope = builder.enter("rgb");
  const Rgb pixel{pixels.word.slice(11, 5), pixels.word.slice(5, 6), pixels.word.slice(0, 5)};
  const std::vector<Signal> valid = add_delays(builder, "valid", pixels.is_valid, 2);
  const Signal luma = add_luma(builder, pixel);

  // After a pair's second pixel, Cb goes through one chain of adders, and Cr a cycle behind it.
  const Signal is_odd = add_counter(builder, "is_odd", valid[0], 2);
  const std::vector<Signal> pair = add_delays(builder, "pair", valid[0] & is_odd, 7);
  const Signal blue = add_pair_sum(builder, "blue", pixel.blue, valid[0], pair[0]);
  const Signal red = add_pair_sum(builder, "red", pixel.red, valid[0], pair[0]);
  const Signal not_luma = add_pair_sum(builder, "luma", luma, valid[2], pair[2], true);

  // 8 (B - Y) or 8 (R - Y), where 8 B is 32.9 times the pair's sum.
  const Signal colour = choose(pair[3], red, blue);
  const Signal times_32 = concat({0, colour, Signal(6).resized(5)});
  const Signal scaled = builder.delayed("scaled_q", add(times_32, colour, ~colour[5]));
  const Signal difference =
      builder.delayed("difference_q", (concat({1, not_luma}) + scaled).as_signed());
  // 16 Cb is 1.129 times that, and 16 Cr is 1.264 times as much again.
  const Signal as_blue = builder.delayed("as_blue_q", difference + (difference >> 3));
  const Signal more = (as_blue >> 2).resized(11) + (as_blue >> 6);
  const Signal chroma = builder.delayed("chroma_q", choose(pair[6], as_blue + more, as_blue) >> 4);
  return {{valid[2], luma >> 2}, {pair[6] | pair[7], concat({~chroma[7], chroma.slice(0, 7)})}};
}

}  // namespace dctsim::jpeg
