"""The runner of the suites cannot hide a failure."""

import os
import sys

from support import ROOT, ProgramTest

SUITE = """
import unittest
class Suite(unittest.TestCase):
    @unittest.skip("needs a package")
    def test_skipped(self): pass
"""


class Runner(ProgramTest):
    def test_skips_show(self):
        for more, strict, status in (("", "", 77), ("", "1", 1), ("    def test_good(self): pass", "", 0),
                                     ("    def test_good(self): pass", "1", 1),
                                     ("    def test_bad(self): 1 / 0", "", 1)):
            self.write("suite.py", SUITE + more)
            self.run_program(sys.executable, "-B", ROOT / "tests/run_suite.py", "suite", status=status,
                             env={**os.environ, "TINY_STRICT": strict, "PYTHONPATH": str(self.folder)})
