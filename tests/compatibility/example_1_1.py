"""Uses each call and attribute of the Python package of release 1.1, and prints the results. It never changes."""

import hashlib
import json
from pathlib import Path

import tinydec

FORMAT_FIELDS = ("width", "height", "frame_rate", "sample_aspect", "bit_depth", "chroma_format", "chroma_siting",
                 "full_range", "colour_primaries", "transfer_characteristics", "matrix_coefficients")


def array_facts(array):
    return [array.shape, str(array.dtype), array.flags.writeable, hashlib.md5(array.tobytes()).hexdigest()]


def picture_facts(picture):
    assert isinstance(picture, tinydec.Picture) and isinstance(picture.format, tinydec.Format)
    rgb = picture.to_rgb()
    return {"number": picture.number, "size": [picture.width, picture.height], "concealed": picture.concealed,
            "md5": picture.md5, "planes": [array_facts(plane) for plane in picture.planes],
            "rgb": [rgb.shape, str(rgb.dtype), rgb.mean(axis=(0, 1)).round().tolist()],
            "format": {name: str(getattr(picture.format, name)) for name in FORMAT_FIELDS}}


def error_facts(error):
    return [isinstance(error, ValueError), error.offset, error.picture, error.element, error.message in str(error)]


def until_the_fault(video):
    numbers = []
    try:
        numbers.extend(picture.number for picture in video)
    except tinydec.StreamError as error:
        return [numbers, error_facts(error)]


with tinydec.open(Path("a.ts.gz"), threads=2, skip=1, frames=1, max_pixels=128) as part:
    results = {
        "Python: a range": [picture_facts(picture) for picture in part],
        "Python: blocks": list(part.blocks()),
    }
whole, concealing = tinydec.open("a.bin"), tinydec.open("cut.bin", conceal=True)
print(json.dumps({
    **results,
    "Python: version": tinydec.__version__.split(".")[0],
    "Python: trace": [[element for element in trace if element["name"] in ("level", "slice_data")]
                      for trace in (whole.trace(), whole.trace("headers"), whole.trace(depth="bins"))],
    "Python: conceal": [[picture.concealed for picture in concealing], list(map(error_facts, concealing.errors))],
    "Python: a fault": until_the_fault(tinydec.open("cut.bin")),
    "Python: too large": until_the_fault(tinydec.open("a.bin", max_pixels=9)),
}))
