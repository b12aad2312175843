#pragma once

#include <variant>

#include "models/design/architecture.h"

namespace dctsim {

/// The value of any design option; null if it is left open.
using Setting = std::variant<std::nullptr_t, bool, int, double, std::string>;

/// Where reports have a value.
struct Column {
  /// Its JSON object and key, if any. The key also heads its CSV column.
  std::string part;
  std::string key;
  /// From 1, or 0 for none. A new column takes the next number, so that no other moves.
  int csv_position = 0;
  /// In the text front and on the page, if it is shown there.
  std::string title;
};

/// How `explore` takes a list of an option's values.
struct Axis {
  /// Points come in the order of nested loops, the lowest number outermost, after those of kGraph.
  int nesting = 0;
  std::string help;
  /// `all` ends at the design's own rows, adder depth or columns, and not at the option's limit.
  bool ends_with_design = false;
};

/// A row of the table. Its type and its default are those of its member.
struct DesignOption {
  enum Type { kFlag, kWhole, kReal, kWord };
  /// What it changes first. Points share a graph search, or an image run, where this allows.
  enum Effect { kGraph, kWords, kCost };
  /// Whether commands, tables and names have it even at its default.
  enum Mention { kIfSet, kAlways };

  std::string name;
  template <typename... Values>
  using MemberOf = std::variant<Values DesignSpec::*...>;

  MemberOf<bool, int, std::optional<int>, std::optional<double>, std::string,
           std::optional<FrameSize>, GraphKind, Rounding, BufferKind, Mapping, EncoderKind,
           QuantiserKind, AdderKind, PixelFormat, HuffmanKind>
      member;
  Effect effect;
  /// What help calls its value, or its choices as `a|b`; the range of a number; and any word that
  /// leaves it open, or that only reports have.
  struct {
    const char* form = "";
    double least = 0;
    double most = 0;
    const char* open = "";
  } value;
  /// `{} to {}` stands for the range. A default that is a number or a word is added.
  std::string help;
  Axis axis;
  Column column;
  /// Its part of a point's name, such as `{} bits`. For a flag, its two states as `off|on`.
  std::string phrase;
  Mention mention = kIfSet;
  /// The commands that build designs but do not take it, with spaces between.
  std::string not_in;
  /// The names of an enum's values, in their order.
  std::vector<std::string> choices;

  Type type() const;
  bool is_axis() const { return axis.nesting > 0; }
  Setting get(const DesignSpec& options) const;
  /// Throws an Error for a word that is no value of it.
  void set(DesignSpec& options, const Setting& setting) const;
  bool is_mentioned(const DesignSpec& options) const;
};

/// Every member of DesignSpec but the transform, its name and any fitted codes.
const std::vector<DesignOption>& design_options();
/// One that must exist.
const DesignOption& option_named(const std::string& name);

/// Throws an Error for a value that its row does not allow.
void check_options(const DesignSpec& options);

/// The options of `dctsim sim` that say the same, quoted for a shell, each after a space.
std::string option_words(const DesignSpec& options,
                         std::optional<DesignOption::Effect> only = std::nullopt);

/// A design's options as reports give them: with its rows, its stages and its target's own name.
DesignSpec options_as_built(const Architecture& design);

std::string setting_text(const Setting& setting);

}  // namespace dctsim
