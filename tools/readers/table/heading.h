#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "tools/readers/table/row_splitter.h"
#include "tools/readers/table/table.h"

/// What may stand before the numbers of a file. A line is a heading only if it cannot be data.
namespace dctsim {

constexpr int kMostHeadings = 1000;

/// Whether a line is mostly words, such as `x0,x1`, `Run 3` or `Saved 2024-05-01 10:30`. A line
/// that may be a factor of the matrix below it does not count.
bool reads_as_words(std::string_view line);

/// Whether a name usually stands for a size, as in `N = 8`, and so is not a scale factor.
bool names_a_size(std::string_view name);

/// Whether a row that looks like a heading might instead be a damaged or symbolic row of the table.
/// `data` is a row of that table, for comparison.
bool could_be_data(const TextRow& row, const TextRow& data, const TableRequest& request);

/// Where a header such as `x1,x0,x2` names the inputs out of order.
std::optional<int> misplaced_input(const TextRow& header);

/// Tells the user which lines were taken for headings, if any were.
void note_headings(const std::string& file, const std::vector<TextRow>& headings,
                   const Notify& notify);

}  // namespace dctsim
