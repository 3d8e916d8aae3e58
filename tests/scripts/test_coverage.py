"""What scripts/coverage expects of the streams, and which lines it leaves out."""

import sys
import unittest

from support import ROOT

sys.path.insert(0, str(ROOT / "scripts/python"))
from upkeep.not_decoding import reasons_by_line  # noqa: E402
from tinytest.specification import elements  # noqa: E402


class ExpectedSyntaxTest(unittest.TestCase):
    def test_each_way_in_which_the_specification_gives_values(self):
        for name, values in {"skip_flag": "0 1", "mpm_miss_rule": "relative direct", "bdof_window": "4 6",
                             "filter_set": "1 2 3", "mv_resolution": "quarter integer eighth half", "qp": "",
                             "corner_mvd_y": ""}.items():
            self.assertEqual(elements()[name], values.split(), name)


class LeftOutTest(unittest.TestCase):
    def test_a_throw_and_its_continuation_but_not_its_condition(self):
        source = ["  if (bad) {", "    throw StreamError(a,", "        b);", "  }", "  if (worse) throw x;", "  go();"]
        self.assertEqual(reasons_by_line("libdec/a.cpp", source, {}), {2: "report a fault", 3: "report a fault"})

    def test_a_function_by_its_own_name_alone(self):
        functions = {1: {"tiny::BitWriter::bits(unsigned int, int)"},
                     2: {"long tiny::exp_golomb<tiny::BitWriter>(tiny::BitWriter&, long, int)"},
                     3: {"tiny::BitWriter::bits(int)", "tiny::BitReader::bits(int)"},
                     4: {"tiny::Error::text[abi:cxx11]() const"}}
        self.assertEqual(reasons_by_line("libdec/a.cpp", [], functions), {1: "write a stream", 4: "report a fault"})
