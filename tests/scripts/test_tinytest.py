"""The commands of tinytest other than `run`, and the syntax track, as an engineer and a teacher use them."""

import csv
import gzip
import hashlib
import json
import shlex
import shutil
import subprocess
import sys
import unittest

from support import ROOT, TINYASM, TINYDEC, ProgramTest, not_under_sanitizer

STREAMS = ROOT / "streams"
REAL = shlex.quote(str(TINYDEC)) + " -q {in} -o {out}"
PARSER = shlex.join([sys.executable, "-B", str(ROOT / "tests/scripts/syntax_parser.py")]) + " {in}"
TWO = "sequence width=32 height=16 picture slice level[1,0]=30 picture slice coding_unit(16,0) mvd_x={}"


def faulty(pattern, failure):
    """A decoder that fails on any stream whose trace has this pattern."""
    return f"{REAL}; if {shlex.quote(str(TINYDEC))} {{in}} --trace | grep -q '{pattern}'; then {failure}; fi"


@not_under_sanitizer("it tests a script")
class Tinytest(ProgramTest):
    def tinytest(self, *words, status=0, **options):
        result = self.run_program(sys.executable, "-B", ROOT / "scripts/tinytest", *words, status=status, **options)
        return result.stdout.decode() + result.stderr

    def assemble(self, name, text):
        self.run_program(TINYASM, "-", "-o", name, input=text.encode())


class Suites(Tinytest):
    def test_subfolders_gzip_transport_streams_and_md5s_by_picture(self):
        (self.folder / "s/deep/er").mkdir(parents=True)
        for name in ("flat", "planar", "low-delay"):
            self.write(f"s/deep/{name}.md5", (STREAMS / f"{name}.md5").read_bytes())
        self.write("s/deep/flat.bin.gz", gzip.compress((STREAMS / "flat.bin").read_bytes()))
        self.run_program(TINYASM, STREAMS / "planar.bin", "--to-ts", "-o", "s/deep/planar.ts")
        shutil.copy(STREAMS / "low-delay.bin", self.folder / "s/deep")
        shutil.copy(STREAMS / "resize-odd.bin", self.folder / "s/deep/er/a.bin")
        self.write("s/deep/er/a.md5", self.run_program(TINYDEC, "s/deep/er/a.bin", "--frame-md5").stdout)
        model = shlex.join([sys.executable, "-B", str(ROOT / "scripts/pydec")]) + " {in} -o {out}"
        self.assertIn("2 of 2 streams pass", self.tinytest("run", "s", "--decoder", model, "--only", "*/[fp]*"))
        self.assertIn("4 of 4 streams pass", self.tinytest("run", "s"))
        self.assertIn("should have", self.tinytest("run", "s", "--decoder", REAL + "; echo >> {out}", "--only", "*/a",
                                                   status=1))

    def test_shards_share_out_every_stream_once(self):
        def names(*more):
            return [line for line in self.tinytest("run", "--step", 6, *more).splitlines() if line.startswith("ok")]

        self.assertCountEqual(sum((names("--shard", f"{i}/3") for i in (1, 2, 3)), []), names())
        self.tinytest("run", "--shard", "4/3", status=2)

    def test_add_overwrites_only_when_told_to(self):
        self.assemble("a.bin", TWO.format(1))
        self.tinytest("add", "s", "a.bin")
        first = self.read("s/a.bin")
        video = self.run_program(TINYDEC, "a.bin", "-o", "-").stdout
        self.assertEqual(self.read("s/a.md5").split()[0].decode(), hashlib.md5(video).hexdigest())
        self.assemble("a.bin", TWO.format(2))
        self.write("bad.bin", first[:-1])
        self.assertRegex(self.tinytest("add", "s", "a.bin", "bad.bin", status=1), "(?s)--force.*cut short")
        self.assertEqual((self.read("s/a.bin"), (self.folder / "s/bad.bin").exists()), (first, False))
        self.tinytest("add", "s", "a.bin", "--force")
        self.assertEqual(self.read("s/a.bin"), self.read("a.bin"))

    def test_export_has_what_fluster_reads(self):
        self.tinytest("add", "s", STREAMS / "v2-samples-10-bit.bin")
        self.tinytest("export", "s", "--fluster", "out/s.json")
        [vector] = json.loads(self.read("out/s.json"))["test_vectors"]
        self.assertEqual([vector[key] for key in ("input_file", "output_format", "result")],
                         ["./v2-samples-10-bit.bin", "yuv420p10le",
                          (STREAMS / "v2-samples-10-bit.md5").read_text()[:32]])
        compile(self.read("out/tiny.py"), "tiny.py", "exec")

    def test_coverage_counts_what_acted_and_fill_closes_the_holes(self):
        self.assemble("a.bin", TWO.format(1).replace("sequence", "sequence substitution_rule=mean") + " mvd_y=-32767")
        self.tinytest("add", "s", "a.bin")
        report = json.loads(self.tinytest("coverage", "s", "--json", "--html", "c.html"))
        self.assertIn("substitution_rule=mean", report["values"]["streams"])
        self.assertIn("substitution_rule.mean", report["rules"]["missing"])
        self.assertEqual([rule for rule in report["rules"]["streams"] if "position" in rule],
                         ["filter_position.a", "filter_position.whole"])
        self.assertIn("mvd_y:least", report["range_ends"]["streams"])
        self.assertNotIn("mpm_step", report["elements"]["missing"])
        self.assertRegex(self.read("c.html").decode(), r'class="none"><td> +merge_idx')
        self.tinytest("add", "s", *STREAMS.glob("random-[0-9]*.bin"))  # They leave fewer holes, which saves time.
        filled = subprocess.run([sys.executable, "-B", ROOT / "scripts/tinytest", "coverage", "s", "--fill", "--json"],
                                cwd=self.folder, capture_output=True)
        report = json.loads(filled.stdout)
        self.assertEqual([report[kind]["missing"] for kind in ("elements", "values", "rules")], [[], [], []])
        self.assertEqual(filled.returncode, int(bool(report["range_ends"]["missing"])))
        self.assertIn("ok    fill-1", self.tinytest("run", "s"))


