# shellcheck shell=bash
# The Debian and Ubuntu packages that the project needs, and how scripts get them. Source this file.

# shellcheck disable=SC2034  # The scripts that source this file use the lists.
{
  decoder_packages=(g++ cmake ninja-build pkgconf zlib1g-dev libhwy-dev libcli11-dev libfmt-dev libspdlog-dev
    libmd-dev nlohmann-json3-dev)
  test_packages=("${decoder_packages[@]}" libgtest-dev python3 python3-scipy dpkg-dev file jq xxd)
  # Ubuntu has Chromium only as a snap. Without these, the test of the report's page is skipped.
  if grep -qsx ID=debian /etc/os-release; then test_packages+=(chromium chromium-driver python3-selenium); fi
  # Without these the GStreamer plug-in is not built, and the tests against outside programs are skipped.
  plugin_packages=(libgstreamer-plugins-base1.0-dev)
  outside_packages=("${plugin_packages[@]}" gstreamer1.0-tools gstreamer1.0-plugins-base gstreamer1.0-plugins-base-apps
    python3-gi gir1.2-gstreamer-1.0 ffmpeg tstools bubblewrap parallel python3-pip python3-wheel python3-setuptools python3-build python3-venv
    gstreamer1.0-plugins-good)
  play_packages=(cmake ninja-build libfmt-dev nlohmann-json3-dev libhwy-dev emscripten)
  bench_packages=(python3 python3-numpy python3-scipy python3-matplotlib ffmpeg x264 x265 dav1d time valgrind)
  lint_packages=("${test_packages[@]}" git clang clang-format clang-tidy flake8 mypy shellcheck eslint node-typescript)
  sanitizer_packages=("${test_packages[@]}" clang libclang-rt-dev llvm)
}

say() {
  echo "${0##*/}: $*" >&2
}

# Whether the active conda environment is that of environment.yml, or has its libraries.
in_conda_environment() {
  [[ -n ${CONDA_PREFIX:-} && -d $CONDA_PREFIX/include/hwy && -d $CONDA_PREFIX/include/CLI ]]
}

has_apt() {
  command -v dpkg-query >/dev/null && command -v apt-get >/dev/null && ! in_conda_environment
}

name_the_conda_route() {
  say "without apt, conda-forge has all that is needed: micromamba create -f environment.yml && micromamba activate tiny"
  say "or install these with your system's package manager (by Debian's names): ${decoder_packages[*]}"
}

# require_packages PACKAGE...: names those that are missing and installs them, as root or through sudo.
# It leaves standard input and output alone, since they may carry video.
require_packages() {
  has_apt || return 0 # The packages that are present are used. If CMake misses one, `configure` says what to do.
  local installed package missing=() as_root=()
  installed=$(dpkg-query --show --showformat='${db:Status-Status} ${Package}\n' "$@" 2>/dev/null || true)
  for package in "$@"; do
    grep -qxF "installed $package" <<<"$installed" || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0

  say "these packages are missing, and will be installed: ${missing[*]}"
  if [[ $(id -u) != 0 ]]; then
    if ! command -v sudo >/dev/null; then
      say "there is no sudo here; run this as root, then try again: apt-get install ${missing[*]}"
      return 1
    fi
    as_root=(sudo)
  fi
  local apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -q -o DPkg::Lock::Timeout=300)
  # One broken source fails the update, but the others may well have all that is needed.
  "${apt[@]}" update </dev/null >&2 || true
  if ! "${apt[@]}" install -y --no-install-recommends "${missing[@]}" </dev/null >&2; then
    say "the installation failed; run this as root, then try again: apt-get install ${missing[*]}"
    return 1
  fi
}

# require_npm_packages FOLDER: installs exactly what its lock file names, into its node_modules.
require_npm_packages() {
  command -v npm >/dev/null || require_packages npm
  [[ $1/node_modules/.package-lock.json -nt $1/package-lock.json ]] ||
    npm ci --prefix "$1" --ignore-scripts --no-audit --no-fund </dev/null >&2
}
