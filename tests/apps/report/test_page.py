"""Clicks through the report in headless Chromium. Any message in the console fails a test."""

import json

from browsers import InBrowser, start_chromium, webdriver
from support import TINYASM, TINYDEC, ProgramTest, picture_bytes, not_under_sanitizer

# The expected values follow from the specification. At QP 22 the step is 8, so a DC level of 10 adds 80 / 8 to an 8x8.
EXAMPLE = """
sequence width=32 height=32 constrained_intra_flag=1 bdof_enabled_flag=1 merge_count=3
picture
slice
  coding_unit(0,0) level[1,0]=30 level[0,1]=-12
  coding_unit(16,0) mpm_flag=0 rem_mode=8
picture display_order=2
slice
  coding_unit(0,0) mvd_x=-6
  coding_unit(16,0) intra_flag=1 transform_block[1] level[0,0]=10
  coding_unit(0,16) skip_flag=1
  coding_unit(16,16) intra_flag=1
picture picture_type=B
slice
  coding_unit(0,0) direction=bi mvd_x[0]=2 mvd_y[0]=2 mvd_x[1]=-4
  coding_unit(0,16) partition=2NxnU
    prediction_block[0] merge_flag=1
"""

# Steps through the blocks by key, faster than the driver could, and notes what the pane shows of each.
VISIT_BLOCKS = """
const seen = [];
for (let i = 0; i < arguments[0]; ++i) {
  document.dispatchEvent(new KeyboardEvent("keydown", { key: "." }));
  const texts = (selector) => Array.from(document.querySelectorAll(selector), (each) => each.textContent);
  const greys = (canvas) => Array.from(
    canvas.getContext("2d").getImageData(0, 0, canvas.width, 1).data.filter((_, at) => at % 4 === 0));
  seen.push({
    title: texts("#why h2")[0], tags: texts("#why .tag"), all: texts("#why")[0], taps: texts(".tap").map(Number),
    costs: texts("#block-bits .number").map(Number), failed: texts("#flow tr.fail code"),
    rows: Array.from(document.querySelectorAll("#why > .sum canvas"), greys),
  });
}
return seen;
"""


