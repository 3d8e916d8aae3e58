"""How the scripts install packages, against stand-ins for dpkg-query, apt-get, sudo and id."""

import os
import shutil

from support import ROOT, ProgramTest

SCRIPT = f'set -euo pipefail; source "{ROOT}/scripts/lib/packages.sh"; require_packages "$@"; cat'


class Packages(ProgramTest):
    def setUp(self):
        super().setUp()
        for tool in ("cat", "env", "grep"):
            os.symlink(shutil.which(tool), self.folder / tool)
        self.stand_in("dpkg-query", "echo installed cmake; echo config-files g++; exit 1")
        self.stand_in("apt-get", 'cat; echo noise; echo "$*" >> calls')
        self.stand_in("id", "echo 0")

    def stand_in(self, name, body):
        self.write(name, f"#!/bin/sh\n{body}\n").chmod(0o755)

    def require(self, *packages, status=0):
        return self.run_program(shutil.which("bash"), "-c", SCRIPT, "script", *packages, input=b"video",
                                env={"PATH": str(self.folder)}, status=status)

    def test_nothing_is_missing(self):
        self.assertEqual(self.require("cmake").stderr, "")
        self.assertFalse((self.folder / "calls").exists())

    def test_root_installs_what_is_missing_and_leaves_the_data_alone(self):
        result = self.require("cmake", "g++", "make")
        self.assertIn("missing, and will be installed: g++ make", result.stderr)
        self.assertRegex(self.read("calls").decode(), r"update\n.*install -y --no-install-recommends g\+\+ make\n")
        self.assertEqual(result.stdout, b"video")

    def test_others_go_through_sudo(self):
        self.stand_in("id", "echo 1000")
        self.assertIn("as root, then try again: apt-get install make", self.require("make", status=1).stderr)
        self.stand_in("sudo", 'echo sudo >> calls; exec "$@"')
        self.require("make")
        self.assertRegex(self.read("calls").decode(), r"sudo\n.*install .*make\n")

    def test_a_failed_installation_stops_the_script(self):
        self.stand_in("apt-get", "exit 100")
        self.assertIn("failed", self.require("make", status=1).stderr)

    def test_without_apt_a_missing_package_names_the_conda_route(self):
        (self.folder / "apt-get").unlink()
        for tool in ("bash", "dirname", "readlink", "getconf", "rm"):
            os.symlink(shutil.which(tool), self.folder / tool)
        self.stand_in("cmake", "exit 1")
        for script in ("run", "test"):
            said = self.run_program(ROOT / "scripts" / script, status=1,
                                    env={"PATH": str(self.folder), "TINY_BUILD_DIR": str(self.folder / "build")}).stderr
            self.assertIn("environment.yml", said)
