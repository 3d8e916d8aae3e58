"""The specification in docs/format/ keeps in step with the source."""

import configparser
import json
import re
import subprocess
import sys
import unittest
from types import SimpleNamespace

from support import BUILD, ROOT, TINYASM, TINYDEC, TINYENC, ProgramTest

PAGES = {path.name: path.read_text() for path in sorted((ROOT / "docs/format").glob("*.md"))}
TEXT = "\n".join(PAGES.values())
BLOCKS = re.sub(r"#.*", "", "".join(re.findall(r"^```syntax\n(.*?)^```", TEXT, re.MULTILINE | re.DOTALL)))
STRUCTURES = dict(re.findall(r"^(\w+)\(.*\n((?: .*\n)+)", BLOCKS, re.MULTILINE))
FRAMING = {"sync_word", "unit_type", "unit_length", "unit_payload", "unit_crc", "slice_data", "slice_end"}
DIFFERENCES = {"mvd_x": "x", "corner_mvd_x": "x", "mvd_y": "y", "corner_mvd_y": "y"}


def headings(page):
    return re.findall(r"^#+ (.*)", re.sub(r"```.*?```", "", page, flags=re.DOTALL), re.MULTILINE)


def rows_of(text):
    """Each line that reads an element, as its name, code, legal values and context, for the newest version."""
    for line in text.splitlines():
        name, code, legal, context = [cell.strip() for cell in (line + "|||").split("|")[:4]]
        if code:
            yield name.split("[")[0], re.sub(r"\(.*; v2: ", "(", code), legal.split("; v2: ")[-1], context


def names_in(structure):
    """The elements of a structure and of those that it calls, in order."""
    for line in STRUCTURES[structure].splitlines():
        yield from (row[0] for row in rows_of(line))
        for call in re.findall(r"^ +(\w+)\(", line):
            yield from names_in(call)


class SyntaxTables(ProgramTest):
    """What the programs read, against what the tables say. The Python model checks the conditions."""
    maxDiff = None
    rows = list(rows_of(BLOCKS))

    def traced(self):
        seeds = (self.run_program(TINYASM, "--random", seed, "--format-version", 2, "-o", "-") for seed in range(1, 41))
        self.write("a.bin", b"".join(result.stdout for result in seeds))
        trace = self.run_program(TINYDEC, "a.bin", "--trace=bins", "--json").stdout
        # One of each kind is enough.
        kinds = {re.search(rb'"name":"\w+"', line)[0] + b"".join(re.findall(rb'"context":"\w+', line)[:1]): line
                 for line in trace.splitlines()}
        return [json.loads(line) for line in kinds.values()]

    def test_the_elements_have_the_codes_and_contexts_of_the_tables(self):
        seen = set()
        for element in self.traced():
            name = DIFFERENCES.get(element["name"], element["name"])
            seen.add(name)
            for _, code, _, context in (row for row in self.rows if row[0] == name):
                sets = [step["context"].split("+")[0] for step in element.get("bins", []) if "context" in step]
                self.assertEqual(bool(sets), bool(context), name)
                if context and name != "level":
                    self.assertEqual(sets[0], context.split()[0], name)
                if width := re.fullmatch(r"u\((\d+)\)|flag", code):
                    self.assertEqual(element["bits"], int(width[1] or 1), name)
        self.assertEqual(seen - FRAMING, {row[0] for row in self.rows})

    def test_the_sequence_header_has_the_order_of_the_table(self):
        for version in (1, 2):
            text = f"sequence format_version={version} bdof_enabled_flag=1 deblocking_enabled_flag=1 picture slice"
            stream = self.run_program(TINYASM, "-", "-o", "-", input=text.encode()).stdout
            trace = self.run_program(TINYDEC, "-", "--trace=headers", "--json", input=stream).stdout.splitlines()
            names = [line["name"] for line in map(json.loads, trace)]
            found = [name for name in dict.fromkeys(names[:names.index("unit_crc")])
                     if name not in FRAMING | {"padding"}]
            specified = [name for name in names_in("sequence_header") if name != "padding"]
            self.assertEqual(found, [name for name in specified if version == 2 or name in found])

    def test_header_elements_have_the_values_of_the_tables(self):
        listed = dict(re.findall(r"^(\w+) +(.*)", self.run_program(TINYENC, "--list-settings").stdout.decode(), re.M))
        plain = {name: legal for name, _, legal, _ in self.rows
                 if name in listed and re.fullmatch(r"-?\d+\.\.\d+|\w+(, \w+)+", legal)}
        self.assertGreater(len(plain), 40)
        self.assertEqual(plain, {name: listed[name] for name in plain})

    def test_each_element_has_a_meaning(self):
        explained = set(re.findall(r"`(\w+)`", " ".join(re.findall(r"^\| (`.*?) \|", TEXT, re.MULTILINE))))
        self.assertEqual({row[0] for row in self.rows} - explained, {"x", "y"})  # See vector_difference.


