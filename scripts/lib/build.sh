# shellcheck shell=bash
# Where the scripts build, and how. Source this file after packages.sh.
# TINY_BUILD_DIR chooses a folder other than build/.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
build_dir=${TINY_BUILD_DIR:-$root/build}

cores=$(nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)
if in_conda_environment; then export CMAKE_PREFIX_PATH=$CONDA_PREFIX${CMAKE_PREFIX_PATH:+:$CMAKE_PREFIX_PATH}; fi

is_configured() {
  [[ -f $build_dir/build.ninja || -f $build_dir/Makefile ]]
}

# configure [CMAKE OPTION...]: a folder that is configured already keeps its generator and its other options.
configure() {
  if [[ ! -f $build_dir/CMakeCache.txt ]] && command -v ninja >/dev/null; then set -- -G Ninja "$@"; fi
  cmake -S "$root" -B "$build_dir" --log-level=WARNING "$@" </dev/null >&2 && return
  # A cache from a failed attempt would hold on to the compiler and the packages that it did not find.
  is_configured || rm -f "$build_dir/CMakeCache.txt"
  has_apt || in_conda_environment || name_the_conda_route
  return 1
}

# build [TARGET...]: all targets by default. It says nothing if they are up to date.
build() {
  set -- cmake --build "$build_dir" --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$cores}" --target "${@:-all}"
  # Two scripts in one pipeline must not build at once.
  if command -v flock >/dev/null; then set -- flock "$build_dir" "$@"; fi
  "$@" </dev/null | { grep --line-buffered -v -e 'Re-checking globbed directories' -e 'no work to do' >&2 || true; }
  return "${PIPESTATUS[0]}"
}
