"""`scripts/plant-faults --hunt`: how soon `tinytest hunt` finds a fault in the model, and how small its result is."""

import shlex
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable
from pathlib import Path
from statistics import median

from tinytest.files import ROOT

from .faults import Fault

DECODER = """import importlib, inspect, sys
sys.path.insert(0, {folder!r})
from model.command import main
function = inspect.unwrap(eval({name!r}, vars(importlib.import_module({module!r}))))
made = {{}}
exec("from __future__ import annotations\\n" + {source!r}, function.__globals__, made)
function.__code__ = made[function.__name__].__code__
sys.exit(main())
"""


def hunt(fault: Fault, seed: int) -> int | None:
    """The size of the reduced stream, if the fault is found."""
    with tempfile.TemporaryDirectory() as folder:
        decoder = Path(folder, "faulty.py")
        decoder.write_text(DECODER.format(folder=str(ROOT / "scripts/python"), module=fault.function.__module__,
                                          name=fault.function.__qualname__, source=fault.source))
        # The model starts ten times as fast from cached bytecode, which the environment might forbid.
        command = shlex.join([sys.executable, "-I", "-X", f"pycache_prefix={folder}", str(decoder)])
        start = time.monotonic()
        subprocess.run([sys.executable, "-B", str(ROOT / "scripts/tinytest"), "hunt", "--seed", str(seed), "-o", folder,
                        "--decoder", command + " {in} -o {out}"], capture_output=True)
        size = next((stream.stat().st_size for stream in Path(folder).glob("*.bin")), None)
    print(f"{f'{size} bytes' if size else 'missed':>11} after {time.monotonic() - start:3.0f} s: {fault.name}, line "
          f"{fault.line}: {fault.change}", flush=True)
    return size


def hunt_all(harmful: Iterable[Fault]) -> int:
    outcomes = [hunt(fault, seed) for seed, fault in enumerate(harmful)]
    sizes = [size for size in outcomes if size]
    print(f"{len(sizes)} of {len(outcomes)} harmful faults are found. "
          f"The median stream has {median(sizes or [0])} bytes.")
    return int(not sizes or len(sizes) < 0.95 * len(outcomes))
