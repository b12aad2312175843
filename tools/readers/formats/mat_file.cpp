#include "tools/readers/formats/mat_file.h"

#include <matio.h>

#include <algorithm>
#include <map>
#include <mutex>

#include "models/support/fail.h"
#include "models/support/output_file.h"
#include "models/support/process.h"
#include "models/support/shared_library.h"
#include "models/support/text.h"
#include "tools/readers/formats/mat_elements.h"
#include "tools/readers/table/table.h"

#define DCTSIM_MATIO(function) DCTSIM_FUNCTION(matio(), function)

namespace dctsim {
namespace {

constexpr double kMostValues = 1 << 28;

const SharedLibrary& matio() {
  static const SharedLibrary library(DCTSIM_MATIO_LIBRARY, "libmatio11", "reading .mat files");
  return library;
}

using MatVariable = std::shared_ptr<matvar_t>;

MatVariable owned(matvar_t* variable) {
  return {variable, DCTSIM_MATIO(Mat_VarFree)};
}

/// An open `.mat` file. Only one exists at a time, since matio and HDF5 are not thread-safe, and
/// matio reports most damage only in its global log.
class MatFile {
 public:
  MatFile(std::string_view content, std::string name) : name_(std::move(name)) {
    complaint().clear();
    // matio opens files by name, and a pipe has none.
    write_file(folder_.path("input.mat"),
               has_mat_elements(content) ? without_containers(content) : content);
    // Only in later versions of matio is the message const.
    const auto complain = [](int /*level*/, auto* message) {
      complaint() = complaint().empty() ? message : complaint();
    };
    DCTSIM_MATIO(Mat_LogInitFunc)("matio", complain);
    mat_.reset(DCTSIM_MATIO(Mat_Open)(folder_.path("input.mat").c_str(), MAT_ACC_RDONLY));
    check(mat_ != nullptr);
  }

  /// The variables that may be arrays: all but text and single numbers.
  std::vector<std::string> arrays() {
    std::vector<std::string> names;
    while (const MatVariable variable = owned(DCTSIM_MATIO(Mat_VarReadNextInfo)(mat_.get()))) {
      const bool is_container =
          variable->class_type == MAT_C_STRUCT || variable->class_type == MAT_C_CELL;
      if (variable->name != nullptr && *variable->name != '\0' &&
          variable->class_type != MAT_C_CHAR && (is_container || count_of(*variable) > 1)) {
        names.emplace_back(variable->name);
      }
    }
    check(true);
    names.insert(names.end(), containers_.begin(), containers_.end());
    return names;
  }

  MatVariable read(const std::string& name, const ShapeCheck& check_shape) {
    if (std::find(containers_.begin(), containers_.end(), name) != containers_.end()) {
      fail("{}: {} is not an array of real numbers", name_, excerpt(name));
    }
    MatVariable variable = owned(DCTSIM_MATIO(Mat_VarReadInfo)(mat_.get(), name.c_str()));
    check(variable != nullptr);
    // matio misses the class in files that h5py wrote, but HDF5 converts any numbers to doubles.
    if (variable->class_type == MAT_C_EMPTY &&
        DCTSIM_MATIO(Mat_GetVersion)(mat_.get()) == MAT_FT_MAT73) {
      variable->class_type = MAT_C_DOUBLE;
      variable->data_type = MAT_T_DOUBLE;
    }
    if (variable->class_type == MAT_C_SPARSE) {
      fail("{}: {} is sparse; save full({})", name_, excerpt(name), printable(name));
    }
    if (variable->class_type < MAT_C_DOUBLE || variable->class_type > MAT_C_UINT64 ||
        variable->isComplex != 0) {
      fail("{}: {} is not an array of real numbers", name_, excerpt(name));
    }
    check(variable->dims != nullptr);
    check_shape(name_ + ":" + printable(name), {variable->dims, variable->dims + variable->rank});
    if (count_of(*variable) > kMostValues) {
      fail("{}: {} has more than the limit of {:.0f} values", name_, excerpt(name), kMostValues);
    }
    // matio tests no checksum.
    for (const MatElement& element : elements_) {
      check(element.name != name || element.is_intact());
    }
    check(DCTSIM_MATIO(Mat_VarReadDataAll)(mat_.get(), variable.get()) == 0 &&
          variable->data != nullptr &&
          count_of(*variable) * variable->data_size == static_cast<double>(variable->nbytes));
    return variable;
  }

