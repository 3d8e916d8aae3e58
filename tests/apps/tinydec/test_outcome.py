"""Exit status 0 means that all that was asked was done, whatever became of any one output."""

import contextlib
import gzip
import hashlib
import itertools
import json
import os
import signal
import subprocess
import time

from support import TIMEOUT, TINYASM, TINYDEC, TINYENC, ProgramTest, pictures, wait_until, y4m

WRONG = "0" * 32
TEXTS = ["--info", "--trace", "--blocks", "--stats", "--md5", "--frame-md5", "--report=-"]


@contextlib.contextmanager
def closed_pipe():
    reader, writer = os.pipe()
    os.close(reader)
    yield writer
    os.close(writer)


class OutcomeTest(ProgramTest):
    def setUp(self):
        super().setUp()
        self.video = self.encode("a.bin", 48, 32, 4)
        self.right = hashlib.md5(self.video).hexdigest()


class OneOutputFails(OutcomeTest):
    def test_a_closed_pipe_ends_that_output_alone(self):
        for text, (md5, status) in itertools.product(TEXTS, [(WRONG, 1), (self.right, 0)]):
            with self.subTest(text, status=status), closed_pipe() as pipe:
                self.write("out.yuv", b"")
                self.run_program(TINYDEC, "a.bin", text, "--verify", md5, "-o", "out.yuv", stdout=pipe, status=status)
                self.assertEqual(self.read("out.yuv"), self.video)

    def test_so_does_a_full_disk(self):
        for text in TEXTS:
            with self.subTest(text), open("/dev/full", "wb") as full:
                self.write("out.yuv", b"")
                result = self.run_program(TINYDEC, "a.bin", text, "--verify", WRONG, "-o", "out.yuv", stdout=full,
                                          status=3)
                self.assertRegex(result.stderr, r"No space left.*\n.*MD5 mismatch")
                self.assertEqual(self.read("out.yuv"), self.video)

    def test_checks_outlive_the_video(self):
        with closed_pipe() as pipe:
            self.run_program(TINYDEC, "a.bin", "-o", "-", "--verify", WRONG, stdout=pipe, status=1)
            result = self.run_program(TINYDEC, "a.bin", "-o", "-", "--md5", "--report", "a.html", stdout=pipe)
        self.assertEqual(result.stderr, f"{self.right}  -\n")
        self.assertIn(b"</html>", self.read("a.html"))
        result = self.run_program(TINYDEC, "a.bin", "-o", "/dev/full", "--md5", status=3)
        self.assertEqual(result.stdout.decode(), f"{self.right}  -\n")

    def test_a_fault_that_was_met_counts_and_is_said_once(self):
        self.write("cut.bin", self.read("a.bin")[:-1])
        with closed_pipe() as pipe:
            self.run_program(TINYDEC, "cut.bin", "--info", stdout=pipe, status=1)
        result = self.run_program(TINYDEC, "cut.bin", "--info", "--stats", "--md5", "--report", "a.html", status=1)
        self.assert_one_line(result.stderr, "cut short")

    def test_the_encoders_two_outputs(self):
        source = y4m("W48 H32", pictures(48, 32, 4))
        options = ["--preset", "fast"]
        with closed_pipe() as pipe:
            self.run_program(TINYENC, "-", "-o", "-", "--recon", "r.yuv", *options, input=source, stdout=pipe)
        self.assertEqual(self.read("r.yuv"), self.video)
        self.run_program(TINYENC, "-", "-o", "b.bin", "--recon", "/dev/full", *options, input=source, status=3)
        self.assertEqual(self.read("b.bin"), self.read("a.bin"))


class Refusals(OutcomeTest):
    def test_nothing_compared_is_a_failure(self):
        self.write("list", self.run_program(TINYDEC, "a.bin", "--frame-md5").stdout)
        for expected in ("list", hashlib.md5().hexdigest()):
            result = self.run_program(TINYDEC, "a.bin", "--skip", 100, "--verify", expected, status=1)
            self.assertIn("nothing was verified", result.stderr)

    def test_no_output_overwrites_the_list_or_mixes_with_another(self):
        self.write("list", self.right)
        self.run_program(TINYDEC, "a.bin", "--verify", "list", "--report", "list", status=2)
        self.assertEqual(self.read("list").decode(), self.right)
        self.run_program(TINYDEC, "a.bin", "--trace", "-o", "/dev/stdout", status=2)

    def test_they_come_before_any_work(self):
        result = self.run_program(TINYDEC, "a.bin", "--report", "a.html", "--info", "-o", "no/folder", status=3)
        self.assertEqual((result.stdout, os.listdir(self.folder)), (b"", ["a.bin"]))


