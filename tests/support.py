"""What the command-line tests share: the built programs, a scratch folder, and a little video.

To run one file by hand: cd tests && python3 -m unittest apps/tinydec/test_output.py
"""

import os
import random
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BUILD = Path(os.environ.get("TINY_BUILD_DIR", ROOT / "build"))
TINYDEC, TINYENC, TINYASM = (BUILD / name for name in ("tinydec", "tinyenc", "tinyasm"))
TIMEOUT = 300


def sanitized():
    """Whether the programs run under a sanitizer, which cannot live with a cap on memory."""
    return "-fsanitize=" in (BUILD / "CMakeCache.txt").read_text()


def picture_bytes(width, height):
    return width * height + 2 * ((width + 1) // 2) * ((height + 1) // 2)


def pictures(width, height, count, seed=1):
    """Raw 4:2:0 pictures of a noisy ramp that moves."""
    noise = random.Random(seed).randbytes(picture_bytes(width, height))
    return [bytes((i % width * 3 + i // width + 5 * t + n % 16) % 256 for i, n in enumerate(noise))
            for t in range(count)]


def y4m(tags, raw_pictures, mark=b"FRAME\n"):
    return f"YUV4MPEG2 {tags}\n".encode() + b"".join(mark + picture for picture in raw_pictures)


class ProgramTest(unittest.TestCase):
    """Each test has an empty folder, `self.folder`, in which its programs run."""

    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def write(self, name, content):
        path = self.folder / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def read(self, name):
        return (self.folder / name).read_bytes()

    def run_program(self, *command, status=0, input=b"", **options):
        """Checks the exit status. The result's `stdout` is bytes and its `stderr` is text."""
        options = {"cwd": self.folder, "stdout": subprocess.PIPE, **options}
        if "stdin" not in options:
            options["input"] = input
        result = subprocess.run([str(word) for word in command], stderr=subprocess.PIPE, timeout=TIMEOUT, **options)
        result.stderr = result.stderr.decode(errors="replace")
        # A sanitizer's exit status can be the expected one.
        self.assertNotRegex(result.stderr, r"Sanitizer|runtime error:")
        self.assertEqual(result.returncode, status, result.stderr)
        return result

    def assert_one_line(self, message, *parts):
        self.assertEqual(len(message.splitlines()), 1, message)
        for part in parts:
            self.assertIn(part, message)
