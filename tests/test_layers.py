"""Includes point one way: apps -> libenc -> libdec -> syntax -> bitstream."""

import re
import unittest

from support import ROOT

LAYERS = ["bitstream", "syntax", "libdec", "libenc", "apps"]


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

    def test_no_layer_includes_one_above_it(self):
        for level, layer in enumerate(LAYERS):
            self.assert_never_includes(layer, *(above + "/" for above in LAYERS[level + 1:]))

    def test_tinydec_does_without_the_encoder(self):
        for folder in ("apps/common", "apps/inspect", "apps/report", "apps/tinydec"):
            self.assert_never_includes(folder, "libenc/", "apps/tinyenc/", "apps/tinyasm/")

    def test_shared_code_knows_no_program(self):
        self.assert_never_includes("apps/common", "apps/inspect/", "apps/report/", "apps/tinydec/")

    def test_the_public_header_stands_alone(self):
        self.assert_never_includes("libdec/include", *(layer + "/" for layer in LAYERS))

    def test_the_libraries_leave_messages_to_the_programs(self):
        for layer in LAYERS[:-1]:
            self.assert_never_includes(layer, "fmt/", "iostream", "CLI/")
