"""Each command in the lessons prints and draws what the lesson shows. scripts/check-lessons --refresh updates them."""

import re
import subprocess
import sys

from support import ROOT, ProgramTest, not_under_sanitizer

LESSONS = ROOT / "docs/lessons"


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

    def test_each_links_to_a_text_in_the_playground(self):
        names = {"demo", *(text.stem for text in LESSONS.glob("texts/*.txt"))}
        for page in LESSONS.glob("[0-9]*.md"):
            self.assertIn(re.search(r"playground\.html#lesson=(\w+)", page.read_text())[1], names, page.name)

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
