"""<tinydec/tinydec.h>, for ctypes. Its calls let go of the interpreter's lock."""

import sys
from ctypes import CDLL, POINTER, Structure, c_char_p, c_int, c_int32, c_int64, c_size_t, c_uint32, c_uint64, c_void_p
from pathlib import Path

FOLDER = Path(__file__).parent
OK, NEEDS_BYTES, END, BAD_STREAM, BAD_ARGUMENT, NO_MEMORY = 0, 1, 2, -1, -2, -3


class CSettings(Structure):
    _fields_ = [("size", c_uint32), ("threads", c_int32), ("conceal", c_int32), ("ignore_crc", c_int32),
                ("max_pixels", c_int64), ("cpu", c_char_p), ("stage", c_int64)]


class CFormat(Structure):
    _fields_ = [("width", c_int32), ("height", c_int32), ("frame_rate", c_uint32 * 2), ("sample_aspect", c_uint32 * 2),
                ("bit_depth", c_int32), ("chroma_format", c_int32), ("chroma_siting", c_int32), ("full_range", c_int32),
                ("colour_primaries", c_int32), ("transfer_characteristics", c_int32), ("matrix_coefficients", c_int32)]


class CPicture(Structure):
    _fields_ = [("number", c_int64), ("format", POINTER(CFormat)), ("data", c_void_p * 3), ("stride", c_int64 * 3),
                ("width", c_int32 * 3), ("height", c_int32 * 3), ("md5", c_void_p), ("concealed", c_int32)]


class CError(Structure):
    _fields_ = [("text", c_char_p), ("message", c_char_p), ("element", c_char_p), ("offset", c_uint64),
                ("picture", c_int64)]


def load() -> CDLL:
    loaded = CDLL(str(FOLDER / ("libtinydec-c.dylib" if sys.platform == "darwin" else "libtinydec-c.so")))
    for name, result, arguments in (
            ("version", c_char_p, ()),
            ("open", c_int, (POINTER(CSettings), POINTER(c_void_p))),
            ("close", None, (c_void_p,)),
            ("send", c_int, (c_void_p, c_char_p, c_size_t)),
            ("flush", c_int, (c_void_p,)),
            ("receive", c_int, (c_void_p, POINTER(POINTER(CPicture)))),
            ("receive_in_bulk", c_int, (c_void_p, POINTER(POINTER(CPicture)))),
            ("release", None, (POINTER(CPicture),)),
            ("skip_to", c_int, (c_void_p, c_int64)),
            ("position", c_int64, (c_void_p,)),
            ("take_error", POINTER(CError), (c_void_p,))):
        function = getattr(loaded, f"tinydec_{name}")
        function.restype, function.argtypes = result, arguments
    return loaded


library = load()
