#pragma once

#include <string>
#include <string_view>

namespace dctsim {

/// Follows block comments from line to line: `/* */`, and `%{ %}` or `#{ #}` on lines of their own.
class BlockComments {
 public:
  /// Whether the whole line is a mark of MATLAB's block comments, or lies between two.
  bool hides(std::string_view line);

  /// The length of what a comment of C hides at the start of `rest`; 0 if there is none.
  std::size_t hidden_length(std::string_view rest);

  bool is_open() const { return depth_ > 0 || is_in_c_comment_; }

 private:
  int depth_ = 0;
  bool is_in_c_comment_ = false;
};

/// A line of a table without its comments: those above, and what follows `#`, `%` or `//`. Between
/// digits, `//` starts a comment only in a memory file.
std::string without_comments(std::string_view line, BlockComments& blocks, bool is_memory = false);

}  // namespace dctsim
