#pragma once

#include <array>
#include <cstdint>
#include <vector>

/// What ITU-T T.81, the JPEG standard, lays down. Where there are two tables, the first is for luma
/// and the second for chroma.
namespace dctsim::jpeg {

constexpr int kSide = 8;
constexpr int kPlaces = kSide * kSide;
/// A baseline file holds no larger AC level, or difference of DC levels.
constexpr int kLargestAc = 1023;
constexpr int kLargestDcDifference = 2047;

using Table = std::array<int, kPlaces>;

/// The steps of Annex K, by rows.
const Table& usual_steps(int table);

/// For each position of the zigzag, its place in a block that is stored by rows.
const Table& zigzag();

/// A Huffman table as a file states it.
struct HuffmanTable {
  struct Code {
    std::uint32_t bits = 0;
    /// 0 for a symbol that has no code.
    int length = 0;
  };

  Code code_of(int symbol) const;

  /// How many codes have 1 bit, 2 bits and so on; and their symbols, the shortest first.
  std::array<int, 16> counts;
  std::vector<int> symbols;
};

/// A DC symbol is a size in bits, and an AC symbol is 16 times a run of zeros, plus a size.
struct Codes {
  HuffmanTable dc;
  HuffmanTable ac;
};
constexpr int kEndOfBlock = 0x00;
constexpr int kSixteenZeros = 0xF0;

/// Those of Annex K.
const Codes& usual_codes(int table);

/// What a JFIF file states before its coded blocks. With two tables, it is in 4:2:2 colour.
struct Header {
  std::vector<std::uint8_t> bytes() const;

  int width = 0;
  int height = 0;
  std::vector<Table> steps;
  std::vector<Codes> codes;
  /// In blocks, or in colour in groups of four; 0 for no restart markers.
  int restart_interval = 0;
};

constexpr int kLongestRestartInterval = 0xFFFF;
/// The second byte of the first restart marker. Those that follow count to 7 in its low bits.
constexpr int kFirstRestart = 0xD0;
constexpr std::array<std::uint8_t, 2> kEndOfImage = {0xFF, 0xD9};

}  // namespace dctsim::jpeg
