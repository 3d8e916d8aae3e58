"""The numeric tables, loaded from the specification's own page (specification: Tables)."""

import re
from pathlib import Path

PAGE = Path(__file__).resolve().parents[3] / "docs" / "format" / "tables.md"
TABLES = {name: [[int(value) for value in row.split()] for row in rows.splitlines()]
          for name, rows in re.findall(r"^```table (\S+)\n(.*?)^```", PAGE.read_text("utf-8"), re.M | re.S)}

FIXED_FILTERS = TABLES["FIXED_FILTERS"]
TRAINED_FILTERS = TABLES["TRAINED_FILTERS"]
LUMA_PHASES = TABLES["LUMA_PHASES"]
LOW_PASS_PHASES = TABLES["LOW_PASS_PHASES"]
CUBIC_PHASES = TABLES["CUBIC_PHASES"]
MPM_TABLE = TABLES["MPM_TABLE"]
SINES = TABLES["SINES"]
WIENER_OFFSETS = TABLES["WIENER_OFFSETS"]

# v2
SHARP_PHASES = TABLES["SHARP_PHASES"]
FIXED_BY_LENGTH = TABLES["FIXED_BY_LENGTH"]
LANCZOS_PHASES = TABLES["LANCZOS_PHASES"]
FILTER_BASIS = TABLES["FILTER_BASIS"]
PRESET_WEIGHTS = TABLES["PRESET_WEIGHTS"]
NEXT_STATE = TABLES["NEXT_STATE"]

# Tables of one row.
[SMOOTHING_FILTER] = TABLES["SMOOTHING_FILTER"]
[BCW_SHARES] = TABLES["BCW_SHARES"]
[SLOPES] = TABLES["SLOPES"]
[BUSY_CLASSES] = TABLES["BUSY_CLASSES"]
[QUANTISER_STEPS] = TABLES["QUANTISER_STEPS"]
[COSINES] = TABLES["COSINES"]
[DEBLOCKING_TC] = TABLES["DEBLOCKING_TC"]

CONTEXTS = {name.removeprefix("CONTEXTS."): rows for name, rows in TABLES.items() if name.startswith("CONTEXTS.")}
CONTEXTS_2 = {name.removeprefix("CONTEXTS_2."): rows for name, rows in TABLES.items()  # v2
              if name.startswith("CONTEXTS_2.")}
