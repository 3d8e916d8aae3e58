"""Runs one file of tests for ctest. A file whose tests were all skipped ends with status 77, which ctest shows.

With TINY_STRICT set, any test that is skipped for want of a package fails. A suite that stalls prints where it stands.
"""

import faulthandler
import os
import sys
import unittest

from support import NOT_HERE

ALL_SKIPPED = 77


class Result(unittest.TextTestResult):
    passed = 0

    def addSuccess(self, test):
        super().addSuccess(test)
        self.passed += 1

    def startTest(self, test):
        faulthandler.dump_traceback_later(280)
        super().startTest(test)


result = unittest.main(None, testRunner=unittest.TextTestRunner(resultclass=Result), exit=False).result
for test, reason in result.skipped:
    print(f"skipped {test}: {reason}")
unmeant = [reason for _, reason in result.skipped if not reason.startswith(NOT_HERE)]
if not result.wasSuccessful() or (unmeant and os.environ.get("TINY_STRICT")):
    sys.exit(1)
sys.exit(0 if result.passed else ALL_SKIPPED)
