"""Damage as the command line shows it, and healing by intra refresh."""

from support import TINYASM, TINYDEC, TINYENC, ProgramTest, output_while_open, picture_bytes, units, y4m

WIDTH, HEIGHT = 128, 16
PICTURE = picture_bytes(WIDTH, HEIGHT)
SWEEP = 4


def drifting(count):
    """A texture that moves left, so that motion would carry damage against the sweep, back into what is clean."""
    return [bytes(((x + 3 * t) ** 2 // 7 + 9 * y) % 160 + 40 for y in range(HEIGHT) for x in range(WIDTH))
            .ljust(PICTURE, b"\x80") for t in range(count)]


class Damage(ProgramTest):
    def test_a_cut_or_a_flipped_bit_at_any_byte_gives_status_1(self):
        stream = self.run_program(TINYASM, "-", "-o", "-", input=b"sequence picture slice").stdout
        for i, byte in enumerate(stream):
            for damaged in (stream[:i], stream[:i] + bytes([byte ^ 1 << i % 8]) + stream[i + 1:]):
                self.assert_one_line(self.run_program(TINYDEC, "-", input=damaged, status=1).stderr, "byte ")

    def test_a_false_length_does_not_hold_up_an_open_pipe(self):
        video = self.encode("a.bin", 32, 16, 6, "--gop", "low-delay")
        stream = self.read("a.bin")
        at = [start for kind, start, _ in units(stream) if kind == 2][3]
        damaged = stream[:at] + bytes.fromhex("d4b9e0dc2a") + stream[at:]
        self.assertEqual(output_while_open([TINYDEC, "-", "-o", "-", "--conceal"], damaged, len(video)), video)


class IntraRefresh(ProgramTest):
    def wrong_pictures(self, options, losses):
        """For each lost picture, the pictures that then differ from the reconstruction."""
        source = y4m(f"W{WIDTH} H{HEIGHT}", drifting(3 * SWEEP + 2))
        exact = self.run_program(TINYENC, "-", "-o", "a.bin", "--recon", "-", *options, input=source).stdout
        stream = self.read("a.bin")
        self.assertEqual([kind for kind, _, _ in units(stream)].count(1), 1, "one key picture")
        starts = [start for kind, start, _ in units(stream) if kind == 2]
        for lost in losses:
            lossy = stream[:starts[lost]] + stream[starts[lost + 1]:]
            video = self.run_program(TINYDEC, "-", "-o", "-", "--conceal", input=lossy, status=1).stdout
            self.assertEqual(len(video), len(exact))
            yield lost, [at // PICTURE for at in range(0, len(exact), PICTURE)
                         if video[at:at + PICTURE] != exact[at:at + PICTURE]]

    def test_exact_again_within_two_sweeps_of_any_lost_picture(self):
        for lost, wrong in self.wrong_pictures(["--intra-refresh", SWEEP], range(SWEEP + 1)):
            self.assertEqual(wrong[0], lost)
            self.assertLess(wrong[-1], lost + 2 * SWEEP, f"picture {lost} is lost")

    def test_without_it_the_damage_stays(self):
        for _, wrong in self.wrong_pictures(["--gop", "low-delay", "--keyint", 0, "--preset", "fast"], [0]):
            self.assertEqual(len(wrong), 3 * SWEEP + 2)
