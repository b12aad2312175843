#include "tools/cli/help.h"

#include <fmt/core.h>

#include "tools/report/text_table.h"

namespace dctsim::cli {

std::string program_help() {
  std::string text =
      "dctsim: a cycle-accurate simulator of multiplierless DCT hardware\n\n"
      "Usage: dctsim COMMAND [OPTIONS]\n\nCommands\n";
  for (const Command& command : commands()) {
    text += labelled(command.name, command.summary, 14);
  }
  return text +
         "\nExample\n  dctsim sim --design pruned-mrdct --vcd run.vcd\n\n"
         "'dctsim COMMAND --help' lists a command's options, and 'dctsim --version' the release.\n"
         "'dctsim --man-page' and 'dctsim --bash-completion' print what is installed for man and "
         "bash.\n";
}

std::string command_help(const Command& command) {
  constexpr int kMargin = 26;
  std::string text = fmt::format("Usage: dctsim {} [OPTIONS]{}{}\n\n{}", command.name,
                                 command.operands.empty() ? "" : " ", command.operands,
                                 paragraph(command.summary + "."));
  for (const OptionGroup& group : command.groups) {
    text += fmt::format("\n{}\n", group.title);
    for (const Option& option : group.options) {
      const std::string usage = fmt::format("--{} {}", option.name, option.value);
      const bool fits = usage.size() <= kMargin - 3;
      text += (fits ? "" : "  " + usage + "\n") + labelled(fits ? usage : "", option.help, kMargin);
    }
  }
  text += command.examples.size() == 1 ? "\nExample\n" : "\nExamples\n";
  for (const std::string& example : command.examples) {
    text += fmt::format("  dctsim {} {}\n", command.name, example);
  }
  return text;
}

}  // namespace dctsim::cli
