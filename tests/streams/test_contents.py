"""The golden streams hold what their recipes claim, and between them all of the syntax and every rule of every tool."""

import sys
import unittest

from support import BUILD, ROOT, not_under_sanitizer

sys.path.insert(0, str(ROOT / "scripts/python"))
from upkeep.claims import Specimen  # noqa: E402
from tinytest.files import STREAMS  # noqa: E402
from tinytest.ladder import read_ladder  # noqa: E402
from tinytest.recipes import read_recipes  # noqa: E402
from tinytest.specification import elements, everything  # noqa: E402

RECIPES = [recipe for recipe in read_recipes(STREAMS / "recipes.txt") if recipe.name != "demo"]
SPECIMENS = {recipe.name: Specimen(STREAMS / f"{recipe.name}.bin", BUILD) for recipe in RECIPES}

RULES = ("mpm_rule", "mpm_miss_rule", "mpm_count", "substitution_rule", "dc_rule", "scaled_filter_rule",
         "default_filter_idx", "bdof_solver", "bdof_window", "bdof_min_area", "prediction_edge")
# These values decide which other elements there are, so each is set against a rival that a recipe spells out.
RULES_WITH_ELEMENTS = {"filter_set": ("filter_idx", "filter_set"), "bdof_exit_rule": ("bdof_exit_rule",)}

# The first stream of the ladder with one of these must be in a step that names the section.
SECTIONS = {
    "level": "Residual coding", "chroma_mode=cfl": "Chroma from luma", "picture_type=P": "Inter prediction",
    "merge_idx": "Merge", "temporal_mv_enabled_flag=1": "Temporal motion", "slice_index": "Slice header",
    "deblocking_enabled_flag=1": "Deblocking", "wiener_idx": "Wiener filter", "filter_idx": "Interpolation filters",
    "mv_resolution": "Vector prediction", "constrained_intra_flag=1": "Reference samples",
    "selective_dc_flag=1": "DC prediction", "ref_scaled_flag=1": "Scaled references", "affine_flag": "Affine motion",
    "ciip_flag": "Combined prediction", "bcw_idx": "Weights", "ref_weighted_flag": "Weights",
    "bdof_enabled_flag=1": "Optical flow", "format_version=2": "Samples", "log2_ctu_size=7": "Large units",
    "slice_start": "Slices as runs", "row_length": "Substreams", "filter_weight": "Filters of version 2",
    "block_filter_idx": "Block filters", "mv_refinement_flag=1": "Vector refinement",
    "merge_offset": "More merge candidates", "merge_history_flag=1": "More merge candidates",
    "dependent_quantisation_flag=1": "Dependent quantisation"}


def values_tested(rule, claims):
    return {value for recipe in RECIPES if any(map(claims, recipe.unlike)) for value in elements()[rule]
            if f"{rule}={value}" in SPECIMENS[recipe.name].assignments}


@not_under_sanitizer("this tests the streams, not the programs")
class ContentsTest(unittest.TestCase):
    def test_each_claim_holds(self):
        for recipe in RECIPES:
            with self.subTest(recipe.name):
                self.assertEqual(list(SPECIMENS[recipe.name].broken_claims(recipe.uses, recipe.unlike)), [])

    def test_each_value_of_each_rule_has_a_stream_that_tells_it_from_the_others(self):
        for rule in RULES:
            self.assertEqual(values_tested(rule, rule.__eq__), set(elements()[rule]), rule)
        for rule, rivals in RULES_WITH_ELEMENTS.items():
            self.assertEqual(values_tested(rule, lambda word: word.startswith(rivals)), set(elements()[rule]), rule)

    def test_every_element_and_value_is_used(self):
        self.assertEqual(everything().difference(*(each.assignments for each in SPECIMENS.values())), set())

    def test_the_ladder_brings_no_tool_before_its_section(self):
        steps = read_ladder(STREAMS / "ladder.txt", [*SPECIMENS, "demo"])
        for word, section in SECTIONS.items():
            first = next(step for step in steps for name in step.streams
                         if name != "demo" and word in SPECIMENS[name].assignments)
            self.assertIn(section, first.sections, f"{word} in {first.title}")
