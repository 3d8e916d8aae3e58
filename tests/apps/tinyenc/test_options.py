"""tinyenc's options reach the encoder, and its summary tells the truth."""

import math
import re

from support import TINYDEC, TINYENC, ProgramTest, picture_bytes, pictures, y4m

PICTURES = pictures(32, 32, 6)
SOURCE = y4m("W32 H32 F30:1", PICTURES)


class Options(ProgramTest):
    def tinyenc(self, *options, status=0):
        return self.run_program(TINYENC, "-", "-o", "-", *options, input=SOURCE, status=status)

    def decoded(self, stream, *options):
        return self.run_program(TINYDEC, "-", "-o", "-", *options, input=stream).stdout

    def test_each_option_changes_the_stream_and_it_decodes_to_the_reconstruction(self):
        streams = set()
        for options in ("", "--qp 20", "--lossless", "--gop low-delay", "--gop intra", "--keyint 2",
                        "--intra-refresh 2", "--resize-at 4:32x32,2:24x16", "--set mpm_count=2 --set filter_set=3",
                        "--set log2_ctu_size=4", "--set log2_ctu_size=4 --slices 2x1"):
            with self.subTest(options):
                stream = self.tinyenc("--recon", "recon.yuv", *options.split()).stdout
                self.assertEqual(self.decoded(stream), self.read("recon.yuv"))
                self.assertNotIn(stream, streams)
                streams.add(stream)

    def test_threads_and_kernels_do_not_change_the_stream(self):
        self.assertEqual(self.tinyenc("--threads", 1, "--cpu", "scalar").stdout, self.tinyenc("--threads", 3).stdout)

    def test_intra_refresh_implies_low_delay_without_key_pictures(self):
        spelt_out = self.tinyenc("--intra-refresh", 2, "--gop", "low-delay", "--keyint", 0).stdout
        self.assertEqual(self.tinyenc("--intra-refresh", 2).stdout, spelt_out)
        self.assertNotEqual(self.tinyenc("--intra-refresh", 2, "--keyint", 4).stdout, spelt_out)

    def test_y4m_reconstruction_equals_the_decoders(self):
        stream = self.tinyenc("--resize-at", "3:20x24", "--recon", "recon.y4m").stdout
        self.assertEqual(self.read("recon.y4m"), self.decoded(stream, "--format", "y4m"))

    def test_parts_join_with_cat(self):
        parts = [self.tinyenc("--lossless", "--skip", first, "--frames", 4).stdout for first in (0, 4)]
        self.assertEqual(self.decoded(b"".join(parts)), b"".join(PICTURES))

    def test_summary(self):
        result = self.tinyenc()
        size = len(result.stdout)
        self.assert_one_line(result.stderr, "6 pictures", f"{size} bytes", "pictures/s")
        self.assertAlmostEqual(float(re.search(r"([\d.]+) kbit/s", result.stderr)[1]), size * 8 / 200, delta=0.051)
        pairs = enumerate(zip(self.decoded(result.stdout), b"".join(PICTURES)))
        luma_errors = [(a - b) ** 2 for i, (a, b) in pairs if i % picture_bytes(32, 32) < 32 * 32]
        self.assertIn(f"Y {10 * math.log10(255 ** 2 * len(luma_errors) / sum(luma_errors)):.2f}", result.stderr)
        self.assertIn("lossless", self.tinyenc("--lossless").stderr)
        self.assertEqual(self.tinyenc("-q").stderr, "")

    def test_what_has_no_effect_gets_a_notice(self):
        for options, idle in {"--key-at 2,500": "--key-at 500", "--resize-at 500:16x16": "--resize-at 500",
                              "--set mpm_rule=table --set mpm_step=3": "--set mpm_step",
                              "--gop intra --set filter_set=2": "--set filter_set"}.items():
            notices = self.tinyenc(*options.split()).stderr
            self.assertEqual(re.findall(r"(--.*) (?:had no effect|is never reached)", notices), [idle])
        self.assertNotIn("no effect", self.tinyenc("--set", "filter_idx=7", "--set", "wavefront_flag=0").stderr)

    def test_the_reconstruction_outlives_a_stream_that_cannot_be_written(self):
        self.tinyenc("--recon", "a.yuv")
        self.run_program(TINYENC, "-", "-o", "/dev/full", "--recon", "b.yuv", input=SOURCE, status=3)
        self.assertEqual(self.read("b.yuv"), self.read("a.yuv"))

    def test_list_settings(self):
        self.assertRegex(self.run_program(TINYENC, "--list-settings").stdout.decode(), r"mpm_rule .*history")

    def test_wrong_usage_names_the_cause(self):
        causes = {"--qp 52": "0 to 51", "--qp 3x": "3x", "--qp 1 --lossless": "exclude", "--preset fastest": "medium",
                  "--slices 2": "2x2", "--slices 0x1": "2x2", "--size 16": "352x288", "--fps 0": "rate",
                  "--resize-at 3": "30:176x144", "--resize-at 3:8x8,3:16x16": "one size", "--resize-at 3:2x2": "2x2",
                  "--set mpm_rule": "NAME=VALUE", "--set nothing=1": "nothing", "--set mpm_rule=best": "best",
                  "--intra-refresh 2 --gop random-access": "low-delay", "--recon -": "same file", "--frames -1": "-1",
                  "--lossless --set lossless_flag=0": "exclude",
                  "--set profile=resilient --set selective_dc_flag=0": "implies",
                  "--set filter_idx_bits=1 --set filter_idx=3": "filter_idx_bits=1",
                  "--bitrate 50 --bitrate-at 2:90 --maxrate 60 --bufsize 60": "--maxrate"}
        for options, cause in causes.items():
            with self.subTest(options):
                result = self.tinyenc(*options.split(), status=2)
                self.assert_one_line(result.stderr, cause)
                self.assertEqual(result.stdout, b"")
        self.assert_one_line(self.run_program(TINYENC, "in.y4m", status=2).stderr, "-o")
