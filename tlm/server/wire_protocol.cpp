#include "tlm/server/wire_protocol.h"

#include <algorithm>

#include "models/support/fail.h"

namespace dctsim::bee3::wire {
namespace {

constexpr std::string_view kMagic = "DCTS";
constexpr int kWordBytes = 8;

}  // namespace

Header parse_header(const std::array<std::uint8_t, kHeaderBytes>& bytes) {
  if (!std::equal(kMagic.begin(), kMagic.end(), bytes.begin())) {
    fail("a message must start with {}", kMagic);
  }
  if (const std::uint64_t version = load_number(&bytes[4], 2); version != kVersion) {
    fail("this server speaks version {} of the protocol, not {}", kVersion, version);
  }
  const Header header{static_cast<Type>(load_number(&bytes[6], 2)), load_number(&bytes[8])};
  if (header.type != Type::kHello && header.type != Type::kVectors && header.type != Type::kStop) {
    fail("there is no message of type {}", static_cast<int>(header.type));
  }
  const std::size_t longest = header.type == Type::kVectors ? kLongestBody : 0;
  if (header.body_bytes > longest) {
    fail("a body of {} bytes is over the limit of {} for its type", header.body_bytes, longest);
  }
  return header;
}

Bytes message(Type type, const Bytes& body) {
  Bytes bytes(kHeaderBytes + body.size());
  std::copy(kMagic.begin(), kMagic.end(), bytes.begin());
  store_number(&bytes[4], kVersion, 2);
  store_number(&bytes[6], static_cast<std::uint16_t>(type), 2);
  store_number(&bytes[8], body.size(), 4);
  std::copy(body.begin(), body.end(), bytes.begin() + kHeaderBytes);
  return bytes;
}

Bytes error_message(const std::string& cause) {
  return message(Type::kError, {cause.begin(), cause.end()});
}

Bytes design_body(const Architecture& design) {
  const Format& input = design.input_format();
  Bytes body;
  for (const int field : {design.inputs(), design.outputs(), input.width, input.is_signed ? 1 : 0,
                          design.contract.vectors_per_block, design.contract.results_per_block,
                          static_cast<int>(kLongestBody)}) {
    append_number(body, field);
  }
  for (int output = 0; output < design.outputs(); ++output) {
    append_number(body, design.output_format(output).frac_bits);
  }
  return body;
}

std::vector<Words> parse_vectors(const Bytes& body, const Architecture& design) {
  const std::size_t vector_bytes = static_cast<std::size_t>(kWordBytes) * design.inputs();
  const std::size_t block_bytes = vector_bytes * design.contract.vectors_per_block;
  if (body.size() % block_bytes != 0) {
    fail("{} bytes are not whole {} of {} bytes", body.size(),
         design.is_2d() ? "blocks" : "vectors", block_bytes);
  }
  const Format& format = design.input_format();
  std::vector<Words> vectors(body.size() / vector_bytes, Words(design.inputs()));
  const std::uint8_t* from = body.data();
  for (int index = 0; index < size_of(vectors); ++index) {
    for (int input = 0; input < design.inputs(); ++input, from += kWordBytes) {
      const auto word = static_cast<std::int64_t>(load_number(from, kWordBytes));
      if (word < format.lowest() || word > format.highest()) {
        fail("x{} of vector {} is {}, outside {} to {}", input, index, word, format.lowest(),
             format.highest());
      }
      vectors[index][input] = word;
    }
  }
  return vectors;
}

Bytes results_body(const std::vector<Words>& results, Picoseconds simulated_time) {
  Bytes body;
  append_number(body, simulated_time, kWordBytes);
  for (const Words& result : results) {
    for (const std::int64_t word : result) {
      append_number(body, word, kWordBytes);
    }
  }
  return body;
}

}  // namespace dctsim::bee3::wire
