"""--report as a command: its range, its faults, and the data that it writes. test_page.py has the page itself."""

import base64
import gzip
import json
import re
import zlib

from support import TINYASM, TINYDEC, ProgramTest


class Command(ProgramTest):
    def assemble(self, text):
        self.run_program(TINYASM, "-", "-o", "in.bin", input=text.encode())

    def still_video(self, width, height, count):
        self.assemble(f"sequence width={width} height={height} log2_ctu_size=6\n" + "picture slice\n" * count)

    def report(self, *options, source="in.bin", **run):
        result = self.run_program(TINYDEC, source, "--report", "out.html", *options, **run)
        self.page = self.read("out.html").decode()
        self.index = json.loads(self.chunk("index"))
        self.numbers = [entry["number"] for entry in self.index["entries"]]
        return result

    def chunk(self, name):
        return zlib.decompress(base64.b64decode(re.search(f'zlib" id="{name}">([^<]*)<', self.page)[1], validate=True))

    def test_a_long_stream_gets_a_default_range(self):
        self.still_video(352, 288, 18)
        self.assert_one_line(self.report().stderr, "pictures 0 to 16", "--skip and --frames")
        self.assertEqual((self.numbers, self.index["goesOn"]), (list(range(17)), True))
        self.assertEqual(self.report("--skip", 16).stderr, "")
        self.assertEqual((self.numbers, self.index["goesOn"]), ([16, 17], False))

    def test_the_default_range_follows_the_size(self):
        for width, height, count, covered in ((8, 8, 101, 100), (8, 8, 100, 100), (1024, 576, 4, 3)):
            self.still_video(width, height, count)
            self.report()
            self.assertEqual((len(self.numbers), self.index["goesOn"]), (covered, count > covered))

    def test_a_chosen_range(self):
        self.still_video(8, 8, 120)
        self.assertEqual(self.report("--skip", 3, "--frames", 110).stderr, "")
        self.assertEqual(self.numbers, list(range(3, 113)))
        self.assert_one_line(self.report("--skip", 120).stderr, "leaves nothing")
        self.assertEqual(self.numbers, [])

    def test_random_streams_keep_their_bytes_and_blocks(self):
        for seed in range(1, 9):
            self.run_program(TINYASM, "--random", seed, "-o", "in.bin")
            lines = self.report("--blocks", "--frames", 12).stdout.splitlines()
            stream, blocks = self.read("in.bin"), []
            for entry in self.index["entries"]:
                units = [stream[unit["offset"]:unit["offset"] + unit["size"]] for unit in entry["units"]]
                self.assertEqual(self.chunk(entry["id"] + "-bytes"), b"".join(units))
                if entry["decoded"]:
                    blocks += json.loads(self.chunk(entry["id"] + "-record"))["blocks"]
            self.assertEqual(len(blocks), len(lines))
            for block, line in zip(blocks, map(json.loads, lines)):
                self.assertEqual([block[key] for key in "xywh"], [line[key] for key in "xywh"])
                self.check_lists(block, line)

    def check_lists(self, block, line):
        """The steps that the report lists must lead to what the decoder used."""
        if "intra" in block:
            self.assertCountEqual([o["mode"] for o in block["intra"]["offers"] if not o["repeat"]], line["mpm"])
        for candidates in block["inter"]["lists"] if "inter" in block else []:
            listed = [[v["mv"] for v in step["vectors"]] for step in candidates["steps"] if step["fate"] == "listed"]
            if "candidates" in line:
                self.assertEqual(listed, [[ref["mv"] for ref in each["refs"]] for each in line["candidates"]])
            else:
                self.assertEqual(len(listed), 2)

    def test_a_damaged_stream_is_shown_up_to_its_fault(self):
        self.still_video(16, 16, 4)
        self.report()
        offset = self.index["entries"][2]["units"][-1]["offset"]
        stream = bytearray(self.read("in.bin"))
        stream[offset + 4] ^= 1
        self.write("in.bin", stream)
        self.assert_one_line(self.report(status=1).stderr, f"byte {offset}", "CRC")
        self.assertEqual([entry["decoded"] for entry in self.index["entries"]], [True, True, False])
        self.assertEqual([fault["offset"] for fault in self.index["faults"]], [offset])
        self.report("--conceal", status=1)
        self.assertEqual([entry["decoded"] for entry in self.index["entries"]], [True] * 4)
        self.assert_one_line(self.report("--info", "--md5", status=1).stderr, "CRC")

    def test_what_is_no_stream_leaves_the_output_alone(self):
        self.write("out.html", "precious")
        self.write("in.bin", "YUV4MPEG2 W16 H16\n")
        self.assertIn("not a Tiny stream", self.run_program(TINYDEC, "in.bin", "--report", "out.html", status=1).stderr)
        self.assertEqual(self.read("out.html"), b"precious")

    def test_pipes_and_gzip(self):
        self.still_video(16, 16, 2)
        self.report(source="-", input=gzip.compress(self.read("in.bin")))
        self.assertEqual((self.index["name"], self.numbers), ("standard input", [0, 1]))
        self.report(source=self.folder / "in.bin")
        self.assertEqual(self.index["name"], "in.bin")
        self.assertEqual(self.run_program(TINYDEC, "in.bin", "--report", "-").stdout.decode(), self.page)

    def test_wrong_usage(self):
        self.still_video(16, 16, 1)
        for words in ("in.bin --report in.bin", "in.bin --report a -o ./a", "in.bin --report - --md5",
                      "in.bin --report - --info", "- --report a --info", "- --report a -o b"):
            self.run_program(TINYDEC, *words.split(), status=2)
        self.run_program(TINYDEC, "in.bin", "--report", "missing/out.html", status=3)
