"""The manual's links lead somewhere, and its recipes for GNU parallel work as they are printed."""

import os
import re
import shutil
import unittest
from xml.etree import ElementTree

from support import BUILD, ROOT, TINYDEC, ProgramTest, not_under_sanitizer, y4m

PAGES = [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md"), ROOT / "streams/README.md"]


def prose(page):
    return re.sub(r"^```.*?^```", "", page.read_text(), flags=re.MULTILINE | re.DOTALL)


def recipes(program):
    blocks = (block for page in PAGES for block in re.findall(r"^```sh\n(.*?)^```", page.read_text(), re.M | re.S))
    return [block for block in blocks if re.search(rf"\| parallel .*\b{program} ", block)]


class Links(unittest.TestCase):
    def test_they_lead_somewhere(self):
        for page in PAGES:
            for path, anchor in re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", prose(page)):
                with self.subTest(page=page.name, link=f"{path}#{anchor}"):
                    target = page.parent / path if path else page
                    self.assertTrue(target.exists())
                    if anchor:
                        titles = re.findall(r"^#+ (.*)", prose(target).lower(), re.MULTILINE)
                        self.assertIn(anchor, [re.sub(r"[^\w -]", "", title).replace(" ", "-") for title in titles])


@not_under_sanitizer("thousands of pictures, and nothing new for the programs")
@unittest.skipUnless(shutil.which("parallel"), "needs GNU parallel")
class Recipes(ProgramTest):
    def shell(self, commands, status=0):
        """This machine, which GNU parallel calls `:`, stands in for the machines that a recipe names."""
        environment = {**os.environ, "PATH": f"{BUILD}:{ROOT / 'scripts'}:{os.environ['PATH']}",
                       "PARALLEL_HOME": str(self.folder), "PYTHONDONTWRITEBYTECODE": "1"}
        self.run_program("bash", "-ec", re.sub(r"-S \S+", "-S :", commands), status=status, env=environment)

    def test_a_suite_in_shards(self):
        [recipe] = recipes("tinytest")
        names = ["filter-reuse", "flat", "flat-odd", "intra", "one-sample"]
        self.shell(f"tinytest add suite '{ROOT}'/streams/{{{','.join(names)}}}.bin")
        self.write("decode", '#!/bin/sh\nexec tinydec "$1" -o "$2"\n').chmod(0o755)
        self.shell(recipe)
        tested = [case.get("name") for path in self.folder.glob("results-*.xml")
                  for case in ElementTree.parse(path).iter("testcase")]
        self.assertEqual(sorted(tested), names)
        self.write("suite/intra.md5", "0" * 32)
        self.shell(recipe, status=1)

    def test_encoding_in_parts(self):
        # Neighbouring pictures differ by far more than the coding error, so one that is out of place shows.
        levels = [40 + number * 61 % 180 for number in range(6400)]
        self.write("long.y4m", y4m("W2 H2", [bytes([level] * 4 + [128] * 2) for level in levels]))
        self.assertTrue(recipes("tinyenc"))
        for recipe in recipes("tinyenc"):
            with self.subTest(recipe):
                self.shell("rm -f *.bin\n" + recipe)
                decoded = self.run_program(TINYDEC, "long.bin", "-o", "-").stdout[::6]
                self.assertEqual(len(decoded), len(levels))
                self.assertLess(max(abs(a - b) for a, b in zip(decoded, levels)), 30)
