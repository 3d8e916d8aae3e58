"""The Python model: its command line, the golden streams, and the rules that random streams never break."""

import hashlib
import sys
import zlib

from support import ROOT, TINYASM, TINYDEC, ProgramTest

PYDEC = (sys.executable, "-B", ROOT / "scripts/pydec")
sys.path.insert(0, str(ROOT / "scripts/python"))

from tinytest.files import STREAMS, expected_md5  # noqa: E402
from model.bits import read_units  # noqa: E402
from model.conformance import StreamError  # noqa: E402
from model.decoder import decode  # noqa: E402

# The model takes too long over larger golden streams for every run. docs/model.md has the command for them all.
MAX_GOLDEN_SAMPLES = 28000

# The example of docs/assembler.md: all is grey, but a level of 80 at QP 4 raises the 8x8 of Cb by 10.
TINTED = "sequence width=16 height=16 picture qp=4 slice coding_unit transform_block[1] level[0,0]=80"
TINTED_VIDEO = bytes([128] * 256 + [138] * 64 + [128] * 64)
GREY_PICTURE = bytes([128] * 384)
VERSION_2 = "sequence format_version=2 log2_ctu_size=4"


def unit(unit_type, payload, length=None):
    """`length` is the spelling of unit_length, which a payload over 127 bytes needs."""
    start = bytes([0xD4, 0xB0 | unit_type, *(length or [len(payload)])]) + payload
    return start + zlib.crc32(start).to_bytes(4, "big")


class ModelTest(ProgramTest):
    def assemble(self, text):
        return self.run_program(TINYASM, "-", "-o", "-", "--unchecked", input=text.encode()).stdout


class CommandTest(ModelTest):
    def test_files_pipes_and_md5(self):
        stream = self.write("in.bin", self.assemble(TINTED))
        result = self.run_program(*PYDEC, stream, "-o", "out.yuv", "--md5")
        self.assertEqual(self.read("out.yuv"), TINTED_VIDEO)
        self.assertEqual(result.stdout.decode(), f"{hashlib.md5(TINTED_VIDEO).hexdigest()}  -\n")
        piped = self.run_program(*PYDEC, "-", "-o", "-", "--md5", input=stream.read_bytes())
        self.assertEqual((piped.stdout, piped.stderr), (TINTED_VIDEO, result.stdout.decode()))

    def test_errors(self):
        self.write("in.bin", self.assemble(TINTED))
        self.write("out.yuv", "precious")
        self.write("text", "not a stream")
        self.assert_one_line(self.run_program(*PYDEC, "text", "-o", "out.yuv", status=1).stderr, "sync word")
        self.assertEqual(self.read("out.yuv"), b"precious")
        self.assert_one_line(self.run_program(*PYDEC, "in.bin", "--max-pixels", 255, status=1).stderr, "16x16", "255")
        self.assert_one_line(self.run_program(*PYDEC, "absent.bin", status=3).stderr, "absent.bin")
        self.assertIn("is the input", self.run_program(*PYDEC, "in.bin", "-o", "./in.bin", status=2).stderr)
        self.assertIn("only raw video", self.run_program(*PYDEC, "in.bin", "-o", "out.y4m", status=2).stderr)


