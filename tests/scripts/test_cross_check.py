"""A quick batch of scripts/cross-check, and proof that it notices a decoder that is wrong."""

import os
import sys

from support import ROOT, TINYASM, TINYDEC, ProgramTest


class CrossCheckTest(ProgramTest):
    def cross_check(self, *arguments, **options):
        with self.write("report", "").open("wb") as report:
            try:
                self.run_program(sys.executable, "-B", ROOT / "scripts/cross-check", *arguments, stdout=report,
                                 **options)
            finally:
                print(self.read("report").decode())
        return self.read("report").decode()

    def with_tinydec(self, script):
        """An environment in which tinydec is this shell script. $real runs the true one."""
        (self.folder / "tinyasm").symlink_to(TINYASM)
        self.write("tinydec", f"#!/bin/sh\nreal='{TINYDEC}'\n{script}\n").chmod(0o755)
        return {**os.environ, "TINY_BUILD_DIR": str(self.folder)}

    def test_all_decoders_agree_on_random_streams(self):
        report = self.cross_check(1, 30, "--max-samples", 30000)
        self.assertRegex(report, r"streams: 30\nalso decoded by the model: [12]\d, .*\nfailures: 0\n")

    def test_all_decoders_agree_on_version_2(self):
        report = self.cross_check(1, 25, "--format-version", 2, "--max-samples", 60000)
        self.assertRegex(report, r"streams: 25\nalso decoded by the model: [12]\d, .*\nfailures: 0\n")

    def test_all_decoders_agree_on_what_is_illegal(self):
        report = self.cross_check(41, 60, "--max-samples", 2500, "--flips", 6)
        self.assertRegex(report, r"flipped bit: [1-9]\d+, of which [1-9]\d* are illegal\nfailures: 0\n")

    def test_it_notices_when_only_the_model_differs(self):
        wrong = self.with_tinydec('"$real" "$@"; echo')
        self.assertIn("FAIL  seed-1\n", self.cross_check(1, 1, "--keep", "kept", env=wrong, status=1))
        self.assertEqual(self.read("kept/seed-1.bin"), self.run_program(TINYASM, "--random", 1, "-o", "-").stdout)

    def test_it_notices_when_only_threads_differ(self):
        wrong = self.with_tinydec('"$real" "$@"; case "$*" in *"--threads 4") echo; esac')
        self.assertIn("failures: 1\n", self.cross_check(1, 1, "--max-samples", 0, env=wrong, status=1))

    def test_it_notices_when_an_illegal_stream_is_accepted(self):
        lenient = self.with_tinydec('"$real" "$@" || true')
        self.assertIn("FAIL  seed-1-flip-", self.cross_check(1, 1, "--flips", 3, env=lenient, status=1))

    def test_crashing_alike_is_not_agreeing(self):
        crashing = self.with_tinydec("exit 134")
        self.assertIn("crashed with status 134", self.cross_check(1, 1, "--max-samples", -1, env=crashing, status=1))
