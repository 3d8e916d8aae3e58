"""How a stream is refused, and the limits on its sizes (specification: Legal streams; Limits; Versions)."""

FORMAT_VERSIONS = (1, 2)
MAX_SIDE = 16384
MAX_HELD_PICTURES = 16
MAX_DISTANCE = 255
MAX_SLICES_ACROSS = 64
MAX_HEADER_BYTES = 4096
MAX_SLICE_BYTES_PER_SAMPLE = 8
MAX_SKIPPED_UNIT_BYTES = 1 << 20


class StreamError(Exception):
    """The stream is illegal, or more than this decoder accepts."""


def require(condition: object, fault: str) -> None:
    if not condition:
        raise StreamError(fault)


def legal(name: str, value: int, low: int, high: int) -> int:
    """The value, if it is within low..high."""
    if not low <= value <= high:
        raise StreamError(f"{name} is {value}, outside {low}..{high}")
    return value
