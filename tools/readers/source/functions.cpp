#include "tools/readers/source/functions.h"

#include <cmath>
#include <map>

#include "models/support/text.h"
#include "tools/readers/source/arithmetic.h"
#include "tools/readers/source/number_type.h"

namespace dctsim::source {
namespace {

struct Call {
  const Token& name;
  const std::vector<Array>& arguments;
  Tokens& tokens;
  Dialect dialect;

  void make_room(double entries) const {
    check_size(entries, name.place);
    tokens.spend(entries, name.place);
  }

  [[noreturn]] void refuse_arguments() const {
    refuse(name.place, "{} is not understood with these arguments", excerpt(name.text));
  }

  const Array& only_argument() const {
    if (arguments.size() != 1) {
      refuse_arguments();
    }
    return arguments.front();
  }

  /// The one or two lengths in the arguments from `first` on, as `2, 4` or as `(2, 4)`.
  std::vector<double> lengths(std::size_t first) const {
    std::vector<double> all;
    for (std::size_t argument = first; argument < arguments.size(); ++argument) {
      for (std::size_t index = 0; index < arguments[argument].size(); ++index) {
        all.push_back(arguments[argument].entries[index].value);
        if (all.size() > 2 || all.back() != std::floor(all.back())) {
          refuse_arguments();
        }
      }
    }
    if (all.empty()) {
      refuse_arguments();
    }
    return all;
  }

  std::size_t length(double value) const {
    if (!(value >= 1 && value < 0x1p31)) {
      refuse_arguments();
    }
    return static_cast<std::size_t>(value);
  }
};

Array each(const Call& call, double (*function)(double)) {
  Array result = mapped(call.only_argument(), function);
  result.type.reset();
  result.float_bits = call.dialect == Dialect::kC ? 64 : result.float_bits;
  return held(std::move(result));
}

Array as_array(const Call& call) {
  Array array = call.only_argument();
  array.is_list = false;
  return array;
}

/// A matrix of NumPy has rows even when it is made from a flat list.
Array as_matrix(const Call& call) {
  Array array = as_array(call);
  array.rank = std::max(array.rank, 2);
  return array;
}

Array stacked(const Call& call) {
  Array array = as_matrix(call);
  array.rank = std::max(array.rank - 1, 2);
  return array;
}

Array filled(const Call& call, double diagonal, double elsewhere) {
  const std::vector<double> lengths = call.lengths(0);
  // A single length gives a square matrix, except that NumPy's `ones` and `zeros` give a flat list.
  const bool is_flat =
      call.dialect == Dialect::kPython && lengths.size() == 1 && diagonal == elsewhere;
  const std::size_t rows = is_flat ? 1 : call.length(lengths.front());
  const std::size_t columns = call.length(lengths.back());
  call.make_room(static_cast<double>(rows * columns));
  Array array = Array::generate(rows, columns, [&](std::size_t row, std::size_t column) {
    return Entry{row == column ? diagonal : elsewhere, call.name.place};
  });
  array.rank = is_flat ? 1 : 2;
  return array;
}

Array diagonal(const Call& call) {
  // Papers write diag(a, b, c); in code, a second argument would choose another diagonal.
  Array list = call.dialect == Dialect::kLatex ? Array() : call.only_argument();
  for (std::size_t index = 0; call.dialect == Dialect::kLatex && index < call.arguments.size();
       ++index) {
    append_columns(list, call.arguments[index], call.name.place);
  }
  if (call.dialect == Dialect::kPython ? list.rank != 1 : list.rows != 1 && list.columns != 1) {
    call.refuse_arguments();
  }
  call.make_room(std::pow(list.size(), 2));
  Array array = Array::generate(list.size(), list.size(), [&](std::size_t row, std::size_t column) {
    return row == column ? list.entries[row] : Entry{0, call.name.place};
  });
  array.type = list.type;
  array.float_bits = list.float_bits;
  return array;
}

/// NumPy fills row by row, and works out a length of -1. MATLAB fills column by column.
Array reshape(const Call& call) {
  std::vector<double> lengths = call.lengths(1);
  const Array& array = call.arguments.front();
  const Place place = call.name.place;
  if (lengths.size() != 2) {
    call.refuse_arguments();
  }
  for (const int axis : {0, 1}) {
    if (lengths[axis] == -1) {
      lengths[axis] = static_cast<double>(array.size()) / lengths[1 - axis];
    }
  }
  const std::size_t rows = call.length(lengths[0]);
  const std::size_t columns = call.length(lengths[1]);
  if (call.dialect == Dialect::kPython) {
    return reshaped(array, rows, columns, place);
  }
  return transposed(reshaped(transposed(array, place), columns, rows, place), place);
}

Array binary(const Call& call, const char* symbol) {
  if (call.arguments.size() != 2 || call.arguments[0].rank + call.arguments[1].rank > 0) {
    call.refuse_arguments();
  }
  return operate(converted(call.arguments[0], {"double"}, call.dialect),
                 {Token::kSymbol, symbol, call.name.place},
                 converted(call.arguments[1], {"double"}, call.dialect), call.dialect);
}

Array transpose(const Call& call) {
  return transposed(as_array(call), call.name.place);
}

const std::map<std::string, Array (*)(const Call&)>& functions() {
  static const std::map<std::string, Array (*)(const Call&)> all = {
      {"array", as_array},
      {"asarray", as_array},
      {"tensor", as_array},
      {"copy", as_array},
      {"sparse", as_array},
      {"full", as_array},
      {"matrix", as_matrix},
      {"mat", as_matrix},
      {"Matrix", as_matrix},
      {"vstack", stacked},
      {"transpose", transpose},
      {"ctranspose", transpose},
      {"reshape", reshape},
      {"diag", diagonal},
      {"ones", [](const Call& call) { return filled(call, 1, 1); }},
      {"zeros", [](const Call& call) { return filled(call, 0, 0); }},
      {"eye", [](const Call& call) { return filled(call, 1, 0); }},
      {"sqrt", [](const Call& call) { return each(call, std::sqrt); }},
      {"cos", [](const Call& call) { return each(call, std::cos); }},
      {"sin", [](const Call& call) { return each(call, std::sin); }},
      {"pow", [](const Call& call) { return binary(call, "^"); }},
      {"Fraction", [](const Call& call) { return binary(call, "/"); }},
  };
  return all;
}

}  // namespace

bool is_known_function(const std::string& name) {
  return functions().count(name) > 0 || (name.size() > 2 && is_known_type({name}));
}

Array call(const Token& name, const std::vector<Array>& arguments, Tokens& tokens) {
  const Call call{name, arguments, tokens, tokens.dialect()};
  const auto function = functions().find(name.text);
  return function == functions().end() ? converted(call.only_argument(), {name.text}, call.dialect)
                                       : function->second(call);
}

}  // namespace dctsim::source
