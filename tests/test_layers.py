"""Includes point one way: libdec -> syntax -> bitstream is the decoder, and transport and libscale each build on it.

libenc builds on the decoder and on libscale, and apps may use them all.
"""

import re
import unittest

from support import ROOT

# In libdec/, includes point from left to right. The rules in the middle do not know each other.
ROOMS = [["stream"], ["block"], ["intra", "inter", "residual", "loop"], ["picture"], ["dsp"]]
ENCODER_ROOMS = ["rate", "picture", "search", "lookahead", "settings", "dsp"]
DECODER = ["bitstream", "syntax", "libdec"]
# Each layer, with the others that it may include.
LAYERS = {"bitstream": [], "syntax": ["bitstream"], "libdec": ["bitstream", "syntax"], "transport": DECODER,
          "libscale": DECODER, "libenc": [*DECODER, "libscale"], "apps": [*DECODER, "transport", "libscale", "libenc"]}


def includes(folder):
    """Each include in the folder, as the file and what it names. The public header counts as libdec's."""
    for path in sorted((ROOT / folder).rglob("*")):
        if path.suffix in (".cpp", ".hpp", ".h", ".inc"):
            for name in re.findall(r'^\s*#\s*include\s*["<]([^">]+)', path.read_text(), re.MULTILINE):
                yield str(path.relative_to(ROOT)), "libdec/include/" + name if name.startswith("tinydec/") else name


class Layers(unittest.TestCase):
    def assert_never_includes(self, folder, *prefixes):
        found = list(includes(folder))
        self.assertTrue(found)
        self.assertEqual([pair for pair in found if pair[1].startswith(("../", *prefixes))], [])

    def test_a_layer_includes_only_those_that_it_builds_on(self):
        for layer, below in LAYERS.items():
            self.assert_never_includes(layer, *(other + "/" for other in LAYERS if other not in (layer, *below)))

    def test_no_room_of_the_decoder_includes_one_above_or_beside_it(self):
        self.assertEqual(sorted(path.name for path in (ROOT / "libdec").iterdir()),
                         sorted(["CMakeLists.txt", "include", *sum(ROOMS, [])]))
        for level, rooms in enumerate(ROOMS):
            for room in rooms:
                others = [other for other in sum(ROOMS[:level + 1], []) if other != room]
                self.assert_never_includes(f"libdec/{room}", *(f"libdec/{other}/" for other in others))

    def test_no_room_of_the_encoder_includes_one_above_it(self):
        self.assertEqual(sorted(path.name for path in (ROOT / "libenc").iterdir()),
                         sorted(["CMakeLists.txt", "encoder.cpp", "encoder.hpp", *ENCODER_ROOMS]))
        for level, room in enumerate(ENCODER_ROOMS):
            self.assert_never_includes(f"libenc/{room}", "libenc/encoder",
                                       *(f"libenc/{above}/" for above in ENCODER_ROOMS[:level]))

    def test_files_know_neither_video_nor_the_command_line(self):
        self.assert_never_includes("apps/common/files", "apps/common/video/", "apps/common/command_line/")
        self.assert_never_includes("apps/common/video", "apps/common/command_line/")

    def test_tinydec_does_without_the_encoder(self):
        for folder in ("apps/common", "apps/inspect", "apps/report", "apps/tinydec"):
            self.assert_never_includes(folder, "libenc/", "apps/tinyenc/", "apps/tinyasm/")

    def test_shared_code_knows_no_program(self):
        self.assert_never_includes("apps/common", "apps/inspect/", "apps/report/", "apps/tinydec/")

    def test_the_plug_in_decodes_through_the_c_interface(self):
        self.assert_never_includes("bindings/gstreamer", "libdec/include/tinydec/decoder.hpp", "apps/",
                                   *(f"libdec/{room}/" for room in sum(ROOMS, [])))

    def test_the_public_header_stands_alone(self):
        self.assert_never_includes("libdec/include", *(layer + "/" for layer in LAYERS))

    def test_the_libraries_leave_messages_to_the_programs(self):
        for layer in LAYERS.keys() - {"apps"}:
            self.assert_never_includes(layer, "fmt/", "spdlog/", "iostream", "CLI/")
