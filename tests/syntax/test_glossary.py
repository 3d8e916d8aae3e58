"""The glossary has one line for each name in the syntax, and for no other."""

import re
import unittest

from support import ROOT

# These are not read through a coder.
FRAMING = {"unit", "sync_word", "unit_type", "unit_length", "unit_payload", "unit_crc", "slice_data", "slice_end"}


class Glossary(unittest.TestCase):
    def test_it_matches_the_syntax(self):
        syntax = "".join(path.read_text() for path in (ROOT / "syntax").glob("*.hpp"))
        names = set(re.findall(r'\bc\.\w+\(\s*"(\w+)"', syntax)) | set(re.findall(r'\{"([a-z]\w*)",', syntax))
        entries = re.findall(r'\{"(\w+)",\s*"[^"]', (ROOT / "syntax/glossary.cpp").read_text())
        self.assertEqual(len(entries), len(set(entries)))
        self.assertEqual(set(entries), names | FRAMING)
