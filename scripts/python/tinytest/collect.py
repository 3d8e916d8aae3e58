"""`tinytest add` and `tinytest export`: put streams into a suite, and describe a suite to fluster."""

from __future__ import annotations

import argparse
import json
import re
import shutil
import tempfile
from pathlib import Path

from .console import say
from .files import GoldenError, md5_of
from .programs import Programs, Refused, run
from .suite import STREAM_ENDING, find_cases

PIXEL_FORMATS = {"yuv420": "yuv420p", "yuv444": "yuv444p", "yuv400": "gray"}
FLUSTER_DECODER = '''"""Lets fluster run a decoder of Tiny. Copy this file into fluster/decoders/."""

from fluster.codec import Codec
from fluster.decoder import Decoder, register_decoder
from fluster.utils import file_checksum, run_command


@register_decoder
class Tinydec(Decoder):
    """For another decoder, copy the class and change its name, binary and command."""

    name = "tinydec"
    description = "The reference decoder of Tiny"
    codec = Codec.NONE  # fluster's list of codecs has no Tiny.
    binary = "tinydec"

    def decode(self, input_filepath, output_filepath, output_format, timeout, verbose, *more, **options):
        run_command([self.binary, input_filepath, "--format", "yuv", "-o", output_filepath], timeout=timeout,
                    verbose=verbose)
        return file_checksum(output_filepath)
'''


def add_one(programs: Programs, stream: Path, folder: Path, force: bool, added: set[str]) -> str:
    ending = STREAM_ENDING.search(stream.name)
    name = STREAM_ENDING.sub("", stream.name)
    target, md5_file = folder / (stream.name if ending else f"{name}.bin"), folder / f"{name}.md5"
    in_place = target.exists() and target.samefile(stream)
    if name in added:
        raise GoldenError(f"another of the streams is called {name} too")
    if not force and (md5_file.exists() or (target.exists() and not in_place)):
        raise GoldenError(f"{folder} has {name} already; --force replaces it")
    md5 = run(programs.tinydec, stream.resolve(), "-q", "--md5").split()[0]
    if not in_place:
        shutil.copyfile(stream, target)
    md5_file.write_text(f"{md5}  {name}.yuv\n", errors="surrogateescape")
    added.add(name)
    return md5


def add(options: argparse.Namespace, programs: Programs) -> int:
    options.folder.mkdir(parents=True, exist_ok=True)
    programs.built("tinydec")
    status, added = 0, set[str]()
    for stream in options.streams:
        try:
            stream.open("rb").close()
            say(f"added {stream.name}: {add_one(programs, stream, options.folder, options.force, added)}")
        except (GoldenError, OSError) as error:
            say(f"FAIL  {stream}: {error}")
            status = max(status, 3 if isinstance(error, OSError) else 1)
    return status


def export(options: argparse.Namespace, programs: Programs) -> int:
    """Fluster finds a stream at RESOURCES/SUITE/INPUT_FILE if that has a slash, so a suite takes its folder's name."""
    folder, vectors = options.folder.resolve(), []
    programs.built("tinydec")
    for case in find_cases(folder).values():
        expected = case.expected()
        with tempfile.TemporaryDirectory() as scratch:
            stream, video = case.plain_stream(programs, Path(scratch)), Path(scratch, "out.yuv")
            if not expected.video:
                programs.decode(stream, video)
                if not expected.fits(programs, stream, video):
                    raise Refused(f"{case.name}: tinydec's pictures do not have the MD5s of the list")
            md5, info = expected.video or md5_of(video), next(programs.view(stream, "info", 0))
        assert case.stream
        vectors.append({"name": re.sub(r"[/\\]", "_", case.name), "source": case.stream.as_uri(),
                        "source_checksum": md5_of(case.stream),
                        "input_file": f"./{case.stream.relative_to(folder).as_posix()}",
                        "output_format": PIXEL_FORMATS[info["chroma_format"]] + "10le" * (info["bit_depth"] > 8),
                        "result": md5})
    suite = {"name": folder.name, "codec": "None", "description": "Streams of the Tiny codec", "test_vectors": vectors}
    options.fluster.parent.mkdir(parents=True, exist_ok=True)
    options.fluster.write_text(json.dumps(suite, indent=4) + "\n")
    decoder = options.fluster.with_name("tiny.py")
    if not decoder.exists():
        decoder.write_text(FLUSTER_DECODER)
    say(f"{options.fluster} lists {len(vectors)} streams. Copy {decoder} into fluster/decoders/, and run:\n"
        f"  fluster.py -r {folder.parent} -tsd {options.fluster.resolve().parent} run -ts {folder.name} -d tinydec")
    return 0
