"""What the encoder's tests share: synthetic scenes, and a look at the stream."""

import json
import math
from statistics import covariance, fmean, variance

from support import BUILD, TINYDEC, TINYENC, ProgramTest, not_under_sanitizer, picture_bytes, y4m

WIDTH, HEIGHT = 136, 72
SIZE = picture_bytes(WIDTH, HEIGHT)
long_clip = not_under_sanitizer("it codes hundreds of pictures, and shorter tests run the same code")


def psnr(first, second):
    return 10 * math.log10(255**2 * len(first) / sum((a - b)**2 for a, b in zip(first, second, strict=True)))


def ssim(first, second):
    """In dB, of the luma of one picture, and without the term for brightness."""
    losses = []
    for corner in (y * WIDTH + x for y in range(0, HEIGHT - 7, 4) for x in range(0, WIDTH - 7, 4)):
        a, b = ([picture[corner + i // 8 * WIDTH + i % 8] for i in range(64)] for picture in (first, second))
        losses.append(1 - (2 * covariance(a, b) + 58.5) / (variance(a) + variance(b) + 58.5))
    return -10 * math.log10(fmean(losses))


def size_at(quality, points):
    """Along the slope between two points, each a size and its quality."""
    (size_a, quality_a), (size_b, quality_b) = points
    return size_a * (size_b / size_a)**((quality - quality_a) / (quality_b - quality_a))


class SceneTest(ProgramTest):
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

    def sent(self, name):
        """The value of a header element in each picture of a.bin that has it."""
        trace = self.run_program(TINYDEC, "a.bin", "--trace=headers", "--json").stdout.splitlines()
        return {line["picture"]: line["value"] for line in map(json.loads, trace) if line["name"] == name}

    def key_pictures(self):
        return [picture for picture, flag in self.sent("key_picture_flag").items() if flag]
