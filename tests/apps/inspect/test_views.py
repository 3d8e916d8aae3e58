"""--info, --trace, --blocks and --stats, on streams written by hand."""

import json
import os
import pty
import re
import subprocess

from support import TINYASM, TINYDEC, ProgramTest, golden_streams

# Coded in the order 0, 2, 1, and then a second sequence.
TEXT = """\
sequence width=32 height=16 fps_numerator=30 bdof_enabled_flag=1
picture slice_columns=2
slice coding_unit mpm_idx=2 level[0,0]=9
slice coding_unit partition=2NxN mpm_idx=1 transform_block[0](24,8) level[0,0]=-3
picture display_order=2
slice coding_unit mvd_x=-6 coding_unit skip_flag=1
picture picture_type=B
slice coding_unit direction=bi mvd_x[0]=2 mvd_y[0]=2
unit unit_type=7 unit_payload=0102
sequence width=8 height=8
picture slice
"""


class ViewTest(ProgramTest):
    def setUp(self):
        super().setUp()
        self.stream = self.assemble(TEXT)

    def assemble(self, text, *options):
        self.run_program(TINYASM, "-", "-o", "in.bin", *options, input=text.encode())
        return self.read("in.bin")

    def text(self, *options, status=0):
        return self.run_program(TINYDEC, "in.bin", *options, status=status).stdout.decode()

    def lines(self, *options, status=0):
        return [json.loads(line) for line in self.text(*options, "--json", status=status).splitlines()]


class Info(ViewTest):
    def test_json(self):
        [info] = self.lines("--info")
        units = info.pop("units")
        self.assertEqual(info, {
            "format_version": 1, "width": 32, "height": 16, "fps": "30/1", "pictures": 4, "bit_depth": 8,
            "chroma_format": "yuv420", "full_range_flag": 0, "chroma_siting": "centre", "aspect_width": 0,
            "aspect_height": 0, "colour_primaries": 2, "transfer_characteristics": 2, "matrix_coefficients": 2})
        self.assertEqual([unit["type"][:2] + str(unit.get("picture", "")) for unit in units],
                         "se pi0 sl0 sl0 pi2 sl2 pi1 sl1 un se pi3 sl3".split())
        self.assertEqual([0] + [unit["offset"] + unit["size"] for unit in units],
                         [unit["offset"] for unit in units] + [len(self.stream)])

    def test_text(self):
        text = self.text("--info")
        for part in ("32x16, 30/1", "B, 32x16, QP 22, list 0: 0, list 1: 2", f"4 pictures, {len(self.stream)} bytes"):
            self.assertIn(part, text)

    def test_a_range_keeps_its_own_sequence_header_only(self):
        for skip, expected in [(1, [None, 1, 1]), (2, [None, 2, 2]), (3, [None, 3, 3])]:
            [info] = self.lines("--info", "--skip", skip, "--frames", 1)
            self.assertEqual([unit.get("picture") for unit in info["units"] if unit["type"] != "unknown"], expected)
            self.assertEqual((info["width"], info["pictures"]), (32, 1))

    def test_a_foreign_file_is_named_and_prints_nothing(self):
        for view in ("--info", "--trace", "--stats", "--blocks"):
            result = self.run_program(TINYDEC, "-", view, input=TEXT.encode(), status=1)
            self.assert_one_line(result.stderr, "not a Tiny stream")
            self.assertEqual(result.stdout, b"")

    def test_views_go_with_decoding_unless_the_input_is_a_pipe(self):
        self.assertIn("4 pictures", self.text("--info", "-o", "out.yuv"))
        self.assertEqual(len(self.read("out.yuv")), 3 * 768 + 96)
        self.run_program(TINYDEC, "-", "--info", "--md5", input=self.stream, status=2)


