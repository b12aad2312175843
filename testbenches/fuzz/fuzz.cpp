// libFuzzer's entry points. `--parser=NAME` chooses what is fuzzed. Any input may be refused with
// an Error; a crash, a sanitizer's report or another exception is a finding.

#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <iostream>
#include <map>
#include <sstream>

#include "dctsim/commands.h"
#include "models/design/step_tables.h"
#include "models/graph/graph_file.h"
#include "models/support/text.h"
#include "tlm/link/frame.h"
#include "tlm/link/link_model.h"
#include "tlm/server/wire_protocol.h"
#include "tools/cli/arguments.h"
#include "tools/liberty/writer.h"
#include "tools/pictures/image_reader.h"
#include "tools/readers/matrix_file.h"

namespace dctsim {
namespace {

/// The path of a file in memory that holds the input.
std::string as_file(const std::string& input) {
  static const std::string path = "/dev/fd/" + std::to_string(::memfd_create("input", 0));
  std::ofstream(path, std::ios::binary) << input;
  return path;
}

/// No file should cause a mismatch, which is status 1, or an internal error.
void run_or_refuse(const std::vector<std::string>& arguments) {
  std::ostringstream out;
  std::ostringstream err;
  const int status = run_command(arguments, out, err);
  // Only at the start of a line, since a message may quote those words from the file.
  const std::string lines = "\n" + err.str();
  if (status == 1 || lines.find("\ndctsim: error: internal error") != std::string::npos) {
    std::cerr << err.str();
    std::abort();
  }
}

void run_on_vectors(const std::string& input, std::vector<std::string> options) {
  static const std::string matrix = DCTSIM_SOURCE_DIR "/testbenches/fuzz/seeds/matrix/pasted.txt";
  options.insert(options.begin(),
                 {"sim", "--engine", "fast", "--matrix", matrix, "--input", as_file(input)});
  run_or_refuse(options);
}

void fuzz_vectors(const std::string& input) {
  run_on_vectors(input, {});
}

void fuzz_words(const std::string& input) {
  run_on_vectors(input, {"--radix", input.size() % 2 == 0 ? "2" : "16"});
}

void fuzz_image(const std::string& input) {
  decode_image(input, "input");
}

void fuzz_steps(const std::string& input) {
  load_steps(as_file(input));
}

void fuzz_link(const std::string& input) {
  bee3::HilOptions options;
  options.link_file = input;
  bee3::link_model(options);
}

void fuzz_matrix(const std::string& input) {
  read_transform(as_file(input), std::nullopt, [](const std::string&) {});
}

void fuzz_graph(const std::string& input) {
  const auto rewritten = [](const std::string& file) {
    const DrawnGraph drawn = parse_graph(file, "input");
    return graph_text(drawn.graph, {}, drawn.pins);
  };
  if (const std::string text = rewritten(input); rewritten(text) != text) {
    std::abort();
  }
  run_or_refuse({"sim", "--engine", "fast", "--vectors", "8", "--graph-file", as_file(input),
                 input.size() % 2 == 0 ? "--truncate" : "--inverse"});
}

void fuzz_config(const std::string& input) {
  const cli::Arguments arguments(cli::sim_command(), {"--config", as_file(input)});
}

void fuzz_target(const std::string& input) {
  run_or_refuse({"sim", "--engine", "fast", "--vectors", "4", "--keep", "1", "--stages", "4",
                 "--target", as_file(input)});
}

void fuzz_sweep(const std::string& input) {
  run_or_refuse({"explore", "--merge", as_file(input), "--csv", "/dev/null"});
}

void fuzz_liberty(const std::string& input) {
  liberty::Library library;
  library.add(input, "input", {});
  for (const liberty::Cell& cell : library.cells) {
    liberty::timing_text(library, {&cell});
  }
}

void fuzz_wire(const std::string& input) {
  static const Design design;
  const bee3::Bytes bytes(input.begin(), input.end());
  bee3::Frame::open(bytes);
  bee3::parse_request(bytes, 4096);
  std::array<std::uint8_t, bee3::wire::kHeaderBytes> header{};
  if (bytes.size() >= header.size()) {
    std::copy_n(bytes.begin(), header.size(), header.begin());
    bee3::wire::parse_header(header);
    bee3::wire::parse_vectors({bytes.begin() + header.size(), bytes.end()}, design.architecture());
  }
}

/// Has a fault behind a keyword, to show that a run of the tests' length finds one.
void fuzz_planted(const std::string& input) {
  if (starts_with(input, "DCTS")) {
    const std::vector<char> copy(input.begin(), input.end());
    std::cout << *(copy.data() + copy.size());
  }
}

using Parser = void (*)(const std::string&);
Parser chosen = nullptr;

}  // namespace
}  // namespace dctsim

extern "C" int LLVMFuzzerInitialize(const int* argc, char*** argv) {
  using namespace dctsim;
  const std::map<std::string, Parser> parsers = {
      {"vectors", fuzz_vectors}, {"words", fuzz_words},     {"image", fuzz_image},
      {"matrix", fuzz_matrix},   {"config", fuzz_config},   {"target", fuzz_target},
      {"sweep", fuzz_sweep},     {"liberty", fuzz_liberty}, {"wire", fuzz_wire},
      {"graph", fuzz_graph},     {"steps", fuzz_steps},     {"link", fuzz_link},
      {"planted", fuzz_planted}};
  std::string names;
  for (const auto& [name, parser] : parsers) {
    names += " " + name;
    if (std::count(*argv, *argv + *argc, "--parser=" + name) > 0) {
      chosen = parser;
    }
  }
  if (chosen == nullptr) {
    std::cerr << "Give --parser=NAME, one of:" << names << "\n";
    std::exit(2);
  }
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  try {
    dctsim::chosen({data, size});
  } catch (const dctsim::Error&) {
    return 0;
  }
  return 0;
}

/// SystemC's library refers to this, but libFuzzer has main().
extern "C" int sc_main(int /*argc*/, char* /*argv*/[]) {
  return 0;
}
