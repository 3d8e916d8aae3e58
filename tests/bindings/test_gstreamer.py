"""The GStreamer plug-in, through decodebin and playbin, against the golden MD5s."""

import hashlib
import os
import re
import tempfile
import unittest

from support import BUILD, ROOT, TIMEOUT, TINYASM, TINYDEC, TINYENC, ProgramTest, not_under_sanitizer, units

REGISTRY = tempfile.TemporaryDirectory()
os.environ.update(GST_PLUGIN_PATH=str(BUILD / "gstreamer-1.0"), GST_REGISTRY=f"{REGISTRY.name}/registry")
try:
    import gi
    gi.require_version("Gst", "1.0")
    from gi.repository import Gst
    READY = (BUILD / "gstreamer-1.0/libgsttiny.so").exists()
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


@not_under_sanitizer("GStreamer cannot load a sanitized plug-in")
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

    def seek(self, flags, start, stop=None, rate=1.0):
        self.assertTrue(self.pipeline.seek(rate, Gst.Format.TIME, Gst.SeekFlags(flags), Gst.SeekType.SET,
                                           int(start * Gst.SECOND), Gst.SeekType.SET,
                                           -1 if stop is None else int(stop * Gst.SECOND)))

    def numbers_of(self, samples, video):
        """For video of 32x16 at 25 pictures a second. Each picture must be the one that its time says."""
        numbers = [sample.get_buffer().pts * 25 // Gst.SECOND for sample in samples]
        self.assertEqual(list(map(without_padding, samples)), [video[number * 768:][:768] for number in numbers])
        self.assertIsNone(self.pipeline.get_bus().pop_filtered(Gst.MessageType.WARNING | Gst.MessageType.ERROR))
        return numbers

    def test_a_seek_with_a_stop_time_is_silent(self):
        video = self.encode("a.bin", 32, 16, 150)
        for first, end in ((25, 50), (0, 3), (60, 64), (60, 65), (100, 150)):
            self.start(self.folder / "a.bin")
            self.seek(Gst.SeekFlags.FLUSH, first / 25, end / 25 + 1e-10)
            self.assertEqual(self.numbers_of(self.samples(), video), list(range(first, end)))

    def test_a_loop_by_segment_seeks(self):
        video = self.encode("a.bin", 32, 16, 150)
        for start, stop in ((1, 2), (0, 6), (3, 4)):
            self.start(self.folder / "a.bin")
            self.seek(Gst.SeekFlags.FLUSH | Gst.SeekFlags.SEGMENT, start, stop)
            self.pipeline.set_state(Gst.State.PLAYING)
            for flags in (Gst.SeekFlags.SEGMENT, Gst.SeekFlags.NONE):
                self.assertTrue(self.pipeline.get_bus().timed_pop_filtered(60 * Gst.SECOND,
                                                                           Gst.MessageType.SEGMENT_DONE))
                self.seek(flags, start, stop)
            samples = self.samples()
            self.assertEqual(self.numbers_of(samples, video), list(range(25 * start, 25 * stop)) * 3)

    def test_key_unit_and_the_snap_flags(self):
        video = self.encode("a.bin", 32, 16, 100, "--keyint", 25)
        flag = Gst.SeekFlags
        for snap, seconds, first in ((0, 1.8, 25), (flag.SNAP_BEFORE, 1.8, 25), (flag.SNAP_AFTER, 1.2, 50),
                                     (flag.SNAP_NEAREST, 1.4, 25), (flag.SNAP_NEAREST, 1.6, 50),
                                     (flag.SNAP_AFTER, 2, 50), (flag.SNAP_AFTER, 3.5, 75)):
            self.start(self.folder / "a.bin")
            self.seek(flag.FLUSH | flag.KEY_UNIT | snap, seconds)
            self.assertEqual(self.numbers_of(self.samples(), video), list(range(first, 100)))

    def test_playing_backwards(self):
        video = self.encode("a.bin", 32, 16, 100, "--keyint", 25)
        self.start(self.folder / "a.bin")
        self.seek(Gst.SeekFlags.FLUSH, 0, 3.2, rate=-1.0)
        self.assertEqual(self.numbers_of(self.samples(), video), list(range(79, -1, -1)))

    def test_gapless_clips_follow_each_other_in_running_time(self):
        self.encode("a.bin", 32, 16, 25)
        Gst.init(None)
        self.pipeline = Gst.ElementFactory.make("playbin")
        self.addCleanup(self.pipeline.set_state, Gst.State.NULL)
        sink = Gst.parse_launch("appsink name=sink sync=false")
        waiting = [(self.folder / "a.bin").as_uri()] * 3
        self.pipeline.set_property("video-sink", sink)
        self.pipeline.set_property("uri", waiting.pop())
        self.pipeline.connect("about-to-finish", lambda player: waiting and player.set_property("uri", waiting.pop()))
        self.pipeline.set_state(Gst.State.PLAYING)
        self.assertEqual([sample.get_segment().to_running_time(Gst.Format.TIME, sample.get_buffer().pts) // Gst.MSECOND
                          for sample in iter(lambda: sink.emit("try-pull-sample", 20 * Gst.SECOND), None)],
                         list(range(0, 3000, 40)))

    def test_the_decoder_alone_cuts_the_stream_itself(self):
        video = self.encode("a.bin", 32, 16, 150)
        shown = self.run_program(*"gst-launch-1.0 -q filesrc location=a.bin ! tinydec ! fdsink".split())
        self.assertEqual(shown.stdout, video)

    def test_a_picture_over_the_limit_names_the_elements_property(self):
        Gst.init(None)
        pipeline = Gst.parse_launch(f"filesrc location={ROOT}/streams/flat.bin ! tinydec max_pixels=9 ! fakesink")
        self.addCleanup(pipeline.set_state, Gst.State.NULL)
        pipeline.set_state(Gst.State.PAUSED)
        warning = pipeline.get_bus().timed_pop_filtered(60 * Gst.SECOND, Gst.MessageType.WARNING)
        self.assertIn("9 pixels (max_pixels raises it)", warning.parse_warning()[0].message)

    def start_live(self, stream):
        """The source sends the stream five seconds into the pipeline's time, and then stays open."""
        Gst.init(None)
        self.pipeline = Gst.parse_launch("appsrc name=source is-live=true format=time min-latency=0 ! tinyparse "
                                         "name=parser ! tinydec ! appsink name=sink sync=false")
        self.addCleanup(self.pipeline.set_state, Gst.State.NULL)
        self.pipeline.set_state(Gst.State.PLAYING)
        for at in range(0, len(stream), 50):
            buffer = Gst.Buffer.new_wrapped(stream[at:at + 50])
            buffer.pts = buffer.dts = 5 * Gst.SECOND
            self.pipeline.get_by_name("source").emit("push-buffer", buffer)
        return lambda: self.pipeline.get_by_name("sink").emit("try-pull-sample", 20 * Gst.SECOND)

    def test_a_live_source_gets_its_latency_and_its_time(self):
        for gop, of_decoder in (("low-delay", 40), ("random-access", 680)):
            self.encode("a.bin", 32, 16, 20, "--gop", gop)
            self.assertEqual(self.start_live(self.read("a.bin"))().get_buffer().pts, 5 * Gst.SECOND)
            for name, milliseconds in (("parser", 40), ("sink", 40 + of_decoder)):
                query = Gst.Query.new_latency()
                element = self.pipeline.get_by_name(name)
                self.assertTrue(element.query(query) if name == "parser" else element.sinkpads[0].peer_query(query))
                self.assertEqual(query.parse_latency()[:2], (True, milliseconds * Gst.MSECOND))

    def test_a_false_length_does_not_hold_up_a_live_source(self):
        video = self.encode("a.bin", 32, 16, 9, "--gop", "low-delay")
        stream = self.read("a.bin")
        at = [start for kind, start, _ in units(stream) if kind == 2][3]
        pull = self.start_live(stream[:at] + bytes.fromhex("d4b3e0dc2a") + stream[at:])
        self.assertEqual(b"".join(without_padding(pull()) for _ in range(8)), video[:8 * 768])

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
