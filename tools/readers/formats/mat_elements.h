#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace dctsim {

/// One variable of a `.mat` file of version 5 to 7, as it is stored.
struct MatElement {
  /// False if it is compressed, and fails its checksum. This unpacks all of it.
  bool is_intact() const;

  /// The whole element, including the tag that gives its type and length.
  std::string_view bytes;
  bool is_compressed = false;
  /// The MATLAB class of the variable, as a value of `matio_classes`.
  int kind = 0;
  std::string name;
};

/// Whether a file is of version 5 to 7, and so is a header and a row of elements.
bool has_mat_elements(std::string_view content);

/// Those elements, of which only the starts are unpacked. None if the file is damaged.
std::optional<std::vector<MatElement>> mat_elements(std::string_view content);

}  // namespace dctsim
