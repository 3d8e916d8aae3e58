"""The benchmark's arithmetic, on cases with an answer in closed form."""

import math
import sys
import unittest

import numpy as np
from support import ROOT, ProgramTest, y4m

sys.path.insert(0, str(ROOT / "scripts/python"))
from benchmark.clips import quality_of, read_clip, ssim_of  # noqa: E402
from benchmark.curves import bd_rate, geometric_mean, mean_cost  # noqa: E402
from benchmark.points import Point  # noqa: E402
from benchmark.process import BenchError  # noqa: E402


def curve(rate, psnrs=(30, 33, 37, 42)):
    return [(psnr, rate(psnr)) for psnr in psnrs]


def doubling_every_3_db(psnr):
    return 2 ** (psnr / 3)


class BdRateTest(unittest.TestCase):
    def test_a_constant_factor_on_any_curve(self):
        anchor = [(31.0, 100), (35.5, 260), (38.0, 900), (44.0, 1500)]
        smaller = [(psnr, 0.8 * rate) for psnr, rate in anchor]
        self.assertAlmostEqual(bd_rate(smaller, anchor), -20)
        self.assertAlmostEqual(bd_rate(anchor, smaller), 25)

    def test_one_db_better_at_other_points_in_another_order(self):
        better = curve(lambda psnr: doubling_every_3_db(psnr - 1), (45, 32, 39, 36))
        self.assertAlmostEqual(bd_rate(better, curve(doubling_every_3_db)), 100 * (2 ** (-1 / 3) - 1))

    def test_only_the_common_range_counts(self):
        # The log of the ratio is (psnr - 30) / 10, whose mean from 36 to 42 is 0.9.
        steeper = curve(lambda psnr: doubling_every_3_db(psnr) * math.exp((psnr - 30) / 10), (36, 40, 44, 50))
        self.assertAlmostEqual(bd_rate(steeper, curve(doubling_every_3_db)), 100 * (math.exp(0.9) - 1))

    def test_a_bent_curve_is_followed(self):
        # The mean of psnr^2 / 200 from 30 to 42 is 6.54; straight lines between the points would be 1.3% off.
        bent = curve(lambda psnr: math.exp(psnr**2 / 200), (30, 34, 38, 42))
        self.assertAlmostEqual(mean_cost(bent, 30, 42) / math.exp(6.54), 1, delta=0.001)

    def test_curves_that_do_not_meet_have_no_answer(self):
        self.assertTrue(math.isnan(bd_rate(curve(doubling_every_3_db, (50, 51, 52, 53)), curve(doubling_every_3_db))))

    def test_of_two_points_of_one_quality_the_cheaper_counts(self):
        self.assertAlmostEqual(mean_cost([(30, 5), (40, 5), (40, 9)], 30, 40), 5)

    def test_geometric_mean(self):
        self.assertAlmostEqual(geometric_mean([0.5, 8]), 2)


class PsnrTest(ProgramTest):
    def psnrs(self, decoded):
        clip = read_clip("a", self.write("a.y4m", y4m("W3 H1 F25:1", [bytes([100] * 7)] * 2)))
        return quality_of(clip, ["cat", self.write("a.yuv", bytes(decoded))])[0]

    def test_errors_are_summed_over_the_clip_before_the_logarithm(self):
        psnrs = self.psnrs([100] * 7 + [102, 98, 102, 110, 90, 0, 200])
        for psnr, mean_squared_error in zip(psnrs, (2, 50, 5000)):
            self.assertAlmostEqual(psnr, 10 * math.log10(255**2 / mean_squared_error))

    def test_a_missing_or_surplus_picture_is_an_error(self):
        for count in (1, 3):
            with self.assertRaisesRegex(BenchError, "does not decode to 2 pictures"):
                self.psnrs([100] * 7 * count)

    def test_ssim_of_stripes_against_their_mean(self):
        """With equal means, and nothing in common, only the constant remains over the variance."""
        stripes = np.tile(np.array([90, 110], np.float32), (16, 8))
        constant = (0.03 * 255)**2 * 63 / 64
        self.assertAlmostEqual(ssim_of(stripes, np.full_like(stripes, 100)), constant / (100 + constant))
        self.assertAlmostEqual(ssim_of(stripes, stripes), 1)

    def test_planes_are_weighted_six_to_one_to_one(self):
        self.assertEqual(Point("a", "b", 0, 0, 0, [32, 40, 48], 0, 0, 0).psnr, 35)
