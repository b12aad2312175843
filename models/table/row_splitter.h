#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace dctsim {

struct TextRow {
  std::vector<std::string> fields;
  /// Semicolons separate the fields, as they do where a point may group thousands.
  bool has_semicolons = false;
};

/// Cuts lines into rows of fields. It knows separators, quotes, comments, and the brackets of
/// MATLAB and NumPy, which may span lines and put several rows on one.
class RowSplitter {
 public:
  /// The rows that end on this line; none for an empty line or a comment.
  std::vector<TextRow> split_line(std::string_view line);

  /// Whether a bracket or a `...` still waits for its end.
  bool is_unfinished() const { return depth_ > 0 || !pending_.empty(); }

 private:
  std::vector<TextRow> split_bracketed(std::string_view text);
  void end_row(std::vector<TextRow>& rows);

  int depth_ = 0;
  std::string pending_;
};

}  // namespace dctsim
