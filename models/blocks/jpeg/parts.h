#pragma once

#include "models/blocks/fold/folded_core.h"
#include "models/blocks/jpeg/byte_budget.h"
#include "models/blocks/jpeg/encoder_plan.h"

/// The parts of an encoder, in the order of the data. Up to the level buffer nothing can stall: the
/// encoder takes a pixel only if that buffer has room for all that is on the way. Behind it, each
/// part has a valid flag and a ready flag, which are wires that the next part drives.
namespace dctsim::jpeg {

/// What the pixel port has seen of a frame.
struct FrameState {
  Signal is_ready;
  /// A pixel of the frame is taken; and it is the last of its line, where a part needs to know.
  Signal takes;
  Signal ends_line;
  /// A pixel goes to the transform: one of the frame, one that fills a block, or one of the 8 lines
  /// after those, which push the last strip out of the memory.
  Signal has_pixel;
  Signal starts;
  Signal is_open;
  Signal file_ends;
  /// Each of those three kinds of pixel has gone; and later, all their levels are in the buffer.
  Signal is_whole;
  Signal is_filled;
  Signal is_drained;
  Signal is_settled;
};

/// The ports at which pixels come in.
struct Inlet {
  Signal pixel;
  Signal is_valid;
  Signal is_first;
  /// The frame is given up: its file must end, and all that is on the way is dropped.
  Signal is_cut;
  /// Builds what depends on the frame's control.
  std::function<void(const FrameState&)> connect;
  /// The cycles from a pixel's start at the pins.
  int delay = 0;
};

/// A sensor's parallel port, whose pixels are YCbCr as on the stream port, or else RGB565.
Inlet add_camera_port(Builder& builder, const EncoderPlan& plan);

/// It counts pixels from `is_first`, so a frame of the wrong size takes its rest from the next.
FrameState add_frame_control(Builder& builder, const EncoderPlan& plan, const Inlet& inlet,
                             const Signal& has_room, const Signal& file_ends);

/// The cycles after the last pixel within which its levels are in the buffer.
constexpr int kSettlingCycles = 128;

struct Samples {
  Signal is_valid;
  Signal word;
};

/// The pixels that go to the transform. Past the end of a line, its last pixel repeats.
Samples add_line_padding(Builder& builder, const EncoderPlan& plan, const FrameState& frame,
                         const Signal& pixel);

/// From 0 to 255. Chroma is Cb and Cr in turn, and may lag its luma by up to 8 cycles.
struct Planes {
  Samples luma;
  Samples chroma;
};

/// JFIF's YCbCr, with the mean chroma of each two pixels. For chroma, they must come in every
/// second cycle at most.
Planes add_rgb565_converter(Builder& builder, const Samples& pixels);

/// Transforms each run of 8 samples, and gives the results one word at a time. In colour, each 16
/// pixels give the words of two luma runs, and then of Cb and Cr.
Bus add_line_transform(Builder& builder, const std::vector<FoldedPass>& passes, const Format& word,
                       const Planes& planes);

/// Takes the words of 8 lines, and gives them column by column while the next 8 come in. Below a
/// frame's last line, that line repeats.
Bus add_strip_memory(Builder& builder, const EncoderPlan& plan, const Bus& input,
                     const FrameState& frame);

/// A level as JPEG writes it, in ones' complement; for DC, the difference from the last block's.
/// Where a gate follows, that does both, and this is the plain level.
struct Levels {
  Signal is_valid;
  Signal level;
  /// Its position among those of the zigzag that are kept.
  Signal rank;
  Signal ends_block;
};

/// The places of a block that a component keeps, in the order of the zigzag.
std::vector<int> kept_positions(int rows);

/// `columns` gives the coefficients of one column of a block at a time.
Levels add_quantiser(Builder& builder, const EncoderPlan& plan, const Bus& columns,
                     const Signal& is_open, const Signal& table);

/// When the last DC level of each plane is read, replaced and kept. Unless it is kept, it is 0.
struct DcControl {
  std::function<Signal(int plane)> is_dc_of;
  Signal replaces;
  Signal keeps;
};

/// A DC level, less the last one of its plane. AC levels pass unchanged.
Signal add_dc_difference(Builder& builder, const EncoderPlan& plan, const Signal& level,
                         const DcControl& control);

/// A level that is not zero, with the zeros before it; a DC level; or a zero, which ends a block.
struct Symbols {
  Signal is_valid;
  Signal is_ready;
  Signal run;
  Signal level;
  Signal is_dc;
  Signal is_chroma;
  /// No symbol is in this part or before it.
  Signal is_empty;
  /// Known only where a gate follows.
  Signal ends_block = 0;
};

/// The blocks that the level buffer holds, and those that it keeps free for what is on the way.
struct BufferSize {
  int blocks;
  int reserved;
};

/// Drives `has_room`.
Symbols add_level_buffer(Builder& builder, const EncoderPlan& plan, BufferSize size,
                         const Levels& levels, const Signal& has_room);
Symbols add_symbol_queue(Builder& builder, const Symbols& symbols);

/// What passes between the gate, the cap and the writer.
struct ScanControl {
  /// From the writer: no byte is left that could leave; one of the scan leaves; it starts a marker.
  Signal is_idle = 0;
  Signal gives_byte = 0;
  Signal restarts = 0;
  /// From the cap: what a block may keep if it starts now.
  Signal allows_dc = 1;
  Signal allows_ac = 1;
  /// From the gate.
  Signal starts_block = 0;
  Signal drops_symbol = 0;
  Signal asks_restart = 0;
};

/// Drops what the cap does not allow, predicts DC, and holds a block back for a restart marker.
/// Under a cap, a block waits until the last has left, so that no stall changes what it keeps.
Symbols add_block_gate(Builder& builder, const EncoderPlan& plan, const FrameState& frame,
                       const Symbols& symbols, ScanControl& scan);

/// The table of the frame in hand, and the number of its pace in the budget.
struct TableChoice {
  Signal table = 0;
  Signal pace = 0;
};

/// `port` names the table, or under a cap the finest that may be chosen.
TableChoice add_table_choice(Builder& builder, const EncoderPlan& plan, const FrameState& frame,
                             const Signal& port, const ScanControl& scan);

/// Drives the two wires that allow coefficients.
void add_byte_cap(Builder& builder, const ByteBudget& budget, const FrameState& frame,
                  const Signal& pace, const ScanControl& scan);

/// Some bits of the file: the low `length` of `bits`, above whose top there are ones.
struct Fields {
  Signal is_valid;
  Signal is_ready;
  Signal bits;
  Signal length;
  int longest;
  Signal is_empty;
};

struct CoderStyle {
  /// A symbol's code and its level leave as one field, and not in two cycles.
  bool joins_fields;
  bool has_block_rams;
};

Fields add_huffman_coder(Builder& builder, const EncoderPlan& plan, CoderStyle style,
                         const Symbols& symbols);

struct FileBytes {
  Signal is_valid;
  Signal byte;
  Signal is_last;
};

struct WriterInputs {
  Fields fields;
  Signal table;
  Signal is_ready;
};

/// Gives the header when a frame starts, then the fields as bytes, and last the end marker. It
/// drives those of the writer's flags in `scan` that are wires.
FileBytes add_file_writer(Builder& builder, const EncoderPlan& plan, CoderStyle style,
                          const FrameState& frame, const WriterInputs& inputs,
                          const ScanControl& scan);

}  // namespace dctsim::jpeg
