"""Rate control on hard clips: under a cap, on a still scene, through a burst, live, and in two passes."""

import random
import shutil
import unittest

from libenc.scenes import HEIGHT, SIZE, WIDTH, SceneTest, long_clip, psnr, size_at
from support import TINYENC, picture_bytes, y4m

FPS = 25
FAST = ("--preset", "fast")


def kbps(stream: bytes, source: list[bytes]) -> float:
    return len(stream) * 8 * FPS / len(source) / 1000


class RateTest(SceneTest):
    def point(self, source: list[bytes], *options: object) -> tuple[float, float]:
        """The rate in kbit/s, and the PSNR."""
        stream, recon = self.code(source, *FAST, *options)
        return kbps(stream, source), psnr(recon, b"".join(source))

    def cost(self, source: list[bytes], point: tuple[float, float], *options: object) -> float:
        """The bits over those of a fixed QP at equal PSNR."""
        return float(point[0] / size_at(point[1], [self.point(source, "--qp", qp, *options) for qp in (32, 36)]))


class HardClips(RateTest):
    @long_clip
    def test_asking_for_more_under_a_cap_never_gives_less(self) -> None:
        source = self.scene("gears", 140)
        greedy, modest, average = (self.point(source, "--maxrate", 30, "--bufsize", 30, *options)[1]
                                   for options in (("--qp", 20), ("--qp", 34), ("--bitrate", 30)))
        self.assertGreater(greedy, modest - 0.1)
        self.assertGreater(greedy, average - 0.3)

    def test_later_pictures_refine_a_still_scene_that_the_vbv_held_back(self) -> None:
        source = self.scene("gears", 1) * 128
        stream, recon = self.code(source, *FAST, "--bitrate", 30, "--maxrate", 30, "--bufsize", 15)
        self.assertGreater(psnr(recon[60 * SIZE:61 * SIZE], source[0]), psnr(recon[:SIZE], source[0]) + 5)
        self.assertGreater(kbps(stream, source), 0.75 * 30)

    @long_clip
    def test_a_burst_of_noise_near_the_end_is_paid_for(self) -> None:
        source = self.scene("gears", 140)
        dice = random.Random(1)
        for number in range(110, 130):
            source[number] = bytes((sample + noise) // 2 for sample, noise in zip(source[number], dice.randbytes(SIZE)))
        self.assertAlmostEqual(kbps(self.code(source, *FAST, "--bitrate", 80)[0], source), 80, delta=4)

    @long_clip
    def test_live_coding_costs_little_more_than_a_fixed_qp(self) -> None:
        source = self.scene("valley", 90) + self.scene("gears", 70) + self.scene("orbit", 90)
        live = ("--gop", "low-delay-b")
        self.assertLess(self.cost(source, self.point(source, "--bitrate", 40, *live), *live), 1.1)

    @long_clip
    def test_a_live_clip_of_three_seconds_ends_near_the_rate(self) -> None:
        for name in ("valley", "gears"):
            source = self.scene(name, 75)
            self.assertAlmostEqual(self.point(source, "--bitrate", 60, "--gop", "low-delay-b")[0], 60, delta=9)

    @long_clip
    @unittest.skipUnless(shutil.which("time"), "needs GNU time")
    def test_the_lookahead_of_thin_pictures_stays_within_its_memory(self) -> None:
        video = y4m("W16384 H2", [bytes(picture_bytes(16384, 2))] * 270)
        self.run_program("time", "-f", "%M", "-o", "peak", TINYENC, "-", "-o", "a.bin", *FAST, "--bitrate", 500,
                         "--threads", 1, input=video)
        self.assertLess(int(self.read("peak")), 900_000)

    def test_content_that_does_not_fit_a_slice_is_bad_input(self) -> None:
        video = y4m(f"W{WIDTH} H{HEIGHT}", [bytes(SIZE), random.Random(1).randbytes(SIZE)])
        result = self.run_program(TINYENC, "-", "-o", "a.bin", *FAST, "--lossless", "--slice-max-bytes", 400,
                                  input=video, status=1)
        self.assertIn("picture 1", result.stderr)


class TwoPasses(RateTest):
    def first_pass(self, source: list[bytes]) -> bytes:
        self.code(source, *FAST, "--bitrate", 40, "--pass", 1, "--stats", "stats")
        return bytes(self.read("stats"))

    def second_pass(self, source: list[bytes], *options: object, piped: bool = False, status: int = 0) -> str:
        """Writes b.bin, and returns the messages."""
        video = y4m(f"W{WIDTH} H{HEIGHT}", source)
        (self.folder / "in.y4m").write_bytes(video)
        return str(self.run_program(TINYENC, "-" if piped else "in.y4m", "-o", "b.bin", *FAST, "--bitrate", 40,
                                    "--pass", 2, "--stats", "stats", *options, input=video if piped else b"",
                                    status=status).stderr)

    @long_clip
    def test_the_second_pass_lands_on_the_rate_at_the_cost_of_a_fixed_qp(self) -> None:
        source = self.scene("valley", 50) + self.scene("gears", 50) + self.scene("orbit", 50)
        self.first_pass(source)
        self.second_pass(source, "--recon", "b.yuv")
        point = kbps(self.read("b.bin"), source), psnr(self.read("b.yuv"), b"".join(source))
        self.assertAlmostEqual(point[0], 40, delta=0.4)
        self.assertLess(self.cost(source, point), 1.02)

    def test_neither_threads_nor_a_pipe_change_the_stream(self) -> None:
        source = self.scene("gears", 20)
        self.first_pass(source)
        self.second_pass(source, "--threads", 1)
        alone = self.read("b.bin")
        self.second_pass(source, "--threads", 3, piped=True)
        self.assertEqual(self.read("b.bin"), alone)

    def test_the_stats_of_another_video_are_refused_before_the_output_is_touched(self) -> None:
        source = self.scene("valley", 5)
        self.first_pass(source)
        (self.folder / "b.bin").write_bytes(b"old")
        for other in (source[:-1], source + source[:1], source[:-1] + source[:1]):
            for piped in (False, True):
                self.assertIn("another video", self.second_pass(other, "--lookahead", 0, piped=piped, status=1))
                self.assertEqual(self.read("b.bin"), b"old")

    def test_a_stats_file_that_is_not_whole_is_refused(self) -> None:
        source = self.scene("valley", 3)
        stats = self.first_pass(source)
        lines = stats.splitlines(keepends=True)
        faults = {b"": "cut short", stats[:-1]: "cut short", b"".join(lines[:-1]): "cut short",
                  b"".join(lines[:2] + lines[3:]): "damaged", stats.replace(b"\n0 ", b"\n0 -"): "damaged",
                  stats.replace(b"stats 1", b"stats 2"): "version", b"#options: 176x144\n": "not a stats file"}
        for text, message in faults.items():
            (self.folder / "stats").write_bytes(text)
            self.assertIn(message, self.second_pass(source, status=1))
            self.assertFalse((self.folder / "b.bin").exists())

    def test_the_passes_must_have_the_same_structure(self) -> None:
        source = self.scene("valley", 3)
        self.first_pass(source)
        self.assertIn("--keyint", self.second_pass(source, "--keyint", 2, status=2))
