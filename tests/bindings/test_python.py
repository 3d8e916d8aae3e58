"""The Python package, installed from a wheel into a folder of its own. It takes the machine code of this build."""

import copy
import gc
import gzip
import hashlib
import importlib
import importlib.util
import io
import json
import os
import pickle
import re
import shutil
import subprocess
import sys
import tarfile
import tempfile
import unittest
import zipfile
from pathlib import Path

from support import BUILD, ROOT, TINYASM, TINYDEC, ProgramTest, golden_streams, not_under_sanitizer, trickle, units

READY = all(map(importlib.util.find_spec, ("pip", "wheel", "setuptools", "build", "numpy")))


def pip(*arguments):
    subprocess.run([sys.executable, "-m", "pip", "-q", *arguments, "--no-build-isolation", "--no-deps", "--no-index"],
                   check=True, capture_output=True, env={**os.environ, "TINY_BUILD_DIR": str(BUILD)})


@not_under_sanitizer("Python cannot load a sanitized library")
@unittest.skipUnless(READY, "needs python3-pip, python3-wheel, python3-build and python3-numpy")
class Package(ProgramTest):
    @classmethod
    def setUpClass(cls):
        global tinydec
        scratch = tempfile.TemporaryDirectory()
        cls.addClassCleanup(scratch.cleanup)
        cls.site = Path(scratch.name, "site")
        cls.scratch = Path(scratch.name)
        # This makes the sdist, and then the wheel from that.
        subprocess.run([sys.executable, "-m", "build", "--no-isolation", "--outdir", scratch.name, ROOT], check=True,
                       capture_output=True, env={**os.environ, "TINY_BUILD_DIR": str(BUILD)})
        pip("install", *Path(scratch.name).glob("tinydec-*-py3-none-linux_*.whl"), "--target", cls.site)
        sys.path.insert(0, str(cls.site))
        tinydec = importlib.import_module("tinydec")

    def unpacked_sdist(self):
        with tarfile.open(next(self.scratch.glob("*.tar.gz"))) as sdist:
            sdist.extractall(self.folder)
        return next(self.folder.glob("tinydec-*"))

    def test_the_sdist_has_every_source_and_the_wheel_is_for_platlib(self):
        source = self.unpacked_sdist()
        self.run_program("cmake", "-S", source, "-B", "b", "-G", "Ninja", "-DTINY_DECODER_ONLY=ON")
        for path in (path for top in ("bitstream", "syntax", "libdec", "apps") for path in (ROOT / top).rglob("*.*")):
            self.assertTrue((source / path.relative_to(ROOT)).exists(), path)
        with zipfile.ZipFile(next(self.scratch.glob("*.whl"))) as wheel:
            self.assertIn("tinydec/libtinydec-c.so", wheel.namelist())
            self.assertIn(b"Root-Is-Purelib: false", wheel.read(next(n for n in wheel.namelist() if n[-5:] == "WHEEL")))

    def test_an_editable_install(self):
        self.run_program(sys.executable, "-m", "venv", "--system-site-packages", "--without-pip", "env")
        self.run_program("env/bin/python", "-m", "pip", "install", "--no-build-isolation", "--no-deps", "--no-index",
                         "-e", self.unpacked_sdist(), env={**os.environ, "TINY_BUILD_DIR": str(BUILD)})
        script = f"import tinydec; print(tinydec.open('{ROOT}/streams/flat.bin').stats()['bits'], tinydec.__file__)"
        self.assertRegex(self.run_program("env/bin/python", "-c", script).stdout, rb"^[1-9].*bindings/python")

    def test_a_forked_child_raises_or_starts_anew_and_the_parent_is_unharmed(self):
        self.write("a.bin", (ROOT / "streams/all-random-access.bin").read_bytes() * 100)
        script = """if True:
            import itertools, os, sys, tinydec
            video = tinydec.open("a.bin", threads=2)
            for start in (lambda: iter(video), lambda: tinydec.open("a.bin", frames=100).trace("headers")):
                whole = sum(1 for _ in start())
                for action in ("drop", "go on", "anew"):
                    items = start()
                    kept = next(items)
                    if (child := os.fork()) == 0:
                        if action == "go on":
                            try:
                                next(items)
                                os._exit(9)
                            except RuntimeError:
                                pass
                        del items, kept
                        sys.exit(action == "anew" and len(list(itertools.islice(start(), 5))) != 5)
                    assert os.waitpid(child, 0)[1] == 0, action
                    assert 1 + sum(1 for _ in items) == whole, action"""
        self.run_program(sys.executable, "-c", script, env={"PYTHONPATH": str(self.site)})

    def test_arguments_of_the_wrong_type(self):
        for wrong in ({"frames": 2.5}, {"skip": "1"}, {"threads": 1.0}, {"max_pixels": 1e6}, {"skip": None}):
            self.assertRaisesRegex(TypeError, next(iter(wrong)), tinydec.open, b"", **wrong)
        for origin in (3, None, io.StringIO("text")):
            self.assertRaises(TypeError, tinydec.open, origin)
        self.assertRaisesRegex(ValueError, "residual", tinydec.open, b"", stage="last")

    def test_length_and_pictures_by_number(self):
        raw = self.encode("a.bin", 16, 16, 20, "--keyint", 6)
        video = tinydec.open(self.folder / "a.bin")
        part = tinydec.open(self.folder / "a.bin", skip=4, frames=9)
        self.assertEqual((len(video), len(part), len(tinydec.open(video.path, skip=30))), (20, 9, 0))
        self.assertEqual(video[13].planes[0].tobytes(), raw[13 * 384:][:256])
        self.assertEqual([each.number for each in (video[-1], part[0], part[-2], *video[15:3:-5], *part[7:99])],
                         [19, 4, 11, 15, 10, 5, 11, 12])
        for sequence, index in ((video, 20), (video, -21), (part, 9)):
            self.assertRaises(IndexError, sequence.__getitem__, index)
        piped = tinydec.open(f"/dev/fd/{trickle(self, self.read('a.bin'))}")
        self.assertRaises(TypeError, len, piped)
        self.assertEqual(len(list(piped)), 20)

    def test_bytes_and_file_objects(self):
        raw = self.encode("a.bin", 16, 16, 3)
        stream = self.read("a.bin")
        with open(self.write("b", b"head" + stream), "rb") as file, open(trickle(self, gzip.compress(stream)), "rb",
                                                                         closefd=False) as pipe:
            file.read(4)
            for origin in (stream, memoryview(stream), io.BytesIO(gzip.compress(stream)), file, pipe):
                video = tinydec.open(origin)
                self.assertEqual(b"".join(plane.tobytes() for each in video for plane in each.planes), raw)
                self.assertTrue(origin is pipe or (len(video), video.stats()["bits"]) == (3, 8 * len(stream)))

    def test_stages_statistics_and_vectors(self):
        stream = self.run_program(TINYASM, "-", "-o", "-", input=b"sequence picture lossless_flag=1 slice "
                                  b"transform_block[0] level[0,1]=7 picture slice mvd_x=-6 mvd_y=1").stdout
        self.assertEqual([tinydec.open(stream, stage=stage)[0].planes[0][1, 0] for stage in ("prediction", "residual")],
                         [128, 135])
        self.assertEqual(tinydec.open(stream).stats()["tools"]["inter"], {"blocks": 1, "samples": 256})
        self.assertEqual(tinydec.open(stream).vectors().tolist(), [(1, 0, 0, 0, 16, 16, -24, 4)])

    def test_a_picture_over_the_limit_names_this_packages_setting(self):
        video = tinydec.open(ROOT / "streams/flat.bin", max_pixels=9)
        for items in (video, video.trace()):
            self.assertRaisesRegex(tinydec.StreamError, r"\(max_pixels raises it", list, items)

    def test_golden_streams(self):
        for stream in golden_streams():
            digest = hashlib.md5(b"".join(plane.tobytes() for each in tinydec.open(stream) for plane in each.planes))
            self.assertEqual(digest.hexdigest(), stream.with_suffix(".md5").read_text()[:32], stream.name)

    def test_planes_are_no_copies_and_outlive_all_else(self):
        video = self.encode("a.bin", 17, 9, 20)
        picture = next(iter(tinydec.open(self.folder / "a.bin")))
        luma, again = picture.planes[0], picture.planes[0]
        self.assertEqual((luma.shape, luma.flags.owndata, luma.flags.writeable), ((9, 17), False, False))
        self.assertEqual(luma.ctypes.data, again.ctypes.data)
        del picture, again
        gc.collect()
        self.assertEqual(len(list(tinydec.open(self.folder / "a.bin"))), 20)
        self.assertEqual(luma.tobytes(), video[:17 * 9])

    def test_a_copy_outlives_its_original(self):
        video = self.encode("a.bin", 16, 16, 30, "--gop", "intra")
        for duplicate in (copy.copy, copy.deepcopy):
            copies = [duplicate(picture) for picture in tinydec.open(self.folder / "a.bin")]
            self.assertEqual(b"".join(plane.tobytes() for each in copies for plane in each.planes), video)
        self.assertRaisesRegex(TypeError, "planes", pickle.dumps, copies[0])

    def test_concealed_faults_are_known_by_the_time_of_their_picture(self):
        self.encode("a.bin", 32, 16, 9, "--gop", "low-delay")
        self.run_program(TINYASM, "a.bin", "--lose", 40, "-o", "b.bin")
        first = next(each.number for each in tinydec.open(self.folder / "b.bin", conceal=True) if each.concealed)
        video = tinydec.open(self.folder / "b.bin", conceal=True, frames=first + 1)
        self.assertEqual((len(list(video)), video.errors[0].picture), (first + 1, first))
        video = tinydec.open(self.write("a.gz", gzip.compress(self.read("a.bin"))[:-5]), conceal=True)
        self.assertEqual(len(list(video)), 9)
        self.assertIn("gzip", video.errors[-1].message)

    def test_gzip_transport_streams_and_ranges(self):
        video = self.encode("a.ts", 16, 16, 9, "--keyint", 4)
        path = self.write("a.gz", gzip.compress(self.read("a.ts")))
        self.assertEqual([(each.number, each.planes[0].tobytes()) for each in tinydec.open(path, skip=5, frames=2)],
                         [(number, video[384 * number:][:256]) for number in (5, 6)])
        with self.assertRaisesRegex(tinydec.StreamError, "gzip"):
            list(tinydec.open(self.write("b.gz", path.read_bytes()[:-9])))
        self.assertRaises(FileNotFoundError, tinydec.open, self.folder / "none.bin")
        self.assertRaises(ValueError, tinydec.open, path, skip=-1)

    @unittest.skipUnless(shutil.which("ffmpeg"), "needs ffmpeg")
    def test_to_rgb_agrees_with_ffmpeg(self):
        for matrix, name, full in ((1, "bt709", 0), (6, "bt601", 1), (9, "bt2020", 0)):
            source = self.run_program(BUILD / "tinyscene", "gears", "--size", "64x48", "--frames", 1, "-o", "-").stdout
            self.run_program(BUILD / "tinyenc", "-", "-o", "a.bin", "--chroma", 444, "--recon", "a.y4m", "--set",
                             f"matrix_coefficients={matrix}", "--set", f"full_range_flag={full}", input=source)
            scale = f"scale=in_color_matrix={name}:in_range={'pc' if full else 'tv'}:flags=accurate_rnd+full_chroma_int"
            theirs = self.run_program("ffmpeg", "-i", "a.y4m", "-vf", scale, "-pix_fmt", "rgb24", "-f", "rawvideo", "-")
            ours = next(iter(tinydec.open(self.folder / "a.bin"))).to_rgb()
            self.assertEqual(ours.shape, (48, 64, 3))
            self.assertLessEqual(max(abs(a - b) for a, b in zip(ours.tobytes(), theirs.stdout, strict=True)), 1, name)

    def test_the_trace_and_the_blocks_are_the_commands(self):
        stream = ROOT / "streams/b-picture.bin"
        for ours, view in ((tinydec.open(stream).trace("bins"), ["--trace=bins", "--json"]),
                           (tinydec.open(stream, skip=1, frames=1).blocks(), ["--blocks", "--skip=1", "--frames=1"])):
            self.assertEqual(list(ours),
                             list(map(json.loads, self.run_program(TINYDEC, stream, *view).stdout.splitlines())))

    def test_a_fault_is_an_exception_after_what_comes_before_it(self):
        stream = self.run_program(TINYASM, "-", "--unchecked", "-o", "-", input=b"sequence picture slice picture qp=60")
        video = tinydec.open(self.write("a.bin", stream.stdout))
        _, start, end = list(units(stream.stdout))[3]
        piped = tinydec.open(f"/dev/fd/{trickle(self, stream.stdout)}")
        for items in (video, video.trace(), video.blocks(), piped.blocks()):
            before = []
            with self.assertRaises(tinydec.StreamError) as raised:
                before.extend(items)
            error = pickle.loads(pickle.dumps(raised.exception))
            self.assertTrue(before and start < error.offset < end)
            self.assertEqual((error.element, error.picture), ("qp", 1))
        lenient = tinydec.open(video.path, conceal=True)
        self.assertTrue(list(lenient))
        self.assertEqual(lenient.errors[0].element, "qp")
        self.assertRaises(tinydec.StreamError, list, tinydec.open(self.write("empty.bin", b"")))

    def test_the_manuals_example(self):
        example = re.findall(r"^```python\n(.*?)^```", (ROOT / "docs/python.md").read_text(), re.M | re.S)[0]
        result = self.run_program(sys.executable, "-c", example, cwd=ROOT, env={"PYTHONPATH": str(self.site)})
        self.assertIn(b"(360, 640, 3)", result.stdout)
        self.assertTrue((self.site / "tinydec/py.typed").exists())
