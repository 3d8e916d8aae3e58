"""Streams as users bring them to tinydec: foreign, damaged, joined, or from a later version."""

import gzip
import zlib

from support import TINYDEC, ProgramTest, memory_cap, picture_bytes, pictures, trickle, units, y4m

PICTURE = picture_bytes(32, 24)
SLICE_UNIT = 3


def with_sequence_field(stream, first_bit, width, value):
    """The stream with a field of its first sequence header changed, and the CRC put right."""
    _, _, end = next(units(stream))
    payload = stream[3:end - 4]
    shift = 8 * len(payload) - first_bit - width
    bits = int.from_bytes(payload, "big") & ~((1 << width) - 1 << shift) | value << shift
    unit = stream[:3] + bits.to_bytes(len(payload), "big")
    return unit + zlib.crc32(unit).to_bytes(4, "big") + stream[end:]


class Streams(ProgramTest):
    def setUp(self):
        super().setUp()
        self.video = self.encode("a.bin", 32, 24, 8, "--gop", "low-delay", "--keyint", 4)
        self.stream = self.read("a.bin")
        self.slices = [(start, end) for kind, start, end in units(self.stream) if kind == SLICE_UNIT]

    def decode(self, stream, *options, **run_options):
        return self.run_program(TINYDEC, "-", "-o", "-", *options, input=stream, **run_options)

    def damaged(self, picture):
        stream = bytearray(self.stream)
        stream[self.slices[picture][1] - 1] ^= 1
        return bytes(stream)

    def test_slow_pipe_and_gzip(self):
        for content in (self.stream, gzip.compress(self.stream)):
            self.assertEqual(self.decode(None, stdin=trickle(self, content)).stdout, self.video)

    def test_gzip_cut_short(self):
        result = self.decode(gzip.compress(self.stream)[:-4], status=1)
        self.assert_one_line(result.stderr, "gzip", "cut short")
        self.assertEqual(result.stdout, self.video)

    def test_a_view_that_goes_on_past_faults_ends_where_the_gzip_data_does(self):
        for view in ("--info", "--blocks"):
            result = self.run_program("sh", "-c", f'ulimit -f 2000; "$0" - --conceal {view} >view', TINYDEC,
                                      input=gzip.compress(self.stream)[:-4], status=1)
            self.assert_one_line(result.stderr, "gzip", "cut short")
            self.assertEqual(self.read("view"), self.run_program(TINYDEC, "-", view, input=self.stream).stdout)

    def test_concealment_drops_a_picture_that_comes_twice(self):
        starts = [start for kind, start, _ in units(self.stream) if kind != SLICE_UNIT]
        self.assertEqual(self.decode(self.stream[:starts[3]] + self.stream[starts[2]:], "--conceal", status=1).stdout,
                         self.video)

    def test_a_unit_that_comes_twice_is_the_same_first_fault_with_and_without_concealment(self):
        for _, start, end in units(self.stream):
            with self.subTest(start):
                doubled = self.stream[:end] + self.stream[start:]
                strict, concealed = (self.decode(doubled, *options, status=1).stderr for options in ((), ["--conceal"]))
                self.assertEqual(strict.splitlines()[0], concealed.splitlines()[0])

    def test_foreign_files_are_named(self):
        text = "sequence\n  width 16\n  height 16\n"
        files = [("empty", b""), ("H.264", b"\0\0\0\1\x67\x64\0\x1f" + bytes(99)), ("HEVC", b"\0\0\0\1\x40\1\x0c\1"),
                 ("MP4", b"\0\0\0\x20ftypisom" + bytes(99)), ("Y4M", y4m("W16 H8", pictures(16, 8, 9))),
                 ("assembler", text.encode()), ("assembler", text.encode("utf-16") * 50)]
        for kind, content in files:
            for options in ([], ["--conceal"]):
                with self.subTest(kind, options=options):
                    self.assert_one_line(self.decode(content, *options, status=1).stderr, kind, "byte 0")
        self.assertIn("MP4", self.decode(None, stdin=trickle(self, files[3][1]), status=1).stderr)

    def test_later_format_version(self):
        result = self.decode(with_sequence_field(self.stream, 0, 8, 7), status=1)
        self.assert_one_line(result.stderr, "version 7", "versions 1 to 2")

    def test_huge_picture_is_refused_in_little_memory(self):
        huge = with_sequence_field(self.stream, 14, 32, 16384 << 16 | 16384)
        self.assert_one_line(self.decode(huge, "--threads", 1, status=1, preexec_fn=memory_cap(64)).stderr, "16384")
        self.assert_one_line(self.decode(self.stream, "--max-pixels", 32 * 24 - 1, status=1).stderr, "32x24")
        self.assertEqual(self.decode(self.stream, "--max-pixels", 32 * 24).stdout, self.video)

    def test_cut_short(self):
        end = self.slices[2][1] - 5
        result = self.decode(self.stream[:end], status=1)
        self.assert_one_line(result.stderr, "cut short", f"byte {end}", "picture 2", "unit_")
        self.assertEqual(result.stdout, self.video[:2 * PICTURE])

    def test_damaged(self):
        result = self.decode(self.damaged(2), status=1)
        self.assert_one_line(result.stderr, f"byte {self.slices[2][0]}", "picture 2", "unit_crc")
        self.assertEqual(result.stdout, self.video[:2 * PICTURE])
        self.assertEqual(self.decode(self.damaged(2), "--ignore-crc").stdout, self.video)

    def test_concealed_and_exact_again_from_the_next_key_picture(self):
        video = self.decode(self.damaged(2), "--conceal", status=1).stdout
        self.assertEqual(len(video), len(self.video))
        self.assertEqual(video[:2 * PICTURE], self.video[:2 * PICTURE])
        self.assertEqual(video[4 * PICTURE:], self.video[4 * PICTURE:])

    def test_concealed_when_cut_short(self):
        video = self.decode(self.stream[:self.slices[2][1] - 5], "--conceal", status=1).stdout
        self.assertEqual(len(video), 3 * PICTURE)

    def test_start_in_the_middle_of_a_unit(self):
        result = self.decode(self.stream[self.slices[0][0] + 5:], "--conceal", status=1)
        self.assertEqual(result.stdout, self.video[4 * PICTURE:])

    def test_range(self):
        self.assertEqual(self.decode(self.stream, "--skip", 3, "--frames", 2).stdout,
                         self.video[3 * PICTURE:5 * PICTURE])
        result = self.decode(self.stream, "--skip", 8)
        self.assertEqual(result.stdout, b"")
        self.assert_one_line(result.stderr, "8 pictures")

    def test_damage_after_the_range_does_not_count(self):
        for options in ([], ["--conceal"]):
            result = self.decode(self.damaged(2), "--frames", 2, *options)
            self.assertEqual((result.stdout, result.stderr), (self.video[:2 * PICTURE], ""))

    def test_joined_streams_of_different_sizes(self):
        second = self.encode("b.bin", 17, 9, 3)
        joined = self.stream + self.read("b.bin") + self.stream
        result = self.decode(joined)
        self.assertEqual(result.stdout, self.video + second + self.video)
        self.assert_one_line(result.stderr, "32x24", "17x9", "--output-size")
        self.assertEqual(self.decode(joined, "--skip", 8, "--frames", 3).stdout, second)

        result = self.decode(joined, "--output-size", "sequence")
        self.assertEqual((len(result.stdout), result.stderr), (19 * PICTURE, ""))
        resized = [result.stdout[i * PICTURE:(i + 1) * PICTURE] for i in range(19)]
        self.assertEqual(self.decode(joined, "--format", "y4m", "--skip", 8).stdout,
                         y4m("W32 H24 F25:1 Ip A0:0 C420jpeg", resized[8:]))
        result = self.decode(joined, "--format", "y4m", "--output-size", "native", status=2)
        self.assert_one_line(result.stderr, "picture 8", "Y4M")

    def test_stages(self):
        video = self.encode("exact.bin", 32, 24, 2, "--lossless")
        prediction, residual, unfiltered = (self.decode(self.read("exact.bin"), "--stage", stage).stdout
                                            for stage in ("prediction", "residual", "unfiltered"))
        self.assertEqual(unfiltered, video)
        self.assertNotEqual(prediction, video)
        self.assertEqual(residual, bytes(min(max(v - p + 128, 0), 255) for v, p in zip(video, prediction)))
