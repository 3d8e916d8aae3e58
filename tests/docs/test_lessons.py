"""Each command in the lessons prints and draws what the lesson shows. scripts/check-lessons --refresh updates them."""

import hashlib
import re
import subprocess
import sys
import zlib

from support import ROOT, ProgramTest, not_under_sanitizer

LESSONS = ROOT / "docs/lessons"
EXERCISE = (r"\S.*\n\n<details><summary>Hint</summary>\n\n\S.*\n\n</details>\n"
            r'<details data-answer="[^"]+"><summary>Solution</summary>\n\n\S.*\n\n</details>\n')


class LessonsTest(ProgramTest):
    def check(self, *arguments, status=0):
        result = subprocess.run([sys.executable, "-B", ROOT / "scripts/check-lessons", *arguments], cwd=self.folder,
                                stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
        self.assertEqual(result.returncode, status, result.stdout)
        return result.stdout

    @not_under_sanitizer("hundreds of short runs, which repeat what other tests do under the sanitizers")
    def test_they_show_the_real_output(self):
        self.check()

    def test_their_links_lead_somewhere(self):
        for page in LESSONS.glob("*.md"):
            for target, anchor in re.findall(r"\]\(([\w./-]+)(?:#([\w-]+))?\)", page.read_text()):
                self.assertTrue((LESSONS / target).exists(), f"{page.name}: {target}")
                if anchor:
                    titles = re.findall(r"^#+ (.*)", (LESSONS / target).read_text().lower(), re.MULTILINE)
                    self.assertIn(anchor, [title.replace(" ", "-") for title in titles], page.name)

    def test_every_exercise_has_a_hint_and_an_answer(self):
        for page in LESSONS.glob("[0-9]*.md"):
            exercises = page.read_text().partition("\n## Exercises\n")[2].split("\n### Exercise ")[1:]
            self.assertIn(len(exercises), (3, 4, 5), page.name)
            for number, exercise in enumerate(exercises, 1):
                self.assertRegex(exercise, re.compile(f"^{number}\n\n{EXERCISE}", re.DOTALL), page.name)

    def test_every_text_and_figure_is_used(self):
        pages = "".join(page.read_text() for page in LESSONS.glob("*.md"))
        for file in [*LESSONS.glob("texts/*.*"), *LESSONS.glob("figures/*")]:
            self.assertTrue(re.search(rf"[ /]{re.escape(file.name)}", pages), file.name)

    def test_the_parsers_contexts_are_those_of_the_specification(self):
        tables = (ROOT / "docs/format/tables.md").read_text()
        starts = re.findall(r'\("(\w+)", (\d+)\): \((\d+), (\d+)\)', (LESSONS / "07-your-parser.md").read_text())
        self.assertTrue(starts)
        for name, number, *pair in starts:
            rows = tables.partition(f"```table CONTEXTS.{name}\n")[2].splitlines()
            self.assertEqual(pair, rows[int(number)].split()[:2], f"{name}+{number}")

    def test_the_first_parser_lists_units_and_checks_them(self):
        def parse(stream):
            return subprocess.run([sys.executable, LESSONS / "texts/first_parser.py", self.write("a.bin", stream)],
                                  cwd=self.folder, capture_output=True, text=True)

        unit = bytes.fromhex("d4b9ac02") + bytes(300)
        unit += zlib.crc32(unit).to_bytes(4, "big")
        self.assertEqual(parse(2 * unit).stdout, 2 * "unit_type = 9\nunit_length = 300\n")
        self.assertEqual(parse(unit).returncode, 0)
        self.assertEqual(parse(unit[:9] + b"x" + unit[10:]).returncode, 1)

    def test_the_first_decoder_passes_the_first_step(self):
        for name in ("flat", "flat-odd", "flat-units"):
            stream = ROOT / f"streams/{name}.bin"
            subprocess.run([sys.executable, LESSONS / "texts/first_decoder.py", stream, "a.yuv", "bins.txt"],
                           cwd=self.folder, check=True)
            self.assertEqual(hashlib.md5(self.read("a.yuv")).hexdigest(), stream.with_suffix(".md5").read_text()[:32])

    def test_the_index_lists_them_all(self):
        self.assertEqual(re.findall(r"\((\d\d-.*\.md)\)", (LESSONS / "README.md").read_text()),
                         sorted(page.name for page in LESSONS.glob("[0-9]*.md")))

    def test_wrong_output_is_found_and_refreshed(self):
        self.write("a.md", "Text\n```console\n$ x=2\n$ echo $x |\n    tr 2 3\n2\n```\n")
        self.assertIn("-2\n+3\n", self.check("a.md", status=1))
        self.check("a.md", "--refresh")
        self.assertEqual(self.read("a.md"), b"Text\n```console\n$ x=2\n$ echo $x |\n    tr 2 3\n3\n```\n")

    def test_a_wrong_picture_is_found(self):
        page = "```console\n$ printf 'P5 1 1 255\\n{}' | sheet a.png\n```\n![](figures/a.png)\n"
        (self.folder / "figures").mkdir()
        self.check(self.write("a.md", page.format("a")), "--refresh")
        self.check("a.md")
        self.assertIn("another a.png", self.check(self.write("a.md", page.format("x")), status=1))

    def test_a_command_that_fails_is_never_written_into_a_lesson(self):
        self.write("a.md", "```console\n$ cat missing.txt\n```\n")
        self.assertIn("exit status 1 from cat", self.check("a.md", "--refresh", status=1))
