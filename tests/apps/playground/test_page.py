"""Plays with the playground in headless Chromium and Firefox. scripts/play must have built it."""

import base64
import gzip
import hashlib
import unittest

from browsers import InBrowser, start_chromium, start_firefox
from support import BUILD, ROOT, TIMEOUT, TINYASM, TINYDEC, ProgramTest, golden_streams

PAGE = BUILD / "playground.html"
TEXTS = ROOT / "docs/lessons/texts"

# The video of a stream, as base64. Each picture is a line of numbers and then its samples.
DECODE = """
const [stream, done] = arguments;
(async () => {
  await runJob(["play"], Uint8Array.from(atob(stream), (letter) => letter.charCodeAt(0)));
  const pictures = [];
  for (let p; (p = await runJob(["next"])).length > 0; ) pictures.push(p.subarray(p.indexOf(10) + 1));
  const reader = new FileReader();
  reader.onload = () => done(reader.result.split(",")[1]);
  reader.readAsDataURL(new Blob(pictures));
})();
"""
ENTER = "arguments[0].value = arguments[1]; arguments[0].dispatchEvent(new Event(arguments[2]))"
NOTE_ERRORS = """
window.errors = [];
window.onerror = window.onunhandledrejection = (event) => window.errors.push(String(event.reason || event));
"""


