"""What parsing a slice gives: its elements, with no mode, vector or sample derived yet.

An element that is not read keeps its default, which is 0 or the first word.
"""

from dataclasses import dataclass, field

from .conventions import Rect, Samples

Pair = tuple[int, int]


@dataclass
class PredictionBlock:
    rect: Rect
    # Intra
    mpm_flag: bool = False
    mpm_idx: int = 0
    rem_mode: int = 0
    # Inter. The dictionaries have an entry for each reference list that the block uses.
    merge_flag: bool = False
    merge_idx: int = 0
    merge_offset: int = 0  # v2
    merge_offset_way: int = 0  # v2
    sbtmvp_flag: bool = False
    affine_flag: bool = False
    ciip_flag: bool = False
    smvd_flag: bool = False
    ref_idx: dict[int, int] = field(default_factory=dict)
    mv_resolution: str = "quarter"
    block_filter_idx: int = 0  # v2
    mvp_idx: dict[int, int] = field(default_factory=dict)
    mvd: dict[int, Pair] = field(default_factory=dict)
    corner_mvd: dict[int, Pair] = field(default_factory=dict)
    bcw_idx: int = 0


@dataclass
class TransformBlock:
    plane: int
    rect: Rect  # In samples of its plane.
    log2: int
    coded_flag: bool = False
    transform_skip_flag: bool = False
    levels: Samples = field(default_factory=list)
    half_steps: Samples = field(default_factory=list)  # v2. Empty without dependent quantisation.
    other_basis_flag: bool = False  # v2


@dataclass
class CodingUnit:
    rect: Rect
    log2: int
    skip_flag: bool = False
    intra_flag: bool = False
    partition: int = 0
    blocks: list[PredictionBlock] = field(default_factory=list)
    chroma_mode: str = "as_luma"
    cfl_alpha: list[int] = field(default_factory=list)
    qp_delta: int = 0
    transforms: list[TransformBlock] = field(default_factory=list)

    @property
    def size_class(self) -> int:
        return min(self.log2, 6) - 3

    @property
    def whole(self) -> bool:
        return self.partition == 0

    @property
    def asymmetric(self) -> bool:
        return self.partition >= 4


@dataclass
class CodingTreeUnit:
    rect: Rect
    wiener_idx: list[int]
    units: list[CodingUnit]
