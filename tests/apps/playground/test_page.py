"""Plays with the playground in headless Chromium and Firefox. scripts/play must have built it."""

import base64
import gzip
import hashlib
import json
import re
import unittest

from browsers import ActionChains, InBrowser, start_chromium, start_firefox
from support import BUILD, ROOT, TIMEOUT, TINYASM, TINYDEC, TINYENC, ProgramTest, golden_streams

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
RIGHT, DOWN, BACKSPACE, CONTROL, END = "\ue014", "\ue015", "\ue003", "\ue009", "\ue010"
NOTE_DOWNLOADS = """
URL.createObjectURL = (blob) => blob.arrayBuffer().then((bytes) => (window.saved = [...new Uint8Array(bytes)]));
HTMLAnchorElement.prototype.click = () => {};
"""
ENTER = "arguments[0].value = arguments[1]; arguments[0].dispatchEvent(new Event(arguments[2]))"
NOTE_ERRORS = """
window.errors = [];
window.onerror = window.onunhandledrejection = (event) => window.errors.push(String(event.reason || event));
"""


@unittest.skipUnless(PAGE.exists(), "scripts/play has not been run")
class Playground(InBrowser):
    """The tests, for any browser."""

    def tearDown(self):
        self.assertEqual(self.browser.execute_script("return window.errors"), [])

    def open(self, address=""):
        self.browser.get("about:blank")
        self.visit(PAGE.as_uri() + address)
        self.browser.execute_script(NOTE_ERRORS)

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
        self.browser.set_script_timeout(TIMEOUT)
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
        status = self.click("#flips button:nth-of-type(3)")
        hit = self.texts(".node.chosen .label")[0].partition(" =")[0]
        self.assertRegex(status, f"of byte 37, in [^:]*{re.escape(hit)}")
        self.assertTrue(self.find("#text").get_property("readOnly"))
        stream = self.shared_stream()
        self.assertEqual(stream[37], 0x7F ^ 0x20)
        message = self.run_program(TINYDEC, "-", "-q", input=stream, status=1).stderr
        self.assertNotIn("CRC", message)
        self.assertIn(message.strip().rpartition(": ")[2], status)
        self.click("#undo", "#mends", "#hex [data-offset='37']")
        self.assertIn("CRC does not match", self.click("#flips button"))

    def test_a_dropped_slice_is_concealed(self):
        self.open("#lesson=loss")
        self.click(".card:nth-child(2)", "#bench-tabs [data-id=Change]")
        self.wait(lambda: self.texts(".card[aria-current=true] span") == ["P 1"])
        self.assertRegex(self.click("#slices button"), "Dropped the slice.*First fault")
        self.assertIn("by up to 80", self.difference())

    def test_the_bins_are_those_of_lesson_6(self):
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

    def saved_stream(self):
        self.browser.execute_script("window.saved = null;" + NOTE_DOWNLOADS)
        self.click("#save")
        self.wait(lambda: self.browser.execute_script("return window.saved"))
        return bytes(self.browser.execute_script("return window.saved"))

    def test_a_run_of_typing_is_one_edit_and_outlasts_a_reload(self):
        self.open("#lesson=dot")
        for keys in (CONTROL + END, BACKSPACE, BACKSPACE, "4", "5"):
            self.press_keys("#text", keys)
            self.status()
        self.assertEqual(self.difference(), "1 pixel, by up to 40")
        self.assertIn("as it was opened", self.texts("#comparison p")[0])
        self.find("#text").send_keys(" oops")
        self.assertIn("mend it", self.click("#bench-tabs [data-id=Variants]", "#variants button"))
        self.browser.refresh()
        self.wait(lambda: self.browser.execute_script("return performance.getEntriesByName('ready').length"))
        self.browser.execute_script(NOTE_ERRORS)
        self.assertTrue(self.find("#text").get_property("value").endswith("=45 oops"))
        self.click("#undo")
        self.click("#undo")
        self.assertEqual(self.find("#text").get_property("value"), (TEXTS / "dot.txt").read_text())

    def test_actions_take_turns_and_a_double_click_drops_one_slice(self):
        self.open("#lesson=dot")
        self.click("#bench-tabs [data-id=Change]", "#hex [data-offset='6']")
        self.press_keys("#value", CONTROL + "a", "40")
        self.assertIn(b"40x", self.run_program(TINYDEC, "-", "--info", input=self.saved_stream()).stdout)
        stream = self.assembled("sequence width=48 log2_ctu_size=4 picture slice_columns=3 slice slice slice")
        self.choose_file("three.bin", stream)
        self.click("#bench-tabs [data-id=Bins]", f"#hex [data-offset='{len(stream) - 1}']", "#next-bin")
        self.assertIn("(32,0,", " ".join(self.texts(".node.structure")))
        self.click("#bench-tabs [data-id=Change]")
        ActionChains(self.browser).double_click(self.find("#slices button")).perform()
        self.status()
        self.assertEqual(len(self.texts("#slices button")), 2)

    def test_the_verdict_on_a_hash_is_that_of_tinydec(self):
        video = self.run_program(BUILD / "tinyscene", "gears", "--size", "24x16", "--frames", 2, "-o", "-").stdout
        self.open()
        self.assertIn("No fault", self.choose_file("a.bin", self.run_program(TINYENC, "-", "--hash", "-o", "-",
                                                                             input=video).stdout))
        status = self.type_text(re.sub(r" qp=\d+", " qp=9", self.find("#text").get_property("value")))
        message = self.run_program(TINYDEC, "-", "-q", input=self.saved_stream(), status=1).stderr
        self.assertIn(message[message.index("hash mismatch"):].strip(), status)

    def test_the_keyboard_reaches_the_tree_the_bytes_and_the_costliest_block(self):
        self.open("#lesson=tree&picture=7")
        self.assertIn("asks for picture 7", self.texts("#notices")[0])
        costs = [float(row.split()[0]) for row in self.texts("#blocks td:nth-child(2)")]
        self.assertEqual(costs, sorted(costs, reverse=True))
        self.find("body").send_keys("]]")
        self.assertEqual(float(self.texts("#why .tag")[0].split()[0]), costs[1])
        self.find("body").send_keys("\ue00c")
        self.click("#tabs [data-id=syntax]")
        self.find("#tree").send_keys(DOWN, RIGHT, DOWN)
        self.assertIn("sync_word", self.texts(".node.chosen")[0])
        self.find("#hex").send_keys(RIGHT * 3)
        self.assertIn("format_version", self.texts(".node.chosen")[0])

    def test_a_reference_leads_to_the_area_that_was_read_and_back_returns(self):
        self.open("#text=" + base64.urlsafe_b64encode(
            b"sequence width=64 log2_ctu_size=4 picture slice picture slice coding_unit mvd_x=128").decode()
            + "&picture=1&at=0,0")
        self.click("#motion .link")
        self.wait(lambda: self.browser.current_url.endswith("picture=0&at=40,8"))
        self.assertIn("read by the block", self.texts("#legend")[0])
        self.browser.back()
        self.wait(lambda: self.texts("#motion"))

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
                ("a.y4m", b"YUV4MPEG2 W2 H2\nFRAME\nabcdef", "a.y4m is uncompressed Y4M"), ("no.bin", b"", "is empty"),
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
    """The long tests here are about the engine's results, which do not depend on the browser."""

    start = staticmethod(start_chromium)

    def test_every_variant_gives_a_legal_stream(self):
        self.open("#lesson=size")
        self.click("#bench-tabs [data-id=Variants]")
        for button in self.browser.find_elements("css selector", "#variants button"):
            self.browser.execute_script("arguments[0].click()", button)
            self.assertRegex(self.status(), "^Set .* No fault")

    def test_a_variant_goes_to_what_it_changes_or_offers_a_stream_where_it_acts(self):
        self.open("#lesson=dot")
        self.click("#bench-tabs [data-id=Variants]")
        rows = self.browser.find_elements("css selector", "#variants tr:has(button)")
        for row in rows:
            buttons = row.find_elements("css selector", "button")
            self.browser.execute_script(ENTER, self.find("#lessons"), "grey", "change")
            buttons[0].click()
            self.assertIn("No picture has changed", self.status())
            self.click("#offer")
            self.assertTrue(any(button.click() or "No picture" not in self.status() for button in buttons), row.text)
        self.assertNotIn("no difference", self.difference())

    def test_a_long_stream_is_rewritten_whole_when_it_is_saved(self):
        self.open("#lesson=demo&picture=40")
        self.assertRegex(self.texts(".card[aria-current=true] span")[0], " 40$")
        self.open("#lesson=demo")
        self.assertIn("No fault", self.click("#bench-tabs [data-id=Variants]", "[title='bdof_enabled_flag=0']"))
        stats = json.loads(self.run_program(TINYDEC, "-", "--stats", "--json", input=self.saved_stream()).stdout)
        self.assertEqual((len(stats["pictures"]), stats["tools"].get("bdof", {"blocks": 0})["blocks"]), (150, 0))


class Firefox(Playground, ProgramTest):
    start = staticmethod(start_firefox)
