"""Video as users bring it to tinyenc. Lossless coding shows exactly what was read."""

import gzip
import math
import os
import re
import shutil
import unittest

from support import TINYDEC, TINYENC, ProgramTest, memory_cap, picture_bytes, pictures, trickle, y4m

PICTURES = pictures(16, 8, 3)
RAW = b"".join(PICTURES)
CLEAN = y4m("W16 H8", PICTURES)


class InputTest(ProgramTest):
    def code(self, name, *options, **run_options):
        """Returns tinyenc's messages, without its closing summary."""
        result = self.run_program(TINYENC, name, "-o", "out.bin", "--preset", "fast", *options, **run_options)
        return "\n".join(line for line in result.stderr.splitlines() if "kbit/s" not in line)

    def decoded(self, file_format="yuv"):
        return self.run_program(TINYDEC, "out.bin", "--format", file_format, "-o", "-").stdout

    def assert_reads(self, name, *options, expected=RAW, **run_options):
        self.assertEqual(self.code(name, "--lossless", *options, **run_options), "")
        self.assertEqual(self.decoded(), expected)

    def tags_back(self, tags, *options):
        self.assert_reads("-", *options, input=y4m(f"W16 H8 {tags}", PICTURES))
        return self.decoded("y4m").split(b"\n")[0].decode().split()


class Y4mHeaders(InputTest):
    def test_long_header_with_tags_in_any_order(self):
        tags = f"C420 XNOTE={'x' * 900} Ip H8 XYSCSS=420JPEG F25:1  W16 X"
        self.assert_reads("-", input=y4m(tags, PICTURES))

    def test_chroma_siting_comes_back(self):
        for tag in ("C420jpeg", "C420mpeg2", "C420paldv"):
            self.assertIn(tag, self.tags_back(tag))
        for tag in ("", "C420"):
            self.assertIn("C420jpeg", self.tags_back(tag))

    def test_rate_aspect_and_range_come_back_exactly(self):
        for tags in ("F24000:1001 A128:117 XCOLORRANGE=FULL", "F50:2 A2147483647:2147483646"):
            self.assertLessEqual(set(tags.split()), set(self.tags_back(tags)))
        self.assertNotIn("XCOLORRANGE=FULL", self.tags_back("XCOLORRANGE=LIMITED"))

    def test_unknown_rate_is_25(self):
        for tags in ("F0:0 A0:0 I?", ""):
            self.assertLessEqual({"F25:1", "A0:0"}, set(self.tags_back(tags)))

    def test_fps_overrides_the_header(self):
        for rate, tag in (("30000/1001", "F30000:1001"), ("50", "F50:1"), ("12.5", "F25:2")):
            self.assertIn(tag, self.tags_back("F25:1", "--fps", rate))

    def test_interlaced_video_is_coded_as_frames(self):
        for tag in ("It", "Ib", "Im"):
            self.assert_one_line(self.code("-", "--lossless", input=y4m(f"W16 H8 {tag}", PICTURES)), "interlaced")
            self.assertEqual(self.decoded(), RAW)

    def test_parameters_after_frame(self):
        self.assert_reads("-", input=y4m("W16 H8", PICTURES, mark=b"FRAME Itpp XTIME=12\n"))

    def test_huge_picture_is_refused_in_little_memory(self):
        for size in ("W16385 H1", "W16384 H16384", "W2000000000 H2000000000"):
            message = self.code("-", input=y4m(size, [b"abc"]), status=1, preexec_fn=memory_cap(64))
            self.assert_one_line(message, "too large")


