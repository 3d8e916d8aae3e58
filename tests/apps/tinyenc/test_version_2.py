"""Version 2 through the programs: deeper samples, other chroma, slices that fit, and hashes."""

import hashlib
import json
import random
import struct
import zlib

from support import TINYASM, TINYDEC, TINYENC, ProgramTest, pictures, units, y4m

WIDTH, HEIGHT = 71, 37
SAMPLES = {"420": WIDTH * HEIGHT + 2 * 36 * 19, "444": 3 * WIDTH * HEIGHT, "mono": WIDTH * HEIGHT}
SPACES = {"420p10": ("420", 10), "444": ("444", 8), "444p10": ("444", 10), "mono": ("mono", 8), "mono10": ("mono", 10)}


def words(values):
    return struct.pack(f"<{len(values)}H", *values)


def picture_of(space, seed):
    chroma, depth = SPACES[space]
    dice = random.Random(seed)
    values = [dice.choice((0, (1 << depth) - 1, (i * 5 + seed) % (1 << depth))) for i in range(SAMPLES[chroma])]
    return words(values) if depth > 8 else bytes(values)


class Version2(ProgramTest):
    def code(self, source, *options, **keywords):
        return self.run_program(TINYENC, "-", "-o", "a.bin", "--preset", "fast", *options, input=source, **keywords)

    def info(self):
        return json.loads(self.run_program(TINYDEC, "a.bin", "--info", "--json").stdout)

    def decoded(self, *options):
        return self.run_program(TINYDEC, "a.bin", "-o", "-", *options).stdout

    def test_lossless_keeps_each_format_exactly(self):
        for space in SPACES:
            with self.subTest(space):
                raw = [picture_of(space, seed) for seed in range(3)]
                source = y4m(f"W{WIDTH} H{HEIGHT} F25:1 Ip A0:0 C{space}" + " XCOLORRANGE=FULL" * ("mono" in space),
                             raw)
                self.assertIn("lossless", self.code(source, "--lossless").stderr)
                self.assertEqual(self.decoded("--format", "y4m"), source)
                self.run_program(TINYDEC, "a.bin", "--verify", hashlib.md5(b"".join(raw)).hexdigest())

    def test_other_input_becomes_version_1_unless_options_say_otherwise(self):
        source = y4m(f"W{WIDTH} H{HEIGHT} C444p10", [picture_of("444p10", 1)])
        self.assertRegex(self.code(source).stderr, "converted to 8-bit 4:2:0.*--depth and --chroma")
        self.assertEqual(self.info()["format_version"], 1)
        self.assertNotIn("converted", self.code(source, "--depth", 10, "--chroma", 444).stderr)
        self.assertEqual([self.info()[key] for key in ("format_version", "bit_depth", "chroma_format")],
                         [2, 10, "yuv444"])

    def test_conversion_upwards(self):
        self.code(y4m("W4 H2 C420jpeg", [bytes([16, 17, 100, 235] * 2 + [10, 20, 30, 40])]), "--depth", 10, "--chroma",
                  444,
                  "--set", "lossless_flag=1")
        self.assertEqual(self.decoded(),
                         words([64, 68, 400, 940] * 2 + [40, 40, 80, 80] * 2 + [120, 120, 160, 160] * 2))

    def test_the_version_is_the_lowest_that_holds_what_was_asked(self):
        source = y4m("W32 H32", pictures(32, 32, 2))
        for options, version in {("--hash",): 1, ("--set", "mpm_count=2"): 1, ("--set", "log2_ctu_size=7"): 2,
                                 ("--set", "bdof_waives[2]=1"): 2, ("--slice-max-bytes", 500): 2,
                                 ("--set", "wavefront_flag=0"): 1, ("--set", "filter_idx=4"): 2}.items():
            self.code(source, *options)
            self.assertEqual(self.info()["format_version"], version, options)
            if version == 2:
                self.assertIn("needs --format-version 2",
                              self.code(source, *options, "--format-version", 1, status=2).stderr)

    def test_pinning_a_default_changes_nothing(self):
        source = y4m("W64 H48", pictures(64, 48, 3))
        streams = set()
        for pin in ("mpm_step=1", "filter_idx_rule=implied", "filter_idx_bits=2"):
            self.code(source, "--format-version", 2, "--set", pin)
            streams.add(self.read("a.bin"))
        self.assertEqual(len(streams), 1)

    def test_each_switch_decodes_to_the_reconstruction_on_any_threads(self):
        source = y4m("W150 H130", pictures(150, 130, 4))
        for pins in ("log2_ctu_size=7 tap_lengths=10_8 profile=resilient", "mpm_step=3 filter_idx_rule=explicit",
                     "wavefront_flag=1 log2_ctu_size=4 prediction_edge=row", "slice_layout=runs wavefront_flag=1",
                     "prediction_edge=picture nonseparable_flag=1 filter_idx=3"):
            with self.subTest(pins):
                options = [word for pin in pins.split() for word in ("--set", pin)]
                recon = self.code(source, *options, "--slices", "2x2", "--qp", 40, "--recon", "-").stdout
                self.assertEqual([self.decoded("--threads", threads) for threads in (1, 4)], [recon] * 2)

    def test_no_slice_is_longer_than_the_limit(self):
        source = y4m("W96 H64", pictures(96, 64, 3))
        for limit, options in ((60, ()), (300, ("--set", "wavefront_flag=1")), (900, ("--qp", 10))):
            recon = self.code(source, "--slice-max-bytes", limit, "--recon", "-", *options).stdout
            sizes = [end - start for kind, start, end in units(self.read("a.bin")) if kind == 3]
            self.assertTrue(limit / 2 < max(sizes) <= limit and len(sizes) > 3, sizes)
            self.assertEqual(self.decoded(), recon)
        self.assertIn("too little", self.code(source, "--slice-max-bytes", 40, "--lossless", status=1).stderr)

    def test_a_wrong_hash_names_the_first_picture(self):
        raw = pictures(32, 16, 4)
        self.code(y4m("W32 H16", raw), "--hash", "--lossless", "--gop", "low-delay")
        self.assertEqual([unit["md5"] for unit in self.info()["units"] if "md5" in unit],
                         [hashlib.md5(picture).hexdigest() for picture in raw])
        stream = bytearray(self.read("a.bin"))
        for _, start, end in [unit for unit in units(stream) if unit[0] == 4][2:]:
            stream[end - 5] ^= 1
            stream[end - 4:end] = zlib.crc32(stream[start:end - 4]).to_bytes(4, "big")
        self.write("a.bin", stream)
        result = self.run_program(TINYDEC, "a.bin", "-o", "-", status=1)
        self.assert_one_line(result.stderr, "hash mismatch: picture 2 ")
        self.assertEqual(result.stdout, b"".join(raw))
        for options in (["--ignore-hash"], ["--frames", 2], ["--stage", "residual"]):
            self.decoded(*options)

    def test_an_illegal_combination_names_the_element(self):
        rows = "sequence format_version=2 height=32 slice_layout=runs picture"
        for text, element in {"sequence bit_depth=10 picture slice": "bit_depth",
                              "sequence log2_ctu_size=7 picture slice": "log2_ctu_size",
                              "sequence format_version=2 bit_depth=12 picture slice": "bit_depth",
                              "sequence format_version=2 tap_lengths=5 picture slice": "tap_lengths",
                              f"{rows} slice slice_length=3": "slice_length",
                              f"{rows} slice slice_start=1": "slice_start",
                              f"{rows} slice slice_length=1": "slice_start"}.items():
            self.run_program(TINYASM, "-", "-o", "a.bin", "--unchecked", input=text.encode())
            self.assertIn(f", {element}:", self.run_program(TINYDEC, "a.bin", status=1).stderr)

    def test_y4m_refuses_a_change_of_samples(self):
        text = b"sequence picture slice sequence format_version=2 bit_depth=10 picture slice"
        self.run_program(TINYASM, "-", "-o", "a.bin", input=text)
        self.assertIn("8-bit 4:2:0 to 10-bit", self.run_program(TINYDEC, "a.bin", "-o", "a.y4m", status=2).stderr)
        self.assertEqual(self.decoded(), bytes([128] * 384) + words([512] * 384))
