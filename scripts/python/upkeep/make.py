"""The command line of scripts/make-streams: follows recipes, checks what they give, and only then keeps it."""

import argparse
import shutil
import sys
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from tinytest.files import BUILD, STREAMS, GoldenError, expected_md5, md5_of, promised_files
from tinytest.programs import run
from tinytest.ladder import matches
from tinytest.recipes import Recipe, read_recipes

from .claims import Specimen


@dataclass
class Maker:
    programs: Path
    recipe_folder: Path
    output: Path
    scratch: Path
    scenes: dict[tuple[str, ...], Path] = field(default_factory=dict)

    def scene(self, arguments: Sequence[str]) -> Path:
        key = tuple(arguments)
        if key not in self.scenes:
            path = self.scratch / f"scene{len(self.scenes)}.y4m"
            run(self.programs / "tinyscene", *arguments, "-o", path)
            self.scenes[key] = path
        return self.scenes[key]

    def follow(self, recipe: Recipe, stream: Path) -> str | None:
        """Writes the stream. Returns the MD5 of the encoder's reconstruction, if there is one."""
        arguments = recipe.arguments
        if "tinyenc" in arguments:
            reconstruction = self.scratch / "reconstruction.yuv"
            run(self.programs / "tinyenc", self.scene(arguments["tinyscene"]), *arguments["tinyenc"], "-o", stream,
                "--recon", reconstruction)
            return md5_of(reconstruction)
        if "tinyasm" in arguments:
            run(self.programs / "tinyasm", *arguments["tinyasm"], "-o", stream, folder=self.recipe_folder)
        elif "edit" in arguments:
            original, assignment = arguments["edit"]
            text = self.scratch / "edited.txt"
            text.write_text(Specimen(self.output / original, self.programs).text_with(*assignment.split("=", 1)))
            run(self.programs / "tinyasm", text, "-o", stream)
        else:
            stream.write_bytes(b"".join((self.output / part).read_bytes() for part in arguments["cat"]))
        return None

    def decoded_md5(self, stream: Path) -> str:
        md5s = {run(self.programs / "tinydec", stream, "--md5", "--cpu", cpu).split()[0] for cpu in ("scalar", "auto")}
        if len(md5s) > 1:
            raise GoldenError("the scalar and the vector decode differ")
        return md5s.pop()

    def make(self, recipe: Recipe) -> None:
        stream, kept = self.scratch / "stream.bin", self.output / f"{recipe.name}.bin"
        if kept.name in promised_files(self.output):
            raise GoldenError("it has a checksum in a version-N.sha256, and never changes; -o DIR makes a copy")
        reconstruction = self.follow(recipe, stream)
        md5 = self.decoded_md5(stream)
        if reconstruction not in (None, md5):
            raise GoldenError("the decode differs from the encoder's reconstruction")
        if broken := list(Specimen(stream, self.programs).broken_claims(recipe.uses, recipe.unlike)):
            raise GoldenError("; ".join(broken))
        state = "new"
        if kept.exists() and kept.with_suffix(".md5").exists():
            state = "same" if (md5_of(kept), expected_md5(kept)) == (md5_of(stream), md5) else "changed"
        shutil.copyfile(stream, kept)
        kept.with_suffix(".md5").write_text(f"{md5}  {recipe.name}.yuv\n")
        print(f"{state:8}{recipe.name}: {kept.stat().st_size} bytes", flush=True)

    def make_all(self, recipes: Sequence[Recipe]) -> bool:
        succeeded = True
        for recipe in recipes:
            try:
                self.make(recipe)
            except (GoldenError, OSError) as error:
                print(f"FAIL    {recipe.name}: {error}", flush=True)
                succeeded = False
        return succeeded


def choose(recipes: Sequence[Recipe], patterns: Sequence[str]) -> list[Recipe]:
    for pattern in patterns:
        if not any(matches(recipe.name, [pattern]) for recipe in recipes):
            raise GoldenError(f"there is no recipe for {pattern}")
    return [recipe for recipe in recipes if matches(recipe.name, patterns)]


def main() -> int:
    parser = argparse.ArgumentParser(
        prog="scripts/make-streams", description="Makes golden streams, each as NAME.bin with NAME.md5. It does not "
        "replace those that a version-N.sha256 lists.",
        epilog="example: scripts/make-streams 'bdof-*' -o /tmp/streams")
    parser.add_argument("names", metavar="NAME", nargs="+", help="the streams to make; '*' matches any text")
    parser.add_argument("--recipes", metavar="FILE", type=Path, default=STREAMS / "recipes.txt")
    parser.add_argument("-o", "--output", metavar="DIR", type=Path, help="where they go (beside the recipes)")
    parser.add_argument("--programs", metavar="DIR", type=Path, default=BUILD, help="where the programs are (build/)")
    options = parser.parse_args()
    try:
        recipes = choose(read_recipes(options.recipes), options.names)
        output = options.output or options.recipes.parent
        output.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory() as scratch:
            maker = Maker(options.programs.resolve(), options.recipes.parent, output, Path(scratch))
            return 0 if maker.make_all(recipes) else 1
    except (GoldenError, OSError) as error:
        print(f"make-streams: {error}", file=sys.stderr)
        return 3 if isinstance(error, OSError) else 2
