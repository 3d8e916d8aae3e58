"""What release 1.1 added gives what it gave then: command lines, JSON keys, a C program and Python calls.

The encoder's bytes are free to improve, so only what its options promise is recorded.
results_1_1.json was written by the programs, the C library and the Python package of that release, and never changes:
    cd tests && TINY_BUILD_DIR=BUILD_OF_1_1 python3 -m compatibility.test_release_1_1
"""

import importlib.util
import json
import re
import shutil
import subprocess
import sys
import unittest
from pathlib import Path

from compatibility.recorded import ReleaseTest, record, run_lines
from support import BUILD, TINYASM, not_under_sanitizer, pictures, y4m

HERE = Path(__file__).resolve().parent
RESULTS = HERE / "results_1_1.json"
# The header and the Python package must be those of the build, which is an old one when the results are recorded.
SOURCE = Path(re.search(r"^CMAKE_HOME_DIRECTORY:\w+=(.*)", (BUILD / "CMakeCache.txt").read_text(), re.MULTILINE)[1])
TEXT = """sequence format_version=2 width=16 height=8 bit_depth=10 chroma_format=yuv444 full_range_flag=1
  fps_numerator=30000 fps_denominator=1001 aspect_width=4 aspect_height=3 matrix_coefficients=1
  bdof_enabled_flag=1 mv_refinement_flag=1 merge_offset_enabled_flag=1 dependent_quantisation_flag=1
picture slice level[1,0]=30
picture display_order=2 slice mvd_x=-6
picture picture_type=B slice direction=bi mvd_y[1]=2
"""
ENCODE = "tinyenc in.y4m -o e.bin {} && tinydec e.bin --info --json | " \
    "jq -c '{{format_version, bit_depth, chroma_format, pictures}}'"
EXACT = [
    "tinyasm a.txt -o -", "tinyasm -d a.bin | tinyasm - -o -", "tinyasm --random 7 --format-version 2 -o -",
    "tinyasm $STREAMS/intra.bin --lose 50 --seed 3 -o -", "tinyasm --from-ts a.ts -o -",
    "tinyasm --random 1 --limit no_such_element -o -",
    "tinydec a.bin -o -", "tinydec a.bin --format y4m -o -", "tinydec a.ts --md5 --frame-md5", "tinydec a.ts.gz --md5",
    "tinydec cut.bin --conceal --md5", "tinydec $STREAMS/v2-samples-400.bin -o -",
    "tinyenc in.y4m -o - --lossless --hash --format-version 2 | tinydec - -o -",
    "tinyenc in.y4m -o - --lossless --hash | tinydec - --ignore-hash --md5",
    "tinyenc in.y4m -o - --lossless --format ts | tinyasm --from-ts - -o - | tinydec - --md5",
    "tinydec a.bin -o a.yuv && tinyenc a.yuv --size 16x8 --input-format yuv444p10le --lossless -o - | tinydec - --md5",
    "tinyenc in.y4m -o e.bin --depth 12", "tinyenc in.y4m -o e.bin --bitrate 100 --qp 30",
    "tinyenc --list-settings | grep -cE '^(tap_lengths|wavefront_flag|prediction_edge|dependent_quantisation_flag) '",
]
JSON = [
    "tinydec a.bin --info --json", "tinydec a.bin --stats --json", "tinydec a.bin --blocks",
    "tinydec $STREAMS/v2-refinement.bin --blocks | grep mv_refinement | sed -n 1p",
    "tinydec $STREAMS/v2-diagonal.bin --blocks | grep diagonal | sed -n 1p",
    "tinydec $STREAMS/v2-merge-offset.bin --blocks | grep merge_offset | sed -n 1p",
    "tinydec a.bin --trace=bins --json | grep -E '\"name\":\"(level|bit_depth|chroma_format)\"'",
    "tinydec a.ts --trace=headers --json | grep '\"layer\"' | sed -n 1,8p",
    "tinyenc in.y4m -o - --lossless --hash | tinydec - --info --json | "
    "jq -c '.units[] | select(.md5) | {type, unit_type, md5}' | sort",
    "tinyenc in.y4m -o - --key-at 2 | tinydec - --info --json | "
    "jq '[.units[] | select(.type == \"sequence\")] | length'",
    "tinyasm --random 1 --limit picture_type=I --limit '*_enabled_flag=0' -o - | tinydec - --stats --json | "
    "jq -c '[.pictures[].type] | unique'",
    *map(ENCODE.format, [
        "--format-version 2", "--depth 10 --chroma 444", "--chroma 400", "--tune ssim --lookahead 2",
        "--bitrate 500 --maxrate 600 --bufsize 600", "--gop low-delay-b --bitrate 500 --bitrate-at 1:400",
        "--slice-max-bytes 400", "--expect-loss 5", "--resize auto", "--set wavefront_flag=1"]),
]
C_LINES = ["./example <a.bin", "./example <a.ts", "./example <cut.bin"]


def write_inputs(folder):
    (folder / "a.txt").write_text(TEXT)
    (folder / "in.y4m").write_bytes(y4m("W24 H16", pictures(24, 16, 3)))
    for arguments in (["a.txt", "-o", "a.bin"], ["--to-ts", "a.bin", "-o", "a.ts"],
                      ["--to-ts", "a.bin", "-o", "a.ts.gz"]):
        subprocess.run([TINYASM, "-q", *arguments], cwd=folder, check=True)
    (folder / "cut.bin").write_bytes((folder / "a.bin").read_bytes()[:-1])


def command_results(folder):
    write_inputs(folder)
    return run_lines(folder, EXACT, JSON)


def c_results(folder):
    write_inputs(folder)
    subprocess.run(["cc", "-std=c99", "-Wall", "-Wextra", "-Werror", "-I", SOURCE / "libdec/include",
                    HERE / "example_1_1.c", "-L", BUILD, "-ltinydec-c", f"-Wl,-rpath,{BUILD}", "-o", "example"],
                   cwd=folder, check=True)
    return run_lines(folder, C_LINES, [])


def python_results(folder):
    """The package is laid out as in its wheel."""
    write_inputs(folder)
    package = shutil.copytree(SOURCE / "bindings/python/tinydec", folder / "tinydec")
    for name in ("libtinydec-c.so", "tinydec"):
        (package / name).unlink(missing_ok=True)
        (package / name).symlink_to(BUILD / name)
    program = shutil.copy(HERE / "example_1_1.py", folder)
    return json.loads(subprocess.run([sys.executable, program], cwd=folder, check=True, stdout=subprocess.PIPE).stdout)


class Release(ReleaseTest):
    def test_command_lines(self):
        self.assert_as_recorded(RESULTS, command_results(self.folder))

    @not_under_sanitizer("a plain program cannot link a sanitized library")
    def test_the_c_program(self):
        self.assert_as_recorded(RESULTS, c_results(self.folder))

    @not_under_sanitizer("Python cannot load a sanitized library")
    @unittest.skipUnless(importlib.util.find_spec("numpy"), "needs python3-numpy")
    def test_python_calls(self):
        self.assert_as_recorded(RESULTS, python_results(self.folder))


if __name__ == "__main__":
    record(RESULTS, command_results, c_results, python_results)
