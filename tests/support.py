"""What the command-line tests share: the built programs, a scratch folder, and a little video.

To run one file by hand: cd tests && python3 -m unittest apps/tinydec/test_md5.py
"""

import contextlib
import os
import random
import resource
import subprocess
import tempfile
import threading
import time
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BUILD = Path(os.environ.get("TINY_BUILD_DIR", ROOT / "build"))
TINYDEC, TINYENC, TINYASM = (BUILD / name for name in ("tinydec", "tinyenc", "tinyasm"))
TIMEOUT = 300
NOT_HERE = "not under a sanitizer: "


def sanitized():
    """Whether the programs run under a sanitizer, which cannot live with a cap on memory."""
    return "-fsanitize=" in (BUILD / "CMakeCache.txt").read_text()


def not_under_sanitizer(reason):
    """A decorator. Unlike a missing package, this reason for a skip is accepted by CI."""
    return unittest.skipIf(sanitized(), f"{NOT_HERE}{reason}")


def golden_streams():
    """Under a sanitizer the long demo is left out: it would take as long as all the others, and has nothing new."""
    streams = sorted((ROOT / "streams").glob("*.bin"))
    assert streams
    return [stream for stream in streams if stream.name != "demo.bin" or not sanitized()]


def memory_cap(megabytes):
    """For `preexec_fn`. It does nothing under a sanitizer."""
    limit = megabytes << 20
    return None if sanitized() else lambda: resource.setrlimit(resource.RLIMIT_AS, (limit, limit))


def trickle(test, content):
    """A pipe to read from, which delivers `content` a few bytes at a time."""
    reader, writer = os.pipe()

    def feed():
        with open(writer, "wb", buffering=0) as pipe, contextlib.suppress(BrokenPipeError):
            for start in range(0, len(content), 3):
                pipe.write(content[start:start + 3])
                time.sleep(0.02 if start < 12 else 0.0001)

    test.addCleanup(os.close, reader)
    threading.Thread(target=feed, daemon=True).start()
    return reader


def output_while_open(command, content, size):
    """The first `size` bytes that a program writes while its input, having given `content`, stays open."""
    with subprocess.Popen(list(map(str, command)), stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                          stderr=subprocess.DEVNULL) as program:
        watchdog = threading.Timer(60, program.kill)
        watchdog.start()
        try:
            program.stdin.write(content)
            program.stdin.flush()
            return program.stdout.read(size)
        finally:
            watchdog.cancel()
            program.kill()


def wait_until(condition):
    deadline = time.monotonic() + TIMEOUT
    while not condition():
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.01)


def picture_bytes(width, height):
    return width * height + 2 * ((width + 1) // 2) * ((height + 1) // 2)


def pictures(width, height, count, seed=1):
    """Raw 4:2:0 pictures of a noisy ramp that moves."""
    noise = random.Random(seed).randbytes(picture_bytes(width, height))
    return [bytes((i % width * 3 + i // width + 5 * t + n % 16) % 256 for i, n in enumerate(noise))
            for t in range(count)]


def y4m(tags, raw_pictures, mark=b"FRAME\n"):
    return f"YUV4MPEG2 {tags}\n".encode() + b"".join(mark + picture for picture in raw_pictures)


def units(stream):
    """Each unit's type, first byte and end."""
    start = 0
    while start < len(stream):
        position, length, shift = start + 2, 0, 0
        while shift == 0 or stream[position - 1] >= 128:
            length |= (stream[position] & 127) << shift
            position, shift = position + 1, shift + 7
        yield stream[start + 1] & 15, start, position + length + 4
        start = position + length + 4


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

    def encode(self, name, width, height, count, *options):
        """Writes the stream `name` of some `pictures`, and returns the encoder's reconstruction as raw video."""
        source = y4m(f"W{width} H{height}", pictures(width, height, count))
        command = [TINYENC, "-", "-o", name, "--recon", "-", "--preset", "fast", *options]
        return self.run_program(*command, input=source).stdout

    def assert_one_line(self, message, *parts):
        self.assertEqual(len(message.splitlines()), 1, message)
        for part in parts:
            self.assertIn(part, message)
