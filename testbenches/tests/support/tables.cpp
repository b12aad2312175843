#include "testbenches/tests/support/tables.h"

#include "tools/readers/matrix_file.h"

namespace dctsim::test {

Rows Readers::matrix_in(const std::string& path, std::optional<int> round_bits) {
  notes_.clear();
  const Notify keep = [&](const std::string& note) { notes_.push_back(note); };
  return read_transform(path, round_bits, keep).matrix.values();
}

Rows Readers::matrix_of(const std::string& path, const std::string& content) {
  write(path.substr(0, path.find(':')), content);
  return matrix_in(path);
}

std::string Readers::refusal_of(const std::string& path, const std::string& content) {
  return error_of([&] { matrix_of(path, content); });
}

std::string Readers::identity_run(int inputs) {
  write("identity.m", "eye(" + std::to_string(inputs) + ")");
  return "dctsim sim --engine fast --matrix identity.m --output read.csv --input ";
}

std::string Readers::vectors_in(const std::string& arguments, int inputs) {
  write("read.csv", "");
  output_of(identity_run(inputs) + arguments);
  return read("read.csv");
}

std::string case_path(const std::string& relative) {
  return source_path("testbenches/tests/data/cases/" + relative);
}

}  // namespace dctsim::test
