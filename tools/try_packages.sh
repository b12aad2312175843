#!/usr/bin/env bash
# Tries the four ways in which others take dctsim: installed, as a .deb, through FetchContent, and
# with pip. The last two build the checkout's latest commit.
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "${BASH_SOURCE[0]}")/setup.sh"

install_packages build test all-tests
build release dctsim
build release dctsim_python
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# run_commands PREFIX: each command, from a folder that knows nothing of the checkout.
run_commands() {
  local program=$1/bin/dctsim command
  for command in --version list sim 'hil --vectors 100' 'image --out pictures' paper \
    'export --out rtl' 'synth --keep 1 --target osu018 --vectors 40' 'calibrate --help' \
    'explore --keep 4 --journal journal --html page.html'; do
    # shellcheck disable=SC2086 # The command is several words.
    "$program" $command >report
    test -s report
  done
  MANPATH=$1/share/man man dctsim >report
  grep -q -- --vcd-cycles report
  bash -c 'source "$0" && complete -p dctsim' "$1/share/bash-completion/completions/dctsim"
}

# run_example SOURCE CMAKE_OPTION...
run_example() {
  rm -rf example
  cmake -G Ninja -S "$1" -B example --log-level=WARNING "${@:2}"
  cmake --build example --target example >build.log || { cat build.log && false; }
  example/example | tee report
  test "$(grep -c 'y0=37 y1=-16 y2=1 y3=-4' report)" -eq 2
}

# run_module PYTHON
run_module() {
  "$1" -c 'import dctsim; assert dctsim.sim(vectors=8)["design"]["adders"] == 18'
}

echo "Installed, and then moved"
cmake --install "$root/build" --prefix first >/dev/null
mv first 'my prefix'
run_commands "$scratch/my prefix"
run_example 'my prefix/share/doc/dctsim/docs/example' "-DCMAKE_PREFIX_PATH=$scratch/my prefix" \
  -DCMAKE_CXX_STANDARD=20

echo "As a .deb"
cpack --config "$root/build/CPackConfig.cmake" -B deb >/dev/null
depends=$(dpkg-deb --field deb/dctsim_*.deb Depends)
echo "Depends: $depends"
for package in libsystemc libfmt libboost-program-options libgraphicsmagick libtiff libnetpbm \
  libexif libmatio libjpeg; do
  grep -q "$package" <<<"$depends"
done
apt-get install --simulate --no-install-recommends ./deb/dctsim_*.deb >/dev/null
dpkg-deb --extract deb/dctsim_*.deb unpacked
run_commands "$scratch/unpacked/usr"
run_example unpacked/usr/share/doc/dctsim/docs/example "-DCMAKE_PREFIX_PATH=$scratch/unpacked/usr"
PYTHONPATH=unpacked/usr/lib/python3/dist-packages run_module /usr/bin/python3

echo "Through FetchContent"
run_example "$root/docs/example" "-DDCTSIM_GIT_URL=file://$root"

echo "With pip"
/usr/bin/python3 -m venv fresh
# Unoptimised, it builds in a third of the time.
CMAKE_ARGS=-DCMAKE_BUILD_TYPE=None fresh/bin/pip install --quiet --no-index "git+file://$root"
run_module fresh/bin/python
echo "All four work."
