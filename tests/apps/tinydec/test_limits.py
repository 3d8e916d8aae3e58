"""Each limit from both sides: at it a stream decodes, and past it the refusal takes little memory and time."""

import resource

from support import (TINYASM, TINYDEC, TINYENC, ProgramTest, memory_cap, not_under_sanitizer, picture_bytes, sanitized,
                     y4m)

KEY = "sequence picture slice "
SCALING = "sequence width=32 height=32 scaled_references_enabled_flag=1 picture slice "
ALL_VIEWS = ([], ["--conceal"], ["--info"], ["--trace"], ["--stats"], ["--blocks"])


def capped():
    resource.setrlimit(resource.RLIMIT_CPU, (10, 10))
    if not sanitized():
        memory_cap(64)()


class Limits(ProgramTest):
    def stream(self, text):
        command = [TINYASM, "-", "-o", "-", "--unchecked", "--max-pixels", 1 << 40]
        return self.run_program(*command, input=text.encode()).stdout

    def video(self, text):
        return self.run_program(TINYDEC, "-", "-o", "-", input=self.stream(text)).stdout

    def refusal(self, stream, *options):
        return self.run_program(TINYDEC, "-", "--threads", 1, *options, input=stream, status=1,
                                preexec_fn=capped).stderr

    def assert_refused(self, text, *parts):
        self.assert_one_line(self.refusal(self.stream(text)), *parts)

    def test_picture_side(self):
        for side, other in (("width", "height"), ("height", "width")):
            self.assertEqual(self.video(f"sequence {side}=16384 {other}=1 picture slice"), bytes([128] * 32768))
            self.assert_refused(f"sequence {side}=16385 {other}=1", side, "16384")
            self.assert_refused(SCALING + f"picture size_override_flag=1 picture_{side}=16385", side, "16384")

    def test_picture_area(self):
        self.assert_refused("sequence width=8192 height=4352", "display order 0 is missing")
        self.assert_refused(SCALING + "picture size_override_flag=1 picture_width=8192 picture_height=4353",
                            "picture_width", "8192x4353", "--max-pixels")
        over = self.stream("sequence width=8192 height=4353 picture")
        for options in ALL_VIEWS:
            self.assert_one_line(self.refusal(over, *options), "8192x4353", "--max-pixels")
        self.assertIn("slice 0 is missing", self.refusal(over, "--max-pixels", 8192 * 4353))

    def test_pictures_held_for_reference(self):
        self.assertEqual(len(self.video("sequence" + " picture keep_for=99 slice" * 16)), 16 * picture_bytes(16, 16))
        self.assert_refused("sequence" + " picture keep_for=99 slice" * 17, "picture 16", "more than 16", "reference")

    def test_pictures_held_for_reordering(self):
        def backwards(count):
            pictures = (f"picture picture_type=I display_order={n} reference_flag=0 slice" for n in range(count, 0, -1))
            return "sequence picture reference_flag=0 slice " + " ".join(pictures)

        self.assertEqual(len(self.video(backwards(16))), 17 * picture_bytes(16, 16))
        self.assert_refused(backwards(17), "more than 16", "display order 1")

    def test_unit_length(self):
        # Only the claim is sent. A unit that is allowed to be so long is found cut short.
        start = self.stream("sequence picture")
        for unit_type, limit in ((1, 4096), (2, 4096), (3, 8 * 64 * 64), (9, 1 << 20)):
            for length, cause in ((limit, "cut short"), (limit + 1, f"limit is {limit}"), ((1 << 35) - 1, "claims")):
                groups = [length >> shift & 127 for shift in range(0, length.bit_length(), 7)]
                head = bytes([0xd4, 0xb0 | unit_type, *(group | 128 for group in groups[:-1]), groups[-1]])
                self.assert_one_line(self.refusal(start + head), cause)

    def test_the_slices_of_a_picture_share_one_limit(self):
        slices = (f"unit unit_type=3 unit_payload={head}{'00' * 16384} " for head in ("00", "02"))
        stream = self.stream("sequence width=32 picture slice_columns=2 " + "".join(slices))
        self.assertRegex(self.refusal(stream, "--conceal"), "unit_length: .* can need")

    def test_size_ratio(self):
        resized = SCALING + "picture size_override_flag=1 picture_width={} picture_height={} slice"
        for size in ((16, 256), (256, 16)):
            self.assertEqual(len(self.video(resized.format(*size))), picture_bytes(32, 32) + picture_bytes(*size))
        for size in ((15, 32), (32, 15), (257, 32), (32, 257)):
            self.assert_refused(resized.format(*size), "32x32", "{}x{}".format(*size), "1/8 to 2")
            result = self.run_program(TINYENC, "-", "-o", "-", "--resize-at", "1:{}x{}".format(*size), status=2,
                                      input=y4m("W32 H32", [bytes(picture_bytes(32, 32))] * 2))
            self.assert_one_line(result.stderr, "32x32", "{}x{}".format(*size))

    def test_a_search_through_false_sync_words_ends(self):
        # Each claims a megabyte, which is there. Checking every CRC would read 200 GB.
        self.assertIn("CRC", self.refusal(self.stream(KEY) + b"\xd4\xb9\x80\x80\x40" * 420_000, "--conceal"))

    @not_under_sanitizer("it needs a cap on memory")
    def test_a_failed_allocation_is_a_message(self):
        stream = self.stream("sequence width=8192 height=4352 log2_ctu_size=6 picture slice picture slice")
        for options in ([], ["--conceal", "--md5"], ["--stats"], ["--blocks"]):
            self.assert_one_line(self.refusal(stream, *options), "memory")
