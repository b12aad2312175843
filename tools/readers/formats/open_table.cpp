#include "tools/readers/formats/open_table.h"

#include <algorithm>
#include <array>
#include <filesystem>

#include "models/support/fail.h"
#include "models/support/text.h"
#include "tools/readers/formats/coe_table.h"
#include "tools/readers/formats/console_table.h"
#include "tools/readers/formats/mat_file.h"
#include "tools/readers/formats/mif_table.h"
#include "tools/readers/formats/npy_file.h"
#include "tools/readers/formats/octave_table.h"
#include "tools/readers/formats/stored_table.h"
#include "tools/readers/source/dialect.h"
#include "tools/readers/source/source_table.h"
#include "tools/readers/table/plain_table.h"
#include "tools/readers/table/radix.h"

namespace dctsim {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kLargestArrayFileMib = 2048;

/// Recognises related formats that we cannot read, and tells the user how to convert each.
void refuse_near_formats(InputFile& file) {
  constexpr std::array<std::pair<std::string_view, const char*>, 6> kFormats = {{
      {"PK\3\4", "a zip archive, such as .npz or .xlsx; unpack it, or save it as .npy or .csv"},
      {"\x1f\x8b", "compressed; unpack it with gunzip"},
      {"Octave-1-", "in Octave's binary format; save it with -text or -v7"},
      {"\x89HDF", "plain HDF5; save it as .npy, or as .mat with -v7 or -v7.3"},
      {"%%MatrixMarket", "in Matrix Market's format; save it with a row on each line"},
      {":02000004", "in Intel's HEX format; save it with a word on each line"},
  }};
  for (const auto& [signature, remedy] : kFormats) {
    if (file.peek(signature.size()) == signature) {
      fail("{} is not a text file that dctsim reads: it is {}", file.name(), remedy);
    }
  }
}

void refuse_variable(const std::string& file, const std::string& variable) {
  if (!variable.empty()) {
    fail("{} has no named variables, so {} picks nothing", file, excerpt(":" + variable));
  }
}

void refuse_radix(const std::string& file, const TableRequest& request) {
  if (request.radix.value_or(10) != 10) {
    fail("{} says itself what its numbers are, so --radix {} does not apply", file, *request.radix);
  }
}

/// Languages whose arrays the grammar of source code does not have.
void refuse_other_languages(const std::string& file, const std::vector<std::string>& lines,
                            const std::string& extension) {
  const auto shows_vhdl = [](const std::string& line) {
    const std::string text = lower_case(trimmed(line));
    return starts_with(text, "library ieee;") || starts_with(text, "use ieee.") ||
           (starts_with(text, "constant ") && contains(text, ":="));
  };
  const auto shows_verilog = [](const std::string& line) {
    const std::string_view text = trimmed(line);
    return text == "endmodule" || (starts_with(text, "localparam ") && contains(text, "=")) ||
           (starts_with(text, "parameter ") && contains(text, "'{"));
  };
  const auto shows_r = [](const std::string& line) { return contains(line, "<- matrix("); };
  const auto shows_notebook = [](const std::string& line) {
    return contains(line, R"("cell_type":)") && contains("{\"", trimmed(line).substr(0, 1));
  };
  if (extension == ".ipynb" || std::any_of(lines.begin(), lines.end(), shows_notebook)) {
    fail(
        "{} is a Jupyter notebook, which dctsim does not read; save the array with np.save, or "
        "convert the notebook with jupyter nbconvert --to script",
        file);
  }
  const auto is_in = [&](const char* extensions, const auto& shows) {
    return is_one_of(extension, extensions) || (!is_one_of(extension, ".m .py .tex .c .h .cpp") &&
                                                std::any_of(lines.begin(), lines.end(), shows));
  };
  for (const auto& [language, is_its] : {std::pair("VHDL", is_in(".vhd .vhdl", shows_vhdl)),
                                         {"Verilog", is_in(".sv .svh", shows_verilog)},
                                         {"R", is_in(".r", shows_r)}}) {
    if (is_its) {
      fail(
          "{} is {}, which dctsim does not read; copy the numbers to a table, with a row on each "
          "line",
          file, language);
    }
  }
}

/// ModelSim's and Questa's memory files start with comments such as `// format=mti dataradix=d`.
/// The first letter of a setting's value, or else a space.
char memory_setting(const std::vector<std::string>& lines, const std::string& key) {
  for (std::size_t line = 0; line < lines.size() && starts_with(lines[line], "//"); ++line) {
    if (const std::size_t at = lines[line].find(key + "="); at != std::string::npos) {
      return lines[line][at + key.size() + 1];
    }
  }
  return ' ';
}

std::optional<int> radix_of_letter(char letter) {
  if (letter == 'd' || letter == 'u') {
    return 10;
  }
  if (letter == 'b') {
    return 2;
  }
  return letter == 'h' ? std::optional(16) : std::nullopt;
}

std::unique_ptr<Table> open_plain(std::unique_ptr<LineReader> lines,
                                  const std::vector<std::string>& start,
                                  const std::string& extension, TableRequest request) {
  const char data_radix = memory_setting(start, "dataradix");
  if (data_radix == 'o') {
    fail("{} holds octal words; save it in hexadecimal, decimal or binary", lines->name());
  }
  if (!request.radix) {
    request.radix = radix_of_letter(data_radix == ' ' && extension == ".hex" ? 'h' : data_radix);
  }
  if (!request.inputs && request.radix.value_or(10) != 10) {
    fail("{} holds {} words, which have no sign without a width; write a matrix in decimal",
         lines->name(), radix_name(request.radix.value_or(10)));
  }
  MemoryLayout layout{data_radix != ' ' || is_one_of(extension, ".mem .vmem .memh .memb")};
  if (memory_setting(start, "format") == 'm') {
    layout.address_radix = radix_of_letter(memory_setting(start, "addressradix"));
  }
  return std::make_unique<PlainTable>(std::move(lines), std::move(request), layout);
}

std::unique_ptr<Table> open_text(std::unique_ptr<LineReader> lines, const std::string& extension,
                                 const std::string& variable, TableRequest request) {
  const std::vector<std::string> start = lines->look_ahead();
  if (is_octave_text(start)) {
    refuse_radix(lines->name(), request);
    return open_octave_table(std::move(lines), variable, request);
  }
  if (extension == ".coe" || is_coe(start)) {
    refuse_variable(lines->name(), variable);
    return open_coe_table(std::move(lines), request);
  }
  if (is_mif(start)) {
    refuse_variable(lines->name(), variable);
    return open_mif_table(*lines, request);
  }
  refuse_other_languages(lines->name(), start, extension);
  if (const auto dialect = source::dialect_of(start, extension)) {
    refuse_radix(lines->name(), request);
    return source::open_source_table(*lines, *dialect, variable, request);
  }
  refuse_variable(lines->name(), variable);
  if (request.radix.value_or(10) == 10 && is_console_text(start, request)) {
    return open_console_table(*lines, request);
  }
  return open_plain(std::move(lines), start, extension, std::move(request));
}

}  // namespace

