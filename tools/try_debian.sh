#!/usr/bin/env bash
# Tries the README's two commands on bare installations of Debian, which debootstrap makes in
# build-debian. It needs root. A second run starts from the first one's packages and build.
#
#   tools/try_debian.sh [--all] [bookworm] [trixie]
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "${BASH_SOURCE[0]}")/setup.sh"

test_options=()
if [ "${1:-}" = --all ]; then
  test_options=(--all)
  shift
fi
[ $# -gt 0 ] || set -- bookworm trixie
install_packages debian

# inside FOLDER COMMAND...: its mounts are private, and end with the command.
inside() {
  # shellcheck disable=SC2016 # The inner shell expands them.
  as_root unshare --mount sh -ec '
    mount -t proc proc "$0/proc"
    mount --rbind /dev "$0/dev"
    exec chroot "$0" env -i -C /dctsim HOME=/root LANG=C.UTF-8 PATH=/usr/sbin:/usr/bin "$@"' "$@"
}

for release in "$@"; do
  folder=$root/build-debian/$release
  if [ ! -d "$folder/dctsim" ]; then
    mkdir -p "$root/build-debian"
    as_root debootstrap --variant=minbase "$release" "$folder" >&2
    as_root mkdir "$folder/dctsim"
  fi
  as_root find "$folder/dctsim" -mindepth 1 -maxdepth 1 ! -name build -exec rm -r {} +
  git -C "$root" ls-files -z | tar -C "$root" --null --files-from - --create |
    as_root tar -C "$folder/dctsim" --extract
  report=$(inside "$folder" tools/run.sh)
  grep 'Run on the systemc engine' <<<"$report"
  grep 'PASS: 0 mismatches' <<<"$report"
  inside "$folder" tools/test.sh "${test_options[@]}"
  echo "Both commands work on $release."
done
