"""What all the programs promise about their output and their command line."""

import gzip
import os
import pty
import re
import resource
import subprocess

from support import (ROOT, TIMEOUT, TINYASM, TINYDEC, TINYENC, ProgramTest, memory_cap, picture_bytes, pictures,
                     not_under_sanitizer, y4m)


class Promises:
    """A subclass names its `program`, and gives `good_input()`, from which that writes binary output."""

    def setUp(self):
        super().setUp()
        self.content = self.good_input()
        self.write("in", self.content)

    def convert(self, source, output, **options):
        return self.run_program(self.program, source, "-o", output, "-q", **options)

    def test_the_output_may_not_be_the_input(self):
        os.symlink("in", self.folder / "symbolic")
        os.link(self.folder / "in", self.folder / "hard")
        for output in ("in", "./in", "symbolic", "hard"):
            self.assert_one_line(self.convert("in", output, status=2).stderr, "same file")
        with open(self.folder / "in", "r+b") as same:
            self.convert("-", "in", stdin=same, status=2)
            self.convert("in", "-", stdout=same, status=2)
        self.assertEqual(self.read("in"), self.content)

    def test_bad_input_leaves_the_output_alone(self):
        self.write("out", b"precious")
        self.write("picture", b"\x89PNG\r\n\x1a\n" + bytes(99))
        self.assert_one_line(self.convert("missing", "out", status=3).stderr, "missing", "No such file")
        self.assert_one_line(self.convert(".", "out", status=3).stderr, "Is a directory")
        self.convert("picture", "out", status=1)
        self.assertEqual(self.read("out"), b"precious")

    def test_failed_writes_give_the_systems_reason(self):
        reasons = {"/dev/full": "No space left", "no/folder": "No such file", ".": "Is a directory",
                   "in/out": "Not a directory"}
        for output, reason in reasons.items():
            self.assert_one_line(self.convert("in", output, status=3).stderr, output, reason)
        result = self.convert("in", "out", status=3,
                              preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (9, 9)))
        self.assert_one_line(result.stderr, "too large")

    def test_a_closed_pipe_ends_quietly(self):
        reader, writer = os.pipe()
        os.close(reader)
        self.addCleanup(os.close, writer)
        self.assertEqual(self.convert("in", "-", stdout=writer).stderr, "")

    def test_no_binary_data_to_a_terminal(self):
        ends = pty.openpty()
        for end in ends:
            self.addCleanup(os.close, end)
        for output in ("-", os.ttyname(ends[1])):
            self.assert_one_line(self.convert("in", output, stdout=ends[1], status=2).stderr, "terminal", "-o")

    def test_any_file_name_and_gzip_on_both_sides(self):
        expected = self.convert("-", "-", input=self.content).stdout
        name = "d\u00e9j\u00e0 <vu> & \"it's\" {} %s"
        self.write(name, gzip.compress(self.content))
        self.write(name + ".out", bytes(len(expected) + 99))
        self.convert(name, name + ".out")
        self.convert(name, name + ".gz")
        self.assertEqual(self.read(name + ".out"), expected)
        self.assertEqual(gzip.decompress(self.read(name + ".gz")), expected)

    def test_help_version_and_wrong_usage(self):
        self.assertIn(b"Examples:", self.run_program(self.program, "--help").stdout)
        self.assertRegex(self.run_program(self.program, "--version").stdout.decode(), rf"^{self.program.name} \d+\.")
        for arguments in ([], ["in", "--no-such-option"], ["in", "-o"], ["in", "more", "-o", "out"]):
            self.assert_one_line(self.run_program(self.program, *arguments, status=2).stderr, "--help")

    def test_the_manual_has_every_option(self):
        manual = "".join(page.read_text() for page in (ROOT / "docs").glob("*.md"))
        for option in re.findall(r"--[a-z][a-z0-9-]+", self.run_program(self.program, "--help").stdout.decode()):
            self.assertTrue(option in manual, option)


class Encoder(Promises, ProgramTest):
    program = TINYENC

    def good_input(self):
        return y4m("W16 H8", pictures(16, 8, 2))

    def test_the_reconstruction_needs_a_file_of_its_own(self):
        for recon in ("in", "./out"):
            self.run_program(TINYENC, "in", "-o", "out", "--recon", recon, status=2)
        self.assertEqual(os.listdir(self.folder), ["in"])

    @not_under_sanitizer("it needs a cap on memory")
    def test_a_failed_allocation_is_a_message(self):
        result = self.convert("-", "out", input=y4m("W8192 H4352", [b"abc"]), status=1, preexec_fn=memory_cap(48))
        self.assert_one_line(result.stderr, "out of memory")

    @not_under_sanitizer("it needs a cap on memory")
    def test_memory_may_run_out_while_threads_wait_for_each_other(self):
        # Each thread's stack takes a large bite, so some of these caps leave just too little for the search.
        source = y4m("W16 H512", [bytes(picture_bytes(16, 512))])
        for megabytes in range(24, 36):
            result = subprocess.run([TINYENC, "-", "-o", "-", "-q", "--threads", "4", "--preset", "fast"], input=source,
                                    capture_output=True, timeout=TIMEOUT, preexec_fn=memory_cap(megabytes))
            self.assertIn((result.returncode, result.stderr), [(0, b""), (1, b"tinyenc: out of memory\n")])


class Decoder(Promises, ProgramTest):
    program = TINYDEC

    def good_input(self):
        # Wide enough for luma rows to bypass the output's buffer, while chroma rows go through it.
        self.video = self.encode("in", 600, 8, 2)
        return self.read("in")

    def test_the_name_or_the_option_chooses_the_format(self):
        for name in ("a.y4m", "a.Y4M"):
            self.convert("in", name)
            self.assertTrue(self.read(name).startswith(b"YUV4MPEG2 W600 H8 "))
        self.convert("in", "a.y4m.gz")
        self.assertEqual(gzip.decompress(self.read("a.y4m.gz")), self.read("a.y4m"))
        self.run_program(TINYDEC, "in", "-o", "a.y4m", "--format", "yuv")
        self.assertEqual(self.read("a.y4m"), self.video)

    def test_without_an_output_it_only_decodes(self):
        result = self.run_program(TINYDEC, "in")
        self.assertEqual((result.stdout, result.stderr, os.listdir(self.folder)), (b"", "", ["in"]))


class Assembler(Promises, ProgramTest):
    program = TINYASM

    def good_input(self):
        self.encode("in", 16, 8, 2)
        return self.run_program(TINYASM, "-d", "in", "-o", "-").stdout


class Messages(ProgramTest):
    def test_spdlog_level_sets_what_is_said_and_the_options_override_it(self):
        self.write("a.bin", (ROOT / "streams/flat.bin").read_bytes())
        for level, options, expected in (("", [], ["notice"]), ("debug", [], ["notice", "pictures a second"]),
                                         ("tinydec=error", [], []), ("debug", ["-q"], []),
                                         ("off", ["-v"], ["notice", "pictures a second"])):
            said = self.run_program(TINYDEC, "a.bin", "-o", "a.mp4", *options, env={"SPDLOG_LEVEL": level}).stderr
            self.assertEqual([word for word in ("notice", "pictures a second") if word in said], expected, level)
