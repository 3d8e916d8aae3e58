"""--skip passes over whole periods, and a pipe's pictures come out as soon as their bytes are in."""

import hashlib
import os
import select
import subprocess

from support import TIMEOUT, TINYDEC, ProgramTest, picture_bytes, units

SIZE = picture_bytes(32, 16)
SLICE = 3


class Seeking(ProgramTest):
    def setUp(self):
        super().setUp()
        self.video = self.encode("a.bin", 32, 16, 11, "--keyint", 4)
        self.stream = self.read("a.bin")

    def damaged(self, unit_type):
        stream = bytearray(self.stream)
        stream[next(end for kind, _, end in units(stream) if kind == unit_type) - 5] ^= 1
        return bytes(stream)

    def test_every_start_gives_the_pictures_of_a_full_decode(self):
        for first in range(13):
            result = self.run_program(TINYDEC, "a.bin", "--skip", first, "-o", "-")
            self.assertEqual(result.stdout, self.video[first * SIZE:])
            self.assertEqual("of the stream's 11 pictures" in result.stderr, first >= 11)

    def test_slices_of_earlier_periods_are_not_read(self):
        for view in ("--frame-md5", "--stats", "--trace"):
            self.assertEqual(self.run_program(TINYDEC, "-", "--skip", 9, view, input=self.damaged(SLICE)).stdout,
                             self.run_program(TINYDEC, "a.bin", "--skip", 9, view).stdout)
        self.run_program(TINYDEC, "-", "--skip", 3, input=self.damaged(SLICE), status=1)

    def test_a_period_that_cannot_be_counted_is_a_fault(self):
        self.run_program(TINYDEC, "-", "--skip", 9, input=self.damaged(2), status=1)
        for _, start, end in list(units(self.stream))[1:10]:
            if self.stream[start + 1] & 15 != SLICE:
                self.run_program(TINYDEC, "-", "--skip", 9, input=self.stream[:start] + self.stream[end:], status=1)

    def test_one_md5_for_the_file_reads_all_of_it(self):
        md5 = hashlib.md5(self.video[9 * SIZE:]).hexdigest()
        self.run_program(TINYDEC, "a.bin", "--skip", 9, "--verify", md5)
        self.run_program(TINYDEC, "-", "--skip", 9, "--verify", md5, input=self.damaged(SLICE), status=1)

    def test_the_output_size_is_still_the_first_sequences(self):
        self.encode("b.bin", 16, 8, 1)
        result = self.run_program(TINYDEC, "-", "--skip", 11, "--format", "y4m", "-o", "-",
                                  input=self.stream + self.read("b.bin"))
        self.assertTrue(result.stdout.startswith(b"YUV4MPEG2 W32 H16 "))


class Latency(ProgramTest):
    def test_each_picture_comes_before_the_next_is_sent(self):
        self.encode("a.bin", 32, 16, 5, "--gop", "low-delay")
        stream = self.read("a.bin")
        ends = [end for kind, _, end in units(stream) if kind == SLICE]
        for options in (["--threads", "1", "-o", "-"], ["--threads", "4", "-o", "-"], ["--frame-md5"], ["--info"]):
            with subprocess.Popen([TINYDEC, "-", *options], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as decoder:
                for start, end in zip([0, *ends], ends):
                    os.write(decoder.stdin.fileno(), stream[start:end])
                    self.assertTrue(select.select([decoder.stdout], [], [], TIMEOUT / 10)[0], (options, end))
                    self.assertTrue(os.read(decoder.stdout.fileno(), 1 << 16))
                decoder.communicate()
            self.assertEqual(decoder.returncode, 0)
