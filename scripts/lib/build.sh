# shellcheck shell=bash
# Where the scripts build, and how. Source this file. TINY_BUILD_DIR chooses a folder other than build/.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
build_dir=${TINY_BUILD_DIR:-$root/build}

is_configured() {
  [[ -f $build_dir/build.ninja || -f $build_dir/Makefile ]]
}

# configure [CMAKE OPTION...]: a folder that is configured already keeps its generator and its other options.
configure() {
  local generator=(-G Ninja)
  if [[ -f $build_dir/CMakeCache.txt ]]; then generator=(); fi
  cmake -S "$root" -B "$build_dir" --log-level=WARNING "${generator[@]}" "$@" </dev/null >&2
}

# build [TARGET...]: all targets by default. It says nothing if they are up to date.
build() {
  # Two scripts in one pipeline must not build at once.
  flock "$build_dir" cmake --build "$build_dir" --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}" \
    --target "${@:-all}" </dev/null | sed -u '/Re-checking globbed directories/d; /no work to do/d' >&2
  return "${PIPESTATUS[0]}"
}
