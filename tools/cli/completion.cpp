#include <fmt/core.h>

#include "models/estimator/target.h"
#include "models/support/text.h"
#include "models/transform/catalogue.h"
#include "tlm/link/link_model.h"
#include "tools/cli/help.h"

namespace dctsim::cli {
namespace {

constexpr const char* kScript = R"(# shellcheck shell=bash
# Made by 'dctsim --bash-completion'.
_dctsim() {{
  local word=${{COMP_WORDS[COMP_CWORD]}} previous=${{COMP_WORDS[COMP_CWORD - 1]}} choices=
  if [ "$COMP_CWORD" -eq 1 ]; then
    choices='{commands} --help --version --man-page --bash-completion'
  elif [[ $word == -* ]]; then
    case ${{COMP_WORDS[1]}} in
{options}    esac
  else
    case "${{COMP_WORDS[1]}} $previous" in
{values}    esac
  fi
  # In a list, only the last item is completed.
  local last=${{word##*,}}
  mapfile -t COMPREPLY < <(compgen -P "${{word%"$last"}}" -W "$choices" -- "$last")
}}
# Where there is no choice to offer, bash offers files.
complete -o default -F _dctsim dctsim
)";

std::vector<std::string> choices_for(const Option& option) {
  if (option.name == "design") {
    return catalogue_names();
  }
  if (option.name == "target") {
    return built_in_targets();
  }
  if (option.name == "link") {
    return bee3::built_in_links();
  }
  const bool lists_choices = option.value.find('|') != std::string::npos;
  return lists_choices ? split(option.value, '|') : std::vector<std::string>{};
}

std::string case_line(const std::string& pattern, const std::vector<std::string>& choices) {
  return fmt::format("      '{}') choices='{}' ;;\n", pattern, joined(choices, " "));
}

}  // namespace

std::string bash_completion() {
  std::vector<std::string> names;
  std::string option_cases;
  std::string value_cases;
  for (const Command& command : commands()) {
    std::vector<std::string> flags;
    for (const Option& option : command.options()) {
      flags.push_back("--" + option.name);
      if (const std::vector<std::string> choices = choices_for(option); !choices.empty()) {
        value_cases += case_line(command.name + " " + flags.back(), choices);
      }
    }
    names.push_back(command.name);
    option_cases += case_line(command.name, flags);
  }
  return fmt::format(kScript, fmt::arg("commands", joined(names, " ")),
                     fmt::arg("options", option_cases), fmt::arg("values", value_cases));
}

}  // namespace dctsim::cli
