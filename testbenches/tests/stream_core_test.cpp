// A user's platform around a StreamCore, with only the installed headers.

#include "dctsim/stream_core.h"

#include <random>

#include "dctsim/core.h"
#include "testbenches/tests/support/workspace.h"

namespace dctsim::test {
namespace {

using namespace sc_core;

/// A sender that leaves gaps, and a receiver that stalls, on a clock that rises at time 0.
class StreamPlatform : public sc_module {
 public:
  using Beats = std::vector<std::vector<std::int64_t>>;

  SC_HAS_PROCESS(StreamPlatform);
  StreamPlatform(const sc_module_name& name, const Design& design, Beats inputs)
      : sc_module(name),
        core("core", design),
        inputs_(std::move(inputs)),
        in_("in", design.inputs().size()),
        out_("out", design.outputs().size()) {
    core.aclk(clk_);
    core.aresetn(resetn_);
    core.s_axis_tdata.bind(in_);
    core.s_axis_tvalid(in_valid_);
    core.s_axis_tready(in_ready_);
    core.s_axis_tuser(first_);
    core.s_axis_tlast(unused_);
    core.m_axis_tdata.bind(out_);
    core.m_axis_tvalid(out_valid_);
    core.m_axis_tready(out_ready_);
    core.m_axis_tlast(last_);
    SC_METHOD(tick);
    sensitive << clk_.posedge_event();
    dont_initialize();
  }

  StreamCore core;
  Beats outputs;
  /// How many outputs had come with each mark of a last one.
  std::vector<std::size_t> ends;

 private:
  void tick() {
    resetn_ = true;
    if (out_valid_ && out_ready_) {
      outputs.emplace_back(out_.begin(), out_.end());
      if (last_) {
        ends.push_back(outputs.size());
      }
    }
    out_ready_ = random_() % 3 > 0;
    if (in_valid_ && !in_ready_) {
      return;
    }
    sent_ += in_valid_ ? 1 : 0;
    in_valid_ = resetn_ && sent_ < inputs_.size() && random_() % 4 > 0;
    first_ = sent_ == 0;
    for (std::size_t word = 0; sent_ < inputs_.size() && word < in_.size(); ++word) {
      in_[word] = inputs_[sent_][word];
    }
  }

  Beats inputs_;
  std::size_t sent_ = 0;
  std::mt19937 random_;
  sc_clock clk_{"clk", 10, SC_NS};
  sc_vector<sc_signal<std::int64_t>> in_;
  sc_vector<sc_signal<std::int64_t>> out_;
  sc_signal<bool> resetn_, in_valid_, in_ready_, first_, unused_, out_valid_, out_ready_, last_;
};

using EmbeddedStream = Workspace;

TEST_F(EmbeddedStream, AnEncoderGivesTheFileOfTheProgramWhateverIsAboveAPixelsBits) {
  std::string picture = "P5 16 16 255\n";
  StreamPlatform::Beats pixels;
  for (int place = 0; place < 256; ++place) {
    const int grey = place * place % 251;
    picture += static_cast<char>(grey);
    pixels.push_back({grey + 256 * (place % 7 - 3)});
  }
  write("picture.pgm", picture);
  output_of("dctsim sim --encoder grey --images picture.pgm --jpeg files");

  DesignOptions options;
  options.encoder = "grey";
  options.frame = "16x16";
  StreamPlatform platform("platform", Design(options), pixels);
  sc_trace_file* const waveform = sc_create_vcd_trace_file("mine");
  platform.core.trace_nets(waveform);
  sc_start(30, SC_US);
  sc_close_vcd_trace_file(waveform);

  std::string file;
  for (const auto& beat : platform.outputs) {
    file += static_cast<char>(beat.at(0));
  }
  EXPECT_TRUE(file == read("files/picture.jpg"));
  EXPECT_THAT(platform.ends, testing::ElementsAre(file.size()));
  EXPECT_THAT(read("mine.vcd"), HasSubstr("$scope module huffman"));
}

TEST_F(EmbeddedStream, ATransformGetsTheWrapperAndGivesItsProducts) {
  DesignOptions options{"mine", {{1, 1}, {3, -1}}};
  StreamPlatform::Beats vectors;
  StreamPlatform::Beats samples;
  StreamPlatform::Beats products;
  for (std::int64_t first = -128; first < 128; first += 5) {
    vectors.push_back({first, -first / 2});
    samples.insert(samples.end(), {{first}, {-first / 2}});
    products.push_back({first - first / 2, 3 * first + first / 2});
  }
  StreamPlatform parallel("parallel", Design(options), vectors);
  options.lanes = 1;
  StreamPlatform folded("folded", Design(options), samples);
  sc_start(5, SC_US);
  EXPECT_EQ(parallel.outputs, products);
  EXPECT_EQ(folded.outputs, products);
  EXPECT_EQ(parallel.ends.size(), products.size());
}

TEST_F(EmbeddedStream, ACoreNamesTheModuleThatTakesAnEncoder) {
  DesignOptions options;
  options.encoder = "grey";
  EXPECT_THAT(error_of([&] { const Core core("core", Design(options)); }), HasSubstr("StreamCore"));
}

}  // namespace
}  // namespace dctsim::test
