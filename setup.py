"""Builds the Python package. It carries the C library for the pictures, and the tinydec program for the trace."""

import os
import re
import shutil
from pathlib import Path

from setuptools import setup
from setuptools.command.build_py import build_py
from wheel.bdist_wheel import bdist_wheel

ROOT = Path(__file__).resolve().parent
NATIVE = ("libtinydec-c.so", "tinydec")


class BuildWithCmake(build_py):  # type: ignore[misc]
    def run(self) -> None:
        super().run()
        # TINY_BUILD_DIR names a folder in which the two have been built already.
        folder = Path(os.environ.get("TINY_BUILD_DIR", ""))
        if "TINY_BUILD_DIR" not in os.environ or not all((folder / name).is_file() for name in NATIVE):
            folder = ROOT / "build-python/cmake"
            self.spawn(["cmake", "-S", str(ROOT), "-B", str(folder), "-G", "Ninja", "-DTINY_DECODER_ONLY=ON"])
            self.spawn(["cmake", "--build", str(folder), "--target", "tiny_c", "tinydec"])
        for name in NATIVE:
            shutil.copy(folder / name, Path(self.build_lib, "tinydec", name))


class WheelForAnyPython(bdist_wheel):  # type: ignore[misc]
    """It has machine code, but none that depends on Python's version."""

    def finalize_options(self) -> None:
        super().finalize_options()
        self.root_is_pure = False

    def get_tag(self) -> tuple[str, str, str]:
        return "py3", "none", super().get_tag()[2]


(ROOT / "build-python").mkdir(exist_ok=True)
setup(version=re.findall(r"project\(tiny VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0],
      cmdclass={"build_py": BuildWithCmake, "bdist_wheel": WheelForAnyPython},
      options={"build": {"build_base": "build-python"}, "egg_info": {"egg_base": "build-python"}})
