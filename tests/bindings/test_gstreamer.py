"""The GStreamer plug-in, through decodebin and playbin, against the golden MD5s."""

import hashlib
import os
import re
import tempfile
import unittest

from support import BUILD, ROOT, TIMEOUT, TINYASM, TINYDEC, TINYENC, ProgramTest, sanitized, units

REGISTRY = tempfile.TemporaryDirectory()
os.environ.update(GST_PLUGIN_PATH=str(BUILD / "gstreamer-1.0"), GST_REGISTRY=f"{REGISTRY.name}/registry")
try:
    import gi
    gi.require_version("Gst", "1.0")
    from gi.repository import Gst
    READY = (BUILD / "gstreamer-1.0/libgsttiny.so").exists() and not sanitized()
except (ImportError, ValueError):
    READY = False


def without_padding(sample):
    """GStreamer rounds each row up to four bytes, and the luma rows of 4:2:0 to an even number."""
    caps = sample.get_caps().get_structure(0)
    name, width, height = (caps.get_value(key) for key in ("format", "width", "height"))
    data = sample.get_buffer().extract_dup(0, sample.get_buffer().get_size())
    depth = 2 if name.endswith("LE") else 1
    planes = [(width, height, height)] * (3 if name.startswith("Y444") else 1)
    if name.startswith("I420"):
        planes = [(width, height, height + height % 2), *[((width + 1) // 2, (height + 1) // 2, (height + 1) // 2)] * 2]
    rows, at = [], 0
    for columns, lines, room in planes:
        stride = -(-columns * depth // 4) * 4
        rows += [data[at + y * stride:][:columns * depth] for y in range(lines)]
        at += room * stride
    return b"".join(rows)


@unittest.skipUnless(READY, "needs GStreamer's headers, its base plug-ins and python3-gi")
class PlugIn(ProgramTest):
    def start(self, path, source="filesrc location={}"):
        Gst.init(None)
        self.pipeline = Gst.parse_launch(f"{source.format(path)} ! decodebin ! appsink name=sink sync=false")
        self.addCleanup(self.pipeline.set_state, Gst.State.NULL)
        self.pipeline.set_state(Gst.State.PAUSED)
        self.assertEqual(self.pipeline.get_state(TIMEOUT * Gst.SECOND)[0], Gst.StateChangeReturn.SUCCESS)

    def samples(self):
        self.pipeline.set_state(Gst.State.PLAYING)
        sink = self.pipeline.get_by_name("sink")
        return list(iter(lambda: sink.emit("try-pull-sample", 20 * Gst.SECOND), None))

    def test_golden_streams(self):
        for name in ("all-random-access", "all-joined", "all-resize", "all-intra-refresh", "size-1x1", "size-65x33",
                     "v2-all-joined", "v2-samples-10-bit", "v2-samples-444-scaled", "v2-runs"):
            for source in ("filesrc location={}", "filesrc blocksize=100 location={} ! queue"):
                with self.subTest(name, source=source):
                    self.start(ROOT / f"streams/{name}.bin", source)
                    self.assertEqual(hashlib.md5(b"".join(map(without_padding, self.samples()))).hexdigest(),
                                     (ROOT / f"streams/{name}.md5").read_text()[:32])

    def test_times_duration_and_seeking(self):
        video = self.encode("a.bin", 32, 16, 100, "--keyint", 16, "--fps", 2)
        exact = Gst.SeekFlags.ACCURATE
        for flag, seconds, first in ((exact, 21, 42), (Gst.SeekFlags.NONE, 45, 90), (exact, 0, 0)):
            self.start(self.folder / "a.bin")
            self.assertEqual(self.pipeline.query_duration(Gst.Format.TIME), (True, 50 * Gst.SECOND))
            self.assertTrue(self.pipeline.seek_simple(Gst.Format.TIME, Gst.SeekFlags.FLUSH | flag,
                                                      seconds * Gst.SECOND))
            samples = self.samples()
            self.assertEqual([sample.get_buffer().pts for sample in samples],
                             [number * Gst.SECOND // 2 for number in range(first, 100)])
            self.assertEqual(b"".join(map(without_padding, samples)), video[first * 768:])

    def test_colours_and_a_change_of_size_that_keeps_the_shape(self):
        self.encode("a.bin", 32, 16, 2, "--gop", "low-delay", "--resize-at", "1:16x16", "--set", "full_range_flag=1",
                    "--set", "matrix_coefficients=9", "--set", "colour_primaries=9", "--set", "chroma_siting=left",
                    "--set", "transfer_characteristics=16")
        self.start(self.folder / "a.bin")
        before, after = (sample.get_caps().to_string() for sample in self.samples())
        self.assertRegex(before, r"width=\(int\)32,.*ratio=\(fraction\)1/1")
        self.assertRegex(after, r"width=\(int\)16,.*ratio=\(fraction\)2/1")
        # Full range, the matrix of BT.2020, the curve of SMPTE 2084, the primaries of BT.2020.
        self.assertIn("colorimetry=(string)1:6:14:7", after)
        self.assertIn("chroma-site=(string)mpeg2", after)

    def test_damage_is_concealed_with_a_warning(self):
        self.encode("a.bin", 32, 16, 9, "--gop", "low-delay")
        self.run_program(TINYASM, "a.bin", "--lose", 40, "-o", "b.bin")
        self.start(self.folder / "b.bin")
        self.assertEqual(b"".join(map(without_padding, self.samples())),
                         self.run_program(TINYDEC, "b.bin", "--conceal", "-o", "-", status=1).stdout)
        self.assertIn("missing",
                      self.pipeline.get_bus().pop_filtered(Gst.MessageType.WARNING).parse_warning()[0].message)

    def test_lost_pictures_keep_their_time(self):
        video = self.encode("a.bin", 32, 16, 24, "--gop", "low-delay", "--keyint", 8, "--fps", 1)
        stream = self.read("a.bin")
        starts = [start for kind, start, _ in units(stream) if kind == 2]
        self.write("b.bin", stream[:starts[3]] + stream[starts[6]:])
        for first in (0, 10):
            self.start(self.folder / "b.bin")
            self.assertEqual(self.pipeline.query_duration(Gst.Format.TIME), (True, 24 * Gst.SECOND))
            self.pipeline.seek_simple(Gst.Format.TIME, Gst.SeekFlags.FLUSH | Gst.SeekFlags.ACCURATE, first * Gst.SECOND)
            shown = {sample.get_buffer().pts // Gst.SECOND: without_padding(sample) for sample in self.samples()}
            self.assertEqual(list(shown), [number for number in range(first, 24) if not 3 <= number < 6])
            self.assertEqual(b"".join(shown[number] for number in range(10, 24)), video[10 * 768:])

    def test_planes_of_green_blue_and_red_give_their_colour(self):
        self.run_program(TINYENC, "-", "--size", "4x4", "--input-format", "yuv444p", "--lossless", "-o", "a.bin",
                         "--set", "matrix_coefficients=0", "--set", "full_range_flag=1",
                         input=bytes([20] * 16 + [90] * 16 + [250] * 16))
        shown = self.run_program(*"gst-launch-1.0 -q filesrc location=a.bin ! decodebin ! videoconvert ! "
                                 "video/x-raw,format=RGB ! fdsink".split())
        self.assertEqual(shown.stdout, bytes([250, 20, 90] * 16))

    def test_the_manuals_commands(self):
        commands = re.findall(r"^```sh\n(.*?)^```", (ROOT / "docs/players.md").read_text(), re.M | re.S)[0]
        commands = commands.replace("$PWD/build", str(BUILD)).replace("streams/demo", f"{ROOT}/streams/all-resize")
        played = self.run_program("sh", "-e", "-c",
                                  commands.replace("gst-play-1.0", "gst-play-1.0 --videosink fakesink"))
        self.assertIn(b"Reached end of play list", played.stdout)
        self.assertGreater(len(self.read("out.yuv")), 0)
