"""Runs a decoder that is not trusted under bubblewrap.

It sees the system's programs and libraries, a copy of its own folder, and one stream. It has no network, and all that
it writes lies in memory of a limited size, from which only its output is passed on.
"""

from __future__ import annotations

import os
import shlex
import shutil
import subprocess
import sys
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from .files import BUILD, PACKAGE, ROOT, GoldenError, last_line
from .runner import Runner

SYSTEM = ("/usr", "/bin", "/sbin", "/lib", "/lib32", "/lib64", "/etc/alternatives", "/etc/ld.so.cache")
# Where an installation keeps whatever can decode Tiny, or knows the answers, below its prefix.
OURS = ("bin/tiny{dec,enc,asm,test}", "lib*/libtinydec*", "lib/*/libtinydec*", "lib*/gstreamer-1.0/libgsttiny*",
        "lib/*/gstreamer-1.0/libgsttiny*", "lib*/python*/*-packages/tiny{dec,test}", "share/tiny")
MOST_FILE_BYTES = 256 << 20
MOST_PROCESSES = 256


@cache
def installed_parts(*prefixes: Path) -> list[Path]:
    patterns = [head + name for head, _, names in (pattern.rstrip("}").partition("{") for pattern in OURS)
                for name in names.split(",")]
    return [path.resolve() for prefix in prefixes for pattern in patterns for path in prefix.glob(pattern)]


@dataclass(frozen=True)
class Sandbox(Runner):
    megabytes: int = 2048
    allowed: tuple[Path, ...] = ()  # further folders that it may read, such as an interpreter's
    hidden: tuple[Path, ...] = ()  # further ones that it must not see, wherever they lie

    def walls(self) -> list[str]:
        words = ["bwrap", "--unshare-all", "--die-with-parent", "--new-session", "--cap-drop", "ALL", "--clearenv",
                 "--setenv", "HOME", "/tmp", "--setenv", "LANG", "C.UTF-8", "--setenv", "PATH",
                 ":".join([*(f"{each}/bin" for each in self.allowed), "/usr/local/bin", "/usr/bin", "/bin"])]
        for path in filter(Path.exists, map(Path, SYSTEM)):
            words += ["--symlink", os.readlink(path), str(path)] if path.is_symlink() else \
                ["--ro-bind", str(path), str(path)]
        words += ["--proc", "/proc", "--dev", "/dev", "--remount-ro", "/dev"]
        words += ["--size", str(MOST_FILE_BYTES), "--tmpfs", "/tmp"]
        for path in self.allowed:
            words += ["--ro-bind", str(path), str(path)]
        visible = [*(Path(each).resolve() for each in SYSTEM), *self.allowed]
        secrets = {ROOT, PACKAGE, *self.hidden, *(path.resolve() for path in BUILD.glob("tiny*")),
                   *installed_parts(Path("/usr"), Path("/usr/local"), Path(sys.prefix), *self.allowed)}
        secrets = {path for path in secrets if path.exists() and any(map(path.is_relative_to, visible))}
        for path in sorted(path for path in secrets if not secrets & set(path.parents)):
            words += ["--tmpfs", str(path), "--remount-ro", str(path)] if path.is_dir() else \
                ["--ro-bind", "/dev/null", str(path)]
        return words

    def arguments(self, stream: Path, output: Path) -> list[str]:
        inner = self.shell_line(Path("/in.bin"), Path("/tmp/out.yuv"))
        script = (f"cp -RP /handed-in /tmp/work && chmod -R u+w /tmp/work && cd /tmp/work || exit; "
                  f"({inner}) >/dev/null; status=$?; cat /tmp/out.yuv 2>/dev/null; exit $status")
        limits = ["prlimit", f"--as={self.megabytes << 20}", f"--fsize={MOST_FILE_BYTES}", "--core=0",
                  f"--nproc={MOST_PROCESSES}"]
        command = [*self.walls(), "--ro-bind", str(self.folder), "/handed-in", "--ro-bind", str(stream), "/in.bin",
                   "--remount-ro", "/", *limits, "/bin/sh", "-c", script]
        return ["/bin/sh", "-c", f"exec {shlex.join(command)} >{shlex.quote(str(output))}"]

    def check(self) -> None:
        """Raises an error if this machine cannot make the sandbox."""
        advice = "; give --no-sandbox if you trust every submission"
        if not shutil.which("bwrap"):
            raise GoldenError("submissions run under bubblewrap, which is missing" + advice)
        trial = subprocess.run([*self.walls(), "prlimit", "true"], capture_output=True)
        if trial.returncode != 0:
            raise GoldenError(f"bubblewrap does not work here ({last_line(trial.stderr)})" + advice)
