// The part of Expression that reads what stands between brackets.

#include <algorithm>

#include "tools/readers/source/expression.h"
#include "tools/readers/source/number_type.h"
#include "tools/readers/table/number_parser.h"

namespace dctsim::source {
namespace {

bool ends_row(const Token& token) {
  return token.is(";") || token.is("]") || token.kind == Token::kLineEnd;
}

/// In MATLAB, the narrowest type inside brackets is that of them all.
void share_type(Array& whole, const Array& part) {
  whole.type = whole.type ? whole.type : part.type;
  whole.float_bits = std::min(whole.float_bits, part.float_bits);
}

}  // namespace

/// MATLAB's and LaTeX's way: blocks stand side by side in rows.
Array Expression::rows() {
  const Place start = tokens_.peek().place;
  Array whole;
  int count = 0;
  bool has_only_rows = false;
  while (!tokens_.accept("]")) {
    if (ends_row(tokens_.peek())) {
      tokens_.take();
      continue;
    }
    const Place place = tokens_.peek().place;
    const Array next = row(has_only_rows);
    append_rows(whole, next, place);
    share_type(whole, next);
    ++count;
  }
  if (count == 1 && has_only_rows) {
    refuse(start,
           "these brackets are one row in MATLAB, and several in Python; put ';' between "
           "rows, or write the one row out");
  }
  if (whole.type) {
    refuse(start, "an integer type inside brackets would round the other entries");
  }
  return held(std::move(whole));
}

Array Expression::row(bool& has_only_rows) {
  Array blocks;
  int count = 0;
  has_only_rows = true;
  for (; !ends_row(tokens_.peek()); ++count) {
    const Place place = tokens_.peek().place;
    if (add_plain_number(blocks)) {
      has_only_rows = false;
    } else {
      const Array block = entry();
      has_only_rows = has_only_rows && block.size() > 1;
      append_columns(blocks, block, place);
      share_type(blocks, block);
    }
    if (!tokens_.accept(",") && !ends_row(tokens_.peek()) && !tokens_.peek().follows_blank) {
      tokens_.refuse_next();
    }
  }
  has_only_rows = has_only_rows && count > 1 && blocks.rows == 1;
  return blocks;
}

/// Python's and C's way: a list of lists. NumPy prints them without commas.
Array Expression::list(Array items, std::string_view closer) {
  bool has_commas = items.size() > 0;
  std::optional<Place> blank;
  while (!tokens_.accept(closer)) {
    const Place place = tokens_.peek().place;
    if ((items.size() == 0 || items.rank == 1) && add_plain_number(items)) {
      items.rank = 1;
    } else {
      add_item(items, entry(), place);
    }
    if (tokens_.accept(",")) {
      has_commas = true;
    } else if (tokens_.peek().follows_blank && !tokens_.peek().is(closer)) {
      blank = tokens_.peek().place;
    } else if (!tokens_.peek().is(closer)) {
      tokens_.refuse_next();
    }
  }
  // `[1, 1 -1]` has two entries, 1 and 0, but its author most likely meant three.
  if (has_commas && blank && items.rank == 1) {
    refuse(*blank, "a comma is missing before this entry");
  }
  items.is_list = dialect_ == Dialect::kPython;
  return items;
}

void Expression::add_item(Array& items, const Array& item, Place place) const {
  if (item.size() == 0 || (items.size() > 0 && item.rank != items.rank - 1)) {
    refuse(place, "this item is empty, or not nested as deeply as the first");
  }
  if (item.rank == 0) {
    append_columns(items, item, place);
  } else {
    append_rows(items, item, place);
  }
  items.rank = item.rank + 1;
}

/// The quick path for long files: a number, perhaps with a minus, that plainly ends its entry.
bool Expression::add_plain_number(Array& row) {
  const std::size_t signs = tokens_.peek().is("-") ? 1 : 0;
  const Token& digits = tokens_.peek(signs);
  const Token& after = tokens_.peek(signs + 1);
  const auto starts_entry = [&] {
    return after.follows_blank && (after.kind == Token::kNumber ||
                                   (after.is("-") && !tokens_.peek(signs + 2).follows_blank));
  };
  if (digits.kind != Token::kNumber || row.rows > 1 || dialect_ == Dialect::kLatex ||
      (signs > 0 && digits.is_unsigned()) ||
      !(after.is(",") || ends_row(after) || starts_entry())) {
    return false;
  }
  const Place place = tokens_.peek().place;
  row.entries.push_back(
      {signs > 0 ? -digits.value : digits.value, place, signs == 0 && digits.is_bits()});
  row.rows = 1;
  ++row.columns;
  tokens_.accept("-");
  tokens_.take();
  return true;
}

/// A number may be in quotes, as Python prints the rows of a CSV file.
Array Expression::entry() {
  const Token& next = tokens_.peek();
  const auto quoted = next.kind == Token::kText ? parse_number(next.text) : std::nullopt;
  if (quoted && dialect_ != Dialect::kC && next.text.find(',') == std::string::npos) {
    return Array::scalar({*quoted, tokens_.take().place});
  }
  return read(true);
}

}  // namespace dctsim::source
