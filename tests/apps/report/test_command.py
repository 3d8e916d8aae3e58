"""--report as a command: its range, its faults, and the data that it writes. test_page.py has the page itself."""

import base64
import gzip
import json
import random
import re
import subprocess
import sys
import zlib

from support import ROOT, TINYASM, TINYDEC, ProgramTest, units

sys.path.insert(0, str(ROOT / "scripts/python"))
from model import blocks as model  # noqa: E402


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

    def column(self, name):
        count = shift = 0
        for byte in self.chunk(name):
            count, shift = count | (byte & 127) << shift, shift + 7
            if byte < 128:
                yield count // 2 if count % 2 == 0 else -(count + 1) // 2
                count = shift = 0

    def levels_by_block(self, prefix):
        """The index, value and state of each level that is not zero, by the plane and place of its block."""
        terms, areas, values, states = (self.column(f"{prefix}-{c}") for c in ("terms", "areas", "values", "states"))
        found, around = {}, [(0, 0, None)]
        for number in terms:
            if number == 0:
                around.pop()
                continue
            term, index = self.index["terms"][number - 1], next(terms)
            if term["role"] == "structure":
                x, y, _, _, shift = (next(areas) for _ in range(5))
                x, y = x + around[-1][0], y + around[-1][1]
                around.append((x, y, (index, x >> shift, y >> shift)))
                continue
            value, state = next(values), next(states) if term["role"] == "dependent" else None
            if term["name"] == "level" and value:
                found.setdefault(around[-1][2], []).append((index, value, state))
        return found

    def test_the_values_that_it_shows_rebuild_the_decoded_samples(self):
        dependent = 0
        for seed in range(1, 17):
            self.run_program(TINYASM, "--random", seed, "--format-version", 1 + seed % 2, "-o", "in.bin")
            stream = bytearray(self.read("in.bin"))
            if seed > 10:
                _, start, end = next(unit for unit in units(stream) if unit[0] == 3)
                stream[random.Random(seed).randrange((start + end) // 2, end)] ^= 16
                self.write("in.bin", stream)
            options = ("--frames", 1, "--skip", seed // 2 % 2 * (seed <= 10), "--conceal", "--ignore-crc")
            status = subprocess.run([TINYDEC, self.folder / "in.bin", "-q", *map(str, options)]).returncode
            self.report(*options, status=status)
            before, after = (self.run_program(TINYDEC, "in.bin", *options, "--stage", stage, "-o", "-", status=status)
                             .stdout for stage in ("prediction", "unfiltered"))
            for entry in (entry for entry in self.index["entries"] if entry["decoded"]):
                dependent += self.check_residuals(entry, before, after)
        self.assertGreater(dependent, 20)

    def check_residuals(self, entry, before, after):
        record, levels = json.loads(self.chunk(entry["id"] + "-record")), self.levels_by_block(entry["id"])
        depth, dependent = record["rules"]["depth"], 0
        before, after = (memoryview(stage).cast("H" if depth > 8 else "B") for stage in (before, after))
        shifts = [0] + 2 * [record["rules"]["chromaShift"]]
        sizes = [((entry["header"]["width"] + s) >> s, (entry["header"]["height"] + s) >> s) for s in shifts]
        for step in (step for step in record["steps"] if "residual" in step):
            n, residual, own = step["size"], step["residual"], levels[step["plane"], step["x"], step["y"]]
            if "halfSteps" in residual:
                dependent += 1
                self.assertEqual(residual["halfSteps"], [2 * v - s % 2 * (1 if v > 0 else -1) for _, v, s in own])
            rows = [[0] * n for _ in range(n)]
            for (index, _, _), value in zip(own, residual["values"]):
                rows[index // n][index % n] = value
            if residual["basis"] != "none":
                waves = model.basis(model.sine if residual["basis"] == "DST" else model.cosine, n.bit_length() - 1)
                columns = list(zip(*([model.clip16(model.dot(row, at) + 256 >> 9) for at in waves] for row in rows)))
                rows = [[model.dot(c, at) + (1 << 21 - depth) >> 22 - depth for c in columns] for at in waves]
            (width, height), start = sizes[step["plane"]], sum(w * h for w, h in sizes[:step["plane"]])
            for y in range(min(n, height - step["y"])):
                at, count = start + (step["y"] + y) * width + step["x"], max(0, min(n, width - step["x"]))
                rebuilt = [min(max(p + r, 0), (1 << depth) - 1) for p, r in zip(before[at:at + count], rows[y])]
                self.assertEqual(rebuilt, list(after[at:at + count]))
        return dependent

    def record(self, name, picture=0):
        self.report("--skip", picture, "--frames", 1, source=ROOT / f"streams/{name}.bin")
        return json.loads(self.chunk("0-record"))

    def test_the_reasons_for_unavailable_samples_follow_the_prediction_edge(self):
        for name, reasons in (("v2-edge-row", {"row_edge", "outside", "not_decoded"}),
                              ("v2-edge-picture", {"outside", "not_decoded"})):
            record = self.record(name)
            runs = [run for step in record["steps"] if "intra" in step for run in step["intra"]["edge"]]
            refusals = {offer.get("refusal", "valid") for block in record["blocks"]
                        for offer in block["intra"]["offers"]}
            self.assertEqual({run["state"] for run in runs} | refusals, reasons | {"valid"})

    def test_a_candidates_own_filter_is_named(self):
        lists = [each for block in self.record("v2-block-filter", 1)["blocks"] if "inter" in block
                 for each in block["inter"]["lists"]]
        self.assertEqual({step.get("filter") for each in lists for step in each["steps"]}, {None, "smooth", "sharp"})

    def test_damage_is_blamed_on_its_own_picture_or_on_none(self):
        self.assemble("sequence picture slice picture display_order=2 slice picture picture_type=B slice")
        whole = self.read("in.bin")
        header = [start for kind, start, _ in units(whole) if kind == 2][1]
        for stream in (whole[:header + 4] + b"\xff" + whole[header + 5:], whole[:header] + b"junk" + whole[header:]):
            self.write("in.bin", stream)
            self.assertNotIn("picture 1", self.report(status=1).stderr)
            self.assertEqual([fault["picture"] for fault in self.index["faults"]], [-1])
            self.assertEqual(self.index["entries"][-1]["units"][0]["offset"], header)

    def test_a_stream_that_is_cut_short_does_not_go_on(self):
        self.still_video(16, 16, 3)
        self.write("in.bin", self.read("in.bin")[:-2])
        self.report("--conceal", "--frames", 3, status=1)
        self.assertEqual((self.numbers, self.index["goesOn"]), ([0, 1, 2], False))

    def test_a_huge_picture_needs_leave(self):
        self.write("in.bin", self.run_program(TINYASM, "-", "--unchecked", "-o", "-",
                                              input=b"sequence width=8192 height=4352").stdout)
        self.assert_one_line(self.report(status=1).stderr, "8912896", "--max-pixels")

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
