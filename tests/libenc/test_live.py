"""Holding a bit rate, and coding for a viewer who watches now, over a link that loses or narrows."""

import os
import subprocess

from libenc.scenes import HEIGHT, SIZE, WIDTH, SceneTest, long_clip, psnr
from support import TINYASM, TINYDEC, TINYENC, units, wait_until, y4m

FPS = 25


def picture_bits(stream):
    """In the order of the stream, each with the units before it."""
    ends = {}
    for kind, _, end in units(stream):
        if kind in (2, 3):
            ends[len(ends) - (kind == 3)] = end
    return [8 * (end - start) for start, end in zip([0, *ends.values()], ends.values())]


class RateControl(SceneTest):
    def ten_seconds(self):
        return self.scene("valley", 90) + self.scene("terminal", 70) + self.scene("gears", 90)

    @long_clip
    def test_the_rate_lands_within_5_percent_over_ten_seconds_with_cuts(self):
        source = self.ten_seconds()
        for gop, kbps in (("random-access", 40), ("random-access", 100), ("low-delay-b", 70)):
            with self.subTest(gop=gop, kbps=kbps):
                stream, _ = self.code(source, "--preset", "fast", "--gop", gop, "--bitrate", kbps)
                self.assertAlmostEqual(len(stream) * 8 / 10000, kbps, delta=0.05 * kbps)

    @long_clip
    def test_the_vbv_never_overflows(self):
        source = self.ten_seconds()[60:190]
        for options in (("--qp", 10), ("--gop", "low-delay", "--bitrate", 50)):
            stream, _ = self.code(source, "--preset", "fast", "--maxrate", 50, "--bufsize", 12, *options)
            level = 0
            for bits in picture_bits(stream):
                self.assertLessEqual(level + bits, 12000, options)
                level = max(0, level + bits - 50000 / FPS)
            self.assertGreater(len(stream) * 8, 0.6 * 50000 * len(source) / FPS, "it uses the link")

    @long_clip
    def test_a_vbv_lets_each_side_of_a_cut_in_the_link_use_its_rate(self):
        source = self.scene("valley", 250)
        for gop in ("random-access", "low-delay"):
            stream, _ = self.code(source, "--preset", "fast", "--gop", gop, "--bitrate", 160, "--bitrate-at", "124:40",
                                  "--maxrate", 160, "--bufsize", 160)
            bits = picture_bits(stream)
            self.assertAlmostEqual(sum(bits[:124]) / 124 * FPS, 160000, delta=20000, msg=gop)
            self.assertAlmostEqual(sum(bits[124:]) / 126 * FPS, 40000, delta=8000, msg=gop)

    @long_clip
    def test_a_slight_change_of_the_link_changes_little(self):
        source = self.scene("valley", 100)
        (plain, same), (stream, changed) = (self.code(source, "--preset", "fast", "--bitrate", 60, *more)
                                            for more in ((), ("--bitrate-at", "17:61,47:60")))
        self.assertAlmostEqual(len(stream), len(plain), delta=0.03 * len(plain))
        self.assertAlmostEqual(psnr(changed, b"".join(source)), psnr(same, b"".join(source)), delta=0.2)

    def test_black_pictures_say_nothing_about_those_after_them(self):
        source = [bytes([16] * (WIDTH * HEIGHT)).ljust(SIZE, b"\x80")] * 70 + self.scene("gears", 55)
        for gop in ("random-access", "low-delay"):
            bits = picture_bits(self.code(source, "--preset", "fast", "--gop", gop, "--bitrate", 20)[0])
            self.assertLess(sum(bits), 1.1 * 5 * 20000, gop)
            self.assertLess(max(bits), 1.5 * 20000, gop)

    def test_a_rate_that_cannot_be_met_is_an_error_but_the_stream_is_whole(self):
        source = y4m(f"W{WIDTH} H{HEIGHT}", self.scene("gears", 30))
        for options in (("--bitrate", 1), ("--maxrate", 1, "--bufsize", 1)):
            result = self.run_program(TINYENC, "-", "-o", "a.bin", "--preset", "fast", *options, input=source, status=1)
            self.assertIn(f"{options[0]} cannot be met", result.stderr)
            self.assertEqual(len(self.run_program(TINYDEC, "a.bin", "-o", "-").stdout), 30 * SIZE)

    def test_a_narrowed_link_gets_a_smaller_picture_and_no_key_picture(self):
        video = self.run_program(TINYDEC.with_name("tinyscene"), "valley", "--size", "256x192", "--frames", 50, "-o",
                                 "-")
        self.run_program(TINYENC, "-", "-o", "a.bin", "--preset", "fast", "--gop", "low-delay-b", "--resize", "auto",
                         "--bitrate", 240, "--bitrate-at", "25:60", input=video.stdout)
        self.assertEqual(self.key_pictures(), [0])
        self.assertEqual(min(self.sent("picture_width")), 25)
        self.assertAlmostEqual(sum(picture_bits(self.read("a.bin"))[25:]), 60000, delta=15000)


