"""Decodes Tiny video to NumPy arrays, and explains its bits.

    for picture in tinydec.open("clip.bin"):
        y, cb, cr = picture.planes
"""

from ._library import library
from .errors import StreamError
from .picture import Format, Picture
from .video import Video, open

__all__ = ["Format", "Picture", "StreamError", "Video", "open"]
__version__: str = library.tinydec_version().decode()
