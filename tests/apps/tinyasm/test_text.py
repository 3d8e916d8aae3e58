"""Assembler text as people write it, its errors, and the way back from a stream."""

import json
import random
import re
import subprocess

from support import ROOT, TINYASM, TINYDEC, ProgramTest, golden_streams, memory_cap

FIRST = """\
sequence width=16 height=16   # A comment, with an é
picture qp=4
slice
  coding_unit mpm_idx=1 level[0,0]=160
"""
KEY = "sequence\npicture\nslice\n"


class AssemblerTest(ProgramTest):
    def assemble(self, text, *options):
        return self.run_program(TINYASM, self.write("in.txt", text), "-o", "-", *options).stdout

    def refusal(self, text, *options):
        return self.run_program(TINYASM, self.write("in.txt", text), "-o", "-", *options, status=1).stderr

    def values(self, text, name):
        trace = self.run_program(TINYDEC, "-", "--trace", "--json", input=self.assemble(text)).stdout
        return [element["value"] for element in map(json.loads, trace.splitlines()) if element["name"] == name]


class Writing(AssemblerTest):
    def test_a_first_picture(self):
        # At QP 4 the step is 1, and the DC of an orthonormal 8x8 transform adds 80 / 8 to the prediction of 128.
        stream = self.assemble("sequence picture qp=4 slice transform_block[1] level[0,0]=80")
        video = self.run_program(TINYDEC, "-", "-o", "-", input=stream).stdout
        self.assertEqual(video, bytes([128] * 256 + [138] * 64 + [128] * 64))

    def test_other_spellings_give_the_same_stream(self):
        clean = self.assemble(FIRST)
        spellings = [
            FIRST.replace("\n", "\r\n"), FIRST.replace("\n", "\r"), "\ufeff" + FIRST, FIRST.encode("utf-16"),
            FIRST.encode("utf-16-be"), FIRST.encode("latin-1"), FIRST.replace(" ", "\t"), FIRST.replace(" ", "\xa0"),
            FIRST.replace("\n", "\n\n"), FIRST.rstrip(), FIRST.replace("160", "0XA0"), FIRST.replace("=", " = "),
            "tinyasm version=1\n" + FIRST, FIRST.replace("coding_unit", ""), FIRST.replace("_unit", "_unit(0, 0, 16)"),
            "sequence picture qp=0b100 slice level[0,0]=+160 level[9,9]=0 partition=2nx2n mpm_idx=1",
        ]
        for text in spellings:
            self.assertEqual(self.assemble(text), clean, text)

    def test_blocks_that_are_not_named_take_defaults(self):
        text = "sequence width=64 picture slice coding_unit(16,0) mpm_idx=2 coding_unit mpm_idx=1"
        self.assertEqual(self.values(text, "mpm_idx"), [0, 2, 1, 0])

    def test_a_repeated_name_goes_to_the_next_occurrence(self):
        text = "sequence picture slice partition=NxN mpm_idx=2 mpm_idx=1 mpm_idx=2"
        self.assertEqual(self.values(text, "mpm_idx"), [2, 1, 2, 0])

    def test_levels_imply_the_elements_that_locate_them(self):
        text = KEY + "picture slice mvd_x=4 level[0,0]=1 level[8,1]=-2 level[5,0]=3 transform_block[2] level[1,0]=4"
        self.assertEqual(self.values(text, "residual_flag"), [1])
        self.assertEqual(self.values(text, "coded_flag"), [0, 0, 0, 1, 0, 1])
        self.assertEqual((self.values(text, "last_x"), self.values(text, "last_y")), ([8, 1], [1, 0]))
        self.assertEqual([level for level in self.values(text, "level") if level], [-2, 3, 1, 4])

    def test_headers_default_to_what_comes_next(self):
        text = ("sequence width=32 scaled_references_enabled_flag=1 picture slice_columns=2 slice slice "
                "picture display_order=2 slice picture picture_type=B slice "
                "picture size_override_flag=1 picture_width=16 ref_count=2 slice")
        self.assertEqual(self.values(text, "slice_index"), [0, 1])
        self.assertEqual(self.values(text, "picture_type"), ["P", "B", "P"])
        self.assertEqual(self.values(text, "display_order"), [2, 1, 3])
        self.assertEqual(self.values(text, "ref_delta"), [2, 1, -1, 1, 2])
        self.assertEqual(self.values(text, "ref_scaled_flag"), [0, 0, 0, 1, 1])

    def test_the_examples_in_the_manual_decode(self):
        examples = re.findall(r"```tinyasm\n(.*?)```", (ROOT / "docs/assembler.md").read_text(), re.DOTALL)
        self.assertGreater(len(examples), 1)
        for text in examples:
            self.run_program(TINYDEC, "-", input=self.assemble(text))


