"""Reads the course, and works in its workbench, in headless Chromium and Firefox. scripts/course must have built it."""

import json
import re
import unittest

from browsers import InBrowser, start_chromium, start_firefox
from support import BUILD, ROOT, ProgramTest

PAGE = BUILD / "course.html"
LESSONS = sorted((ROOT / "docs/lessons").glob("[0-9]*.md"))
BACKSPACE, ENTER, CONTROL, END = "\ue003", "\ue007", "\ue009", "\ue010"
# The test's parser borrows the model's bit reader, which the page does not have.
WITH_MODEL = """import os, sys
os.makedirs("/tiny/scripts/python/model", exist_ok=True)
sys.path.append("/tiny/scripts/python")
for name, text in {!r}.items():
    open("/tiny/scripts/python/model/" + name, "w").write(text)
"""


@unittest.skipUnless(PAGE.exists(), "scripts/course has not been run")
class Course(InBrowser):
    """The tests, for any browser."""

    def setUp(self):
        super().setUp()
        if "course.html" in self.browser.current_url:
            self.browser.execute_script("localStorage.clear()")
        self.reload("start")

    def reload(self, page):
        self.browser.get("about:blank")
        self.visit(f"{PAGE.as_uri()}#{page}")
        self.settle()

    def settle(self):
        self.wait(lambda: not self.texts("[data-due='1'], [data-running='1']"))

    def go(self, page):
        self.click(f"#contents a[href='#{page}']")
        self.wait(lambda: self.texts(f"#contents a[href='#{page}'][aria-current=page]"))
        self.settle()

    def click(self, selector):
        self.browser.execute_script("arguments[0].scrollIntoView({block: 'center'})", self.find(selector))
        self.find(selector).click()

    def give_file(self, picker, name, content):
        self.browser.execute_script("arguments[0].hidden = false", self.find(picker))
        self.find(picker).send_keys(str(self.write(name, content)))
        self.wait(lambda: not self.find(picker).get_property("value"))

    def run_code(self, track, code, button="run"):
        self.give_file(f"#track-{track} [type=file]", "mine.py", code)
        self.click(f"#track-{track} .{button}")
        self.wait(lambda: not self.texts("[data-running='1']"), seconds=180)
        return "\n".join(self.texts(f"#track-{track} :is(.status, .failed)"))

    def in_inspector(self, selector):
        self.wait(lambda: self.texts("#inspector iframe"))
        self.browser.switch_to.frame(self.find("#inspector iframe"))
        self.wait(lambda: self.browser.execute_script("return performance.getEntriesByName('ready').length"))
        shown = self.texts(selector)
        self.browser.switch_to.default_content()
        self.click("#inspector button")
        return " ".join(shown)

    def test_every_example_shows_what_the_terminal_shows_and_every_link_leads_somewhere(self):
        for lesson in LESSONS:
            self.go(lesson.stem)
            blocks = re.findall(r"^```console\n(.*?)^```", lesson.read_text(), re.M | re.S)
            wanted = [output for block in blocks
                      for output in re.findall(r"^\$ tinyshow [^|\n]*\n((?:(?!\$ ).*\n)*)", block, re.M)]
            self.assertEqual(self.texts(".view pre"), wanted, lesson.name)
            self.assertEqual(self.texts(".cell .fault:not([hidden])"), [], lesson.name)
            self.assertEqual(len(self.texts(".sheet")), "".join(blocks).count("| sheet"), lesson.name)
        self.assertEqual(self.browser.execute_script("""
            const page = (id) => document.getElementById(`page-${id}`)?.content;
            return [...document.querySelectorAll("template")].flatMap((t) => [...t.content.querySelectorAll("a")])
              .map((a) => a.getAttribute("href")).filter((href) => href[0] === "#" && href !== "#workbench")
              .filter((href) => { const [id, anchor] = href.slice(1).split("/");
                                  return !page(id)?.querySelector(anchor ? `[data-anchor="${anchor}"]` : "h1"); })
            """), [])

    def test_an_example_follows_the_keys_and_opens_in_the_inspector(self):
        self.go("02-bits")
        self.press_keys(".cell textarea", CONTROL + END, " <b>x")
        self.settle()
        self.assertRegex(self.texts(".cell .fault")[0], "line 3.*not '<'")
        self.press_keys(".cell textarea", BACKSPACE * 4, "picture slice")
        self.settle()
        self.assertIn("byte  48", self.texts(".view pre")[0])
        self.reload("02-bits")
        self.click(".cell .inspect")
        self.assertIn("2 pictures", self.in_inspector("#summary"))
        self.click(".cell .reset")
        self.settle()
        self.assertNotIn("byte  48", self.texts(".view pre")[0])

    def test_an_exercise_checks_its_answer_and_gives_the_hint_first(self):
        self.go("02-bits")
        self.find(".answer input").send_keys("47", ENTER)
        self.assertIn("Not yet", self.texts(".answer output")[0])
        self.assertFalse(self.find("[data-answer]").is_displayed())
        self.click(".answer + details summary")
        self.wait(self.find("[data-answer]").is_displayed)
        self.find(".answer input").send_keys(BACKSPACE, "8 ", ENTER)
        self.reload("02-bits")
        self.assertIn("Right", self.texts(".answer output")[0])

    def test_version_2_is_hidden_until_it_is_asked_for(self):
        self.go("format-headers")
        tables = self.browser.find_elements("css selector", ".syntax")
        self.assertNotRegex("".join(table.text for table in tables), "v2|tap_lengths")
        self.assertIn("  if slice_count > 1:", "".join(table.text for table in tables))
        self.click("#version-2")
        self.assertIn("tap_lengths", "".join(table.text for table in tables))

    def test_saved_work_of_version_1_loads_and_other_files_are_refused(self):
        work = {"format": "tiny-course", "version": 1, "work": {"answer/02-bits/1": "48"}}
        for content, words in ((json.dumps({**work, "version": 2}), "newer course"), ("<b>", "not work"),
                               (json.dumps({**work, "work": {"a": 1}}), "damaged")):
            self.give_file("#work-file", "work.json", content)
            self.assertIn(words, self.texts("#warning")[0])
        self.give_file("#work-file", "work.json", json.dumps(work).encode("utf-16"))
        self.go("02-bits")
        self.assertIn("Right", self.texts(".answer output")[0])
        self.browser.execute_script("Storage.prototype.setItem = () => { throw new Error('full'); }")
        self.find(".answer input").send_keys(ENTER)
        self.assertIn("cannot keep", self.texts("#warning")[0])
        self.browser.execute_script("addEventListener('beforeunload', (e) => e.stopImmediatePropagation(), true)")

    def test_the_workbench(self):
        self.go("workbench")
        model = {path.name: path.read_text() for path in (ROOT / "scripts/python/model").glob("*.py")}
        parser = WITH_MODEL.format(model) + (ROOT / "tests/scripts/syntax_parser.py").read_text()
        self.assertIn("That is the top", self.run_code("parser", parser, "climb"))
        starter = (ROOT / "docs/lessons/texts/first_parser.py").read_text()
        self.assertIn("should be 'format_version = 1'", self.run_code("parser", starter, "climb"))
        self.click(".failed .inspect")
        self.assertIn("format_version = 1", self.in_inspector(".node.chosen"))
        self.assertRegex(self.run_code("parser", "print('<i>hello')\n1 / 0\n"),
                         '(?s)Go to line 2.*<i>hello.*"parser.py", line 2.*1 / 0.*ZeroDivisionError')

        self.press_keys("#track-parser .cm-content", CONTROL + "a", f"print('spin'){ENTER}while True: pass",
                        CONTROL + ENTER)
        self.wait(lambda: self.texts(".printed") == ["spin\n"])
        self.click("#track-parser .stop")
        self.settle()
        self.assertEqual(self.texts("#track-parser .status"), ["Stopped."])

        self.click("#workbench [data-id=decoder]")
        decoder = (ROOT / "docs/lessons/texts/first_decoder.py").read_text()
        self.assertRegex(self.run_code("decoder", decoder, "climb"), "(?s)Step 2 is not passed.*first wrong sample")
        self.click("#track-decoder .failed .inspect")
        self.assertIn("Intra block", self.in_inspector("#why h2"))
        self.reload("workbench")
        self.assertIn("while True: pass", self.texts("#track-parser .cm-content")[0])
        self.assertEqual(sum("✓" in step for step in self.texts(".steps option")), 8)


class Chromium(Course, ProgramTest):
    start = staticmethod(start_chromium)


class Firefox(Course, ProgramTest):
    start = staticmethod(start_firefox)
