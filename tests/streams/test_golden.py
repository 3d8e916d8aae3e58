"""tinydec gives the MD5 of every golden stream, with the scalar and the vector kernels and any number of threads."""

import shlex
import sys
import unittest

from support import ROOT, TINYDEC, ProgramTest

STREAMS = list((ROOT / "streams").glob("*.bin"))


@unittest.skipUnless(STREAMS, "streams/ is empty; scripts/make-streams fills it")
class GoldenTest(ProgramTest):
    def regress(self, options):
        report = self.folder / "report"
        try:
            with report.open("wb") as file:
                self.run_program(sys.executable, "-B", ROOT / "scripts/regress", "--tinydec", TINYDEC, "--decoder",
                                 f"{shlex.quote(str(TINYDEC))} {options} {{in}} -o {{out}}", stdout=file)
        finally:
            print(report.read_text())
        self.assertIn(f"{len(STREAMS)} of {len(STREAMS)} streams pass", report.read_text())

    def test_scalar_with_one_thread(self):
        self.regress("--cpu scalar --threads 1")

    def test_vector_with_three_threads(self):
        self.regress("--cpu auto --threads 3")

    def test_they_stay_under_three_megabytes(self):
        self.assertLess(sum(stream.stat().st_size for stream in STREAMS), 3_000_000)
