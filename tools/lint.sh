#!/usr/bin/env bash
# Runs the formatters and linters, with warnings as errors. C++ files given as arguments take the
# place of all C++ files.
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "${BASH_SOURCE[0]}")/setup.sh"

install_packages build test lint
cd "$root"
# Only for its compile commands: clang-tidy cannot read GCC's precompiled header.
cmake --preset release -B build-lint --log-level=WARNING -DCMAKE_DISABLE_PRECOMPILE_HEADERS=ON >&2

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

cpp_files=("$@")
if [ $# -eq 0 ]; then
  mapfile -t cpp_files < <(files '*.cpp' '*.h')
fi
clang-format --dry-run --Werror "${cpp_files[@]}"
printf '%s\n' "${cpp_files[@]}" | sed -n '/\.cpp$/p' |
  xargs --no-run-if-empty --max-procs "$(nproc)" --max-args 1 \
    clang-tidy -p build-lint --quiet --extra-arg=-fno-caret-diagnostics \
    --extra-arg=-Wno-unknown-warning-option # The build has options that only GCC knows.
echo "Lint passed."
