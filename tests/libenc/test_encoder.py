"""What the encoder promises, tried on synthetic scenes and judged against their source."""

import json
import math
import random

from support import BUILD, TINYDEC, TINYENC, ProgramTest, picture_bytes, y4m

WIDTH, HEIGHT = 136, 72
SIZE = picture_bytes(WIDTH, HEIGHT)


def psnr(first, second):
    return 10 * math.log10(255**2 * len(first) / sum((a - b)**2 for a, b in zip(first, second, strict=True)))


class EncoderTest(ProgramTest):
    def scene(self, name, count):
        """Its raw pictures."""
        video = self.run_program(BUILD / "tinyscene", name, "--size", f"{WIDTH}x{HEIGHT}", "--frames", count,
                                 "-o", "-").stdout
        start = video.index(b"\n") + 1
        return [video[at + 6:at + 6 + SIZE] for at in range(start, len(video), SIZE + 6)]

    def code(self, source, *options, size=(WIDTH, HEIGHT)):
        """The stream, which is also left in a.bin, and its pictures."""
        recon = self.run_program(TINYENC, "-", "-o", "a.bin", "--recon", "-", *options,
                                 input=y4m(f"W{size[0]} H{size[1]}", source)).stdout
        self.assertEqual(self.run_program(TINYDEC, "a.bin", "-o", "-").stdout, recon)
        return self.read("a.bin"), recon

    def key_pictures(self):
        trace = self.run_program(TINYDEC, "a.bin", "--trace=headers", "--json").stdout.splitlines()
        return [line["picture"] for line in map(json.loads, trace)
                if line["name"] == "key_picture_flag" and line["value"]]

    def test_the_stream_depends_on_neither_threads_nor_cpu(self):
        source = self.scene("gears", 5)
        for preset in ("fast", "medium"):
            with self.subTest(preset):
                self.assertEqual(self.code(source, "--preset", preset, "--threads", 1, "--cpu", "scalar"),
                                 self.code(source, "--preset", preset, "--threads", 3))

    def test_lossless_gives_the_source(self):
        source = self.scene("valley", 3)
        for gop in ("random-access", "low-delay", "intra"):
            with self.subTest(gop):
                self.assertEqual(self.code(source, "--lossless", "--gop", gop, "--preset", "fast")[1], b"".join(source))

    def test_a_lower_qp_buys_quality_with_bits(self):
        source = self.scene("gears", 3)
        coded = [self.code(source, "--qp", qp, "--preset", preset)
                 for qp, preset in ((44, "slow"), (30, "medium"), (10, "fast"))]
        sizes = [len(stream) for stream, _ in coded]
        qualities = [psnr(recon, b"".join(source)) for _, recon in coded]
        self.assertEqual(sizes, sorted(sizes))
        self.assertEqual(qualities, sorted(qualities))
        # Rounding to the step of QP 10, which is 2, would leave 53 dB.
        self.assertGreater(qualities[-1], 46)

    def test_compression_stays_above_its_floor(self):
        """Sizes are compared at equal PSNR, along the slope between the two QPs. The floor is 3% above what was seen."""
        source = self.scene("orbit", 9)
        for options, (bytes_seen, psnr_seen) in {(): (2864, 36.61), ("--format-version", 2): (2877, 36.62)}.items():
            coded = [self.code(source, "--qp", qp, *options) for qp in (28, 36)]
            (size_a, psnr_a), (size_b, psnr_b) = [(len(stream), psnr(recon, b"".join(source))) for stream, recon in coded]
            size = size_a * (size_b / size_a)**((psnr_seen - psnr_a) / (psnr_b - psnr_a))
            self.assertLess(size, 1.03 * bytes_seen, f"{size_a} bytes at {psnr_a} dB, {size_b} at {psnr_b}")

    def test_a_fade_gets_weights(self):
        source = self.scene("fade", 9)[::2]
        weighted, plain = (self.code(source, "--gop", "low-delay", "--set", f"weighted_enabled_flag={on}")[0] for on in (1, 0))
        self.assertLess(len(weighted), len(plain))

    def test_a_new_scene_starts_with_a_key_picture(self):
        self.code(self.scene("valley", 5) + self.scene("terminal", 3), "--preset", "fast")
        self.assertEqual(self.key_pictures(), [0, 5])

    def test_text_that_jumps_is_followed(self):
        dice = random.Random(1)
        rows = [bytes(dice.choice((16, 235, 235)) for _ in range(WIDTH)) for _ in range(200)]
        page = b"".join(row * 2 for row in rows)
        source = [page[top * WIDTH:(top + 320) * WIDTH] + b"\x80" * (WIDTH * 160) for top in (0, 0, 0, 77, 77)]
        alone, _ = self.code(source[:1], "--preset", "fast", size=(WIDTH, 320))
        stream, _ = self.code(source, "--preset", "fast", size=(WIDTH, 320))
        self.assertEqual(self.key_pictures(), [0])
        self.assertLess(len(stream), 1.7 * len(alone))

    def test_blurred_motion_gets_other_filters(self):
        """Each picture is the last one moved by half a sample with a mean of two, which no fixed filter is like."""
        dice = random.Random(2)
        luma = [dice.randrange(256) // 8 * 8 for _ in range(WIDTH * HEIGHT)]
        source = []
        for _ in range(5):
            source.append(bytes(luma) + b"\x80" * (SIZE - len(luma)))
            luma = [(a + b + 1) // 2 for a, b in zip(luma, luma[1:] + luma[:1])]
        options = ("--gop", "low-delay", "--qp", 16, "--set", "mv_resolution_enabled_flag=0",
                   "--set", "weighted_enabled_flag=0")
        fixed, _ = self.code(source, *options, "--set", "filter_set=3")
        switched, _ = self.code(source, *options)
        self.assertLess(len(switched), len(fixed))