class Playground(InBrowser):
    """The tests, for any browser."""

    @classmethod
    def setUpClass(cls):
        if not PAGE.exists():
            raise unittest.SkipTest("scripts/play has not been run")
        cls.browser = cls.start()
        cls.addClassCleanup(cls.browser.quit)
        cls.browser.set_script_timeout(TIMEOUT)

    def tearDown(self):
        self.assertEqual(self.browser.execute_script("return window.errors"), [])

    def open(self, address=""):
        self.browser.get("about:blank")
        self.visit(PAGE.as_uri() + address)
        self.browser.execute_script(NOTE_ERRORS)

    def texts(self, selector):
        script = "return Array.from(document.querySelectorAll(arguments[0]), (e) => e.textContent)"
        return self.browser.execute_script(script, selector)

    def status(self):
        self.wait(lambda: self.browser.execute_script("return document.body.dataset.due === '0'"))
        return self.texts("#status")[0]

    def click(self, *selectors):
        for selector in selectors:
            self.find(selector).click()
        return self.status()

    def type_text(self, text):
        self.browser.execute_script(ENTER, self.find("#text"), text, "input")
        return self.status()

    def choose_file(self, name, content):
        self.browser.execute_script("document.getElementById('file').hidden = false")
        before = self.status()
        self.find("#file").send_keys(str(self.write(name, content)))
        self.wait(lambda: self.status() != before)
        return self.status()

    def difference(self):
        self.wait(lambda: len(self.texts("#comparison figcaption")) == 3)
        return self.texts("#comparison figcaption")[2]

    def shared_stream(self):
        self.click("#share")
        kind, _, content = self.browser.current_url.partition("#")[2].partition("&")[0].partition("=")
        content = base64.urlsafe_b64decode(content + "==")
        return content if kind == "stream" else self.assembled(content.decode())

    def assembled(self, text):
        return self.run_program(TINYASM, "-", "-o", "-", input=text.encode()).stdout

    def test_the_golden_streams_give_their_md5s(self):
        self.open()
        for stream in golden_streams():
            video = self.browser.execute_async_script(DECODE, base64.b64encode(stream.read_bytes()).decode())
            self.assertEqual(hashlib.md5(base64.b64decode(video)).hexdigest(),
                             stream.with_suffix(".md5").read_text()[:32], stream.name)

    def test_an_edit_of_the_text_shows_its_difference_and_can_be_undone(self):
        self.open("#lesson=dot")
        text = (TEXTS / "dot.txt").read_text()
        self.assertIn("No fault", self.type_text(text.replace("=5", "=45")))
        self.assertEqual(self.difference(), "1 pixel, by up to 40")
        self.assertRegex(self.type_text(text.replace("=5", "=five")), "line 4, column .*five")
        for before in (text.replace("=5", "=45"), text):
            self.click("#undo")
            self.assertEqual(self.find("#text").get_property("value"), before)

    def test_a_text_with_an_error_opens_to_be_mended(self):
        self.open("#text=" + base64.urlsafe_b64encode(b"sequence wdth=3").decode())
        self.assertIn("wdth", self.status())
        self.assertEqual(self.find("#text").get_property("value"), "sequence wdth=3")
        self.assertIn("line 2", self.choose_file("mine.txt", "sequence\npictur"))
        self.assertEqual(self.find("#text").get_property("value"), "sequence\npictur")
        self.assertIn("No fault", self.type_text("sequence picture slice"))
        self.assertEqual(self.texts("#name"), ["mine.txt"])

    def test_a_range_says_what_it_leaves_out(self):
        self.open("#lesson=dot")
        self.browser.execute_script(ENTER, self.find("#first"), "50", "change")
        self.status()
        self.assertIn("no pictures from number 50", self.texts("#notices")[0])

    def test_an_elements_value_is_changed_and_shared(self):
        self.open("#lesson=dot")
        self.click("#bench-tabs [data-id=Bins]")
        self.assertTrue(any(self.click("#next-bin") and self.texts("#bin b") == ["level[0,0] = 5"] for _ in range(40)))
        self.click("#bench-tabs [data-id=Change]")
        self.browser.execute_script(ENTER, self.find("#value"), "-9", "change")
        self.assertIn("Set level[0,0] to -9", self.status())
        self.assertEqual(self.difference(), "1 pixel, by up to 14")
        wanted = self.assembled((TEXTS / "dot.txt").read_text().replace("=5", "=-9"))
        self.assertEqual(self.shared_stream(), wanted)
        self.open("#" + self.browser.current_url.partition("#")[2])
        self.assertIn("level[0,0]=-9", self.find("#text").get_property("value"))

    def test_a_flipped_bit_gives_the_error_that_tinydec_gives(self):
        self.open("#lesson=dot")
        self.click("#bench-tabs [data-id=Change]", "#hex [data-offset='37']")
        self.browser.execute_async_script("setTimeout(arguments[0])")  # The buttons follow the click by a timer.
        status = self.click("#flips button:nth-of-type(3)")
        stream = self.shared_stream()
        self.assertEqual(stream[37], 0x7F ^ 0x20)
        message = self.run_program(TINYDEC, "-", "-q", input=stream, status=1).stderr
        self.assertNotIn("CRC", message)
        self.assertIn(message.strip().rpartition(": ")[2], status)
        self.click("#undo", "#mends", "#hex [data-offset='37']")
        self.browser.execute_async_script("setTimeout(arguments[0])")
        self.assertIn("CRC does not match", self.click("#flips button"))

    def test_a_dropped_slice_is_concealed(self):
        self.open("#lesson=loss")
        self.click(".card:nth-child(2)", "#bench-tabs [data-id=Change]")
        self.wait(lambda: self.texts(".card[aria-current=true] span") == ["P 1"])
        self.assertRegex(self.click("#slices button"), "Dropped the slice.*First fault")
        self.assertIn("by up to 80", self.difference())

    def test_the_bins_are_those_of_lesson_3(self):
        self.open("#lesson=dot")
        self.click("#bench-tabs [data-id=Bins]")
        for words in ("range 65536, offset 19839.*split = 43552", "split = 42957", "split = 17892.*the bin is 1"):
            self.click("#next-bin")
            self.assertRegex(self.texts("#bin")[0], words)
        self.assertEqual(len(self.texts("#interval .kept")), 3)
        self.click("#last-bin")
        self.assertIn("split = 42957", self.texts("#bin")[0])
        self.assertTrue(any("no more bins" in self.click("#next-bin") for _ in range(40)))

    def test_a_variant_is_shown_beside_the_one_before(self):
        self.open("#lesson=flow")
        self.click(".card:nth-child(2)", "#bench-tabs [data-id=Variants]")
        self.wait(lambda: self.texts(".card[aria-current=true] span") == ["B 1"])
        for value, pressed in ((0, "true"), (1, "false")):
            self.status()
            self.assertEqual(self.find(f"[title='bdof_enabled_flag={value}']").get_attribute("aria-pressed"), pressed)
        self.click("#variants [title='bdof_enabled_flag=1']")
        self.assertRegex(self.difference(), r"pixels, by up to 2\d")
        self.assertEqual(self.shared_stream(), self.assembled((TEXTS / "flow.txt").read_text().replace("g=0", "g=1")))

    def test_every_variant_gives_a_legal_stream(self):
        self.open("#lesson=size")
        self.click("#bench-tabs [data-id=Variants]")
        for button in self.browser.find_elements("css selector", "#variants button"):
            self.browser.execute_script("arguments[0].click()", button)
            self.assertRegex(self.status(), "^Set .* No fault")

    def test_files_as_people_save_them(self):
        stream = (ROOT / "streams/b-picture.bin").read_bytes()
        text = (ROOT / "streams/texts/b-picture.txt").read_text()
        packets = self.run_program(TINYASM, "--to-ts", "-", "-o", "-", input=stream).stdout
        for name, content in {"a.bin.gz": gzip.compress(stream), "a.ts": packets,
                              "a.txt": text.replace("\n", "\r\n").encode("utf-16")}.items():
            self.open()
            self.assertIn("No fault", self.choose_file(name, content), name)
            self.assertEqual(self.shared_stream(), stream, name)

    def test_bad_input_is_told_and_text_stays_text(self):
        stream = (ROOT / "streams/low-delay.bin").read_bytes()
        for name, content, words in [
                ("<img src=x onerror=alert(1)>.bin", stream[:-20], "First fault"), ("noise", bytes(range(256)), "Tiny"),
                ("huge.txt", "sequence width=16384 height=16384 picture slice", "too large"),
                ("tag.txt", "sequence <b>x</b>", "line 1"), ("bomb.gz", gzip.compress(bytes(70 << 20), 1), "64 MB")]:
            self.open()
            self.assertIn(words, self.choose_file(name, content), name)
            self.assertEqual(self.texts("img, #status b"), [])
            self.assertIn("No fault", self.type_text("sequence picture slice"))
        for address, words in (("#lesson=<i>none</i>", "there is no lesson text named <i>none</i>"),
                               ("#stream=%%%", "the link is damaged")):
            self.open(address)
            self.assertEqual(self.status(), words)
            self.assertIn("No fault", self.type_text("sequence picture slice"))

    def test_every_lessons_text_opens_and_the_demo_plays(self):
        self.open()
        for name in [*(text.stem for text in TEXTS.glob("*.txt")), "demo"]:
            self.browser.execute_script(ENTER, self.find("#lessons"), name, "change")
            self.assertIn("No fault", self.status(), name)
        self.find("#play").click()
        self.wait(lambda: int(("0 0" + "".join(self.texts("#played"))).split()[-1]) >= 10)
        self.click("#player button")


class Chromium(Playground, ProgramTest):
    start = staticmethod(start_chromium)


class Firefox(Playground, ProgramTest):
    start = staticmethod(start_firefox)
