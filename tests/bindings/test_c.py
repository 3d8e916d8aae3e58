"""The C interface: what the shared library exports, and that a program of its first release still runs."""

import re

from support import BUILD, ROOT, TINYASM, ProgramTest, not_under_sanitizer

LIBRARY = BUILD / "libtinydec-c.so.1"
TEXT = b"""sequence format_version=2 bit_depth=10 chroma_format=yuv444 width=9 height=5 fps_numerator=30000
  fps_denominator=1001 aspect_width=4 aspect_height=3 full_range_flag=1 chroma_siting=left colour_primaries=9
  transfer_characteristics=16 matrix_coefficients=10
picture lossless_flag=1 slice transform_block[0] level[0,1]=7
picture slice"""


@not_under_sanitizer("plain programs cannot link a sanitized library")
class CInterface(ProgramTest):
    def test_it_exports_the_headers_functions_and_nothing_else(self):
        header = (ROOT / "libdec/include/tinydec/tinydec.h").read_text()
        symbols = self.run_program("nm", "-D", "--defined-only", "--format=just-symbols", LIBRARY).stdout.decode()
        self.assertEqual(set(symbols.split()) - {"TINYDEC_1"},
                         {f"{name}@@TINYDEC_1" for name in re.findall(r" (tinydec_\w+)\(", header)})
        self.assertIn(b"soname: [libtinydec-c.so.1]", self.run_program("readelf", "-d", LIBRARY).stdout)

    def test_a_program_of_the_first_release(self):
        self.run_program("cc", "-std=c99", "-Wall", "-Wextra", "-Werror", ROOT / "tests/bindings/abi_1.c", LIBRARY,
                         f"-Wl,-rpath,{BUILD}", "-o", "old")
        stream = self.run_program(TINYASM, "-", "-o", "-", input=TEXT).stdout
        refusals = "0 -2 -2 -2 0 -2 -2 ."
        picture = ["1 9x5 30000/1001 4:3 10 2 1 1 9 16 10", "9x5 519 0 0"]
        in_packets = self.run_program(TINYASM, "--to-ts", "-", "-o", "-", input=stream).stdout
        for file in (stream, in_packets):
            self.assertEqual(self.run_program("./old", input=file).stdout.decode().splitlines(),
                             [refusals, "1 0 2 2 9", *picture])
        self.assertEqual(self.run_program("./old", input=stream + bytes(20)).stdout.decode().splitlines(),
                         [refusals, "1 0 -1 2 9", f"sync_word {len(stream)} -1 1", *picture])
