#!/usr/bin/env bash
# Installs what is missing, builds build/dctsim, and runs it: with these arguments, or else on the
# paper's pruned LODCT.
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "${BASH_SOURCE[0]}")/setup.sh"

install_packages build
build release dctsim

# Options with no command before them are those of sim.
case ${1:-} in
  --help | -h | --version | --man-page | --bash-completion) ;;
  '' | -*) set -- sim "$@" ;;
esac
exec "$root/build/dctsim" "$@"