class Errors(AssemblerTest):
    def test_each_gives_its_place_and_what_was_expected(self):
        cases = [
            ("sequence\n  widht=32", "line 2, column 3", "nearest valid name is width"),
            ("sequense", "line 1, column 1", "nearest valid name is sequence"),
            ("sequence dc_rule=top_lft", "line 1, column 18", "all_groups, top_left", "name is top_left"),
            ("sequence\npicture qp=52", "line 2, column 12", "0..51"),
            ("sequence\npicture qp=" + "9" * 30, "line 2, column 12", "0..51"),
            ("sequence\npicture qp=", "line 2, column 12", "expected a value"),
            ("sequence\npicture qp: 3", "line 2, column 11", "expected '=', not ':'"),
            ("sequence bdof_window=4", "column 10", "bdof_window is not coded", "bdof_enabled_flag"),
            (KEY + "filter_idx[3]=1", "line 4, column 1", "belongs to a picture, not to a slice"),
            (KEY + "coding_unt", "line 4, column 1", "nearest valid name is coding_unit"),
            (KEY + "coding_unit(8,0)", "line 4, column 1", "coding_unit(0,0,16x16)"),
            (KEY + "level[16,0]=1", "line 4, column 1", "level[16,0]"),
            (KEY + "level=1", "line 4, column 1", "level[0,0]"),
            ("sequence width=32 picture slice\ncoding_unit mpm_idx=1 mpm_idx=2", "line 2, column 23", "no place left"),
            (KEY + "picture ref_delta=-1 slice", "line 4, column 19", "reference is missing"),
            (KEY + "picture display_order=2 slice", "ends too soon", "display order 1 is missing"),
            (KEY + "picture key_picture_flag=1", "line 4, column 26", "after a sequence header"),
            (KEY + "slice", "line 4, column 1", "expected a picture header"),
            ("sequence picture\npicture", "line 2, column 1", "expected slice 0"),
            ("sequence width=32 picture slice_columns=2\nslice slice_index=1", "line 2, column 19", "expected 0"),
            ("picture", "line 1, column 1", "expected a sequence header"),
            ("", "line 1, column 1", "expected a sequence header"),
            ("tinyasm version=2", "column 17", "expected 1"),
            ("sequence format_version=3", "column 25", "version 3"),
            ("unit unit_type=9 unit_payload=abc", "column 33", "two hexadecimal digits"),
            ("sequence unit_crc=0", "column 19", "expected 0x"),
            ("sequence picture keep_for=99 slice" + " picture keep_for=99 slice" * 16, "more than 16"),
            ("sequence scaled_references_enabled_flag=1 picture slice "
             "picture size_override_flag=1 picture_width=7", "16x16", "7x16"),
        ]
        for text, *parts in cases:
            with self.subTest(text):
                self.assert_one_line(self.refusal(text), "in.txt: line ", *parts)

    def test_a_huge_picture_is_refused_at_once_even_unchecked(self):
        self.write("in.txt", "sequence width=16384 height=16384 picture slice")
        result = self.run_program(TINYASM, "in.txt", "-o", "-", "--unchecked", status=1, preexec_fn=memory_cap(100))
        self.assertIn("16384x16384 is too large", result.stderr)

    def test_an_existing_output_outlives_a_fault(self):
        self.write("out.bin", "old")
        self.run_program(TINYASM, "-", "-o", "out.bin", input=(KEY + "oops").encode(), status=1)
        self.run_program(TINYASM, "-d", "-", "-o", "out.bin", input=KEY.encode(), status=1)
        self.assertEqual(self.read("out.bin"), b"old")

    def test_a_stream_given_as_text_is_named(self):
        self.assertIn("-d turns that into text", self.refusal(self.assemble(KEY)))

    def test_unchecked_writes_what_the_decoder_refuses(self):
        for text, blamed in [("sequence picture qp=60 slice", "qp"), ("sequence picture slice unit_crc=0", "unit_crc"),
                             (KEY + "picture slice mvd_x=40000", "mvd_x"), ("sequence picture", "slice_index"),
                             ("sequence picture unit unit_type=3 unit_payload=00", "slice_end")]:
            stream = self.assemble(text, "--unchecked")
            self.assertIn(f", {blamed}: ", self.run_program(TINYDEC, "-", input=stream, status=1).stderr)
        self.assertIn("no bits that spell 64", self.refusal("sequence picture qp=64", "--unchecked"))

    def test_changing_one_value_gives_a_valid_stream_or_an_error_with_its_place(self):
        dice = random.Random(1)
        outcomes = set()
        for seed in range(8):
            stream = self.run_program(TINYASM, "--random", seed, "-o", "-").stdout
            text = self.run_program(TINYASM, "-d", "-", input=stream).stdout.decode()
            for value in dice.sample(list(re.finditer(r"(?<==)\S+", text)), 10):
                edited = text[:value.start()] + dice.choice(["0", "1", "2", "-1", "17"]) + text[value.end():]
                result = subprocess.run([TINYASM, "-", "-o", "-"], input=edited.encode(), capture_output=True)
                outcomes.add(result.returncode)
                if result.returncode == 0:
                    self.run_program(TINYDEC, "-", input=result.stdout)
                else:
                    self.assertRegex(result.stderr.decode(), r"\A[^\n]*line \d+, column \d+: [^\n]*\n\Z")
        self.assertEqual(outcomes, {0, 1})


