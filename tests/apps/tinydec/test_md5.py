"""--md5, --frame-md5, and --verify with MD5 lists as users save them."""

import hashlib

from support import TINYDEC, ProgramTest, picture_bytes

PICTURE = picture_bytes(17, 9)
OTHER = "0123456789abcdef" * 2


def md5(content):
    return hashlib.md5(content).hexdigest()


class Md5(ProgramTest):
    def setUp(self):
        super().setUp()
        self.video = self.encode("a.bin", 17, 9, 3)
        self.md5 = md5(self.video)

    def printed(self, *options):
        return self.run_program(TINYDEC, "a.bin", *options).stdout.decode()

    def verify(self, content, *options, status=0):
        self.write("list", content)
        return self.run_program(TINYDEC, "a.bin", "--verify", "list", *options, status=status).stderr

    def test_md5_is_of_the_raw_video_in_the_range(self):
        self.assertEqual(self.printed("--md5", "-o", "a.y4m"), f"{self.md5}  -\n")
        self.assertEqual(self.printed("--md5", "--skip", 1), f"{md5(self.video[PICTURE:])}  -\n")

    def test_frame_md5(self):
        lines = [f"{md5(self.video[i * PICTURE:(i + 1) * PICTURE])}  picture {i}" for i in (1, 2)]
        self.assertEqual(self.printed("--frame-md5", "--skip", 1).splitlines(), lines)

    def test_md5_keeps_native_sizes_beside_y4m(self):
        video = self.encode("a.bin", 32, 32, 3, "--resize-at", "1:24x24")
        self.assertEqual(self.printed("--md5", "-o", "a.y4m").split()[0], md5(video))
        printed = self.printed("--md5", "--output-size", "sequence", "-o", "a.yuv")
        self.assertEqual(printed.split()[0], md5(self.read("a.yuv")))

    def test_md5_stays_out_of_piped_video(self):
        result = self.run_program(TINYDEC, "a.bin", "--md5", "-o", "-")
        self.assertEqual((result.stdout, result.stderr), (self.video, f"{self.md5}  -\n"))

    def test_verify_with_digits(self):
        self.assertEqual(self.printed("--verify", self.md5.upper()), "")
        self.assert_one_line(self.run_program(TINYDEC, "a.bin", "--verify", OTHER, status=1).stderr, OTHER, self.md5)
        self.assert_one_line(self.run_program(TINYDEC, "a.bin", "--verify", OTHER[1:], status=2).stderr, "32")
        self.assert_one_line(self.run_program(TINYDEC, "a.bin", "--verify", "lost.md5", status=3).stderr, "lost.md5")

    def test_lists_as_users_save_them(self):
        forms = ["{}", "{}  -\n", "{} *a.yuv\r\n", "\n# a note\n\t{}\ta.yuv  \n\n", "MD5 (a.yuv) = {}\n", "MD5={}\n",
                 "\\{}  x\\\\a.yuv\n", OTHER + "  b.yuv\r\n{}  videos/a.yuv", OTHER + "  a.y4m\n{} *a.bin\n"]
        for form in forms:
            with self.subTest(form):
                self.assertEqual(self.verify(form.format(self.md5)), "")
                self.assertIn("mismatch", self.verify(form.format("f" * 32), status=1))
        for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"):
            with self.subTest(encoding):
                self.assertEqual(self.verify(f"{OTHER} *b.yuv\r\n{self.md5.upper()} *a.yuv\r\n".encode(encoding)), "")

    def test_the_outputs_name_picks_the_line(self):
        self.assertEqual(self.verify(f"{OTHER}  a.bin\n{self.md5}  out.yuv\n", "-o", "out.yuv"), "")

    def test_the_videos_line_counts_and_not_the_streams(self):
        self.assertEqual(self.verify(f"{OTHER}  a.bin\n{OTHER}  a.y4m\n{self.md5}  a.yuv\n"), "")

    def test_unusable_lists(self):
        causes = {"": "no MD5", f"\n{OTHER}0  a.yuv": "line 2", f"{OTHER}  b\n{OTHER}  c": "is for a.bin",
                  f"{OTHER}  a.yuv\n{self.md5}  a.yuv": "different"}
        for content, cause in causes.items():
            self.assert_one_line(self.verify(content, status=2), cause)

    def test_a_list_of_pictures_names_the_first_wrong_one(self):
        lines = self.printed("--frame-md5").splitlines()
        self.assertEqual(self.verify("\n".join(lines)), "")
        self.assertEqual(self.verify("\n".join(lines), "--skip", 1, "--frames", 1), "")
        self.assertIn("picture 1 has", self.verify(f"{lines[0]}\n{OTHER}  picture 1\n{lines[2]}", status=1))
        self.assertIn("picture 2 is not", self.verify("\n".join(lines[:2]), status=1))
        self.assertIn("picture 3 is in", self.verify("\n".join(lines + [f"{OTHER}  picture 3"]), status=1))

    def test_the_list_is_not_overwritten(self):
        self.verify(self.md5, "-o", "list", status=2)
        self.assertEqual(self.read("list").decode(), self.md5)
