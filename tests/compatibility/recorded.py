"""Runs a release's command lines, and compares their results with those that the release itself gave."""

import hashlib
import json
import os
import subprocess
import tempfile
from pathlib import Path

from support import BUILD, ROOT, ProgramTest


def run_lines(folder, exact, as_json):
    """The status of each line, and its output: as an MD5 for those in `exact`, and parsed for those in `as_json`."""
    environment = {**os.environ, "PATH": f"{BUILD}:{os.environ['PATH']}", "STREAMS": ROOT / "streams",
                   "SCRIPTS": ROOT / "scripts", "PYTHONDONTWRITEBYTECODE": "1"}
    found = {}
    for line in [*exact, *as_json]:
        done = subprocess.run(line, shell=True, cwd=folder, env=environment, capture_output=True)
        output = hashlib.md5(done.stdout).hexdigest() if line in exact else [*map(json.loads, done.stdout.splitlines())]
        found[line] = {"status": done.returncode, "output": output}
    return found


def without_news(now, then):
    """`now`, less the keys that have been added since."""
    if isinstance(now, dict) and isinstance(then, dict):
        return {key: without_news(now[key], then[key]) for key in then if key in now}
    if isinstance(now, list) and isinstance(then, list) and len(now) == len(then):
        return list(map(without_news, now, then))
    return now


def record(path, *makers):
    """Each maker takes an empty folder, and returns results by name."""
    lines = []
    for maker in makers:
        with tempfile.TemporaryDirectory() as scratch:
            lines += [f"{json.dumps(name)}: {json.dumps(result)}" for name, result in maker(Path(scratch)).items()]
    path.write_text("{\n" + ",\n".join(lines) + "\n}\n")


class ReleaseTest(ProgramTest):
    maxDiff = None

    def assert_as_recorded(self, path, results):
        recorded = json.loads(path.read_text())
        for name, now in results.items():
            with self.subTest(name):
                self.assertEqual(without_news(now, recorded[name]), recorded[name])