class ConformanceTest(ModelTest):
    """The model and tinydec must both do what docs/format/conformance.md says."""

    def assert_decodes(self, stream, video):
        self.assertEqual(b"".join(decode(stream)), video)
        self.assertEqual(self.run_program(TINYDEC, "-", "-o", "-", input=stream).stdout, video)

    def assert_refused(self, stream, fault):
        with self.assertRaisesRegex(StreamError, fault):
            list(decode(stream))
        self.run_program(TINYDEC, "-", input=stream, status=1)

    def units(self, text):
        stream = self.assemble(text)
        return [stream[each.start:each.end] for each in read_units(stream)]

    def test_units_of_other_types_are_skipped_wherever_they_stand(self):
        for unit_type in (0, 4, 15):
            self.assert_decodes(unit(unit_type, b"caption").join([b"", *self.units(TINTED), b""]), TINTED_VIDEO)

    def test_a_later_version_is_refused_after_the_periods_before_it(self):
        stream = self.assemble(TINTED) + unit(1, b"\3" + bytes(4095), [0x80, 0x20])
        for decoder in (PYDEC, [TINYDEC]):
            result = self.run_program(*decoder, "-", "-o", "-", input=stream, status=1)
            self.assertEqual(result.stdout, TINTED_VIDEO)
            self.assertRegex(result.stderr, r"version\D* 3\D.* 2\n")

    def test_framing(self):
        stream = self.assemble(TINTED)
        self.assert_refused(b"", "no sequence header")
        self.assert_refused(stream[:-1], "cut short")
        self.assert_refused(stream[:-1] + bytes([stream[-1] ^ 1]), "CRC")
        self.assert_refused(stream + unit(4, b"a", [0x81, 0]), "misspelt")
        self.assert_decodes(stream + unit(4, bytes(1 << 20), [0x80, 0x80, 0x40]), TINTED_VIDEO)
        self.assert_refused(stream + unit(4, bytes((1 << 20) + 1), [0x81, 0x80, 0x40]), "skipped unit")

    def test_order_of_units(self):
        sequence, key, left, right, later, whole = self.units(
            "sequence width=32 picture slice_columns=2 slice slice picture slice")
        first = [sequence, key, left, right]
        for units, fault in (([key], "before any sequence header"), ([sequence, *first], "no picture"),
                             ([sequence, key, right, left], "slice 0"), ([sequence, key, left], "lacks a slice"),
                             ([sequence, key, left, later], "lacks a slice"), ([*first, right], "no picture"),
                             ([sequence, later, whole], "key picture"), ([*first, *first[1:]], "key picture"),
                             ([*first, later, left], "picture_tag")):
            self.assert_refused(b"".join(units), fault)

    def test_order_of_pictures(self):
        held = "picture keep_for=255 slice "
        self.assert_decodes(self.assemble("sequence " + 16 * held), 16 * GREY_PICTURE)
        self.assert_refused(self.assemble("sequence " + 17 * held), "too many pictures")
        for order, fault in ((256, "ends without picture 1"), (257, "display_order is 257")):
            self.assert_refused(self.assemble(f"sequence {held} picture picture_type=I display_order={order} slice"),
                                fault)

    def test_raw_video_of_version_2(self):
        for settings, video in (("chroma_format=yuv400", bytes([128] * 256)),
                                ("chroma_format=yuv444", bytes([128] * 768)),
                                ("bit_depth=10", bytes([0, 2] * 384))):
            self.assert_decodes(self.assemble(f"{VERSION_2} width=16 height=16 {settings} picture slice"), video)

    def test_runs_must_follow_each_other(self):
        runs = f"{VERSION_2} width=32 height=16 slice_layout=runs picture"
        sequence, key, left, right = self.units(f"{runs} slice slice_length=1 slice slice_start=1 slice_length=1")
        whole = self.units(f"{runs} slice slice_length=2")[-1]
        self.assert_decodes(sequence + key + left + right, 2 * GREY_PICTURE)
        for slices, fault in (([right, left], "start at CTU 0"), ([left, whole], "start at CTU 1"),
                              ([left], "lacks a slice"), ([whole, right], "no picture")):
            self.assert_refused(b"".join([sequence, key, *slices]), fault)

    def test_substreams_must_fill_their_slice(self):
        stream = self.assemble(f"{VERSION_2} width=16 height=32 wavefront_flag=1 picture slice")
        self.assert_decodes(stream, 2 * GREY_PICTURE)
        *_, last = read_units(stream)
        slice_header = last.payload[:1]
        for payload, fault in ((slice_header + b"\x80\0", "longer than their slice"),  # A row_length of 1.
                               (slice_header + b"\x81\0\0", "padding"), (last.payload + b"\0", "wrong length")):
            self.assert_refused(stream[:last.start] + unit(3, payload), fault)


class GoldenTest(ProgramTest):
    def test_the_small_streams_have_their_md5(self):
        streams = [stream for stream in sorted(STREAMS.glob("*.bin")) if stream.stem != "demo"]
        small = [stream for stream in streams
                 if len(self.run_program(TINYDEC, stream, "-o", "-").stdout) <= MAX_GOLDEN_SAMPLES]
        self.assertGreater(len(small), 30)
        for stream in small:
            with self.subTest(stream.stem):
                self.assertEqual(hashlib.md5(b"".join(decode(stream.read_bytes()))).hexdigest(), expected_md5(stream))