class Live(SceneTest):
    def test_each_picture_is_written_before_the_next_is_read(self):
        source = self.scene("valley", 4)
        for options in (("--gop", "low-delay"), ("--gop", "low-delay-b", "--bitrate", "50"), ("--intra-refresh", "3")):
            output = self.folder / f"{options[1]}.bin"
            with subprocess.Popen([TINYENC, "-", "-q", "-o", output, *options], stdin=subprocess.PIPE) as encoder:
                os.write(encoder.stdin.fileno(), y4m(f"W{WIDTH} H{HEIGHT}", []))
                for count, picture in enumerate(source, 1):
                    os.write(encoder.stdin.fileno(), b"FRAME\n" + picture)
                    wait_until(lambda: output.exists() and len(picture_bits(output.read_bytes())) == count)
            self.assertEqual(encoder.returncode, 0)

    def test_a_viewer_joins_an_intra_refresh_stream_midway(self):
        stream, recon = self.code(self.scene("valley", 24), "--preset", "fast", "--intra-refresh", 4)
        self.assertEqual(stream[3], 1, "format_version")
        starts = [start for kind, start, _ in units(stream) if kind == 2]
        for joined in (6, 9):
            video = self.run_program(TINYDEC, "-", "-o", "-", "--conceal", input=stream[starts[joined] + 5:], status=1)
            exact = (24 - joined - 2 * 4) * SIZE
            self.assertEqual(video.stdout[-exact:], recon[-exact:])

    def arriving_quality(self, source, *options):
        self.code(source, "--preset", "fast", "--gop", "low-delay", "--slices", "1x2", *options)
        videos = []
        for seed in range(2, 8):
            lossy = self.run_program(TINYASM, "a.bin", "--lose", 10, "--seed", seed, "-o", "-").stdout
            video = subprocess.run([TINYDEC, "-", "-q", "-o", "-", "--conceal"], input=lossy, capture_output=True)
            videos.append(video.stdout[-10 * SIZE:])
        return psnr(b"".join(videos), b"".join(source[-10:]) * len(videos))

    @long_clip
    def test_expecting_loss_lets_more_arrive(self):
        source = self.scene("gears", 30)
        self.assertGreater(self.arriving_quality(source, "--expect-loss", 10), self.arriving_quality(source) + 2)

    def test_concealment_follows_a_pan(self):
        """The texture moves by exactly 4 samples a picture, so a copy would be wrong nearly everywhere."""
        source = [bytes((x + 4 * t)**2 // 5 % 97 + y * 7 % 64 + 40 for y in range(HEIGHT) for x in range(WIDTH))
                  .ljust(SIZE, b"\x80") for t in range(4)]
        stream, _ = self.code(source, "--intra-refresh", 50, "--slices", "1x2", "--qp", 16)
        _, start, end = [unit for unit in units(stream) if unit[0] == 3][-2]
        video = self.run_program(TINYDEC, "-", "-o", "-", "--conceal", input=stream[:start] + stream[end:], status=1)
        self.assertGreater(psnr(video.stdout[-SIZE:], source[3]), psnr(source[2], source[3]) + 6)

    def test_lose_drops_only_slices_and_about_its_share(self):
        stream, _ = self.code(self.scene("valley", 50), "--preset", "fast", "--gop", "low-delay", "--slices", "2x2")
        lossy = [self.run_program(TINYASM, "a.bin", "--lose", percent, "--seed", seed, "-o", "-").stdout
                 for percent, seed in ((0, 1), (25, 1), (25, 1), (25, 2), (100, 1))]
        kinds = [[kind for kind, _, _ in units(each)] for each in lossy]
        self.assertEqual((lossy[0], lossy[1]), (stream, lossy[2]))
        self.assertNotEqual(lossy[1], lossy[3])
        self.assertAlmostEqual(kinds[1].count(3), 150, delta=20)
        self.assertEqual(kinds[4], [1] + [2] * 50)
