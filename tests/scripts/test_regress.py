"""scripts/regress, with stand-ins for the decoders: here a "stream" is its own video, so `cp` decodes it."""

import hashlib
import itertools
import json
import os
import signal
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

from support import ROOT, ProgramTest, wait_until

COPY = "cp {in} {out}"
LADDER = """
[Flat]
sections = Units
streams = flat
[Motion & more]
sections = Motion vectors;
  Interpolation filters
streams = m*
"""

# Pictures 0 and 1 are 4x2, and picture 2, which is decoded before 1, is 3x3.
VIDEO = bytes(range(12 + 12 + 17))
HEADERS = [("width", -1, 4), ("height", -1, 2), ("key_picture_flag", 0, 1), ("key_picture_flag", 2, 0),
           ("picture_width", 2, 3), ("picture_height", 2, 3), ("key_picture_flag", 1, 0)]
BLOCKS = [
    {"slice": 0, "x": 0, "y": 0, "w": 2, "h": 4, "kind": "intra", "mode": 26, "mpm": [1, 26, 0], "transforms": []},
    {"slice": 0, "x": 2, "y": 0, "w": 2, "h": 4, "kind": "inter", "tools": ["merge"], "bdof": "not_bi",
     "refs": [{"picture": 0, "mv": [-24, 0], "scaled": False, "taps_h": [128, 128], "taps_v": []}], "transforms": []}]
TINYDEC = """#!/bin/sh
case $3 in
  --trace=headers) cat headers.json ;;
  --blocks) cat blocks.json ;;
  --stage) cat $4.yuv > "${10}" ;;
  *) cp "$1" "$4" ;;
esac
"""


