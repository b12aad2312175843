#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace dctsim {

/// Takes a remark on what a reader skipped or assumed.
using Notify = std::function<void(const std::string&)>;

/// The input ports that a vector file feeds.
struct Inputs {
  int count = 0;
  int width = 0;
  bool is_signed = true;
  /// The design is 2-D, so that `count` vectors in turn are the columns of a block.
  bool takes_blocks = false;

  /// What a binary or hexadecimal word stands for. One that is too wide stays as it is.
  double value_of_bits(double bits) const;
};

struct TableRequest {
  /// `FILE`, or `FILE:NAME` for one of its variables.
  std::string path;
  /// The ports that the vectors feed; empty when a matrix is read.
  std::optional<Inputs> inputs;
  std::optional<int> radix;
  Notify notify = [](const std::string&) {};
};

/// The rows of numbers in a user's file, each number with its place.
class Table {
 public:
  explicit Table(std::string name) : name_(std::move(name)) {}
  virtual ~Table() = default;

  /// Moves to the next row. False at the end.
  virtual bool next() = 0;
  const std::vector<double>& values() const { return values_; }

  /// Whether the words only follow one another, as in a memory, so that rows mean nothing.
  virtual bool is_word_list() const { return false; }

  /// A value of the current row as the file spells it, in quotes.
  virtual std::string spelling(int column) const;

  /// Advice for the user if a binary or hexadecimal word is too wide; otherwise empty.
  virtual std::string advice_on_bits(int /*column*/) const { return ""; }

  /// Throws an Error that names the file, and the place of `column`, counted from 0.
  [[noreturn]] void reject(int column, const std::string& cause) const;

  const std::string& name() const { return name_; }

 protected:
  /// Such as `line 3, column 2`. The column may be one past the row's last.
  virtual std::string place(int column) const = 0;

  std::vector<double> values_;

 private:
  std::string name_;
};

std::string text_place(std::uint64_t line, std::uint64_t column);

/// The variable of a file to read: the one that is `wanted`, or else the only one of `arrays`.
std::string choose_variable(const std::string& file, const std::vector<std::string>& arrays,
                            const std::string& wanted);

}  // namespace dctsim