class Samples(InputTest):
    def test_odd_sizes_come_back(self):
        for width, height in ((1, 1), (17, 9), (353, 289), (20, 16)):
            with self.subTest(width=width, height=height):
                source = pictures(width, height, 2)
                self.assert_reads("-", input=y4m(f"W{width} H{height}", source), expected=b"".join(source))
                self.assertTrue(self.decoded("y4m").startswith(f"YUV4MPEG2 W{width} H{height} ".encode()))

    def test_other_layouts_are_converted_but_never_losslessly(self):
        # For 17x9 pictures: the samples in a chroma plane, and the depth.
        layouts = {"C422": (81, 8), "C444": (153, 8), "C411": (45, 8), "Cmono": (0, 8), "C420p10": (45, 10),
                   "C444p12": (153, 12), "Cmono16": (0, 16)}
        for tag, (chroma, depth) in layouts.items():
            with self.subTest(tag):
                planes = ((60, 153), (100, chroma), (200, chroma))
                picture = b"".join((v << depth - 8).to_bytes((depth + 7) // 8, "little") * n for v, n in planes)
                source = y4m(f"W17 H9 {tag}", [picture] * 2)
                self.assert_one_line(self.code("-", "--qp", 0, input=source), tag, "8-bit 4:2:0")
                expected = ([60] * 153 + ([100] * 45 + [200] * 45 if chroma else [128] * 90)) * 2
                decoded = self.decoded()
                self.assertEqual(len(decoded), len(expected))
                self.assertLessEqual(max(abs(a - b) for a, b in zip(decoded, expected)), 1)
                if tag not in ("C444", "Cmono", "C420p10"):  # Version 2 holds these as they are.
                    self.assert_one_line(self.code("-", "--lossless", input=source, status=1), tag, "cannot convert")


class Formats(InputTest):
    DEEP = b"".join((4 * sample).to_bytes(2, "little") for sample in RAW)

    def test_a_raw_files_name_gives_format_and_rate(self):
        message = self.code(self.write("c_16x8_50_yuv420p10le.yuv", self.DEEP), "--qp", 0)
        self.assertRegex(message, r"yuv420p10le and 50 pictures a second from the file's name\n.*converted")
        self.assertIn(b" F50:1 ", self.decoded("y4m"))
        self.assertLessEqual(max(abs(a - b) for a, b in zip(self.decoded(), RAW, strict=True)), 1)
        self.assert_reads(self.write("c_50_10bit_nv12.yuv", RAW), "--size", "16x8", "--input-format", "yuv420p")

    def test_raw_samples_that_belie_their_format(self):
        for name, content in (("a_16x8.yuv", self.DEEP), ("a_16x8_10bit.yuv", RAW), ("a_16x8_rgb24.raw", RAW)):
            self.assertIn("--input-format", self.code(self.write(name, content), status=1))
        self.assertIn("yuv422p10le", self.code("a_16x8.yuv", "--input-format", "rgb24", status=2))
        self.assert_reads(self.write("a", self.DEEP), "--size", "16x8", "--input-format", "yuv420p", expected=self.DEEP)

    def test_joined_files_of_another_format_get_a_sequence_header(self):
        for tags, shown in (("F50:1", b"50/1"), ("XCOLORRANGE=FULL", b"full_range_flag=1"), ("A4:3", b"width=4"),
                            ("C420mpeg2", b"siting=left")):
            self.assert_reads("-", input=CLEAN + y4m(f"W16 H8 {tags}", PICTURES), expected=RAW + RAW)
            self.assertIn(shown, self.run_program(TINYDEC, "out.bin", "--info").stdout)
            self.assert_one_line(self.run_program(TINYDEC, "out.bin", "-o", "a.y4m").stderr, tags, "picture 3")

    def test_the_reconstruction_has_tinydecs_header(self):
        for pin in ("full_range_flag=1", "chroma_siting=left", "fps_numerator=4000000000", "aspect_width=3"):
            self.code("-", "--recon", "r.y4m", "--set", pin, input=CLEAN)
            self.assertEqual(self.read("r.y4m"), self.decoded("y4m"))
            self.assertLess(max(map(int, re.findall(rb"\d+", self.read("r.y4m").split(b"\n")[0]))), 1 << 31)

    def test_the_closing_line_weighs_errors_and_not_decibels(self):
        luma = [picture[:128] for picture in PICTURES]
        summary = self.run_program(TINYENC, "-", "-o", "out.bin", input=y4m("W16 H8 Cmono", luma)).stderr
        whole, of_luma = map(float, re.search(r"PSNR (\S+) dB \(Y (\S+),", summary).groups())
        self.assertAlmostEqual(whole, of_luma + 10 * math.log10(8 / 6), delta=0.02)

    def test_converted_video_is_never_called_lossless(self):
        flat = y4m("W16 H8 C420p12", [b"\x01\x08" * 192])
        summary = self.run_program(TINYENC, "-", "-o", "out.bin", "--qp", 0, input=flat).stderr
        self.assertRegex(summary, "exact after conversion")
        self.assertNotIn("lossless", summary)


class Delivery(InputTest):
    def test_slow_pipe(self):
        for content in (CLEAN, gzip.compress(CLEAN)):
            self.assert_reads("-", stdin=trickle(self, content))

    def test_gzip_by_content_in_several_members(self):
        self.assert_reads(self.write("in.y4m", gzip.compress(CLEAN[:100]) + gzip.compress(CLEAN[100:]) + bytes(9)))

    def test_gzip_cut_short(self):
        self.assert_one_line(self.code("-", "--lossless", input=gzip.compress(CLEAN)[:-4], status=1), "gzip", "short")
        self.assertEqual(self.decoded(), RAW)

    def test_file_over_4_gib(self):
        width, height = 256, 128
        last = pictures(width, height, 1)[0]
        before = (5 << 30) // len(last)
        with open(self.folder / "big.yuv", "wb") as sparse:
            sparse.seek(before * len(last))
            sparse.write(last)
        self.assert_reads("big.yuv", "--size", f"{width}x{height}", "--skip", before, expected=last)

    def test_content_decides_not_the_name(self):
        for name in ("a.yuv", "a.Y4M", "a_32x32.yuv", "a.gz"):
            self.assert_reads(self.write(name, CLEAN))
        self.assert_reads(self.write("raw.y4m", RAW), "--size", "16x8")

    def test_skip_and_frames(self):
        for source in ([self.write("a.y4m", CLEAN)], [self.write("a.gz", gzip.compress(RAW)), "--size", "16x8"]):
            self.assert_reads(*source, "--skip", 1, "--frames", 1, expected=PICTURES[1])
            self.assert_reads(*source, "--skip", 2, "--frames", 9, expected=PICTURES[2])
            self.assert_one_line(self.code(*source, "--skip", 3, status=2), "--skip 3", "3 pictures")


class Faults(InputTest):
    def test_raw_needs_a_size(self):
        self.assert_one_line(self.code(self.write("a.yuv", RAW), status=2), "--size")

    def test_size_in_the_name(self):
        self.assert_one_line(self.code(self.write("a_16x8.yuv", RAW), "--lossless"), "16x8", "name")
        self.assertEqual(self.decoded(), RAW)

    def test_length_that_does_not_fit_the_size(self):
        for size in ("16x10", "352x288"):
            self.assertIn(f"does not fit the size {size}", self.code(self.write("a", RAW), "--size", size, status=1))

    def test_last_picture_cut_short(self):
        for options, content in (([], CLEAN), (["--size", "16x8"], RAW)):
            message = self.code("-", "--lossless", *options, input=content[:-1], status=1)
            self.assert_one_line(message, "picture 2", f"191 of {picture_bytes(16, 8)} bytes")
            self.assertEqual(self.decoded(), PICTURES[0] + PICTURES[1])

    def test_containers_and_images_are_named(self):
        starts = {"MP4": b"\0\0\0\x20ftypisom", "MKV": b"\x1a\x45\xdf\xa3\x01", "PNG": b"\x89PNG\r\n\x1a\n"}
        for kind, start in starts.items():
            for options in ([], ["--size", "16x8"]):
                self.write("it's_16x8.yuv", start + bytes(600))
                message = self.code("it's_16x8.yuv", *options, status=1)
                self.assert_one_line(message, kind, r"ffmpeg -i 'it'\''s_16x8.yuv'", "yuv4mpegpipe - | tinyenc -")
        self.assertFalse(os.path.exists(self.folder / "out.bin"))

    def test_no_pictures(self):
        self.assert_one_line(self.code("-", input=b"", status=1), "empty")
        self.assert_one_line(self.code("-", input=y4m("W16 H8", []), status=1), "no pictures")


class Grey(ProgramTest):
    def tag_after(self, source, *options):
        self.run_program(TINYENC, "-", "-o", "a.bin", "--recon", "a.y4m", "--qp", 0, *options, input=source)
        header = self.run_program(TINYDEC, "a.bin", "--format", "y4m", "-o", "-").stdout.split(b"\n")[0]
        self.assertEqual(header, self.read("a.y4m").split(b"\n")[0])
        return header.rpartition(b"XCOLORRANGE=")[2]

    def test_its_range_is_read_as_ffmpeg_reads_it_and_always_tagged(self):
        grey = [bytes([235] * 64)]
        for source, options, tag in ((y4m("W8 H8 Cmono XCOLORRANGE=LIMITED", grey), [], b"LIMITED"),
                                     (y4m("W8 H8 Cmono", grey), [], b"FULL"),
                                     (y4m("W8 H8", [bytes([235] * 96)]), ["--depth", 10], b"LIMITED"),
                                     (grey[0], ["--size", "8x8", "--input-format", "gray"], b"FULL")):
            self.assertEqual(self.tag_after(source, "--chroma", 400, *options), tag)

    @unittest.skipUnless(shutil.which("ffmpeg"), "needs ffmpeg")
    def test_ffmpeg_reads_the_tag(self):
        self.tag_after(y4m("W8 H8", [bytes([235] * 96)]), "--chroma", 400)
        self.assertIn(b"color_range=tv", self.run_program("ffprobe", "-show_streams", "a.y4m").stdout)