class Diff(Tinytest):
    def setUp(self):
        super().setUp()
        for name, mvd in (("a", 4), ("b", 8)):
            self.assemble(f"{name}.bin", TWO.format(mvd))
            for ending in ("yuv", "y4m"):
                self.run_program(TINYDEC, f"{name}.bin", "-o", f"{name}.{ending}")

    def test_every_pairing_of_the_same_pictures_is_equal(self):
        for a in ("bin", "yuv", "y4m"):
            for b in ("bin", "yuv", "y4m"):
                self.assertIn("equal", self.tinytest("diff", f"a.{a}", f"a.{b}"))

    def test_two_streams_differ_at_an_element_and_not_at_a_length(self):
        self.assertRegex(self.tinytest("diff", "a.bin", "b.bin", status=1),
                         r"a.bin: mvd_x\[0\] = 4, at picture 1, block at \(16, 0\).*\n.*b.bin: mvd_x\[0\] = 8")

    def test_one_wrong_sample(self):
        video = bytearray(self.read("a.yuv"))
        video[768 + 2 * 32 + 20] += 16
        self.write("c.yuv", video)
        # 16 squared over 1,024 luma samples is a mean of 1/4, and 10 log10(255^2 * 4) is 54.15.
        for words in (("a.bin", "c.yuv"), ("c.yuv", "a.y4m"), ("a.yuv", "c.yuv", "--size", "32x16")):
            self.assertRegex(self.tinytest("diff", *words, status=1),
                             "(?s)picture 1, plane Y, x 20, y 2.*1 of 1536 samples differ.*Y 54.15 dB, Cb equal")
        self.assertRegex(self.tinytest("diff", "c.yuv", "a.bin", status=1), "(?s)inter block at.*prediction")

    def test_unequal_lengths_and_formats_are_named(self):
        self.write("short.yuv", self.read("a.yuv")[:768])
        self.assertRegex(self.tinytest("diff", "a.y4m", "short.yuv", status=1), r"(?s)\(2 pic.*\(1 pic.*equal")
        self.assertIn("32x16, 8-bit yuv420 in a.y4m", self.tinytest("diff", "a.y4m", STREAMS / "flat.bin", status=1))
        self.write("cut.bin", self.read("a.bin")[:-2])
        self.assertIn("cut short", self.tinytest("diff", "a.bin", "cut.bin", status=1))
        self.tinytest("diff", "a.bin", "missing", status=3)


