#include <algorithm>

#include "models/blocks/control/counter.h"
#include "models/blocks/control/tables.h"
#include "models/blocks/jpeg/parts.h"

namespace dctsim::jpeg {
namespace {

struct ByteSource {
  Signal is_valid;
  Signal byte;
};

struct PackerControl {
  /// While it is low, the packer holds `first_byte`: the last of the header, or of a marker.
  Signal is_scanning;
  Signal first_byte;
  /// Fills the last byte with ones.
  Signal pads;
  /// The byte that it offers is taken.
  Signal is_taken;
};

/// Moves as much of a field into the byte as that has room for, in each cycle.
///
/// `last` is the place of the latest bit, from 0 for a byte's highest. A field adds its length to
/// that. A place past 7 means that the byte is whole, and that the field has more for the next.
ByteSource add_packer(Builder& builder, const Fields& fields, const PackerControl& control) {
  const auto scope = builder.enter("packer");
  const Signal last = builder.reg("last", {bit_length(7 + fields.longest)});
  const Signal byte = builder.reg("byte_q", {8});
  const Signal is_whole = builder.named("is_whole", (last >> 3) != 0);
  const Signal advance = choose(is_whole, Signal(-8).slice(0, last.width()), fields.length);
  const Signal next = builder.named("next_last", last + advance.resized(last.width()));
  const Signal steps = control.is_scanning & choose(is_whole, control.is_taken, fields.is_valid);
  builder.drive(fields.is_ready, steps & ((next >> 3) == 0));
  builder.drive(last,
                choose(control.is_scanning, choose(steps, next, last | control.pads << 3), 7));

  // The places after `last` are free, so they may take any bits, at any time.
  const Signal lined_up = window(concat({1, fields.bits}).as_signed() << 7, next, 8);
  const Signal is_free =
      tabulate(last.slice(0, 3), 8, [](int place) { return low_mask(7 - place); });
  std::vector<Signal> bits;
  for (int bit = 7; bit >= 0; --bit) {
    const Signal is_written = choose(is_whole, control.is_taken, is_free[bit]);
    bits.push_back(choose(is_written, lined_up[bit] | control.pads, byte[bit]));
  }
  builder.drive(byte, choose(control.is_scanning, concat(bits), control.first_byte));
  return {control.is_scanning & is_whole, byte};
}

struct Markers : ByteSource {
  Signal is_last;
  /// The header is out, and the end marker has not been asked for.
  Signal is_paused;
};

/// The header, all but its last byte, and then the end marker.
RomWords marker_bytes(const EncoderPlan& plan, int table) {
  const std::vector<std::uint8_t> opening = plan.header(table).bytes();
  RomWords bytes(opening.begin(), opening.end() - 1);
  bytes.insert(bytes.end(), kEndOfImage.begin(), kEndOfImage.end());
  return bytes;
}

struct RomAccess {
  RomWords words;
  Signal address;
};

/// The tables' headers share the pages in which they agree.
RomAccess paged_markers(const EncoderPlan& plan, const Signal& table, const Signal& place) {
  constexpr int kPageBits = 6;
  constexpr int kPage = 1 << kPageBits;
  const Signal page = place >> kPageBits;
  std::vector<RomWords> pages;
  std::vector<int> numbers;
  for (int number = 0; number < plan.tables(); ++number) {
    RomWords bytes = marker_bytes(plan, number);
    bytes.resize(kPage << page.width());
    for (auto first = bytes.begin(); first != bytes.end(); first += kPage) {
      const RomWords own(first, first + kPage);
      const auto found = *first ? std::find(pages.begin(), pages.end(), own) : pages.begin();
      numbers.push_back(static_cast<int>(found - pages.begin()));
      if (found == pages.end()) {
        pages.push_back(own);
      }
    }
  }
  RomWords words;
  for (const RomWords& own : pages) {
    words.insert(words.end(), own.begin(), own.end());
  }
  const Signal stored =
      tabulate(concat({table, page}), size_of(numbers), [&](int at) { return numbers[at]; });
  return {words, concat({stored, place.slice(0, kPageBits)})};
}

struct MarkerControl {
  Signal table;
  Signal starts;
  Signal resumes;
  Signal is_ready;
};

/// Plays the header after `starts`, and the end marker after `resumes`.
Markers add_markers(Builder& builder, const EncoderPlan& plan, CoderStyle style,
                    const MarkerControl& control) {
  const auto scope = builder.enter("markers");
  const auto& [table, starts, resumes, is_ready] = control;
  const RomWords bytes = marker_bytes(plan, 0);
  const int pause = size_of(bytes) - size_of(kEndOfImage);

  const Signal reads = builder.wire("reads");
  const Signal place = add_counter(builder, "place", reads, size_of(bytes));
  const Signal stops = reads & ((place == pause - 1) | (place == size_of(bytes) - 1));
  const Signal is_playing = add_flag(builder, "playing", starts | resumes, stops);
  const Signal is_valid = add_flag(builder, "valid_q", reads, is_ready);
  builder.drive(reads, is_playing & (is_ready | ~is_valid));
  const Signal is_at_start = place == 0;
  const RomAccess rom =
      plan.tables() > 1 ? paged_markers(plan, table, place) : RomAccess{bytes, place};
  return {
      {is_valid, add_rom(builder, "byte_q", rom.words, reads, rom.address, style.has_block_rams)},
      is_valid & is_at_start,
      ~(is_at_start | is_playing | is_valid)};
}

/// A restart marker's 0xFF is given, and its second byte is then the packer's first.
struct Restart {
  Signal gives_prefix = 0;
  Signal second_byte = 0;
};

Restart add_restart(Builder& builder, const FrameState& frame, const Signal& restarts,
                    const Signal& is_ready) {
  const Signal gives_prefix = add_flag(builder, "gives_prefix", restarts, is_ready);
  const Signal number = builder.reg("marker_number", {3});
  builder.drive(number, choose(frame.is_open, number + (gives_prefix & is_ready), 0));
  return {gives_prefix, choose(gives_prefix, concat({kFirstRestart >> 3, number}), 0)};
}

}  // namespace

FileBytes add_file_writer(Builder& builder, const EncoderPlan& plan, CoderStyle style,
                          const FrameState& frame, const WriterInputs& inputs,
                          const ScanControl& scan) {
  const auto scope = builder.enter("writer");
  const auto& [fields, table, is_ready] = inputs;
  const Signal is_scanning = builder.reg("scanning", {}, 0);
  const Signal is_padded = builder.reg("padded");
  // A decoder would take 0xFF among the coded bytes for a marker, unless a zero follows it.
  const Signal owes_zero = builder.reg("owes_zero", {}, 0);
  const Signal pads = builder.wire("pads");
  const Signal is_taken = is_ready & ~owes_zero;
  const Restart restart = scan.asks_restart.constant()
                              ? Restart()
                              : add_restart(builder, frame, scan.restarts, is_ready);
  const ByteSource coded =
      add_packer(builder, fields, {is_scanning, restart.second_byte, pads, is_taken});
  builder.drive(owes_zero,
                choose(owes_zero, ~is_ready, coded.is_valid & is_ready & (coded.byte == 0xFF)));

  const Signal is_due = (is_scanning & frame.is_settled & fields.is_empty) |
                        (is_scanning & scan.asks_restart & ~fields.is_valid);
  const Signal closes = is_due & ~coded.is_valid;
  builder.drive(pads, closes & ~is_padded);
  builder.drive(is_padded, is_scanning & (is_padded | pads));
  const Signal ends_scan = builder.named("ends_scan", closes & is_padded & ~owes_zero);
  const Markers markers = add_markers(
      builder, plan, style, {table, frame.starts, ends_scan & ~scan.asks_restart, is_ready});
  builder.drive(is_scanning, markers.is_paused & ~ends_scan & ~(restart.gives_prefix & ~is_ready));
  if (plan.has_gate()) {
    const Signal has_byte = coded.is_valid | owes_zero;
    builder.drive(scan.is_idle, is_scanning & ~(fields.is_valid | has_byte));
    builder.drive(scan.gives_byte, has_byte & is_ready);
    builder.drive(scan.restarts, ends_scan & scan.asks_restart);
  }

  const Signal byte =
      select({{markers.is_valid, markers.byte}, {is_scanning & ~owes_zero, coded.byte}}) |
      choose(restart.gives_prefix, 0xFF, 0);
  return {markers.is_valid | coded.is_valid | owes_zero | restart.gives_prefix,
          builder.named("next_byte", byte), markers.is_last};
}

}  // namespace dctsim::jpeg
