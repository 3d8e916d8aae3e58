"""What is wrong with a stream, and where."""

import re
from typing import Optional


class StreamError(ValueError):
    """`offset` counts bytes of the Tiny stream. `picture` and `element` are None if the fault lies in none."""

    def __init__(self, message: str, offset: int, picture: Optional[int] = None, element: Optional[str] = None) -> None:
        super().__init__(message, offset, picture, element)
        self.message, self.offset, self.picture, self.element = message, offset, picture, element

    def __str__(self) -> str:
        places = (f"byte {self.offset}", self.picture is not None and f"picture {self.picture}", self.element)
        return f"{', '.join(place for place in places if place)}: {self.message}"


def error_in(line: str) -> StreamError:
    """From what the tinydec program says about its standard input, which is spelt like a `StreamError`."""
    text = line.strip().partition("standard input: ")[2] or line.strip()
    text = text.replace("--max-pixels", "max_pixels")
    found = re.fullmatch(r"byte (\d+)(?:, picture (\d+))?(?:, (\w+))?: (.*)", text)
    if not found:
        return StreamError(text, 0)
    return StreamError(found[4], int(found[1]), int(found[2]) if found[2] else None, found[3])
