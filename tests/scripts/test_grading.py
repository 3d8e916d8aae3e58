"""What scripts/regress offers a course, on the real streams: parts, bins, fresh streams and refusals."""

import re
import shlex
import sys
from xml.etree import ElementTree

from support import ROOT, TINYDEC, ProgramTest, not_under_sanitizer

MODEL = shlex.join([sys.executable, "-B", str(ROOT / "scripts/pydec")]) + " {in} --bins {bins}"
REAL = shlex.quote(str(TINYDEC)) + " -q"


@not_under_sanitizer("it tests a script")
class GradingTest(ProgramTest):
    def regress(self, decoder, *options, status=0):
        return self.run_program(sys.executable, "-B", ROOT / "scripts/regress", "--decoder", decoder, "--tinydec",
                                TINYDEC, *options, status=status).stdout.decode()

    def test_a_decoder_that_gets_as_far_as_a_part_passes_it_and_no_more(self):
        # It does step 1, and of one-sample the five bins up to chroma_mode.
        decoder = f"case {{in}} in *flat*) {REAL} {{in}} -o {{out}};; *) {MODEL}; sed -i 6,99d {{bins}};; esac"
        report = self.regress(decoder, "--step", "2.2", "--junit", "a.xml")
        graded = ElementTree.parse(self.folder / "a.xml").getroot()
        self.assertEqual((graded.get("failures"), [case.get("name") for case in graded[-1]]),
                         ("0", ["part 2.1", "part 2.2"]))
        self.assertIn("ok    part 2.2", self.regress(decoder, "--step", "2.2", "--only", "one-sample"))
        self.assertEqual(re.findall(r"^(\w+) +part 2", report, re.MULTILINE), ["ok"] * 2 + ["open"] * 4)
        self.assertIn("your bins end before line 6", self.regress(decoder, "--step", "2.3", status=1))
        self.regress(decoder, "--step", "2", status=1)
        self.regress(decoder, "--step", "2.7", status=2)

    def test_a_wrong_bin_is_named_in_place_of_a_sample(self):
        wrong = f"{MODEL}; sed -i '3s/^[0-9]*/7/' {{bins}}; head -c 384 /dev/zero > {{out}}"
        report = self.regress(wrong, "--only", "one-sample", status=1)
        self.assertRegex(report, "first wrong bin: line 3 is 7 1, .*MpmFlag.*the probability differs")
        self.assertNotIn("wrong sample", report)
        report = self.regress(f"{MODEL}; head -c 384 /dev/zero > {{out}}", "--only", "one-sample", status=1)
        self.assertRegex(report, r"(?s)all bins are right.*prediction 128, residual \+50")

    def test_a_sample_that_only_a_wrong_filter_moves_points_to_the_loop_filters(self):
        spoilt = f"{REAL} {{in}} -o {{out}}; printf '\\7' | dd of={{out}} conv=notrunc"
        self.assertRegex(self.regress(spoilt, "--only", "deblocking-dice", status=1),
                         "no loop filter changes it. Print your own value before the loop filters")
        self.assertRegex(self.regress(spoilt, "--only", "flat", status=1), "changes it. Look at prediction.\n")

    def test_stored_answers_fail_on_fresh_streams_and_a_true_decoder_passes(self):
        stored = f"{REAL} {shlex.quote(str(ROOT / 'streams'))}/$(basename {{in}} | sed 's/^fresh-[0-9]*-//') -o {{out}}"
        self.regress(stored, "--step", "7")
        report = self.regress(stored, "--step", "7", "--fresh", "7", "--seed", "1", status=1)
        self.assertEqual(len(re.findall("^FAIL  fresh-", report, re.MULTILINE)), 7)
        self.assertEqual(self.regress(f"{MODEL} -o {{out}}", "--step", "3", "--fresh", "6", "--seed", "1",
                                      "--except", "*dice*").count("ok    fresh-"), 6)

    def test_a_seed_makes_the_same_streams_again(self):
        def made(folder, seed):
            self.regress(REAL + " {in} -o {out}", "--step", "4", "--fresh", "3", "--seed", seed, "--keep", folder)
            return sorted(path.read_bytes() for path in (self.folder / folder).glob("*.bin"))

        first = made("a", "5")
        self.assertEqual((len(first), made("b", "5")), (3, first))
        self.assertNotEqual(made("c", "6"), first)

    def test_only_an_error_counts_as_a_refusal(self):
        count = len(list(ROOT.glob("streams/illegal/*.bin")))
        for after, refused in (("", count), (" || true", 0), (" || kill -TERM $$", 0)):
            report = self.regress(REAL + " {in} -o {out}" + after, "--step", "1", "--refusals", status=int(not refused))
            self.assertIn(f"{refused} of {count} illegal streams are refused", report)
        self.assertIn("No refusal counts", self.regress("exit 1", "--step", "1", "--refusals", status=1))
