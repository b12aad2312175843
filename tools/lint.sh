#!/usr/bin/env bash
# Runs the formatters and linters, with warnings as errors. C++ files given as arguments take the
# place of all C++ files.
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "${BASH_SOURCE[0]}")/setup.sh"

install_packages build test all-tests lint
cd "$root"

# list_compile_commands ON|OFF: of each layer as one file, or of each file.
list_compile_commands() {
  cmake --preset release -B build-lint --log-level=WARNING -DDCTSIM_UNITY="$1" >&2
}

files() {
  git ls-files --cached --others --exclude-standard "$@" ':!testbenches/tests/data/cases' ':!*/seeds/*' \
    ':!docs/example/exported'
}

mapfile -t shell_files < <(files '*.sh' '*.sbatch' .ci/run)
shellcheck --external-sources "${shell_files[@]}"

mapfile -t python_files < <(files '*.py')
mapfile -t python_sources < <(files '*.py' ':!testbenches/tests')
if [ ${#python_sources[@]} -gt 0 ]; then
  flake8 --max-line-length 100 "${python_files[@]}"
  mypy --strict --ignore-missing-imports "${python_sources[@]}"
fi

# Only Debian's own build of Node.js looks in Debian's folder of modules unasked.
mapfile -t script_files < <(files '*.js')
NODE_PATH=/usr/share/nodejs eslint --format unix --max-warnings 0 "${script_files[@]}"

# tidy OPTION...: checks each file that standard input names.
tidy() {
  xargs --no-run-if-empty --max-procs "$(nproc)" --max-args 1 \
    clang-tidy -p build-lint --quiet --extra-arg=-fno-caret-diagnostics \
    --extra-arg=-Wno-unknown-warning-option "$@" # The build has options that only GCC knows.
}

if [ $# -gt 0 ]; then
  clang-format --dry-run --Werror "$@"
  list_compile_commands OFF
  printf '%s\n' "$@" | sed -n '/\.cpp$/p' | tidy
else
  mapfile -t cpp_files < <(files '*.cpp' '*.h')
  clang-format --dry-run --Werror "${cpp_files[@]}"
  # clang-tidy spends its time on headers, so it reads each layer as one file, as the compiler does.
  # The tests come last in the list and take longest, so they go first.
  list_compile_commands ON
  sed -n 's/^ *"file": "\([^"]*\)".*/\1/p' build-lint/compile_commands.json | grep -v /generated/ |
    tac | tidy --checks=-bugprone-suspicious-include
  # This one check looks at no file that is included.
  list_compile_commands OFF
  grep -lE '^ *using [a-z_]+::' "${cpp_files[@]}" | grep '\.cpp$' |
    tidy --checks='-*,misc-unused-using-decls'
fi
echo "Lint passed."
