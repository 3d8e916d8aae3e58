"""The installed project serves other projects. The example program comes straight from docs/library.md."""

import json
import os
import re

from support import BUILD, ROOT, ProgramTest, not_under_sanitizer

MANUAL = (ROOT / "docs/library.md").read_text()
PROJECT = "cmake_minimum_required(VERSION 3.25)\nproject(example CXX)\n"


def code_blocks(language):
    return re.findall(rf"^```{language}\n(.*?)^```", MANUAL, re.MULTILINE | re.DOTALL)


@not_under_sanitizer("plain programs cannot link a sanitized library")
class Install(ProgramTest):
    def install(self):
        self.run_program("cmake", "--install", BUILD, "--prefix", self.folder / "prefix")
        return self.folder / "prefix"

    def configure_example(self, cmake_lines, *options):
        self.write("example.cpp", code_blocks("cpp")[0])
        self.write("CMakeLists.txt", PROJECT + cmake_lines)
        generator = re.search(r"CMAKE_GENERATOR:INTERNAL=(.*)", (BUILD / "CMakeCache.txt").read_text())[1]
        self.run_program("cmake", "-G", generator, "-B", "build", *options)

    def assert_example_works(self, program):
        video = self.encode("a.bin", 17, 9, 5)
        self.assertEqual(self.run_program(program, input=self.read("a.bin")).stdout, video)
        self.assertIn("cut short", self.run_program(program, input=self.read("a.bin")[:-1], status=1).stderr)

    def test_programs_man_pages_and_only_the_public_header(self):
        prefix = self.install()
        self.assertEqual(sorted(path.name for path in prefix.rglob("*.h*")), ["decoder.hpp", "tinydec.h"])
        self.assertEqual(any(prefix.rglob("gstreamer-1.0/libgsttiny.so")), (BUILD / "gstreamer-1.0").exists())
        for program in ("tinydec", "tinyenc", "tinyasm"):
            self.assertIn(program.encode(), self.run_program(prefix / "bin" / program, "--version").stdout)
            self.assertIn(".TP\n.B \\-q,\\-\\-quiet\nPrint", (prefix / f"share/man/man1/{program}.1").read_text())

    def test_find_package(self):
        self.configure_example(code_blocks("cmake")[0], f"-DCMAKE_PREFIX_PATH={self.install()}")
        self.run_program("cmake", "--build", "build")
        self.assert_example_works("build/example")

    def test_the_c_library_needs_no_other_package(self):
        self.write("example.c", code_blocks("c")[0])
        self.write("CMakeLists.txt", PROJECT.replace("CXX", "C CXX") + "find_package(tinydec 1 REQUIRED)\n"
                   "add_executable(example example.c)\ntarget_link_libraries(example PRIVATE tinydec::c)\n")
        self.run_program("cmake", "-G", "Ninja", "-B", "build", f"-DCMAKE_PREFIX_PATH={self.install()}",
                         "-DCMAKE_DISABLE_FIND_PACKAGE_hwy=ON", "-DCMAKE_DISABLE_FIND_PACKAGE_ZLIB=ON")
        self.run_program("cmake", "--build", "build")
        self.assert_example_works("build/example")

    def test_pkg_config(self):
        self.write("example.cpp", code_blocks("cpp")[0])
        command = next(block for block in code_blocks("sh") if "pkg-config" in block)
        folder = next(self.install().rglob("tinydec.pc")).parent
        self.run_program("sh", "-c", command, env={**os.environ, "PKG_CONFIG_PATH": str(folder)})
        self.assert_example_works("./example")

    def test_the_c_example(self):
        self.write("example.c", code_blocks("c")[0])
        command = next(block for block in code_blocks("sh") if "tinydec-c" in block)
        folder = next(self.install().rglob("tinydec-c.pc")).parent
        self.run_program("sh", "-c", f"{command.strip()} -Wall -Wextra -pedantic -Werror -Wl,-rpath,{folder.parent}",
                         env={**os.environ, "PKG_CONFIG_PATH": str(folder)})
        self.assert_example_works("./example")

    def test_the_example_of_release_1_0(self):
        prefix = self.install()
        self.run_program("c++", "-std=c++20", "-Wall", "-Wextra", "-Werror", "-I", prefix / "include", "-o", "old",
                         ROOT / "tests/compatibility/example_1_0.cpp", next(prefix.rglob("libtinydec.a")), "-lz")
        self.assert_example_works("./old")

    def test_fetch_content_needs_only_the_librarys_packages(self):
        absent = [f"-DCMAKE_DISABLE_FIND_PACKAGE_{name}=ON" for name in ("GTest", "CLI11", "fmt", "Python3")]
        self.configure_example(code_blocks("cmake")[1], f"-DFETCHCONTENT_SOURCE_DIR_TINY={ROOT}", *absent)
        targets = self.run_program("cmake", "--build", "build", "--target", "help").stdout.decode()
        self.assertIn("tiny_decoder", targets)
        self.assertNotIn("tiny_encoder", targets)

    def test_fetch_content_optimises_unless_told_otherwise(self):
        for build_type, optimised in (("", True), ("Debug", False)):
            self.configure_example(code_blocks("cmake")[1], f"-DFETCHCONTENT_SOURCE_DIR_TINY={ROOT}",
                                   f"-DCMAKE_BUILD_TYPE={build_type}")
            commands = json.loads(self.read("build/compile_commands.json"))
            self.assertEqual({" -O3 " in each["command"] for each in commands if "libdec" in each["file"]}, {optimised})

    def test_each_system_gets_its_own_linkers_flags(self):
        """The host's compiler stands in, so only the commands are looked at."""
        self.write("hwy-config.cmake", "add_library(hwy::hwy INTERFACE IMPORTED)")
        for system, flag in (("Darwin", "-exported_symbols_list"), ("Windows", "exports.def")):
            self.run_program("cmake", "-S", ROOT, "-B", system, "-G", "Ninja", f"-DCMAKE_SYSTEM_NAME={system}",
                             "-DCMAKE_TRY_COMPILE_TARGET_TYPE=STATIC_LIBRARY", "-DCMAKE_INSTALL_NAME_TOOL=true",
                             "-DTINY_PROGRAMS=OFF", f"-Dhwy_DIR={self.folder}", "-DZLIB_LIBRARY=z",
                             f"-DZLIB_INCLUDE_DIR={self.folder}")
            rules = self.read(f"{system}/build.ninja").decode()
            self.assertIn(flag, rules)
            self.assertNotIn("--version-script", rules)
        self.assertIn(b"\n tinydec_receive_in_bulk\n", self.read("Windows/bindings/exports.def"))

    def test_debian_package(self):
        self.run_program("cpack", "-G", "DEB", "--config", BUILD / "CPackConfig.cmake", "-B", self.folder)
        package = next(self.folder.glob("*.deb"))
        depends = self.run_program("dpkg-deb", "--field", package, "Depends").stdout.decode()
        for library in ("libmd", "zlib1g"):
            self.assertIn(library, depends)
        self.run_program("dpkg-deb", "--extract", package, "root")
        self.assertTrue(any(self.folder.glob("root/usr/lib/**/libtinydec-c.so.1")))
        # GStreamer looks only under the architecture's name.
        self.assertEqual(any(path.exists() for path in self.folder.glob("root/usr/lib/*/gstreamer-1.0/libgsttiny.so")),
                         (BUILD / "gstreamer-1.0").exists())
        video = self.encode("a.bin", 17, 9, 2)
        self.assertEqual(self.run_program("root/usr/bin/tinydec", "a.bin", "-o", "-").stdout, video)
