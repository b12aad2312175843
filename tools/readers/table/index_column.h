#pragma once

#include <optional>
#include <vector>

#include "tools/readers/table/row_splitter.h"

/// pandas and R save a first column of row numbers, and leave its name blank.
namespace dctsim {

/// If `header` has a blank name for the first column of `data`, the header without that name.
std::optional<TextRow> names_after_index(const TextRow& header, const TextRow& data);

/// Whether the fields count up from 0 or from 1.
bool is_numbering(const std::vector<std::string>& fields);

/// The same for the first field of each row.
bool has_numbered_rows(const std::vector<TextRow>& rows);

/// Whether an index stands behind the first column, as in a table that pandas has saved twice.
bool has_second_index(const TextRow& header);

/// For rows that are numbered: whether the header names all their other columns, as R writes it.
bool lacks_name_for_index(const TextRow& header, const std::vector<TextRow>& rows);

}  // namespace dctsim