class Hunting(Tinytest):
    def test_a_stream_shrinks_to_what_matters_and_keeps_its_kind_of_failure(self):
        decoder = faulty("chroma_mode = planar", "echo >> {out}") + "; " + faulty("direction = bi", "kill -SEGV $$")
        report = self.tinytest("reduce", STREAMS / "random-access-dice.bin", "--decoder", decoder, "-o", "small.bin")
        self.assertIn("FAIL  ended by SIGSEGV", report)
        self.assertEqual(self.read("small.txt").decode().split()[-1], "direction=bi")
        self.assertLess(len(self.read("small.txt").split()), 14)
        self.assertEqual(self.run_program(TINYASM, "small.txt", "-o", "-").stdout, self.read("small.bin"))

    def test_a_hang_is_found_within_a_step(self):
        report = self.tinytest("hunt", "--decoder", faulty("rem_mode = 2", "sleep 99"), "--step", 7, "--seed", 1,
                               "--timeout", 1, "--reduce-seconds", 4, "-o", "found", status=1)
        self.assertIn("no result after 1 s", report)
        [text] = self.folder.glob("found/*.txt")
        self.assertNotRegex(text.read_text(), "partition=[^2]|picture_type=[PB]")

    def test_a_right_decoder_is_never_blamed(self):
        self.assertIn("streams right", self.tinytest("hunt", "--decoder", REAL, "--seconds", 2, "--format-version", 2,
                                                     "-o", "found"))
        self.assertEqual(list(self.folder.glob("found/*")), [])
        self.tinytest("reduce", STREAMS / "flat.bin", "--decoder", REAL, "-o", "a.bin", status=1)
        self.assertIn("cannot be started", self.tinytest("hunt", "--decoder", "./typo", "-o", "found", status=2))
        self.assertIn("only a legal", self.tinytest("reduce", STREAMS / "illegal/crc.bin", "--decoder", REAL, "-o",
                                                    "a.bin", status=2))

    def test_a_fresh_stream_varies_what_its_step_teaches(self):
        self.tinytest("run", "--only", "filter-reuse", "--fresh", 2, "--seed", 1, "--keep", "k")
        texts = [self.run_program(TINYASM, "-d", stream).stdout.decode().split()
                 for stream in (STREAMS / "filter-reuse.bin", *self.folder.glob("k/*.bin"))]
        for name in ("filter_idx", "filter_reuse_flag", "mpm_idx"):
            self.assertEqual(len({tuple(word for word in text if word.startswith(name)) for text in texts}), 3, name)


class SyntaxTrack(Tinytest):
    def test_a_parser_from_the_specification_reaches_the_top(self):
        self.assertIn("step 7 of 7", self.tinytest("run", "--track", "syntax", "--decoder", PARSER, "--jobs", 2))

    def test_each_slip_fails_at_the_step_that_teaches_it(self):
        for slip, step, words in (("crc", 1, "bad-crc: it was not refused"),
                                  ("idx", 4, r"should be 'filter_idx_v\[4\] = \d'\n(.*\n)?"
                                             r" +its bits are [01]{2}, at byte.*\n"
                                             r".*interpolation_filters\(\) under Picture header"),
                                  ("reuse", 5, r"should be 'filter_in_force_")):
            report = self.tinytest("run", "--track", "syntax", "--decoder", f"{PARSER} {slip}", "--step", step,
                                   "--jobs", 2, status=1)
            self.assertRegex(report, words)
            self.assertIn(f"Next is step {step}", report)