@not_under_sanitizer("the page is the same in every build")
class Page(InBrowser, ProgramTest):
    start = staticmethod(start_chromium)

    def tearDown(self):
        # The test's own reading of canvases draws a hint on speed.
        log = [line for line in self.browser.get_log("browser") if "willReadFrequently" not in line["message"]]
        self.assertEqual(log, [])

    def assemble(self, text=EXAMPLE):
        self.run_program(TINYASM, "-", "-o", "in.bin", input=text.encode())

    def open(self, *options, source="in.bin", address="", status=0):
        name = f"{len(list(self.folder.iterdir()))}.html"
        self.run_program(TINYDEC, source, "--report", name, *options, status=status)
        self.visit((self.folder / name).as_uri() + address)

    def texts(self, selector):
        script = "return Array.from(document.querySelectorAll(arguments[0]), (e) => e.innerText || e.textContent)"
        return [" ".join(text.split()) for text in self.browser.execute_script(script, selector)]

    def mouse(self):
        return webdriver.ActionChains(self.browser, duration=0)

    def press(self, keys):
        self.mouse().send_keys(keys).perform()

    def await_picture(self, label):
        self.wait(lambda: self.texts(".card[aria-current=true] span") == [label])

    def drawing(self):
        return self.browser.execute_async_script("requestAnimationFrame(() => arguments[0](canvas.toDataURL()))")

    def click_sample(self, x, y):
        """Of a 32x32 picture that fits the canvas."""
        canvas = self.find("#canvas")
        scale = min(canvas.size.values()) / 32.7
        self.mouse().move_to_element_with_offset(canvas, (x - 15.5) * scale, (y - 15.5) * scale).click().perform()

    def test_timeline_stages_overlays_and_zoom(self):
        self.assemble()
        self.open()
        self.assertEqual(self.texts(".card span"), ["I 0", "B 1", "P 2"])
        self.find("#order [data-id=decoding]").click()
        self.assertEqual(self.texts(".card span"), ["I 0", "P 2", "B 1"])
        self.press(webdriver.Keys.ARROW_RIGHT)
        self.await_picture("P 2")
        self.find(".card:last-child").click()
        self.await_picture("B 1")
        self.assertEqual(self.texts(".card.list0 span, .card.list1 span"), ["I 0", "P 2"])

        self.find(".card:nth-child(2)").click()
        self.await_picture("P 2")
        drawings, legends = {self.drawing()}, {}
        overlays = self.browser.find_elements("css selector", "#overlays button")
        for button in overlays:
            button.click()
            drawings.add(self.drawing())
            legends[button.text] = self.texts("#legend .keyed")
        self.assertEqual(len(drawings), 1 + len(overlays))
        self.assertEqual(legends["Kinds"], ["intra 50%", "vector sent 25%", "skip 25%"])
        self.assertEqual(legends["Position"], ["a b c: one pass across 50%"])
        self.assertEqual((legends["MPM"], legends["Flow"]), (["mpm_idx 0 50%"], ["not_bi 50%"]))

        for stage, cb in (("prediction", 128), ("residual", 10), ("unfiltered", 138), ("loop", 0), ("final", 138)):
            self.find(f"#stages [data-id={stage}]").click()
            self.click_sample(20, 4)
            self.assertRegex(self.texts("#pointer")[0], rf"^\(20, 4\) · Y \d+, Cb {cb}, ")
        self.wait(lambda: self.browser.current_url.endswith("#picture=2&overlay=slices&order=decoding&at=20,4"))

        fitted = self.drawing()
        self.find("#zoom-in").click()
        zoomed = self.drawing()
        self.mouse().drag_and_drop_by_offset(self.find("#canvas"), 60, 40).perform()
        self.assertEqual(len({fitted, zoomed, self.drawing()}), 3)
        self.press("0")
        self.assertEqual(self.drawing(), fitted)
        self.press("?")
        self.assertTrue(self.find("#keys").is_displayed())

    def test_why_a_block_looks_as_it_does(self):
        self.assemble()
        self.open()
        self.click_sample(20, 4)
        self.assertEqual(self.texts("#mpm tr"), ["Lleft 1 DC → entry 0", "Aabove (outside the picture) 1 DC a repeat",
                                                 "fallback 0 planar → entry 1", "fallback 1 DC a repeat",
                                                 "fallback 26 vertical → entry 2"])
        self.assertRegex(self.texts("#mpm")[0], "mode is 10 horizontal.*A miss: rem_mode = 8")
        self.click_sample(4, 4)
        self.assertEqual(self.texts(".level text"), ["30", "-12"])
        self.find(".level").click()
        self.assertEqual(self.texts(".node.chosen .label"), ["level[1,0] = 30"])

        self.press(webdriver.Keys.END)
        self.await_picture("P 2")
        self.assertEqual(self.texts(".tap"), "-3 12 -39 158 158 -39 12 -3".split())
        self.click_sample(4, 20)
        self.assertEqual(self.texts(".candidates tr"), [
            "Lleft not available", "Aabove L0 (-1.5, 0) in 0 → 0", "Rabove-right intra", "Bbelow-left not available",
            "Cabove-left not available", "temporal not available", "zero L0 (0, 0) in 0 → 1", "zero L0 (0, 0) in 0 → 2"
        ])
        self.click_sample(20, 20)
        self.find("#edge [data-id='1']").click()
        self.assertEqual(self.texts("#edge tr"), [
            "left 15 to left 8 outside the picture set to 138", "left 7 to corner inter: not allowed set to 138",
            "top 0 to top 7 valid", "top 8 to top 15 outside the picture set to 138"
        ])

        self.press(webdriver.Keys.ARROW_LEFT)
        self.await_picture("B 1")
        self.click_sample(4, 4)
        self.assertEqual(self.texts("#taps p"),
                         ["List 0: position j.", "List 1: a whole sample, so the block is copied."])
        self.assertEqual(self.texts(".tap"), "8 -40 160 160 -40 8".split() * 2)
        self.assertEqual(len(self.texts("#flow tr.pass")), 13)
        self.assertEqual(len(self.texts("#flow svg rect")), 1)
        self.click_sample(4, 17)
        self.assertEqual(self.texts("#flow tr.fail code"), ["too_small"])

    def test_bytes_and_elements_lead_to_each_other(self):
        self.assemble()
        self.open("--frames", 1)
        self.assertIn("--skip 1 --frames 1", self.texts("#notices")[0])
        shown = bytes.fromhex("".join(self.texts("#hex [data-offset]")))
        self.assertTrue(len(shown) > 40 and self.read("in.bin").startswith(shown))
        # The sync word has 12 bits, so the second byte holds its end and the unit's type.
        for label in ("sync_word = 0xd4b", "unit_type = sequence"):
            self.find("[data-offset='1']").click()
            self.assertEqual(self.texts(".node.chosen .label"), [label])
        self.assertEqual(self.texts(".bits .chosen"), list("0001"))
        self.assertIn("what the payload is", self.texts("#element")[0])
        self.browser.execute_script("document.querySelector('.node:nth-child(2)').click()")  # Rows come and go.
        self.assertEqual(self.texts("#hex .chosen"), ["d4", "b1"])
        self.find(f"[data-offset='{len(shown) - 8}']").click()
        self.assertIn("Intra block", self.texts("#why h2")[0])

    def test_every_block_of_random_streams_agrees_with_the_other_views(self):
        for seed in range(1, 4):
            self.run_program(TINYASM, "--random", seed, "-o", "in.bin")
            self.open("--frames", 3, address="#plane=0")
            for picture, _ in enumerate(label for label in self.texts(".card span") if label != "?"):
                self.check_picture(picture)

    def check_picture(self, picture):
        def decode(*options):
            return self.run_program(TINYDEC, "in.bin", "--skip", picture, "--frames", 1, *options).stdout

        self.press(webdriver.Keys.ESCAPE)
        self.browser.find_elements("css selector", ".card")[picture].click()
        self.wait(lambda: self.texts("#why h2") == [f"Picture {picture}"])
        width, height = map(int, self.texts("#why .tag")[1].split("×"))
        stages = [decode("-o", "-", "--stage", "prediction"), None, decode("-o", "-", "--stage", "unfiltered"),
                  decode("-o", "-")]
        self.assertEqual(len(stages[0]), picture_bytes(width, height))
        blocks = [json.loads(line) for line in decode("--blocks").splitlines()][:40]
        for block, seen in zip(blocks, self.browser.execute_script(VISIT_BLOCKS, len(blocks))):
            self.assertEqual(seen["title"].lower(), "{kind} block {w}×{h} at ({x}, {y})".format(**block))
            self.assertNotRegex(seen["all"], "undefined|NaN|null|Infinity|object")
            bits = float(seen["tags"][0].split()[0])
            self.assertAlmostEqual(bits, block["bits"], delta=0.1)
            self.assertAlmostEqual(bits, sum(seen["costs"]), delta=0.001)
            start = block["y"] * width + block["x"]
            for stage, row in zip(stages, seen["rows"]):
                if stage and block["x"] < width and block["y"] < height:
                    self.assertEqual(row, list(stage[start:start + min(block["w"], width - block["x"])]))
            if block["kind"] == "inter":
                self.assertEqual((seen["failed"] + ["applied"])[0], block["bdof"])
                if not any(ref["scaled"] for ref in block["refs"]):
                    self.assertEqual(seen["taps"], [t for ref in block["refs"] for t in ref["taps_h"] + ref["taps_v"]])

    def test_each_matrix_is_applied_or_owned_up_to(self):
        # Y 128, Cb 138 and Cr 108 in full range, by the equations of ITU-T H.273.
        for matrix, rgb in {0: [108, 128, 138], 1: [97, 135, 147], 6: [100, 139, 146], 7: [96, 135, 146],
                            8: [98, 138, 138], 10: None}.items():
            self.assemble(f"sequence full_range_flag=1 matrix_coefficients={matrix} picture slice "
                          "transform_block[1] level[0,0]=10 transform_block[2] level[0,0]=-20")
            self.open()
            self.drawing()
            centre = self.browser.execute_script("return Array.from(canvas.getContext('2d')"
                                                 ".getImageData(canvas.width / 2, canvas.height / 2, 1, 1).data)")
            self.assertEqual("matrix_coefficients 10 is not supported" in self.texts("#notices")[0], rgb is None)
            if rgb:
                self.assertEqual(centre[:3], rgb, matrix)

    def test_a_damaged_stream_with_an_odd_name(self):
        name = "<img src=x> <!--<script> & \"é\" 'x'.bin"
        self.assemble()
        self.write(name, self.read("in.bin")[:-3])
        self.open(source=name, status=1)
        self.assertEqual(self.texts("#name"), [name])
        self.assertEqual(self.browser.title, f"{name} – Tiny inspector")
        self.assertEqual(self.texts(".card.damaged span"), ["B 1"])
        self.assertRegex(self.texts("#notices")[0], r"Fault: byte \d+.*picture 1")
        self.find("#notices button").click()
        self.await_picture("B 1")
        self.assertTrue(self.find("#no-picture").is_displayed())
        self.wait(lambda: self.texts(".node.chosen .label"))
        self.assertRegex(self.texts(".node.chosen .label")[0], "^damaged_bytes")
        self.open("--conceal", source=name, address="#picture=1&at=4,4", status=1)
        self.assertIn("No block was decoded", self.texts("#why")[0])

    def test_grey_deep_and_shrinking_pictures(self):
        self.assemble("sequence format_version=2 bit_depth=10 chroma_format=yuv400 width=32 height=32 "
                      "scaled_references_enabled_flag=1 picture qp=27 slice level[0,0]=4 "
                      "picture size_override_flag=1 picture_width=16 picture_height=16 slice")
        self.open(address="#at=4,4")
        self.assertIn("The block's QP 27, +12 for 10-bit samples, makes QP 39", self.texts("#coefficients")[0])
        self.assertEqual(self.texts("#why .choices, #planes button:not([hidden])"), ["Colour", "Y"])
        self.click_sample(30, 20)
        self.press(webdriver.Keys.ARROW_RIGHT)
        self.wait(lambda: self.browser.current_url.endswith("#picture=1&at=15,10"))
        self.assertIn("Inter block", self.texts("#why h2")[0])
