"""MPEG-2 transport streams, against ffmpeg and tstools where those are installed."""

import json
import re
import shutil
import subprocess
import unittest

from support import (ROOT, TINYASM, TINYDEC, TINYENC, ProgramTest, golden_streams, output_while_open, pictures, trickle,
                     units, y4m)

PACKET = 188
VIDEO = 0x100


def packets(file):
    return [file[at:at + PACKET] for at in range(0, len(file), PACKET)]


def pid_of(packet):
    return (packet[1] & 31) << 8 | packet[2]


def with_section_crc(packet):
    """For a packet that holds one whole table."""
    end = 5 + packet[7] - 1
    crc = 0xFFFFFFFF
    for byte in packet[5:end]:
        crc ^= byte << 24
        for _ in range(8):
            crc = (crc << 1 ^ (crc >> 31) * 0x04C11DB7) & 0xFFFFFFFF
    return bytes(packet[:end]) + crc.to_bytes(4, "big") + bytes(packet[end + 4:])


class TransportTest(ProgramTest):
    def setUp(self):
        """a.ts has three key periods of eight pictures."""
        super().setUp()
        self.video = self.encode("a.ts", 64, 48, 24, "--keyint", 8, "--qp", 12, "--fps", "30000/1001")
        self.file = self.read("a.ts")

    def decode(self, file, *options, status=0):
        return self.run_program(TINYDEC, "-", "-o", "-", *options, input=file, status=status)


