#include "tools/codec/jpeg.h"

// jpeglib.h needs these before it.
// clang-format off
#include <cstdio>
#include <cstdlib>
#include <jpeglib.h>
// clang-format on

#include <algorithm>
#include <array>
#include <functional>

#include "models/support/bits.h"
#include "models/support/fail.h"
#include "models/support/lists.h"
#include "models/support/shared_library.h"
#include "models/support/wide_vectors.h"

namespace dctsim {
namespace {

const SharedLibrary& jpeg_library() {
  static const SharedLibrary library(DCTSIM_JPEG_LIBRARY, "libjpeg62-turbo", "coding JPEG files");
  return library;
}

#define DCTSIM_JPEG(function) DCTSIM_FUNCTION(jpeg_library(), function)

[[noreturn]] void throw_error(j_common_ptr codec) {
  std::array<char, JMSG_LENGTH_MAX> message{};
  codec->err->format_message(codec, message.data());
  fail("libjpeg: {}", message.data());
}

/// A compressor or a decompressor, whose errors are exceptions.
template <typename State>
class Codec {
 public:
  explicit Codec(void (*create)(State*, int, std::size_t)) {
    state_.err = DCTSIM_JPEG(jpeg_std_error)(&errors_);
    errors_.error_exit = throw_error;
    create(&state_, JPEG_LIB_VERSION, sizeof state_);
  }
  Codec(const Codec&) = delete;
  Codec& operator=(const Codec&) = delete;
  ~Codec() { destroy_(common()); }

  State* get() { return &state_; }
  State* operator->() { return &state_; }
  j_common_ptr common() { return reinterpret_cast<j_common_ptr>(&state_); }