class Trace(ViewTest):
    def test_the_bits_add_up_at_every_depth(self):
        for depth in ("headers", "blocks", "bins"):
            position = 0
            for element in self.lines(f"--trace={depth}"):
                self.assertEqual(element["bit_offset"], position // 10000)
                position += round(10000 * element["bits"])
            self.assertEqual(position, 80000 * len(self.stream))

    def test_the_bits_of_every_golden_stream_add_up(self):
        for stream in golden_streams():
            trace = self.run_program(TINYDEC, stream, "--trace", "--json").stdout
            bits = sum(map(float, re.findall(rb'"bits":([\d.]+)', trace)))
            self.assertAlmostEqual(bits, 8 * stream.stat().st_size, places=2, msg=stream.name)

    def test_json_has_words_indices_and_pictures(self):
        found = [(e["picture"], e["name"], e.get("index"), e["value"]) for e in self.lines("--trace")
                 if e["name"] in ("picture_type", "ref_delta")]
        self.assertEqual(found, [(2, "picture_type", None, "P"), (2, "ref_delta", 0, 2), (1, "picture_type", None, "B"),
                                 (1, "ref_delta", 0, 1), (1, "ref_delta", 0, -1)])

    def test_a_bin_costs_what_its_probability_says(self):
        flags = [e for e in self.lines("--trace=bins") if e["name"] == "skip_flag"]
        self.assertEqual([flag["value"] for flag in flags], [0, 1, 0, 0])
        for flag in flags:
            [step] = flag["bins"]
            chance = step["probability"] / 32768
            self.assertAlmostEqual(2 ** -flag["bits"], chance if flag["value"] else 1 - chance, places=3)
            self.assertRegex(step["context"], r"^SkipFlag\+\d+$")

    def test_text_has_raw_bits_values_and_meanings(self):
        text = self.text("--trace")
        self.assertRegex(text, r"\n +0:0 +110101001011 +sync_word = 0xd4b +marks the start of a unit\n")
        self.assertRegex(text, r" 010110 +qp = 22 ")
        self.assertRegex(text, r" \d+\.\d{4} +level\[0,0\] = -3 ")
        self.assertNotIn("\x1b", text)

    def test_a_terminal_gets_colours(self):
        self.assemble("unit", "--unchecked")
        ours, theirs = pty.openpty()
        self.addCleanup(os.close, ours)
        self.addCleanup(os.close, theirs)
        self.run_program(TINYDEC, "in.bin", "--trace", stdout=theirs, status=1, env={"TERM": "xterm"})
        self.assertIn(b"\x1b[", os.read(ours, 4096))


class Damage(ViewTest):
    def test_the_trace_runs_up_to_the_fault(self):
        for edit, name, value in [(("mvd_x=-6", "mvd_x=40000"), "mvd_x", 40000),
                                  (("display_order=2", "display_order=2 qp=60"), "qp", 60)]:
            self.assemble(TEXT.replace(*edit), "--unchecked")
            *_, last, fault = self.lines("--trace", status=1)
            self.assertEqual((last["name"], last["value"]), (name, value))
            self.assertEqual((fault["name"], fault["element"]), ("fault", name))
            self.assertIn("FAULT", self.text("--trace", status=1).splitlines()[-1])

    def test_conceal_and_ignore_crc_go_on(self):
        self.assemble(TEXT.replace("slice coding_unit mvd_x", "slice unit_crc=0 coding_unit mvd_x"), "--unchecked")
        self.assertEqual({block["picture"] for block in self.lines("--blocks", status=1)}, {0})
        self.assertEqual({block["picture"] for block in self.lines("--blocks", "--conceal", status=1)}, {0, 1, 3})
        self.assertEqual({block["picture"] for block in self.lines("--blocks", "--ignore-crc")}, {0, 1, 2, 3})

    def test_any_damage_gives_whole_json_and_the_decoders_own_error(self):
        for at in range(30, len(self.stream), 3):
            flipped = bytearray(self.stream)
            flipped[at] ^= 1 << at % 8
            for damaged in (self.stream[:at], flipped):
                self.write("in.bin", damaged)
                plain = subprocess.run([TINYDEC, "in.bin", "--ignore-crc"], cwd=self.folder, capture_output=True)
                result = self.run_program(TINYDEC, "in.bin", "--ignore-crc", "--info", "--stats", "--json",
                                          status=plain.returncode)
                self.assertEqual(len([json.loads(line) for line in result.stdout.splitlines()]), 2)
                # The decoder parses no slice of a picture that is incomplete, so it may miss an earlier fault.
                if result.stderr != plain.stderr.decode():
                    ours, theirs = map(int, re.findall(r": byte (\d+)", result.stderr + plain.stderr.decode()))
                    self.assertLess(ours, theirs)


class Blocks(ViewTest):
    def test_intra(self):
        blocks = self.lines("--blocks", "--frames", 1)
        keys = ("slice", "x", "y", "w", "h", "kind", "mode", "mpm", "mpm_flag", "transforms")
        self.assertEqual([[block[key] for key in keys] for block in blocks], [
            [0, 0, 0, 16, 16, "intra", 26, [1, 0, 26], 1, [[0, 0, 16]]],
            [1, 16, 0, 16, 8, "intra", 0, [1, 0, 26], 1, [[16, 0, 8], [24, 0, 8]]],
            [1, 16, 8, 16, 8, "intra", 1, [1, 0, 26], 1, [[16, 8, 8], [24, 8, 8]]]])

    def test_inter(self):
        moved, skipped, bi, _ = [block for block in self.lines("--blocks") if block["kind"] == "inter"]
        self.assertEqual(moved["refs"], [{"picture": 0, "mv": [-24, 0], "scaled": False, "filter_used": 0,
                                          "taps_h": [-3, 12, -39, 158, 158, -39, 12, -3], "taps_v": []}])
        self.assertEqual((moved["picture"], moved["tools"], moved["bdof"], moved["transforms"]), (2, [], "not_bi", []))
        self.assertEqual((skipped["tools"], skipped["refs"]), (["skip", "merge"], moved["refs"]))
        self.assertEqual(skipped["candidates"][0], {"refs": [{"picture": 0, "mv": [-24, 0]}]})
        self.assertEqual((bi["bdof"], [ref["picture"] for ref in bi["refs"]]), ("applied", [0, 2]))
        self.assertEqual(bi["refs"][0]["taps_v"], [8, -40, 160, 160, -40, 8])

    def test_each_bit_of_slice_data_goes_to_the_block_where_it_lies(self):
        elements = [element for element in self.lines("--trace") if "x" in element]
        for block in self.lines("--blocks"):
            own = [e["bits"] for e in elements if e["picture"] == block["picture"]
                   and 0 <= e["x"] - block["x"] < block["w"] and 0 <= e["y"] - block["y"] < block["h"]]
            self.assertAlmostEqual(block["bits"], sum(own))


class Stats(ViewTest):
    def test_json(self):
        [stats] = self.lines("--stats")
        units = self.lines("--info")[0]["units"]
        self.assertEqual([(row["picture"], row["bits"]) for row in stats["pictures"]],
                         [(n, sum(8 * u["size"] for u in units if u.get("picture") == n)) for n in (0, 2, 1, 3)])
        self.assertEqual(stats["bits"], 8 * len(self.stream))
        self.assertAlmostEqual(sum(row["bits"] for row in stats["elements"].values()), stats["bits"])
        self.assertEqual(stats["elements"]["unit_crc"], {"count": 12, "bits": 12 * 32, "least": True, "most": True,
                                                         "values": []})
        self.assertEqual((stats["tools"]["bdof"], stats["tools"]["skip"]), ({"blocks": 1, "samples": 256},) * 2)

    def test_text(self):
        self.assertRegex(self.text("--stats", "--skip", 2, "--frames", 1), r"\nskip +1 +50\.00%\n")