class Reading(TransportTest):
    def test_there_and_back_gives_the_same_bytes(self):
        for stream in golden_streams()[::7]:
            file = self.run_program(TINYASM, "--to-ts", stream, "-o", "-").stdout
            self.assertEqual(self.run_program(TINYASM, "--from-ts", "-", "-o", "-", input=file).stdout,
                             stream.read_bytes(), stream.name)

    def test_the_format_goes_by_name_or_option(self):
        source = y4m("W16 H16", pictures(16, 16, 2))
        for name, options, start in (("b.TS", (), 0x47), ("b.ts", ("--format", "bin"), 0xD4), ("b.bin", (), 0xD4),
                                     ("b.bin", ("--format", "ts"), 0x47)):
            self.run_program(TINYENC, "-", "-o", name, *options, input=source)
            self.assertEqual(self.read(name)[0], start)
        self.assertIn("not a transport stream", self.run_program(TINYASM, "--from-ts", ROOT / "streams/flat.bin",
                                                                 "-o", "c.bin", status=1).stderr)

    def test_as_people_save_it(self):
        each = packets(self.file)
        for name, file in {"192 bytes": b"".join(b"\x47\0\0\1" + packet for packet in each),
                           "204 bytes": b"".join(packet + bytes(16) for packet in each),
                           "each sent twice": b"".join(packet * 2 for packet in each),
                           "rubbish at the start": bytes(300) + self.file,
                           "no tables": b"".join(packet for packet in each if pid_of(packet) == VIDEO)}.items():
            self.assertEqual(self.decode(file).stdout, self.video, name)
        self.assertEqual(self.decode(self.file * 2).stdout, self.video * 2)
        slow = self.run_program(TINYDEC, "-", "-o", "-", "--frames", 1, stdin=trickle(self, self.file[:30 * PACKET]))
        self.assertEqual(slow.stdout, self.video[:len(self.video) // 24])

    def test_rubbish_between_packets_changes_nothing(self):
        each = packets(self.file)
        for rubbish in (b"x", b"G", b"Garbage", bytes(500)):
            for places in ((1,), (2,), (3,), (4,), (9,), (20, 23), (len(each) - 1,)):
                file = b"".join(rubbish * (i in places) + packet for i, packet in enumerate(each))
                self.assertEqual(self.decode(file).stdout, self.video, (rubbish[:7], places))

    def test_files_of_a_single_packet_can_be_joined(self):
        file = self.run_program(TINYASM, "--to-ts", ROOT / "streams/flat.bin", "-o", "-").stdout
        self.assertEqual(self.decode(file * 3).stdout, self.decode(file).stdout * 3)

    def test_a_table_that_is_not_current_is_ignored(self):
        each = packets(self.file)
        announced = bytearray(each[1])
        self.assertEqual(with_section_crc(announced), each[1])
        announced[10] &= 0xFE  # current_next_indicator
        announced[17] = 0x1B  # stream_type
        self.assertEqual(self.decode(b"".join([*each[:9], with_section_crc(announced), *each[9:]])).stdout, self.video)

    def test_a_tiny_first_picture_comes_out_at_once(self):
        video = self.encode("b.ts", 8, 8, 1, "--gop", "low-delay", "--qp", 51)
        for spaced in (b"%b", b"\0\0\0\0%b", b"%b" + bytes(16)):
            start = b"".join(spaced % packet for packet in packets(self.read("b.ts"))[:3])
            self.assertEqual(output_while_open([TINYDEC, "-", "-o", "-"], start, len(video)), video)

    def test_every_lost_packet_is_noticed(self):
        self.encode("b.ts", 16, 16, 40, "--gop", "low-delay", "--keyint", 5, "--qp", 30)
        each = packets(self.read("b.ts"))
        for lost in [i for i, packet in enumerate(each) if pid_of(packet) == VIDEO][1:-1]:
            self.assertIn("is lost", self.decode(b"".join(each[:lost] + each[lost + 1:]), status=1).stderr, lost)

    def test_a_counter_that_jumps_between_pictures_in_a_row_is_no_loss(self):
        each = [bytearray(packet) for packet in packets(self.file)]
        starts = [i for i, packet in enumerate(each) if pid_of(packet) == VIDEO and packet[1] & 64]
        for packet in (packet for packet in each[starts[5]:] if pid_of(packet) == VIDEO):
            packet[3] = packet[3] & 0xF0 | (packet[3] + 7) & 15
        self.assertEqual(self.decode(b"".join(each)).stdout, self.video)

    def test_joined_midway_it_starts_at_the_next_key_picture(self):
        result = self.decode(self.file[1000:])
        self.assertEqual(result.stdout, self.video[len(self.video) // 3:])
        self.assertIn("joined midway", result.stderr)

    def test_a_lost_packet_is_reported_and_can_be_concealed(self):
        each = packets(self.file)
        lost = [i for i, packet in enumerate(each) if pid_of(packet) == VIDEO][-4]
        file = b"".join(each[:lost] + each[lost + 1:])
        strict, lenient = self.decode(file, status=1), self.decode(file, "--conceal", status=1)
        self.assert_one_line(strict.stderr, "continuity_counter", f"byte {lost * PACKET} of the file", "--conceal")
        self.assertTrue(self.video.startswith(strict.stdout) and len(strict.stdout) >= len(self.video) * 2 // 3)
        self.assertIn("continuity_counter", lenient.stderr)
        self.assertEqual(len(lenient.stdout), len(self.video))
        for view in (["--info"], ["--stats", "--conceal"], ["--report", "a.html"]):
            self.assertIn("continuity_counter", self.run_program(TINYDEC, "-", *view, input=file, status=1).stderr)

    def test_the_views_are_those_of_the_bare_stream(self):
        self.run_program(TINYASM, "--from-ts", "a.ts", "-o", "a.bin")
        for command in ([TINYDEC, "--stats", "--json"], [TINYDEC, "--blocks"], [TINYDEC, "--info"], [TINYASM, "-d"]):
            self.assertEqual(*(self.run_program(*command, name).stdout for name in ("a.ts", "a.bin")))

    def test_the_trace_shows_each_field_where_it_is(self):
        trace = self.run_program(TINYDEC, "a.ts", "--trace=headers", "--json").stdout.splitlines()
        fields = [line for line in map(json.loads, trace) if line.get("layer") == "transport"]
        bits = "".join(f"{byte:08b}" for byte in self.file)
        self.assertEqual([f["value"] for f in fields], [int(bits[f["bit_offset"]:][:f["bits"]], 2) for f in fields])
        self.assertEqual([f["name"] for f in fields].count("sync_byte"), len(self.file) // PACKET)
        self.assertLessEqual({"program_map_PID", "format_identifier", "PCR_flag", "DTS[14..0]"},
                             {f["name"] for f in fields})


@unittest.skipUnless(shutil.which("ffmpeg") and shutil.which("tsreport"), "needs ffmpeg and tstools")
class OutsideTools(TransportTest):
    def ffmpeg(self, *arguments):
        return self.run_program("ffmpeg", "-v", "error", *arguments, "-f", "mpegts", "-").stdout

    def test_ffprobe_sees_the_tag_the_pictures_and_their_times(self):
        probe = json.loads(self.run_program("ffprobe", "-v", "error", "-of", "json", "-show_streams", "-show_packets",
                                            "a.ts").stdout)
        self.assertEqual([stream["codec_tag_string"] for stream in probe["streams"]], ["TINY"])
        stream = self.run_program(TINYASM, "--from-ts", "a.ts", "-o", "-").stdout
        info = json.loads(self.run_program(TINYDEC, "a.ts", "--info", "--json").stdout)
        seen = probe["packets"]
        self.assertEqual(sum(int(packet["size"]) for packet in seen), list(units(stream))[-1][2])
        self.assertEqual([packet["pts"] - seen[0]["pts"] for packet in seen],
                         [3003 * unit["picture"] for unit in info["units"] if unit["type"] == "picture"])
        self.assertEqual([packet["dts"] - seen[0]["dts"] for packet in seen], list(range(0, 24 * 3003, 3003)))
        self.assertTrue(all(packet["dts"] <= packet["pts"] for packet in seen))

    def test_a_tiny_file_is_still_recognised(self):
        self.run_program(TINYASM, "--to-ts", ROOT / "streams/flat.bin", "-o", "b.ts")
        self.assertIn(b"format_name=mpegts", self.run_program("ffprobe", "-v", "error", "-show_format", "b.ts").stdout)

    def test_tstools_finds_the_clock_often_enough_even_at_one_picture_a_second(self):
        self.encode("b.ts", 16, 16, 4, "--fps", 1)
        report = self.run_program("tsreport", "-b", "b.ts").stdout.decode()
        self.assertRegex(report, r"PCRs found: 31, Bad \(>.1s\) gaps: 0")
        self.assertNotIn("Continuity", report)
        self.assertIn(b"Registration TINY", self.run_program("tsinfo", "b.ts").stdout)

    def test_after_ffmpeg_has_put_it_among_other_programs_across_the_clocks_wrap(self):
        file = self.ffmpeg("-f", "lavfi", "-i", "sine=d=1", "-f", "lavfi", "-i", "testsrc=d=1", "-i", "a.ts",
                           "-map", 0, "-map", 1, "-map", 2, "-c:d", "copy", "-program", "st=0:st=1", "-program", "st=2",
                           "-output_ts_offset", 95442)
        self.assertEqual(self.decode(file).stdout, self.video)

    def test_files_from_ffmpeg_can_be_joined_whatever_their_pids(self):
        first, second = (self.ffmpeg("-i", "a.ts", "-f", "lavfi", "-i", "sine=d=1", "-map", one, "-map", 1 - one,
                                     "-c:d", "copy") for one in (0, 1))
        third = self.ffmpeg("-i", "a.ts", "-map", 0, "-c", "copy", "-mpegts_pmt_start_pid", VIDEO, "-mpegts_start_pid",
                            VIDEO + 1)
        files = [first, first, second, self.file, third, first, second]
        self.assertEqual(self.decode(b"".join(files)).stdout, self.video * len(files))

    def test_segments_can_be_joined_again(self):
        video = self.encode("b.ts", 16, 16, 150)
        for number, options in enumerate((["-map", 0], ["-map", 0, "-reset_timestamps", 1],
                                          ["-f", "lavfi", "-i", "sine=d=6", "-map", 1, "-map", 0, "-c:a", "mp2"])):
            self.run_program("ffmpeg", "-v", "error", "-i", "b.ts", *options, "-c:d", "copy", "-f", "segment",
                             "-segment_time", 1, f"{number}-%d.ts")
            parts = [path.read_bytes() for path in sorted(self.folder.glob(f"{number}-*.ts"))]
            self.assertGreater(len(parts), 4)
            self.assertEqual(self.decode(b"".join(parts)).stdout, video, options)
            self.decode(b"".join(parts[:2] + parts[3:]), status=1)

    def test_another_programs_file_between_two_of_ours(self):
        copied = self.ffmpeg("-i", "a.ts", "-map", 0, "-c", "copy")
        for options in (["testsrc=d=0.5"], ["testsrc=d=0.5", "-mpegts_m2ts_mode", 1], ["sine=d=0.5", "-c:a", "aac"],
                        ["sine=d=0.5", "-c:a", "ac3", "-mpegts_flags", "system_b"], ["sine=d=0.5", "-c:a", "libopus"]):
            foreign = self.ffmpeg("-f", "lavfi", "-i", *options)
            for ours in (self.file, copied):
                self.assertEqual(self.decode(ours + foreign + ours).stdout, self.video * 2, options)

    def test_one_without_tiny_lists_what_it_holds(self):
        file = self.ffmpeg("-f", "lavfi", "-i", "sine=d=0.3", "-f", "lavfi", "-i", "testsrc=d=0.3", "-c:a", "aac")
        self.assert_one_line(self.decode(file, status=1).stderr, "without Tiny", "MPEG-2 video", "AAC sound")

    def test_the_manuals_commands(self):
        shutil.copy(ROOT / "streams/all-random-access.bin", self.folder / "clip.bin")
        self.run_program("ffmpeg", "-v", "error", "-f", "lavfi", "-i", "sine=d=1", "sound.wav")
        commands = "".join(re.findall(r"^```sh\n(.*?)^```", (ROOT / "docs/transport.md").read_text(), re.M | re.S))
        subprocess.run(["sh", "-e", "-c", commands.replace("build/", f"{TINYDEC.parent}/")], cwd=self.folder,
                       check=True, capture_output=True)
        self.assertEqual(self.read("again.bin"), self.read("clip.bin"))
        whole = self.run_program(TINYDEC, "clip.bin", "-o", "-").stdout
        self.assertEqual(self.decode(self.read("twice-with-sound.ts")).stdout, whole * 2)
        self.assertEqual(self.decode(self.read("part.ts")).stdout,
                         self.run_program(TINYDEC, "clip.bin", "-o", "-", "--skip", 2, "--frames", 5).stdout)
