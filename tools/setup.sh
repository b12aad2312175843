# shellcheck shell=bash
# Shared by the other scripts: the Debian packages, and the build. All of it prints to standard
# error, so that standard output stays the program's.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

packages_for() {
  case $1 in
    build)
      echo g++ cmake ninja-build pkg-config libsystemc-dev libboost-program-options-dev \
        libhwy-dev libfmt-dev nlohmann-json3-dev libeigen3-dev liblemon-dev libxbyak-dev \
        libgraphicsmagick1-dev libtiff-dev libnetpbm-dev libexif-dev fonts-dejavu-core \
        libjpeg-dev libmatio-dev zlib1g-dev libgtest-dev libgmock-dev python3-dev pybind11-dev
      ;;
    test)
      echo iverilog yosys opensta imagemagick graphviz python3 python3-numpy \
        python3-pil python3-tifffile python3-h5py python3-yaml libtiff-tools file \
        libimage-exiftool-perl libjpeg-turbo-progs time make procps parallel man-db bash-completion
      ;;
    all-tests)
      echo qflow-tech-osu018 verilator ghdl clang nextpnr-ice40 fpga-icestorm-chipdb gtkwave xvfb \
        xauth octave octave-instrument-control ffmpeg chromium chromium-driver python3-selenium \
        python3-pandas python3-matplotlib python3-venv mypy texlive-latex-extra texlive-pictures \
        poppler-utils git dpkg-dev
      ;;
    sanitize | threads) echo clang libclang-rt-dev ;;
    debian) echo debootstrap git ;;
    slurm) echo slurmctld slurmd slurm-client munge ;;
    lint) echo git clang-format clang-tidy shellcheck flake8 mypy eslint ;;
  esac
}

as_root() {
  if [ "$(id -u)" -eq 0 ]; then
    "$@"
  else
    sudo "$@"
  fi
}

# Debian 13 has no qflow. The tests that need its cell library are skipped there.
is_withdrawn() {
  [ "$1" = qflow-tech-osu018 ] && [ -z "$(apt-cache madison "$1")" ]
}

is_installed() {
  dpkg-query -W -f '${Status}' "$1" 2>/dev/null | grep -q 'ok installed'
}

# missing_packages GROUP...: one on each line.
missing_packages() {
  local group package
  for group in "$@"; do
    for package in $(packages_for "$group"); do
      is_installed "$package" || is_withdrawn "$package" || echo "$package"
    done
  done
}

# install_packages GROUP...
install_packages() {
  if ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian, so no packages are installed; CMake will name what is missing." >&2
    return
  fi
  local wanted
  [ -n "$(missing_packages "$@")" ] || return 0
  as_root apt-get update -qq </dev/null >&2
  mapfile -t wanted < <(missing_packages "$@")
  echo "Installing ${wanted[*]}" >&2
  as_root env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${wanted[@]}" </dev/null >&2
}

# build PRESET [TARGET]
build() {
  local folder=$root/build
  [ "$1" = release ] || folder=$folder-$1
  if [ ! -f "$folder/build.ninja" ] && [ ! -f "$folder/Makefile" ]; then
    cmake -S "$root" --preset "$1" --log-level=WARNING \
      "-DDCTSIM_WARNINGS_AS_ERRORS=${CI:-OFF}" </dev/null >&2
  fi
  cmake --build "$folder" --parallel "$(nproc)" --target "${2:-all}" </dev/null >&2
}