 private:
  void (*destroy_)(j_common_ptr) = DCTSIM_JPEG(jpeg_destroy);
  jpeg_error_mgr errors_{};
  State state_{};
};

using Compressor = Codec<jpeg_compress_struct>;

void set_steps(Compressor& codec, int number, const Block& steps) {
  std::array<unsigned, DCTSIZE2> table{};
  table.fill(255);
  for (int row = 0; row < steps.rows; ++row) {
    for (int column = 0; column < steps.columns; ++column) {
      table[DCTSIZE * row + column] = static_cast<unsigned>(steps.at(row, column));
    }
  }
  DCTSIM_JPEG(jpeg_add_quant_table)(codec.get(), number, table.data(), 100, TRUE);
}

void set_up(Compressor& codec, const std::vector<Block>& steps, int width, int height) {
  const bool is_colour = steps.size() > 1;
  codec->image_width = width;
  codec->image_height = height;
  codec->input_components = is_colour ? 3 : 1;
  codec->in_color_space = is_colour ? JCS_YCbCr : JCS_GRAYSCALE;
  DCTSIM_JPEG(jpeg_set_defaults)(codec.get());
  codec->comp_info[0].v_samp_factor = 1;
  for (int number = 0; number < size_of(steps); ++number) {
    set_steps(codec, number, steps[number]);
  }
}

void write_levels(Compressor& codec, const std::vector<const Levels*>& components) {
  const int down = ceil_div<int>(static_cast<int>(codec->image_height), DCTSIZE);
  const auto across = [&](const Levels* levels) {
    return static_cast<int>(levels->count()) / down;
  };
  std::vector<jvirt_barray_ptr> arrays = mapped(components, [&](const Levels* levels) {
    return codec->mem->request_virt_barray(codec.common(), JPOOL_IMAGE, TRUE, across(levels), down,
                                           1);
  });
  DCTSIM_JPEG(jpeg_write_coefficients)(codec.get(), arrays.data());
  for (int component = 0; component < size_of(components); ++component) {
    const Levels& levels = *components[component];
    const std::int32_t* next = levels.values.data();
    for (int band = 0; band < down; ++band) {
      JBLOCKROW blocks =
          *codec->mem->access_virt_barray(codec.common(), arrays[component], band, 1, TRUE);
      for (int block = 0; block < across(&levels); ++block) {
        for (int row = 0; row < levels.side; ++row, next += levels.side) {
          std::copy_n(next, levels.side, &blocks[block][DCTSIZE * row]);
        }
      }
    }
  }
  DCTSIM_JPEG(jpeg_finish_compress)(codec.get());
}

void set_codes(JHUFF_TBL& target, const jpeg::HuffmanTable& codes,
               const jpeg::HuffmanTable& usual) {
  if (codes.counts != usual.counts || codes.symbols != usual.symbols) {
    std::copy(codes.counts.begin(), codes.counts.end(), &target.bits[1]);
    std::copy(codes.symbols.begin(), codes.symbols.end(), &target.huffval[0]);
  }
}

std::string file_of(const std::vector<const Levels*>& components,
                    const std::function<void(Compressor&)>& configure) {
  Compressor codec(DCTSIM_JPEG(jpeg_CreateCompress));
  unsigned char* bytes = nullptr;
  unsigned long size = 0;
  DCTSIM_JPEG(jpeg_mem_dest)(codec.get(), &bytes, &size);
  configure(codec);
  write_levels(codec, components);
  std::string file(reinterpret_cast<const char*>(bytes), size);
  std::free(bytes);
  return file;
}

DCTSIM_WIDE_VECTORS std::int32_t largest_magnitude(const Levels& levels) {
  std::int32_t largest = 0;
  for (const std::int32_t level : levels.values) {
    largest = std::max(largest, std::abs(level));
  }
  return largest;
}

}  // namespace

std::string why_no_jpeg(const GreyImage& image, int block_size, int coefficients) {
  if (block_size != DCTSIZE) {
    return fmt::format("blocks of {0} x {0} have no JPEG", block_size);
  }
  if (coefficients > DCTSIZE) {
    return fmt::format("a JPEG block has no room for {} rows", coefficients);
  }
  return std::max(image.width, image.height) > JPEG_MAX_DIMENSION
             ? fmt::format("a JPEG has at most {} pixels on a side", JPEG_MAX_DIMENSION)
             : "";
}

/// AC levels have 10 bits and a sign, and the differences of DC levels 11.
std::uint64_t clip_to_baseline(Levels& levels) {
  constexpr int kLargest = 1023;
  const std::int32_t largest = largest_magnitude(levels);
  std::uint64_t clipped = 0;
  for (std::size_t at = 0; largest > kLargest && at < levels.values.size(); ++at) {
    const int least = at % levels.area() == 0 ? -kLargest - 1 : -kLargest;
    const int held = std::clamp(levels.values[at], least, kLargest);
    clipped += held != levels.values[at] ? 1 : 0;
    levels.values[at] = held;
  }
  return clipped;
}

std::string encode_jpeg(const Levels& levels, const Block& steps, int width, int height) {
  return file_of({&levels}, [&](Compressor& codec) {
    set_up(codec, {steps}, width, height);
    codec->optimize_coding = TRUE;
  });
}

std::string encode_jpeg(const std::vector<Levels>& components, const jpeg::Header& header) {
  std::vector<Block> steps;
  for (const jpeg::Table& table : header.steps) {
    steps.emplace_back(DCTSIZE, DCTSIZE).values.assign(table.begin(), table.end());
  }
  const auto address_of = [](const Levels& levels) { return &levels; };
  return file_of(mapped(components, address_of), [&](Compressor& codec) {
    set_up(codec, steps, header.width, header.height);
    codec->restart_interval = header.restart_interval;
    for (int table = 0; table < size_of(header.codes); ++table) {
      const jpeg::Codes& usual = jpeg::usual_codes(table);
      set_codes(*codec->dc_huff_tbl_ptrs[table], header.codes[table].dc, usual.dc);
      set_codes(*codec->ac_huff_tbl_ptrs[table], header.codes[table].ac, usual.ac);
    }
  });
}

Reconstruction decode_jpeg(const std::string& file, int plane) {
  Codec<jpeg_decompress_struct> codec(DCTSIM_JPEG(jpeg_CreateDecompress));
  const auto* bytes = reinterpret_cast<const unsigned char*>(file.data());
  DCTSIM_JPEG(jpeg_mem_src)(codec.get(), bytes, file.size());
  DCTSIM_JPEG(jpeg_read_header)(codec.get(), TRUE);
  codec->out_color_space = plane == 0 ? JCS_GRAYSCALE : JCS_YCbCr;
  DCTSIM_JPEG(jpeg_start_decompress)(codec.get());
  const auto read_lines = DCTSIM_JPEG(jpeg_read_scanlines);
  std::vector<JSAMPLE> line(codec->output_width * codec->output_components);
  Reconstruction picture;
  picture.reserve(std::size_t{codec->output_width} * codec->output_height);
  while (codec->output_scanline < codec->output_height) {
    JSAMPROW start = line.data();
    read_lines(codec.get(), &start, 1);
    for (std::size_t at = plane; at < line.size(); at += codec->output_components) {
      picture.push_back(line[at]);
    }
  }
  return picture;
}

}  // namespace dctsim
