"""The command line of scripts/make-streams: follows recipes, checks what they give, and only then keeps it."""

import argparse
import shutil
import sys
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from .files import BUILD, STREAMS, GoldenError, Json, expected_md5, json_lines, md5_of, run
from .ladder import matches
from .recipes import Recipe, read_recipes


def features(block: Json) -> set[str]:
    """The words that may follow `uses` in a recipe."""
    found = {"bdof": block.get("bdof") == "applied", "smoothing": block.get("filter_idx") == 1,
             "scaled": any(reference["scaled"] for reference in block.get("refs", []))}
    return {*block.get("tools", []), *(word for word, present in found.items() if present)}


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
        else:
            stream.write_bytes(b"".join((self.output / part).read_bytes() for part in arguments["cat"]))
        return None

    def decoded_md5(self, stream: Path) -> str:
        md5s = {run(self.programs / "tinydec", stream, "--md5", "--cpu", cpu).split()[0] for cpu in ("scalar", "auto")}
        if len(md5s) > 1:
            raise GoldenError("the scalar and the vector decode differ")
        return md5s.pop()

    def check_uses(self, recipe: Recipe, stream: Path) -> None:
        blocks = json_lines(self.programs / "tinydec", stream, "--blocks") if recipe.uses else []
        if missing := set(recipe.uses).difference(*map(features, blocks)):
            raise GoldenError(f"no block uses {' or '.join(sorted(missing))}")

    def make(self, recipe: Recipe) -> str:
        """Returns the stream's MD5, and prints a line on it."""
        stream, kept = self.scratch / "stream.bin", self.output / f"{recipe.name}.bin"
        reconstruction = self.follow(recipe, stream)
        md5 = self.decoded_md5(stream)
        if reconstruction not in (None, md5):
            raise GoldenError("the decode differs from the encoder's reconstruction")
        self.check_uses(recipe, stream)
        state = "new"
        if kept.exists() and kept.with_suffix(".md5").exists():
            state = "same" if (md5_of(kept), expected_md5(kept)) == (md5_of(stream), md5) else "changed"
        shutil.copyfile(stream, kept)
        kept.with_suffix(".md5").write_text(f"{md5}  {recipe.name}.yuv\n")
        print(f"{state:8}{recipe.name}: {kept.stat().st_size} bytes", flush=True)
        return md5

    def make_all(self, recipes: Sequence[Recipe]) -> bool:
        succeeded = True
        first_with_md5: dict[str, str] = {}
        for recipe in recipes:
            try:
                twin = first_with_md5.setdefault(self.make(recipe), recipe.name)
                if twin != recipe.name:
                    print(f"        note: the same pictures as {twin}; what sets it apart may have no effect")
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
        prog="scripts/make-streams", description="Remakes golden streams, each as NAME.bin with NAME.md5. Replace a "
        "committed one only for a deliberate change of the format, never to make a test pass.",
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