 private:
  struct Closer {
    void operator()(mat_t* mat) const { DCTSIM_MATIO(Mat_Close)(mat); }
  };

  static std::mutex& turn() {
    static std::mutex mutex;
    return mutex;
  }

  static std::string& complaint() {
    static std::string first;
    return first;
  }

  static double count_of(const matvar_t& variable) {
    double count = 1;
    for (int axis = 0; variable.dims != nullptr && axis < variable.rank; ++axis) {
      count *= static_cast<double>(variable.dims[axis]);
    }
    return count;
  }

  /// matio fails on some of what cells, structures and objects may hold, so it never sees them.
  std::string without_containers(std::string_view content) {
    const auto elements = mat_elements(content);
    check(elements.has_value());
    elements_ = elements.value_or(elements_);
    std::string kept(content.substr(0, kMatHeaderBytes));
    for (const MatElement& element : elements_) {
      if (element.kind == MAT_C_CELL || element.kind == MAT_C_STRUCT) {
        containers_.push_back(element.name);
      } else if (element.kind != MAT_C_OBJECT && element.kind != MAT_C_FUNCTION &&
                 element.kind != MAT_C_OPAQUE) {
        kept += element.bytes;
      }
    }
    return kept;
  }

  void check(bool succeeded) const {
    if (!succeeded || !complaint().empty()) {
      fail("{} is a damaged .mat file{}{}", name_, complaint().empty() ? "" : ": ",
           printable(complaint().substr(0, complaint().find('\n'))));
    }
  }

  std::lock_guard<std::mutex> lock_{turn()};
  std::string name_;
  std::vector<MatElement> elements_;
  std::vector<std::string> containers_;
  ScratchFolder folder_;
  std::unique_ptr<mat_t, Closer> mat_;
};

template <typename Number>
void attach_as(const MatVariable& variable, StoredArray& array) {
  if (variable->data_size != sizeof(Number)) {
    return;
  }
  array.value = [variable](std::size_t index) {
    return static_cast<double>(static_cast<const Number*>(variable->data)[index]);
  };
  if (std::is_integral_v<Number>) {
    array.number =
        std::is_signed_v<Number> ? StoredArray::Number::kSigned : StoredArray::Number::kUnsigned;
  }
  array.bits = variable->isLogical != 0 ? 1 : 8 * variable->data_size;
}

/// Leaves the array without values if they are not numbers.
void attach_values(const MatVariable& variable, StoredArray& array) {
  static const std::map<matio_types, void (*)(const MatVariable&, StoredArray&)> by_type = {
      {MAT_T_DOUBLE, attach_as<double>},      {MAT_T_SINGLE, attach_as<float>},
      {MAT_T_INT8, attach_as<std::int8_t>},   {MAT_T_UINT8, attach_as<std::uint8_t>},
      {MAT_T_INT16, attach_as<std::int16_t>}, {MAT_T_UINT16, attach_as<std::uint16_t>},
      {MAT_T_INT32, attach_as<std::int32_t>}, {MAT_T_UINT32, attach_as<std::uint32_t>},
      {MAT_T_INT64, attach_as<std::int64_t>}, {MAT_T_UINT64, attach_as<std::uint64_t>}};
  if (const auto attach = by_type.find(variable->data_type); attach != by_type.end()) {
    attach->second(variable, array);
  }
}

}  // namespace

bool is_mat(std::string_view start, const std::string& extension) {
  // The header ends with its version, 1 or 2, and two letters that show the order of the bytes.
  using namespace std::string_view_literals;
  for (const std::string_view end : {"\0\1IM"sv, "\0\2IM"sv, "\1\0MI"sv, "\2\0MI"sv}) {
    if (start.size() >= kMatHeaderBytes && ends_with(start.substr(0, kMatHeaderBytes), end)) {
      return true;
    }
  }
  return extension == ".mat" && contains(start.substr(0, 4), "\0\0"sv);
}

StoredArray read_mat(std::string_view content, const std::string& file, const std::string& variable,
                     const ShapeCheck& check_shape) {
  MatFile mat(content, file);
  const std::string name = choose_variable(file, mat.arrays(), variable);
  const MatVariable stored = mat.read(name, check_shape);
  StoredArray array{file + ":" + printable(name),
                    {stored->dims, stored->dims + stored->rank},
                    StoredArray::Order::kByColumns};
  attach_values(stored, array);
  if (!array.value) {
    fail("{}: {} is not an array of real numbers", file, excerpt(name));
  }
  return array;
}

}  // namespace dctsim
