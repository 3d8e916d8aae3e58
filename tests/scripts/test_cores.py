"""The model of `scripts/bench cores`, on cases that can be worked out by hand."""

import sys
import unittest

from support import ROOT

sys.path.insert(0, str(ROOT / "scripts/python"))
try:
    from benchmark.cores import Row, Schedule, rows_of
except ImportError:
    raise unittest.SkipTest("needs NumPy")


class CoresTest(unittest.TestCase):
    def test_a_picture_is_a_pipeline_unless_its_rows_parse_side_by_side(self):
        self.assertEqual(Schedule([[Row([1, 0, 1, 1, 1]) for _ in range(5)]], 8).gain(), 20 / 8)
        self.assertEqual(Schedule([[Row([0, 1, 0, 0, 0]) for _ in range(5)]], 8).gain(), 5)

    def test_a_picture_waits_for_the_rows_that_it_reads(self):
        for last, time in ((lambda row: row, 5), (lambda row: 3, 8)):
            first = [Row([0, 0, 0, 1, 0]) for _ in range(4)]
            second = [Row([0, 0, 0, 1, 0], {1: last(row)}) for row in range(4)]
            self.assertEqual(Schedule([first, second], 8).gain(), 8 / time)

    def test_a_vector_that_points_down_needs_more_rows(self):
        block = {"x": 0, "y": 0, "w": 16, "h": 16, "bits": 1}
        for down, last in ((6, 0), (7, 1)):
            moved = {**block, "picture": 4, "refs": [{"picture": 0, "mv": [0, 16 * down]}]}
            self.assertEqual(rows_of([{**block, "picture": 0}, moved], False)[1][0].needs, {1: last})
