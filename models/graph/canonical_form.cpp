#include <algorithm>
#include <numeric>
#include <tuple>

#include "models/graph/integer_rows.h"
#include "models/support/bits.h"

namespace dctsim {
namespace {

/// The first rows of an arrangement, and the order and signs that they impose on the columns.
struct Prefix {
  std::vector<Term> rows;
  std::vector<int> columns;
  /// By position: columns of one group have been equal so far.
  std::vector<int> groups;
  /// By column: 0 until its first nonzero entry, which it makes positive.
  std::vector<int> signs;
  Matrix::Row last_line;
};

Prefix extended(Prefix prefix, const Rows& rows, Term row) {
  const int width = size_of(prefix.columns);
  std::vector<std::tuple<int, std::int64_t, int>> keys;
  for (int position = 0; position < width; ++position) {
    const int column = prefix.columns[position];
    const std::int64_t entry = rows[row.node][column] * (row.negative ? -1 : 1);
    if (prefix.signs[column] == 0 && entry != 0) {
      prefix.signs[column] = entry > 0 ? 1 : -1;
    }
    keys.emplace_back(prefix.groups[position], -entry * prefix.signs[column], column);
  }
  std::sort(keys.begin(), keys.end());
  prefix.rows.push_back(row);
  for (int position = 0; position < width; ++position) {
    const auto [group, negated_entry, column] = keys[position];
    const bool continues = position > 0 && std::get<0>(keys[position - 1]) == group &&
                           prefix.last_line[position - 1] == -negated_entry;
    prefix.columns[position] = column;
    prefix.groups[position] = continues ? prefix.groups[position - 1] : position;
    prefix.last_line[position] = -negated_entry;
  }
  return prefix;
}

/// Every way to add a row that gives the greatest next line, up to a bound on the work. Only very
/// symmetric matrices reach that bound, and for those the tied ways are alike.
std::vector<Prefix> best_extensions(const std::vector<Prefix>& prefixes, const Rows& rows) {
  const std::size_t most = 20'000 / (rows.size() * rows.front().size()) + 64;
  std::vector<Prefix> best;
  for (const Prefix& prefix : prefixes) {
    for (int choice = 0; choice < 2 * size_of(rows); ++choice) {
      const Term row{choice / 2, 0, choice % 2 == 1};
      const auto is_same = [&](Term taken) { return taken.node == row.node; };
      // Negating everything changes nothing, so the first row keeps its sign.
      if (std::any_of(prefix.rows.begin(), prefix.rows.end(), is_same) ||
          (prefix.rows.empty() && row.negative)) {
        continue;
      }
      Prefix longer = extended(prefix, rows, row);
      if (!best.empty() && longer.last_line > best.front().last_line) {
        best.clear();
      }
      if (best.empty() || (longer.last_line == best.front().last_line && best.size() < most)) {
        best.push_back(std::move(longer));
      }
    }
  }
  return best;
}

}  // namespace

Factoring canonical_form(const Rows& rows) {
  const int width = size_of(rows.front());
  Prefix empty{{},
               std::vector<int>(width),
               std::vector<int>(width),
               std::vector<int>(width),
               Matrix::Row(width)};
  std::iota(empty.columns.begin(), empty.columns.end(), 0);
  std::vector<Prefix> prefixes = {empty};
  Factoring form{AdderGraph(width), {}, AdderGraph(size_of(rows))};
  while (form.core.size() < rows.size()) {
    prefixes = best_extensions(prefixes, rows);
    form.core.push_back(prefixes.front().last_line);
  }

  const Prefix& chosen = prefixes.front();
  for (const int column : chosen.columns) {
    form.before.add_output({column, 0, chosen.signs[column] < 0});
  }
  std::vector<Term> outputs(rows.size());
  for (int position = 0; position < size_of(rows); ++position) {
    outputs[chosen.rows[position].node] = {position, 0, chosen.rows[position].negative};
  }
  form.after.set_outputs(std::move(outputs));
  return form;
}

}  // namespace dctsim