TablePath::TablePath(const std::string& path) : file(path) {
  const std::size_t colon = path.rfind(':');
  std::error_code ignored;
  if (colon == std::string::npos || colon + 1 == path.size() || fs::exists(path, ignored)) {
    return;
  }
  const std::string before = path.substr(0, colon);
  if (before == "-" || fs::exists(before, ignored)) {
    file = before;
    variable = path.substr(colon + 1);
  }
}

std::unique_ptr<Table> open_table(TableRequest request) {
  const TablePath path(request.path);
  const std::string extension = lower_case(fs::path(path.file).extension().string());
  auto file = std::make_unique<InputFile>(path.file);
  if (is_npy(file->peek(kMatHeaderBytes))) {
    refuse_variable(file->name(), path.variable);
    refuse_radix(file->name(), request);
    return std::make_unique<StoredTable>(read_npy(file->rest(kLargestArrayFileMib), file->name()),
                                         BlockAxis::kFirst, request);
  }
  refuse_near_formats(*file);
  if (is_mat(file->peek(kMatHeaderBytes), extension)) {
    refuse_radix(file->name(), request);
    const auto check = [&](const std::string& name, const ArrayShape& shape) {
      check_stored_shape(name, shape, BlockAxis::kLast, request);
    };
    StoredArray array =
        read_mat(file->rest(kLargestArrayFileMib), file->name(), path.variable, check);
    return std::make_unique<StoredTable>(std::move(array), BlockAxis::kLast, request);
  }
  return open_text(std::make_unique<LineReader>(std::move(file)), extension, path.variable,
                   std::move(request));
}

}  // namespace dctsim