class Classroom(Tinytest):
    GIVEN = ("--roster", "class.csv", "--secret", "s3cret")

    def hand_in(self, **scripts):
        for student, script in scripts.items():
            (self.folder / "in" / student).mkdir(parents=True, exist_ok=True)
            self.write(f"in/{student}/run.sh", script)

    def grade(self, *more, status=1):
        self.tinytest("grade", "in", *self.GIVEN, "--decoder", "sh run.sh {in} {out}", "--csv", "marks.csv", *more,
                      status=status)
        return {row["id"]: row for row in csv.DictReader(self.read("marks.csv").decode().splitlines())}

    def test_each_student_gets_streams_of_their_own_from_any_roster(self):
        made = []
        for i, roster in enumerate(("id,name\nann,Ann\nbö,B\n".encode(),
                                    'Name;" ID "\r\n"A;n";ann\r\n;\r\nB; bö \r\n'.encode("cp1252"),
                                    "id\tname\r\nann\t\r\nbö\tB".encode("utf-16"))):
            self.write("class.csv", roster)
            self.tinytest("exercise", *self.GIVEN, "--step", 14, "-o", i)
            made.append({name: [path.read_bytes() for path in sorted(self.folder.glob(f"{i}/{name}/*.bin"))]
                         for name in ("ann", "bö")})
        self.assertEqual((made[1], made[2], len({*made[0]["ann"], *made[0]["bö"]})), (made[0], made[0], 8))
        for stream in made[0]["ann"]:
            rules = json.loads(self.run_program(TINYDEC, "-", "--stats", "--json", input=stream).stdout)["rules"]
            self.assertTrue(rules["filter_family.fixed"] and not rules["merge_from.neighbour"])
        self.assertIn("4 of 4 streams pass", self.tinytest("run", "0/ann"))
        self.tinytest("exercise", *self.GIVEN, "--step", 5, "--track", "syntax", "-o", "week")
        self.assertIn("4 of 4", self.tinytest("run", "week/ann", "--track", "syntax", "--decoder", PARSER))

    def test_a_step_whose_streams_are_all_long_has_an_exercise(self):
        self.write("class.csv", "id\nann\n")
        self.tinytest("exercise", *self.GIVEN, "--step", 38, "-o", "out")
        self.assertIn("4 of 4 streams pass", self.tinytest("run", "out/ann"))

    def test_an_id_cannot_leave_its_folder(self):
        self.write("class.csv", "id\n../up\n/abs\n..\nann\n")
        self.tinytest("exercise", *self.GIVEN, "--step", 1, "-o", "deep/out", status=1)
        self.assertEqual([path.name for path in self.folder.glob("deep/**/") if path.is_dir()], ["deep", "out", "ann"])
        self.write("class.csv", "id\nann\nAnn\n")
        self.assertIn("twice", self.tinytest("exercise", *self.GIVEN, "--step", 1, "-o", "out", status=2))

    def test_without_bubblewrap_it_refuses_unless_told(self):
        self.write("class.csv", "id\nann\n")
        self.hand_in(ann=f'exec {shlex.quote(str(TINYDEC))} "$1" -o "$2"')
        words = ("grade", "in", *self.GIVEN, "--step", 1, "--decoder", "/bin/sh run.sh {in} {out}", "--csv", "m.csv")
        environment = {"PATH": "/nowhere", "TINY_BUILD_DIR": str(TINYDEC.parent)}
        self.assertIn("--no-sandbox", self.tinytest(*words, env=environment, status=2))
        self.assertIn("6 of 6  ann", self.tinytest(*words, "--no-sandbox", env=environment))

    def test_submissions_are_confined_and_each_gets_its_row(self):
        if subprocess.run("bwrap --unshare-all --ro-bind / / true", shell=True, capture_output=True).returncode != 0:
            raise unittest.SkipTest("needs a bubblewrap that works")
        self.write("class.csv", "id,name\ngood,=1+1\ncalls,\npeeks,\nloops,\nfloods,\nhogs,\nabsent,\n@odd,\nlooks,\n")
        self.hand_in(good='exec python3 first_decoder.py "$@"', calls=f'{TINYDEC} "$1" -o "$2" || tinydec "$1" -o "$2"',
                     peeks=f'python3 {self.folder}/in/good/first_decoder.py "$@" || python3 ../good/*.py "$@"',
                     loops="while :; do :; done", floods='exec cat /dev/zero > "$2"',
                     hogs="python3 -c 'bytearray(3 << 30)'",
                     looks=f"touch {self.folder}/left run.sh; sed 1,2d /proc/net/dev | cut -d: -f1 | xargs >&2; exit 9")
        shutil.copy(ROOT / "docs/lessons/texts/first_decoder.py", self.folder / "in/good")
        marks = self.grade("--step", 1, "--timeout", 4)
        self.assertEqual({name: row["passed"] for name, row in marks.items() if row["passed"] != "0"}, {"good": "6"})
        self.assertEqual((marks["good"]["name"], marks["'@odd"]["total"]), ("'=1+1", "6"))
        for name, words in (("calls", "not found"), ("loops", "no result"), ("hogs", "MemoryError"),
                            ("absent", "nothing was handed in"), ("looks", "exit status 9: lo")):
            self.assertIn(words, marks[name]["first_failure"])
        self.assertFalse((self.folder / "left").exists())