class Procedures(unittest.TestCase):
    blocks = re.findall(r"^```python\n(.*?)^```", TEXT, re.MULTILINE | re.DOTALL)

    def pasted(self, **given):
        for block in self.blocks:
            if block.startswith("def "):
                exec(block, given)
        return given

    def test_they_are_python(self):
        self.assertGreater(len(self.blocks), 20)
        for block in self.blocks:
            compile(block, block, "exec")

    def test_they_give_the_worked_examples(self):
        spec = self.pasted(interval=65536, offset=0xA000, next_bit=lambda: 0)
        context = SimpleNamespace(quick=16384, steady=16384)
        self.assertEqual([spec["bin"](context), spec["bin"](context)], [1, 0])
        self.assertEqual((context.quick, context.steady), (16320, 16382))
        self.assertEqual((spec["interval"], spec["offset"]), (63240, 32768))
        self.assertEqual(spec["stretch"](100, 3, -1), -33)
        self.assertEqual(spec["scan"](4)[:6], [(0, 0), (0, 1), (1, 0), (0, 2), (1, 1), (2, 0)])


class NumericTables(unittest.TestCase):
    def test_they_are_those_of_the_source(self):
        result = subprocess.run([sys.executable, ROOT / "scripts/spec-tables", "--check"], capture_output=True)
        self.assertEqual((result.returncode, result.stderr), (0, b""))

    def test_they_load_and_have_their_shapes(self):
        tables = {name: [[int(value) for value in row.split()] for row in rows.splitlines()]
                  for name, rows in re.findall(r"^```table (\S+)\n(.*?)^```", TEXT, re.MULTILINE | re.DOTALL)}
        for name, count in {"FIXED_FILTERS": 4, "TRAINED_FILTERS": 12, "LUMA_PHASES": 16, "LOW_PASS_PHASES": 16,
                            "CUBIC_PHASES": 32, "SMOOTHING_FILTER": 1}.items():
            self.assertEqual([(len(row), sum(row)) for row in tables[name]], [(8, 256)] * count, name)
        for name, lengths in {"BCW_SHARES": [5], "MPM_TABLE": [3] * 35, "SLOPES": [9], "BUSY_CLASSES": [16],
                              "QUANTISER_STEPS": [6], "COSINES": [33], "SINES": [5, 9, 17], "DEBLOCKING_TC": [54],
                              "WIENER_OFFSETS": [2] * 8}.items():
            self.assertEqual([len(row) for row in tables[name]], lengths, name)
        sets = [name.split(".")[1] for name in tables if name.startswith("CONTEXTS.")]
        self.assertEqual(sets, list(json.loads(subprocess.check_output([BUILD / "tinyspec"]))["contexts"]))


class Sections(unittest.TestCase):
    known = {heading for page in PAGES.values() for heading in headings(page)}

    def assert_exist(self, citations):
        cited = {" ".join(section.split()) for citation in citations for section in citation.split(";")} - {""}
        self.assertGreater(len(cited), 10)
        self.assertEqual(cited - self.known, set())

    def test_those_that_the_source_cites_exist(self):
        folders = ("bitstream", "syntax", "libdec", "libenc", "apps")
        text = "".join(path.read_text() for folder in folders for path in (ROOT / folder).rglob("*.[ch]pp"))
        self.assert_exist(re.findall(r"\(specification:([^)]*)\)", re.sub(r"\n *//+", "", text)))

    def test_those_that_the_ladder_cites_exist(self):
        ladder = configparser.ConfigParser()
        ladder.read(ROOT / "streams/ladder.txt")
        self.assert_exist(ladder[step]["sections"] for step in ladder.sections())

    def test_links_lead_to_a_heading(self):
        for name, page in PAGES.items():
            for target, anchor in re.findall(r"\]\(([\w-]+\.md)?#([\w-]+)\)", page):
                self.assertIn(anchor, [title.lower().replace(" ", "-") for title in headings(PAGES[target or name])])
