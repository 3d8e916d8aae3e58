"""Packs what the workbench's Python needs, and writes what the page shows of the tracks. Usage: pack.py FOLDER"""

import json
import re
import sys
import tempfile
import zipfile
from pathlib import Path

from tinytest import syntax_track, workbench
from tinytest.files import PACKAGE, ROOT, STREAMS
from tinytest.programs import Programs
from tinytest.specification import FORMAT, table_lines


def main(folder: Path) -> None:
    folder.mkdir(exist_ok=True)
    with zipfile.ZipFile(folder / "tinytest.zip", "w") as archive, tempfile.TemporaryDirectory() as scratch:
        for path in sorted([*PACKAGE.glob("*.py"), *FORMAT.glob("*.md"), *STREAMS.glob("*.bin"),
                            *STREAMS.glob("*.md5"), STREAMS / "ladder.txt"]):
            archive.write(path, path.relative_to(PACKAGE.parent if path.suffix == ".py" else ROOT))
        for step in syntax_track.track_steps():
            syntax_track.make_streams(Programs().built("tinydec", "tinyasm"), step.number, 0, Path(scratch))
        for path in sorted(Path(scratch).iterdir()):
            archive.write(path, f"{workbench.SYNTAX_STREAMS.name}/{path.name}")

    versions = {table.rstrip("\n"): [line.version for line in table_lines(table)] for page in FORMAT.glob("*.md")
                for table in re.findall(r"^```syntax\n(.*?)^```", page.read_text("utf-8"), re.MULTILINE | re.DOTALL)}
    ladders = {"parser": syntax_track.track_steps(), "decoder": workbench.steps_of("decoder")[0]}
    tracks = {name: {"starter": (ROOT / f"docs/lessons/texts/first_{name}.py").read_text("utf-8"),
                     "steps": [{"title": step.title, "sections": step.sections} for step in steps]}
              for name, steps in ladders.items()}
    (folder / "facts.json").write_text(json.dumps({"versions": versions, "tracks": tracks}))


main(Path(sys.argv[1]))
