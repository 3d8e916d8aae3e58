"""tinydec gives the MD5 of every golden stream, and the released files never change."""

import hashlib
import shlex
import sys

from support import ROOT, TINYASM, TINYDEC, ProgramTest, golden_streams

sys.path.insert(0, str(ROOT / "scripts/python"))
from tinytest.files import STREAMS, promised_files  # noqa: E402

GOLDEN = sorted(STREAMS.glob("*.bin"))
TEXTS = sorted(STREAMS.glob("texts/*.txt"))


class RegressTest(ProgramTest):
    def regress(self, options):
        report = self.folder / "report"
        count = len(golden_streams())
        left_out = [] if count == len(GOLDEN) else ["--except", "demo"]
        try:
            with report.open("wb") as file:
                self.run_program(sys.executable, "-B", ROOT / "scripts/regress", "--tinydec", TINYDEC, "--decoder",
                                 f"{shlex.quote(str(TINYDEC))} {options} {{in}} -o {{out}}", *left_out,
                                 "--format-version", 2, "--optional", "--refusals", stdout=file)
        finally:
            print(report.read_text())
        self.assertIn(f"{count} of {count} streams pass", report.read_text())

    def test_scalar_with_one_thread(self):
        self.regress("--cpu scalar --threads 1")

    def test_vector_with_three_threads(self):
        self.regress("--cpu auto --threads 3")


class ReleasedFilesTest(ProgramTest):
    def test_no_file_has_changed(self):
        promised = promised_files(STREAMS)
        self.assertIn("demo.bin", promised)
        self.assertEqual([name for name, digest in promised.items()
                          if hashlib.sha256((STREAMS / name).read_bytes()).hexdigest() != digest], [])

    def test_every_file_is_guarded(self):
        names = {str(path.relative_to(STREAMS)) for path in [*GOLDEN, *STREAMS.glob("*.md5"), *TEXTS]}
        self.assertEqual(names - set(promised_files(STREAMS)), set(), "add them to streams/version-N.sha256")

    def test_each_text_still_assembles_to_its_stream(self):
        self.assertTrue(TEXTS)
        for text in TEXTS:
            with self.subTest(text.name):
                self.assertEqual(self.run_program(TINYASM, text, "-o", "-").stdout,
                                 (STREAMS / f"{text.stem}.bin").read_bytes())

    def test_the_streams_stay_under_three_megabytes(self):
        self.assertLess(sum(stream.stat().st_size for stream in GOLDEN), 3_000_000)
