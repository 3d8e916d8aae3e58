"""The benchmark's stopwatch, on decoders whose times are a formula."""

import sys
import unittest
from dataclasses import dataclass

from support import ROOT

sys.path.insert(0, str(ROOT / "scripts/python"))
from benchmark.stopwatch import Stopwatch  # noqa: E402


@dataclass(eq=False)
class ModelTrial:
    start_up: float
    each_copy: float
    disturbed_run: int = -1
    runs: int = 0
    last_copies: int = 0

    def seconds(self, copies=1):
        self.runs += 1
        self.last_copies = copies
        return self.start_up + copies * self.each_copy + (5 if self.runs == self.disturbed_run else 0)


class StopwatchTest(unittest.TestCase):
    def test_start_up_does_not_count_and_short_streams_are_repeated_enough(self):
        for trial in (ModelTrial(0.1, 0.0001), ModelTrial(1.3, 0.001), ModelTrial(0.002, 0.03), ModelTrial(0.1, 4)):
            self.assertAlmostEqual(Stopwatch(1, 1).time([trial])[trial], trial.each_copy)
            self.assertGreater(trial.last_copies * trial.each_copy, 0.5)

    def test_one_disturbed_run_does_not_count(self):
        for disturbed_run in range(1, 8):
            trial = ModelTrial(0.1, 0.05, disturbed_run)
            self.assertAlmostEqual(Stopwatch(1, 3).time([trial])[trial], 0.05)

    def test_a_time_is_positive_whatever_the_noise(self):
        trial = ModelTrial(0.1, 0.05, disturbed_run=1)
        self.assertGreater(Stopwatch(1, 1).time([trial])[trial], 0)
