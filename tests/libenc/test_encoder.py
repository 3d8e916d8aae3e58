"""What the encoder promises, tried on synthetic scenes and judged against their source."""

import math
import random

from libenc.scenes import HEIGHT, SIZE, WIDTH, SceneTest, psnr, size_at, ssim


class EncoderTest(SceneTest):
    def test_the_stream_depends_on_neither_threads_nor_cpu(self):
        source = self.scene("gears", 5)
        for options in (("--preset", "fast"), (), ("--format-version", 2, "--bitrate", 90, "--tune", "ssim"),
                        ("--gop", "low-delay-b", "--expect-loss", 5, "--resize", "auto")):
            with self.subTest(options):
                self.assertEqual(self.code(source, *options, "--threads", 1, "--cpu", "scalar"),
                                 self.code(source, *options, "--threads", 3))

    def test_lossless_gives_the_source(self):
        source = self.scene("valley", 3)
        for gop in ("random-access", "low-delay", "intra"):
            with self.subTest(gop):
                self.assertEqual(self.code(source, "--lossless", "--gop", gop, "--preset", "fast")[1], b"".join(source))

    def test_a_lower_qp_buys_quality_with_bits(self):
        source = self.scene("gears", 3)
        for preset in ("fast", "medium", "slow"):
            coded = [self.code(source, "--qp", qp, "--preset", preset) for qp in (44, 30, 10)]
            sizes = [len(stream) for stream, _ in coded]
            qualities = [psnr(recon, b"".join(source)) for _, recon in coded]
            self.assertEqual(sizes, sorted(set(sizes)), preset)
            self.assertEqual(qualities, sorted(set(qualities)), preset)
            # Rounding to the step of QP 10, which is 2, would leave 53 dB.
            self.assertGreater(qualities[-1], 46, preset)

    def test_compression_stays_above_its_floor(self):
        """Sizes are compared at equal PSNR, along the slope between the two QPs. It allows 3% more than was seen."""
        source = self.scene("orbit", 9)
        for options, (bytes_seen, psnr_seen) in {(): (2836, 36.61), ("--format-version", 2): (2818, 36.62)}.items():
            coded = [self.code(source, "--qp", qp, *options) for qp in (28, 36)]
            points = [(len(a), psnr(b, b"".join(source))) for a, b in coded]
            self.assertLess(size_at(psnr_seen, points), 1.03 * bytes_seen, f"bytes and dB: {points}")

    def test_a_fade_gets_weights(self):
        source = self.scene("fade", 9)[::2]
        weighted, plain = (self.code(source, "--gop", "low-delay", "--set", f"weighted_enabled_flag={on}")[0]
                           for on in (1, 0))
        self.assertLess(len(weighted), len(plain))

    def test_a_new_scene_starts_with_a_key_picture(self):
        self.code(self.scene("valley", 5) + self.scene("terminal", 3), "--preset", "fast")
        self.assertEqual(self.key_pictures(), [0, 5])

    def test_a_flash_is_no_cut(self):
        source = self.scene("valley", 20)
        source[7] = source[15] = b"\xeb" * (WIDTH * HEIGHT) + b"\x80" * (SIZE - WIDTH * HEIGHT)
        self.code(source, "--preset", "fast")
        self.assertEqual(self.key_pictures(), [0])

    def test_key_pictures_on_request(self):
        self.code(self.scene("valley", 9), "--preset", "fast", "--key-at", "6,3")
        self.assertEqual(self.key_pictures(), [0, 3, 6])

    def test_a_still_scene_keeps_its_quality_at_a_last_key_picture(self):
        still = self.scene("gears", 1)[0]
        _, recon = self.code([still] * 34, "--preset", "fast", "--keyint", 32)
        self.assertAlmostEqual(psnr(recon[-SIZE:], still), psnr(recon[:SIZE], still), delta=1.5)

    def test_a_fade_costs_no_more_than_the_scene_without_it(self):
        source = self.scene("valley", 17)
        faded = [bytes(128 + (sample - 128) * (24 - t) // 24 for sample in picture) for t, picture in enumerate(source)]
        (plain, plain_recon), (stream, recon) = self.code(source), self.code(faded)
        self.assertLess(len(stream), len(plain))
        self.assertGreater(psnr(recon, b"".join(faded)), psnr(plain_recon, b"".join(source)))

    def test_tuning_for_ssim_moves_bits_from_noise_to_flat_areas(self):
        dice = random.Random(3)
        luma = bytes(100 + dice.randrange(90 if x < 64 else 7) for _ in range(HEIGHT) for x in range(WIDTH))
        errors = {}
        for tune in ("psnr", "ssim"):
            _, recon = self.code([luma.ljust(SIZE, b"\x80")], "--tune", tune, "--qp", 22)
            errors[tune] = [sum((luma[i] - recon[i])**2 for i in range(len(luma)) if (i % WIDTH < 64) == noisy)
                            for noisy in (True, False)]
        self.assertGreater(errors["ssim"][0], errors["psnr"][0])
        self.assertLess(errors["ssim"][1], errors["psnr"][1])

    def test_tuning_for_ssim_is_smaller_at_equal_ssim(self):
        source = self.scene("orbit", 1)
        stream, recon = self.code(source, "--tune", "ssim", "--qp", 32)
        plain = [self.code(source, "--qp", qp) for qp in (28, 36)]
        plain_size = size_at(ssim(recon, source[0]), [(len(a), ssim(b, source[0])) for a, b in plain])
        self.assertLess(len(stream) / plain_size, 0.83)

    def test_each_picture_gets_the_cheapest_mpm_count(self):
        source = [self.scene(name, 1)[0] for name in ("terminal", "gears", "valley", "orbit")]
        free, _ = self.code(source, "--gop", "intra")
        self.assertGreater(len(set(self.sent("mpm_count").values())), 1)
        self.assertLessEqual(len(free), len(self.code(source, "--gop", "intra", "--set", "mpm_count=3")[0]))

    def test_resize_auto_shrinks_only_what_gains_by_it(self):
        size = (384, 256)
        blurred = [bytes(round(128 + 50 * math.sin((x + 3 * t) / 9 + y * y / 2e3) + 40 * math.cos(y / 7 + x * x / 9e3))
                         for y in range(size[1]) for x in range(size[0])).ljust(384 * 384, b"\x80") for t in range(9)]
        self.code(blurred, "--resize", "auto", "--qp", 45, "--preset", "fast", size=size)
        self.assertLess(self.sent("picture_width")[0], size[0])
        self.code([random.Random(4).randbytes(384 * 384)] * 2, "--resize", "auto", "--preset", "fast", size=size)
        self.assertEqual(self.sent("picture_width"), {})

    def test_new_text_is_copied_from_old_letters(self):
        dice = random.Random(2)

        def lines(font, count):
            chosen = [dice.choices(font, k=WIDTH // 17) for _ in range(count)]
            return b"".join(letter[y // 2] for line in chosen for y in range(32) for letter in line)

        font, other_font = ([[bytes(dice.choices((16, 235), k=17)) for _ in range(16)] for _ in range(6)] for _ in "ab")
        top, grey = lines(font, 8), b"\x80" * (WIDTH * 160)
        first = top + b"\xeb" * (WIDTH * 64) + grey
        alone, same, other = (
            len(self.code([first, *more], "--preset", "fast", "--gop", "low-delay", size=(WIDTH, 320))[0])
            for more in ([], [top + lines(font, 2) + grey], [top + lines(other_font, 2) + grey]))
        self.assertLess(same - alone, (other - alone) / 4)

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
        switched, _ = self.code(source, *options, "--set", "filter_set=1")
        self.assertLess(len(switched), len(fixed))
