"""tinyscene: whole pictures of any size, which depend on the options and on nothing else."""

from support import BUILD, ProgramTest, picture_bytes

SCENES = ("valley", "orbit", "gears", "terminal", "fade", "montage")


class SceneTest(ProgramTest):
    def pictures(self, scene, *options, width=32, height=24, frames=3):
        result = self.run_program(BUILD / "tinyscene", scene, "--size", f"{width}x{height}", "--frames", frames,
                                  *options, "-o", "-")
        header, _, body = result.stdout.partition(b"\n")
        self.assertEqual(header.split()[:3], [b"YUV4MPEG2", b"W%d" % width, b"H%d" % height])
        step = len(b"FRAME\n") + picture_bytes(width, height)
        self.assertEqual(len(body), frames * step)
        return [body[start + len(b"FRAME\n"):start + step] for start in range(0, len(body), step)]

    def test_every_scene_moves_and_follows_its_seed(self):
        for scene in SCENES:
            with self.subTest(scene):
                pictures = self.pictures(scene, "--noise", 0)
                self.assertEqual(len(set(pictures)), 3)
                self.assertEqual(pictures, self.pictures(scene, "--noise", 0))
                self.assertNotEqual(pictures, self.pictures(scene, "--noise", 0, "--seed", 2))

    def test_skip_and_speed_choose_the_moments(self):
        pictures = self.pictures("gears", "--noise", 0, frames=5)
        self.assertEqual(self.pictures("gears", "--noise", 0, "--skip", 2), pictures[2:])
        self.assertEqual(self.pictures("gears", "--noise", 0, "--speed", 2), pictures[::2])

    def test_noise_stays_within_its_peak(self):
        clean, noisy = (self.pictures("valley", "--noise", noise, frames=1)[0] for noise in (0, 5))
        self.assertIn(max(abs(a - b) for a, b in zip(clean, noisy)), (4, 5))

    def test_the_fade_ends_at_a_tenth_of_the_brightness(self):
        (bright,), (dim,) = (self.pictures(scene, "--skip", 25, frames=1) for scene in ("valley", "fade"))
        self.assertAlmostEqual(sum(y - 16 for y in dim[:768]) / sum(y - 16 for y in bright[:768]), 0.1, delta=0.01)

    def test_extreme_sizes_and_times(self):
        for scene in SCENES:
            for width, height in ((1, 1), (17, 9), (256, 1), (1, 999)):
                self.pictures(scene, "--skip", 10000, "--speed", 32, width=width, height=height, frames=1)

    def test_wrong_usage(self):
        for arguments in (["lake"], ["valley", "--size", "0x4"], ["valley", "--size", "4000x1"], []):
            self.run_program(BUILD / "tinyscene", *arguments, "-o", "out.y4m", status=2)
        self.assertFalse((self.folder / "out.y4m").exists())
