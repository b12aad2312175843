#include "models/blocks/jpeg/standard.h"

#include <algorithm>
#include <numeric>

#include "models/support/bits.h"

namespace dctsim::jpeg {
namespace {

using Bytes = std::vector<std::uint8_t>;

/// The symbols that are not `shorter` have codes of 16 bits, in the order of their values.
HuffmanTable with_long_codes(const std::array<int, 16>& counts, std::vector<int> shorter) {
  HuffmanTable table{counts, std::move(shorter)};
  for (int symbol = 0; symbol < 256; ++symbol) {
    const bool exists = symbol % 16 >= 1 && symbol % 16 <= 10;
    if (exists && std::count(table.symbols.begin(), table.symbols.end(), symbol) == 0) {
      table.symbols.push_back(symbol);
    }
  }
  return table;
}

void append_segment(Bytes& file, int marker, const std::vector<int>& body) {
  const int length = size_of(body) + 2;
  for (const int byte : {0xFF, marker, length / 256, length % 256}) {
    file.push_back(byte);
  }
  file.insert(file.end(), body.begin(), body.end());
}

std::vector<int> huffman_segment(int kind, const HuffmanTable& table) {
  std::vector<int> body(1, kind);
  body.insert(body.end(), table.counts.begin(), table.counts.end());
  body.insert(body.end(), table.symbols.begin(), table.symbols.end());
  return body;
}

const HuffmanTable& dc_table(int table) {
  static const std::vector<int> sizes = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11};
  static const std::array<HuffmanTable, 2> tables = {
      {{{0, 1, 5, 1, 1, 1, 1, 1, 1}, sizes}, {{0, 3, 1, 1, 1, 1, 1, 1, 1, 1, 1}, sizes}}};
  return tables.at(table);
}

const HuffmanTable& ac_table(int table) {
  static const std::array<HuffmanTable, 2> tables = {
      with_long_codes({0, 2, 1, 3, 3, 2, 4, 3, 5, 5, 4, 4, 0, 0, 1, 125},
                      {0x01, 0x02, 0x03, 0x00, 0x04, 0x11, 0x05, 0x12, 0x21, 0x31, 0x41, 0x06, 0x13,
                       0x51, 0x61, 0x07, 0x22, 0x71, 0x14, 0x32, 0x81, 0x91, 0xA1, 0x08, 0x23, 0x42,
                       0xB1, 0xC1, 0x15, 0x52, 0xD1, 0xF0, 0x24, 0x33, 0x62, 0x72, 0x82}),
      with_long_codes(
          {0, 2, 1, 2, 4, 4, 3, 4, 7, 5, 4, 4, 0, 1, 2, 119},
          {0x00, 0x01, 0x02, 0x03, 0x11, 0x04, 0x05, 0x21, 0x31, 0x06, 0x12, 0x41, 0x51, 0x07, 0x61,
           0x71, 0x13, 0x22, 0x32, 0x81, 0x08, 0x14, 0x42, 0x91, 0xA1, 0xB1, 0xC1, 0x09, 0x23, 0x33,
           0x52, 0xF0, 0x15, 0x62, 0x72, 0xD1, 0x0A, 0x16, 0x24, 0x34, 0xE1, 0x25, 0xF1})};
  return tables.at(table);
}

}  // namespace

const Table& usual_steps(int table) {
  // clang-format off
  static constexpr std::array<Table, 2> kSteps = {{
      {16, 11, 10, 16, 24,  40,  51,  61,
       12, 12, 14, 19, 26,  58,  60,  55,
       14, 13, 16, 24, 40,  57,  69,  56,
       14, 17, 22, 29, 51,  87,  80,  62,
       18, 22, 37, 56, 68,  109, 103, 77,
       24, 35, 55, 64, 81,  104, 113, 92,
       49, 64, 78, 87, 103, 121, 120, 101,
       72, 92, 95, 98, 112, 100, 103, 99},
      {17, 18, 24, 47, 99, 99, 99, 99,
       18, 21, 26, 66, 99, 99, 99, 99,
       24, 26, 56, 99, 99, 99, 99, 99,
       47, 66, 99, 99, 99, 99, 99, 99,
       99, 99, 99, 99, 99, 99, 99, 99,
       99, 99, 99, 99, 99, 99, 99, 99,
       99, 99, 99, 99, 99, 99, 99, 99,
       99, 99, 99, 99, 99, 99, 99, 99}}};
  // clang-format on
  return kSteps.at(table);
}

const Table& zigzag() {
  static const Table order = [] {
    // Diagonals in turn: the odd ones downwards, and the even ones upwards.
    const auto rank = [](int place) {
      const int diagonal = place / kSide + place % kSide;
      return std::pair(diagonal, diagonal % 2 == 1 ? place : -place);
    };
    Table places{};
    std::iota(places.begin(), places.end(), 0);
    std::sort(places.begin(), places.end(),
              [&](int one, int other) { return rank(one) < rank(other); });
    return places;
  }();
  return order;
}

HuffmanTable::Code HuffmanTable::code_of(int symbol) const {
  std::uint32_t next = 0;
  auto listed = symbols.begin();
  for (int length = 1; length <= size_of(counts); ++length, next *= 2) {
    for (int left = counts[length - 1]; left > 0; --left, ++next) {
      if (*listed++ == symbol) {
        return {next, length};
      }
    }
  }
  return {};
}

const Codes& usual_codes(int table) {
  static const std::array<Codes, 2> codes = {
      {{dc_table(0), ac_table(0)}, {dc_table(1), ac_table(1)}}};
  return codes.at(table);
}

Bytes Header::bytes() const {
  enum Marker {
    kFrame = 0xC0,
    kCodes = 0xC4,
    kImage = 0xD8,
    kScan = 0xDA,
    kSteps = 0xDB,
    kRestarts = 0xDD,
    kJfif = 0xE0
  };
  const int components = steps.size() == 1 ? 1 : 3;
  Bytes file = {0xFF, kImage};
  // Version 1.01, square pixels and no thumbnail.
  append_segment(file, kJfif, {'J', 'F', 'I', 'F', 0, 1, 1, 0, 0, 1, 0, 1, 0, 0});
  for (int table = 0; table < size_of(steps); ++table) {
    std::vector<int> body(1, table);
    for (const int place : zigzag()) {
      body.push_back(steps[table][place]);
    }
    append_segment(file, kSteps, body);
  }
  std::vector<int> frame = {8, height / 256, height % 256, width / 256, width % 256, components};
  std::vector<int> scan(1, components);
  for (int component = 0; component < components; ++component) {
    const int table = std::min(component, 1);
    const int sampling = components > 1 && component == 0 ? 0x21 : 0x11;
    frame.insert(frame.end(), {component + 1, sampling, table});
    scan.insert(scan.end(), {component + 1, 0x11 * table});
  }
  append_segment(file, kFrame, frame);
  for (int table = 0; table < size_of(steps); ++table) {
    append_segment(file, kCodes, huffman_segment(table, codes[table].dc));
    append_segment(file, kCodes, huffman_segment(0x10 + table, codes[table].ac));
  }
  if (restart_interval > 0) {
    append_segment(file, kRestarts, {restart_interval / 256, restart_interval % 256});
  }
  scan.insert(scan.end(), {0, kPlaces - 1, 0});
  append_segment(file, kScan, scan);
  return file;
}

}  // namespace dctsim::jpeg
