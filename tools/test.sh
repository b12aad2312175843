#!/usr/bin/env bash
# Installs what is missing, builds, and runs the quick tests. With --all first, it installs every
# outside tool and runs every test. Other arguments go to ctest.
# DCTSIM_PRESET=sanitize runs them under ASan and UBSan, and DCTSIM_PRESET=threads under TSan.
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "${BASH_SOURCE[0]}")/setup.sh"

preset=${DCTSIM_PRESET:-release}
if [ -n "${DCTSIM_IMAGE_DIR:-}" ]; then
  DCTSIM_IMAGE_DIR=$(realpath "$DCTSIM_IMAGE_DIR")
fi
if [ -n "${DCTSIM_CELLS_DIR:-}" ]; then
  DCTSIM_CELLS_DIR=$(realpath "$DCTSIM_CELLS_DIR")
fi

# Clang 14's leak check can misread the thread-local storage of a library loaded at run time, such
# as libjpeg, and crash. Leaks are still found without this interception.
export ASAN_OPTIONS=intercept_tls_get_addr=0${ASAN_OPTIONS:+:$ASAN_OPTIONS}

if [ "${1:-}" = --all ]; then
  shift
  install_packages build test all-tests "$preset"
else
  set -- --label-exclude outside_tools "$@"
  install_packages build test "$preset"
fi
build "$preset"
cd "$root"
ctest --preset "$preset" --parallel "$(nproc)" "$@"
