"""scripts/make-streams with stand-in programs and with the real ones, and the project's own recipes and ladder."""

import hashlib
import re
import sys
import unittest

from support import BUILD, ROOT, ProgramTest

sys.path.insert(0, str(ROOT / "scripts/python"))
from tinytest.ladder import read_ladder  # noqa: E402
from tinytest.recipes import read_recipes  # noqa: E402

# A scene is its name, a stream is a copy of its scene, and the encoder's reconstruction is wrong on request.
PROGRAMS = {
    "tinyscene": 'printf %s "$1" > "$3"',
    "tinyenc": 'cp "$1" "$4"; if [ "$2" = --drift ]; then echo drift; else cat "$1"; fi > "$6"',
    "tinyasm": 'cp "$1" "$3"',
    "tinydec": """if [ "$2" = --blocks ]; then echo '{"kind":"inter","tools":["merge"],"bdof":"applied"}'
                  else md5sum < "$1"; fi""",
}


class MakeStreamsTest(ProgramTest):
    def make(self, recipes, *names, status=0):
        for name, script in PROGRAMS.items():
            self.write(name, f"#!/bin/sh\n{script}\n").chmod(0o755)
        result = self.run_program(sys.executable, "-B", ROOT / "scripts/make-streams", "--programs", self.folder,
                                  "--recipes", self.write("recipes.txt", recipes), *names, status=status)
        return result.stdout.decode() + result.stderr

    def test_each_kind_of_recipe(self):
        self.write("b.txt", "text")
        self.make("S = tinyscene lake  # a comment\na: $S | tinyenc -q | uses merge bdof\nb: tinyasm b.txt\n"
                  "c: cat a.bin b.bin", "*")
        self.assertEqual(self.read("c.bin"), b"laketext")
        self.assertEqual(self.read("c.md5").decode(), f"{hashlib.md5(b'laketext').hexdigest()}  c.yuv\n")

    def test_a_stream_that_fails_a_check_does_not_replace_the_old_one(self):
        self.write("a.bin", "old")
        self.assertIn("differs from the encoder's", self.make("a: tinyscene lake | tinyenc --drift", "a", status=1))
        self.assertIn("nothing uses affine", self.make("a: tinyscene lake | tinyenc -q | uses affine", "a", status=1))
        self.assertEqual(self.read("a.bin"), b"old")

    def test_a_stream_of_version_1_is_not_replaced(self):
        self.write("a.bin", "old")
        self.write("version-1.sha256", f"{hashlib.sha256(b'old').hexdigest()}  a.bin\n")
        self.assertIn("never changes", self.make("a: tinyscene lake | tinyenc -q", "a", status=1))
        self.assertEqual(self.read("a.bin"), b"old")

    def test_a_fault_in_the_recipes_names_its_line(self):
        for line, cause in (("b: $X", "no variable 'X'"), ("a: tinyasm x", "already"), ("b: ls", "expected")):
            self.assert_one_line(self.make(f"a: tinyasm a.txt\n{line}", "a", status=2), "recipes.txt:2:", cause)

    def test_the_later_of_two_pins_counts(self):
        recipes = self.write("recipes.txt", "a: tinyscene lake | tinyenc --set x=0 --qp 3 --set y=0 --set x=1")
        self.assertEqual(" ".join(read_recipes(recipes)[0].arguments["tinyenc"]), "--qp 3 --set x=1 --set y=0")


class RealProgramsTest(ProgramTest):
    def make(self, recipes, status):
        self.write("a.txt", "sequence picture slice coding_unit level[0,0]=9")
        return self.run_program(sys.executable, "-B", ROOT / "scripts/make-streams", "--programs", BUILD, "--recipes",
                                self.write("recipes.txt", recipes), "*", status=status).stdout.decode()

    def test_an_encoded_scene_and_an_edit(self):
        self.make("a: tinyscene gears --size 16x16 --frames 1 | tinyenc | uses intra key_picture_flag=1\n"
                  "b: tinyasm a.txt | unlike qp=30\nc: edit b.bin qp=30 | uses qp=30", 0)
        self.assertNotEqual(self.read("b.md5")[:32], self.read("c.md5")[:32])

    def test_a_setting_that_is_only_in_the_header_is_no_claim(self):
        report = self.make("a: tinyasm a.txt | uses qp=30 | unlike dc_rule", 1)
        self.assert_one_line(report, "nothing uses qp=30", "same with dc_rule=top_left", "same with dc_rule=constant")

    def test_a_rival_that_breaks_a_header_shows_nothing(self):
        self.assertIn("cannot be 60", self.make("a: tinyasm a.txt | unlike qp=60", 1))


class ProjectRecipesTest(unittest.TestCase):
    def setUp(self):
        self.names = [recipe.name for recipe in read_recipes(ROOT / "streams/recipes.txt")]

    def test_every_golden_stream_has_a_recipe(self):
        self.assertLessEqual({path.stem for path in (ROOT / "streams").glob("*.bin")}, set(self.names))

    def test_no_step_of_the_ladder_is_empty(self):
        steps = read_ladder(ROOT / "streams/ladder.txt", self.names)
        self.assertEqual([step.title for step in steps if not step.streams], [])

    def test_the_ladder_names_only_sections_that_the_specification_has(self):
        text = "\n".join(page.read_text() for page in (ROOT / "docs/format").glob("*.md"))
        named = {section for step in read_ladder(ROOT / "streams/ladder.txt", self.names) for section in step.sections}
        self.assertEqual(named - set(re.findall(r"^#+ (.*)$", text, re.MULTILINE)), set())
