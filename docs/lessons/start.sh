# shellcheck shell=bash
# Source this file. It puts the programs on the PATH, and moves to a new scratch folder that holds the lessons' texts.

tiny_root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
tiny_programs=${TINY_BUILD_DIR:-$tiny_root/build}

if [[ ! -x $tiny_programs/tinydec || ! -x $tiny_programs/tinyshow ]]; then
  echo "The lessons need tinydec, tinyasm and tinyshow. Run $tiny_root/scripts/test to build them." >&2
  return 1
fi

PATH=$tiny_programs:$tiny_root/docs/lessons/tools:$PATH
cd "$(mktemp -d -t tiny-lessons.XXXXXX)" || return 1
cp "$tiny_root"/docs/lessons/texts/* .
ln -s "$tiny_root/streams" "$tiny_root/scripts" .