class Disassembling(AssemblerTest):
    def test_a_coding_unit_is_one_line_and_unknown_units_survive(self):
        stream = self.assemble("unit unit_type=9 unit_payload=C0FFEE\n" + FIRST + "unit")
        text = self.run_program(TINYASM, "-d", "-", input=stream).stdout.decode()
        self.assertIn("\nunit unit_type=9 unit_payload=c0ffee\n", text)
        self.assertRegex(text, r"\n  coding_unit\(0,0,16x16\) .*mpm_idx=1 .*level\[0,0\]=160\n")
        self.assertEqual(self.assemble(text), stream)

    def test_every_golden_stream_survives_text_and_back(self):
        for stream in golden_streams():
            with self.subTest(stream.name):
                text = self.run_program(TINYASM, "-d", stream).stdout
                self.assertTrue(self.assemble(text) == stream.read_bytes())


class Refusals(ProgramTest):
    def test_a_hidden_element_names_what_hides_it(self):
        for text, flag in (("picture slice picture slice mv_resolution=half", "mv_resolution_enabled_flag=1"),
                           ("bdof_window=4", "bdof_enabled_flag=1"), ("picture slice rem_mode=3", "mpm_flag=0")):
            result = self.run_program(TINYASM, "-", "-o", "a.bin", input=f"sequence {text}".encode(), status=1)
            self.assert_one_line(result.stderr, flag)

    def test_a_statement_that_never_ends(self):
        for head, item in (("picture", "qp=1"), ("unit", "unit_payload=" + "00" * 999), ("picture", "qp=" + "1" * 999)):
            result = self.run_program("sh", "-c", f'{{ echo {head}; yes {item}; }} | "$0" - -o a.bin', TINYASM,
                                      status=1, preexec_fn=memory_cap(256))
            self.assertIn("the statement is too long: the limit is", result.stderr)


class LimitTest(ProgramTest):
    def values(self, name, *limits):
        found = set()
        for seed in range(1, 9):
            words = [word for limit in limits for word in ("--limit", limit)]
            stream = self.run_program(TINYASM, "--random", seed, *words, "-o", "-").stdout
            text = self.run_program(TINYASM, "-d", "-", input=stream).stdout.decode()
            found |= set(re.findall(rf"\b{name}=(\S+)", text))
        return found

    def test_the_dice_keep_within_them(self):
        self.assertGreater(len(self.values("qp")), 10)
        self.assertEqual(self.values("qp", "qp=30..32"), {"30", "31", "32"})
        self.assertEqual(self.values("picture_type", "picture_type=I"), {"I"})
        self.assertEqual(self.values(r"\w+_enabled_flag", "*_enabled_flag"), {"0"})
        self.assertEqual(self.values("cfl_enabled_flag", "*_enabled_flag", "cfl_*_flag=1"), {"1"})

    def test_wrong_ones_are_refused(self):
        for limit, words in (("qq=1", "name of a syntax element"), ("qp=", "LOW..HIGH"), ("qp=x", "0..51"),
                             ("[wh]*[ht]=16000", "at most")):
            result = self.run_program(TINYASM, "--random", 1, "--limit", limit, "-o", "a.bin", status=2)
            self.assertIn(words, result.stderr)
            self.assertFalse((self.folder / "a.bin").exists())


class Repairs(ProgramTest):
    def stream(self, text, *options):
        return self.run_program(TINYASM, "-", "-o", "-", *options, input=text.encode()).stdout

    def test_what_has_no_place_goes_and_what_is_illegal_becomes_legal(self):
        broken = ("sequence video_format width=32 picture picture_header qp=99 slice_columns=2 "
                  "slice transform_block[0](0,0,16) level[20,0]=3 level[1,0]=4 coding_unit(64,0,16) skip_flag=1 "
                  "picture reference_list[0] ref_delta[0]=7 slice slice")
        mended = "sequence width=32 picture qp=51 slice_columns=2 slice level[1,0]=4 slice picture slice"
        self.assertEqual(self.stream(broken, "--repair"), self.stream(mended))
        self.assertEqual(self.stream("tinyasm version=1 sequence picture qp=99 slice", "--repair"),
                         self.stream("sequence picture qp=51 slice"))

    def test_a_random_stream_keeps_to_its_limits_or_is_refused(self):
        for seed in range(1, 25):
            stream = self.run_program(TINYASM, "--random", seed, "--limit", "picture_type=P", "-o", "-").stdout
            self.assertNotRegex(self.run_program(TINYASM, "-d", "-", input=stream).stdout, b"picture_type=[IB]")
        self.assertIn("no legal stream", self.run_program(TINYASM, "--random", 1, "--limit", "key_picture_flag=0", "-o",
                                                          "-", status=2).stderr)