class RegressTest(ProgramTest):
    def setUp(self):
        super().setUp()
        self.streams = self.folder / "it's a <folder>"
        self.streams.mkdir()
        for name in ("flat", "motion", "other"):
            (self.streams / f"{name}.bin").write_bytes(VIDEO)
            (self.streams / f"{name}.md5").write_text(f"{hashlib.md5(VIDEO).hexdigest()}  {name}.yuv\n")
        (self.streams / "ladder.txt").write_text(LADDER)
        self.write("tinydec", TINYDEC).chmod(0o755)
        self.write("headers.json", "\n".join(json.dumps(dict(zip(("name", "picture", "value"), element)))
                                             for element in HEADERS))
        self.write("blocks.json", "\n".join(map(json.dumps, BLOCKS)))
        for stage, value in (("prediction", 40), ("residual", 128 + 5), ("unfiltered", 45)):
            self.write(f"{stage}.yuv", bytes([value]) * 17)

    def regress(self, decoder, *options, status=0):
        result = self.run_program(sys.executable, "-B", ROOT / "scripts/regress", self.streams, "--decoder", decoder,
                                  "--tinydec", "tinydec", *options, status=status)
        return result.stdout.decode() + result.stderr

    def report_on(self, video, *options):
        self.write("wrong.yuv", bytes(video))
        return self.regress("cat wrong.yuv", "--only", "flat", *options, status=1)

    def test_a_right_decoder_reaches_the_top(self):
        for decoder in (COPY, "cat", "cat {in}", "cat > {out}", 'cp "{in}" \'{out}\''):
            self.assertEqual(self.regress(decoder, "--jobs", "2").splitlines(), [
                "Step 1: Flat", "ok    flat", "Step 2: Motion & more", "ok    motion", "Step 3: The other streams",
                "ok    other", "3 of 3 streams pass.", "Reached step 3 of 3: the top of the ladder."])

    def test_a_later_success_does_not_make_up_for_a_failed_step(self):
        report = self.regress("case {in} in *motion.bin) echo 'no P yet' >&2; exit 7;; esac; " + COPY, status=1)
        self.assertIn("FAIL  motion: exit status 7: no P yet\n", report)
        self.assertIn("2 of 3 streams pass.\nReached step 1 of 3: Flat.\nNext is step 2: Motion & more.", report)
        self.assertIn("Motion vectors; Interpolation filters.", report)

    def test_steps_that_were_not_run_are_not_reached(self):
        self.assertIn("1 of 1 streams pass.\nReached step 1 of 3", self.regress(COPY, "--step", "1"))
        self.assertIn("2 of 2 streams pass.\nReached no step", self.regress(COPY, "--except", "f*"))

    def test_the_first_wrong_sample_and_its_block(self):
        report = self.report_on(VIDEO[:17] + b"\xff\xff" + VIDEO[19:])
        self.assertIn("picture 1, plane Y, x 1, y 1: expected 17, found 255", report)
        self.assertIn("2x4 intra block at luma (0, 0); slice 0; mode 26", report)
        self.assertNotIn("inter block", report)

    def test_the_wrong_value_points_to_a_stage(self):
        for value, verdict in ((45, "look at the loop filters"), (40, "look at the residual"),
                               (99, "If it is 45, the fault is in a loop filter; if not, it is in prediction or the")):
            self.assertRegex(self.report_on(bytes([value]) + VIDEO[1:]),
                             rf"prediction 40, residual \+5, unfiltered 45; a loop filter makes it 0. .*{verdict}")

    def test_chroma_of_a_picture_that_changed_to_an_odd_size(self):
        report = self.report_on(VIDEO[:-1] + b"\0")
        self.assertIn("picture 2, plane Cr, x 1, y 1: expected 40, found 0", report)
        for part in ("inter block at luma (2, 0)", "tools: merge", "not_bi", "vector [-24, 0]", "[128, 128]"):
            self.assertIn(part, report)

    def test_a_wrong_picture_that_is_decoded_earlier_is_pointed_out(self):
        self.assertRegex(self.report_on(VIDEO[:12] + bytes(29)),
                         r"(?s)first wrong sample: picture 1,.*look here first: picture 2, plane Y, x 0, y 0")

    def test_output_of_the_wrong_length_or_kind(self):
        self.assertIn("21 bytes, but should have 41; it ends within picture 1, plane Cb",
                      self.report_on(VIDEO[:21]))
        self.assertIn("42 bytes, but should have 41\n", self.report_on(VIDEO + b"!"))
        self.assertIn("should be raw YUV", self.report_on(b"YUV4MPEG2 W4 H2\n"))

    def test_a_mismatch_is_reported_even_if_tinydec_cannot_explain_it(self):
        self.assertIn("cannot say more: cannot run", self.report_on(b"", "--tinydec", "missing"))
        (self.streams / "flat.bin").write_bytes(b"damaged")
        self.assertIn("tinydec's own output does not have the expected MD5", self.report_on(b""))

    def test_decoders_that_hang_crash_or_write_nothing(self):
        self.assertIn("no result after 0.1 s", self.regress("sleep 999 | cat", "--timeout", "0.1", status=1))
        self.assertIn("ended by SIGTERM", self.regress("kill -TERM $$", status=1))
        self.assertIn("no output file", self.regress("true {out}", status=1))

    def test_md5_files_however_they_were_saved(self):
        md5 = hashlib.md5(VIDEO).hexdigest()
        for content in (md5.encode(), f"\r\n{md5.upper()} *flat.yuv\r\n".encode("utf-16"),
                        f"{md5}\tflat.yuv".encode("utf-8-sig"), f"MD5 (flat.yuv) = {md5}\n".encode()):
            (self.streams / "flat.md5").write_bytes(content)
            self.assertIn("ok    flat", self.regress(COPY, "--only", "flat"))

    def test_half_a_pair_of_files_fails(self):
        (self.streams / "flat.md5").unlink()
        (self.streams / "other.bin").unlink()
        self.assertRegex(self.regress(COPY, status=1), r"(?s)flat.md5 is missing.*other.bin is missing")

    def test_nothing_to_check_is_no_success(self):
        self.assert_one_line(self.regress(COPY, "--only", "typo", status=2), "no stream is left")
        (self.streams / "ladder.txt").write_text(LADDER.replace("= flat", "= falt"))
        self.assert_one_line(self.regress(COPY, status=2), "[Flat] names falt")

    def test_a_signal_ends_all_decoders_at_once(self):
        def is_running(pid):
            try:
                return ") Z " not in Path(f"/proc/{pid}/stat").read_text()
            except (FileNotFoundError, ProcessLookupError):
                return False

        def thread_ids(pid):
            return sorted((int(name) for name in os.listdir(f"/proc/{pid}/task")), key=lambda each: each != pid)

        # Linux hands a signal to the thread whose id it is sent to. One that a worker takes wakes no other thread.
        for number, thread in itertools.product((signal.SIGINT, signal.SIGTERM, signal.SIGHUP), (0, -1)):
            pids = self.write("pids", "")
            runner = subprocess.Popen([sys.executable, "-B", ROOT / "scripts/regress", self.streams, "--jobs", "2",
                                       "--decoder", "sleep 999 & echo $! >> pids; wait"], cwd=self.folder,
                                      preexec_fn=lambda: signal.signal(number, signal.SIG_DFL))
            wait_until(lambda: len(pids.read_text().split()) == 2)
            os.kill(thread_ids(runner.pid)[thread], number)
            self.assertEqual(runner.wait(60), 128 + number)
            wait_until(lambda: not any(map(is_running, pids.read_text().split())))

    def test_junit_counts_errors_and_takes_any_name(self):
        (self.streams / os.fsdecode(b"caf\xe9\x01.bin")).write_bytes(VIDEO)
        reader, writer = os.pipe()
        os.close(reader)
        self.addCleanup(os.close, writer)
        self.run_program(sys.executable, "-B", ROOT / "scripts/regress", self.streams, "--decoder", COPY, "--junit",
                         "out.xml", stdout=writer, status=1)
        root = ElementTree.parse(self.folder / "out.xml").getroot()
        self.assertEqual([(each.get("failures"), each.get("errors")) for each in (root, *root)],
                         [("0", "1"), ("0", "0"), ("0", "0"), ("0", "1")])
        self.assertEqual(root.find(".//testcase[@name='caf??']/error").get("message"), "caf??.md5 is missing")

    def test_junit(self):
        self.regress(r"case {in} in *motion.bin) printf '<\033&' >&2; exit 1;; esac; " + COPY, "--junit", "out.xml",
                     status=1)
        root = ElementTree.parse(self.folder / "out.xml").getroot()
        self.assertEqual((root.get("tests"), root.get("failures")), ("3", "1"))
        self.assertEqual(root[1].get("name"), "Step 2: Motion & more")
        self.assertEqual(root.find(".//testcase[@name='motion']/failure").get("message"), "exit status 1: <?&")