class Descriptors(OutcomeTest):
    def test_non_blocking_input_and_output(self):
        source, feed = os.pipe()
        drain, sink = os.pipe()
        for end in (source, sink):
            os.set_blocking(end, False)
        decoder = subprocess.Popen([TINYDEC, "-", "-o", "-"], stdin=source, stdout=sink)
        os.close(source)
        os.close(sink)
        time.sleep(0.2)
        big = self.run_program(TINYASM, "-", "-o", "-", input=b"sequence width=2048 height=1024 picture slice").stdout
        with open(feed, "wb") as pipe:
            pipe.write(big)
        time.sleep(0.2)
        with open(drain, "rb") as pipe:
            self.assertEqual(pipe.read(), b"\x80" * (2048 * 1536))
        self.assertEqual(decoder.wait(TIMEOUT), 0)

    def test_closed_standard_descriptors(self):
        def run(line, status):
            self.run_program("sh", "-c", line, TINYDEC, status=status)

        run('"$0" - -o out.yuv -v --frame-md5 <a.bin >&- 2>&-', 3)
        self.assertEqual(self.read("out.yuv"), self.video)
        run('"$0" a.bin -o out.yuv -v <&- >&- 2>&-', 0)
        self.assertEqual(self.read("out.yuv"), self.video)
        run('"$0" - <&-', 3)


class Interruption(ProgramTest):
    def interrupt(self, command, content, output, number):
        """The input stays open, so the program can only be ended by the signal."""
        program = subprocess.Popen([str(word) for word in command], stdin=subprocess.PIPE, cwd=self.folder,
                                   preexec_fn=lambda: signal.signal(number, signal.SIG_DFL))
        with program:
            program.stdin.write(content)
            program.stdin.flush()
            wait_until(lambda: (self.folder / output).exists() and len(self.read(output)) > 0)
            program.send_signal(number)
            self.assertEqual(program.wait(TIMEOUT), -number)

    def test_the_encoder_leaves_a_valid_stream(self):
        source = pictures(16, 16, 150)
        for output, number in (("a.bin.gz", signal.SIGINT), ("b.bin.gz", signal.SIGHUP), ("c.bin", signal.SIGTERM)):
            command = [TINYENC, "-", "-o", output, "--lossless", "--preset", "fast"]
            self.interrupt(command, y4m("W16 H16", source), output, number)
            video = self.run_program(TINYDEC, output, "-o", "-").stdout
            self.assertTrue(video and b"".join(source).startswith(video))
        self.assertTrue(gzip.decompress(self.read("a.bin.gz")))

    def test_the_decoder_leaves_whole_pictures(self):
        video = self.encode("a.bin", 16, 16, 9)
        self.interrupt([TINYDEC, "-", "-o", "a.yuv.gz"], self.read("a.bin"), "a.yuv.gz", signal.SIGINT)
        written = gzip.decompress(self.read("a.yuv.gz"))
        self.assertTrue(written and video.startswith(written) and len(written) % 384 == 0)


class Wording(OutcomeTest):
    def test_names_that_promise_another_format(self):
        source = y4m("W16 H8", pictures(16, 8, 1))
        for name in ("out.mp4", "OUT.MKV", "out.y4m"):
            self.assertIn("| ffmpeg -i - " + name, self.run_program(TINYENC, "-", "-o", name, input=source).stderr)
            self.run_program(TINYDEC, name)
        for name in ("out.png", "out.mp4.gz"):
            self.assert_one_line(self.run_program(TINYDEC, "a.bin", "-o", name).stderr, "notice", "| ffmpeg -i - ")
        self.assertEqual(self.read("out.png"), self.video)

    def test_info_has_the_colour_tags_and_their_changes(self):
        tags = {"full_range_flag": 1, "chroma_siting": "left", "aspect_width": 4, "aspect_height": 3,
                "colour_primaries": 9, "transfer_characteristics": 16, "matrix_coefficients": 10}
        items = [f"{name}={value}" for name, value in tags.items()]
        text = f"sequence {' '.join(items)} picture slice sequence fps_numerator=50 picture slice"
        self.run_program(TINYASM, "-", "-o", "tags.bin", input=text.encode())
        shown = self.run_program(TINYDEC, "tags.bin", "--info").stdout.decode()
        self.assertLessEqual({*items, "full_range_flag=0", "0.06"}, set(shown.split()))
        info = json.loads(self.run_program(TINYDEC, "tags.bin", "--info", "--json").stdout)
        self.assertLessEqual(tags.items(), info.items())
        self.assertEqual([unit.get("fps") for unit in info["units"]], [None] * 3 + ["50/1", None, None])

    def test_a_stream_without_its_start_names_the_way_on(self):
        stream = self.read("a.bin")
        for cut in (1, 5, stream.index(b"\xd4\xb2")):
            self.assert_one_line(self.run_program(TINYDEC, "-", input=stream[cut:] + stream, status=1).stderr,
                                 "--conceal")
