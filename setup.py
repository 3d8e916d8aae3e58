"""Builds the Python package. It carries the C library, tinydec and tinyasm, and tinytest with its streams."""

import os
import re
import shutil
import sys
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

try:
    from setuptools.command.bdist_wheel import bdist_wheel
except ImportError:  # Before setuptools 70.1.
    from wheel.bdist_wheel import bdist_wheel

ROOT = Path(__file__).resolve().parent
NATIVE = ("libtinydec-c.dylib" if sys.platform == "darwin" else "libtinydec-c.so", "tinydec", "tinyasm")


class BuildWithCmake(build_ext):  # type: ignore[misc]
    """An editable install gets the machine code beside the package's source."""

    def run(self) -> None:
        # TINY_BUILD_DIR names a folder in which it has been built already.
        folder = Path(os.environ.get("TINY_BUILD_DIR", ""))
        if "TINY_BUILD_DIR" not in os.environ or not all((folder / name).is_file() for name in NATIVE):
            folder = ROOT / "build-python/cmake"
            self.spawn(["cmake", "-S", str(ROOT), "-B", str(folder), "-G", "Ninja", "-DTINY_DECODER_ONLY=ON"])
            self.spawn(["cmake", "--build", str(folder), "--target", "tiny_c", "tinydec", "tinyasm"])
        for name, target in zip(NATIVE, map(Path, self.get_outputs())):
            target.parent.mkdir(parents=True, exist_ok=True)
            target.unlink(missing_ok=True)  # A running program may have the old one loaded.
            shutil.copy(folder / name, target)
        for data in () if self.in_place else ("streams", "docs/format"):
            shutil.copytree(ROOT / data, Path(self.build_lib, "tinytest/data", data), dirs_exist_ok=True)

    @property
    def in_place(self) -> bool:
        return bool(self.inplace or getattr(self, "editable_mode", False))

    def get_outputs(self) -> list[str]:
        folder = Path(ROOT / "bindings/python" if self.in_place else self.build_lib, "tinydec")
        return [str(folder / name) for name in NATIVE]

    def get_output_mapping(self) -> dict[str, str]:
        return {}


class WheelForAnyPython(bdist_wheel):  # type: ignore[misc]
    """It has machine code, but none that depends on Python's version."""

    def get_tag(self) -> tuple[str, str, str]:
        return "py3", "none", super().get_tag()[2]


(ROOT / "build-python").mkdir(exist_ok=True)
setup(version=re.findall(r"project\(tiny VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0],
      ext_modules=[Extension("tinydec._native", [])],  # This puts the package among those with machine code.
      cmdclass={"build_ext": BuildWithCmake, "bdist_wheel": WheelForAnyPython},
      options={"build": {"build_base": "build-python"}})
