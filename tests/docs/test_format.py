"""The specification in docs/format/ keeps in step with the source."""

import configparser
import re
import subprocess
import sys
import unittest

from support import ROOT

PAGES = {path.name: path.read_text() for path in sorted((ROOT / "docs/format").glob("*.md"))}
TEXT = "\n".join(PAGES.values())
SYNTAX = re.sub(r"//.*", "", "\n".join(path.read_text() for path in sorted((ROOT / "syntax").glob("*.hpp"))))
CONSTANTS = {"UINT32_MAX": "4294967295", "kMaxDisplayOrder": str(1 << 30),
             **dict(re.findall(r"constexpr int (k\w+) = (\d+);", SYNTAX))}
CODES = {"flag": "flag", "fixed": "u", "unsigned_golomb": "ue", "signed_golomb": "se", "align": "align",
         "truncated_binary": "tb", "truncated_unary": "tu", "bucketed": "bucket", "signed_magnitude": "sm"}


def headings(page):
    return re.findall(r"^#+ (.*)", re.sub(r"```.*?```", "", page, flags=re.DOTALL), re.MULTILINE)


def arguments(text):
    """The arguments of a call, from the text after its opening bracket."""
    found, depth = [""], 0
    for letter in text:
        depth += (letter in "({[") - (letter in ")}]")
        if depth < 0:
            break
        if letter == "," and depth == 0:
            found.append("")
        else:
            found[-1] += letter
    return [re.sub(r"\w+", lambda word: CONSTANTS.get(word[0], word[0]), each.strip()) for each in found]


def element_in_code(call, args):
    """An element's name and code, and those of its width, range and context set that the call spells out."""
    element = {"name": re.search(r"\w+", args[0])[0], "code": CODES[call]}
    if call == "flag" and len(args) == 3:
        element["code"] = "bin"
    if call == "fixed" and args[2].isdigit():
        element["width"] = args[2]
    for argument in args[2:]:
        if limits := re.fullmatch(r"\{(-?\d+), (-?\d+)\}", argument):
            element["range"] = f"{limits[1]}..{limits[2]}"
        if context := re.match(r"Context::(\w+)", argument):
            element["set"] = context[1]
    return element


def structures_in_code():
    """For each function over a coder: its elements and the structures that it calls, in order."""
    bodies = dict(re.findall(r"^template <Coder C>\n[^(\n]+ (\w+)\((.*?)^\}", SYNTAX, re.MULTILINE | re.DOTALL))
    return {name: [element_in_code(step[1], arguments(body[step.end():])) if step[1] else {"call": step[2]}
                   for step in re.finditer(rf"\bc\.({'|'.join(CODES)})\(|\b({'|'.join(bodies)})\(c\b", body)]
            for name, body in bodies.items()}


def structures_in_specification():
    blocks = "".join(re.findall(r"^```syntax\n(.*?)^```", TEXT, re.MULTILINE | re.DOTALL))
    bodies = dict(re.findall(r"^(\w+)\(.*\n((?: .*\n)+)", re.sub(r"#.*", "", blocks), re.MULTILINE))
    structures = {name: [] for name in bodies}
    for name, body in bodies.items():
        for line in body.splitlines():
            element, code, legal, context = [cell.strip() for cell in (line + "|||").split("|")[:4]]
            if code:
                structures[name].append({"name": element.split("[")[0], "code": code.split("(")[0], "range": legal,
                                         "width": code[2:-1], "set": context.split(" ")[0]})
            else:
                structures[name] += [{"call": call} for call in re.findall(r"(\w+)\(", line) if call in bodies]
    return structures


class SyntaxTables(unittest.TestCase):
    maxDiff = None

    def test_each_structure_has_the_elements_of_the_code_in_order(self):
        code, specified = structures_in_code(), structures_in_specification()
        self.assertIn("residual_coding", code)
        self.assertEqual(sorted(code), sorted(specified))
        for name, steps in code.items():
            with self.subTest(name):
                self.assertEqual(len(steps), len(specified[name]))
                self.assertEqual(steps, [{key: line.get(key) for key in step}
                                         for step, line in zip(steps, specified[name])])

    def test_enumerations_have_the_words_of_the_code_in_order(self):
        lists = re.findall(r'kWords<\w+> =\s*words\(("[^)]*)\)', SYNTAX)
        self.assertGreater(len(lists), 10)
        for words in lists:
            self.assertTrue(", ".join(re.findall(r'"(\w+)"', words)) in TEXT, words)

    def test_each_element_has_a_meaning(self):
        explained = set(re.findall(r"`(\w+)`", " ".join(re.findall(r"^\| (`.*?) \|", TEXT, re.MULTILINE))))
        names = {step["name"] for steps in structures_in_code().values() for step in steps if "name" in step}
        self.assertEqual(names - explained, {"x", "y"})  # vector_difference takes the names of its two elements.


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
        self.assertEqual(sets, re.findall(r'\{"(\w+)", Context::', SYNTAX))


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
