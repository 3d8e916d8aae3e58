"""The table of meanings has one line for each name that a trace can show, and for no other."""

import json
import re

from support import BUILD, TINYASM, TINYDEC, ProgramTest


class Meanings(ProgramTest):
    def test_it_matches_the_syntax(self):
        entries = json.loads(self.run_program(BUILD / "tinyspec").stdout)["glossary"]
        self.assertEqual([name for name, meaning in entries if not meaning], [])
        self.assertEqual(len(entries), len(dict(entries)))

        seeds = (self.run_program(TINYASM, "--random", seed, "--format-version", 2, "-o", "-") for seed in range(1, 41))
        self.write("a.bin", b"".join(result.stdout for result in seeds))
        self.write("b.bin", self.run_program(TINYASM, "-", "-o", "-", input=b"sequence unit picture slice").stdout)
        traces = [self.run_program(TINYDEC, name, depth).stdout.decode()
                  for name, depth in (("a.bin", "--trace"), ("b.bin", "--trace=headers"))]
        lines = {line[31:].lstrip().partition(" ")[0] for trace in traces for line in trace.splitlines()[1:]}
        names = {re.match(r"\w*", line)[0] for line in lines} - {"", "sequence", "picture", "slice", "unknown"}
        self.assertEqual(names | {"unit", "damaged_bytes", "lost_data"}, set(dict(entries)))
