"""A solution of the syntax track, from the specification. A second argument plants a slip: `reuse`, `crc` or `idx`."""

import sys
import zlib
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "scripts/python"))
from model.bits import ArithmeticDecoder, BitReader, initial_contexts  # noqa: E402

SLIP = sys.argv[2:]
v = {}


def put(name, value):
    v[name] = value
    print(f"{name} = {value}")
    return value


def read(*elements):
    """Each is NAME:CODE[:LOWEST[:STEP]], where CODE is a number of bits, ue or se."""
    for element in " ".join(elements).split():
        name, code, low, step = (*element.split(":"), "", "")[:4]
        number = r.se("", -999, 999) if code == "se" else r.ue("", 0, 1 << 33) if code == "ue" else r.bits(int(code))
        value = put(name, int(low or 0) + int(step or 1) * number)
    return value


def intra_flags(inherited, overridable=True):
    if overridable and not read("intra_override_flag:1"):
        return inherited
    return read("constrained_intra_flag:1"), read("selective_dc_flag:1")


def sequence_header():
    read("format_version:8 bit_depth:4:8 chroma_format:2 width:16:1 height:16:1 fps_numerator:ue:1",
         "fps_denominator:ue:1 aspect_width:ue aspect_height:ue full_range_flag:1 chroma_siting:2 colour_primaries:ue",
         "transfer_characteristics:ue matrix_coefficients:ue log2_ctu_size:2:4 log2_min_unit_size:2:3",
         "log2_max_transform_size:2:2 log2_min_transform_size:2:2 max_transform_depth:2 transform_skip_enabled_flag:1",
         "chroma_qp_offset:se log2_qp_group_size:2:3 mpm_rule:3 mpm_miss_rule:1")
    v["sequence intra"] = intra_flags(None, False)
    read("substitution_rule:2 dc_rule:2 cfl_enabled_flag:1 merge_count:3:1",
         *(f"{tool}_enabled_flag:1" for tool in "temporal_mv filter_reuse mv_resolution half_pel_filter".split()),
         "scaled_references_enabled_flag:1 scaled_filter_rule:2 default_filter_idx:1",
         *(f"{tool}_enabled_flag:1" for tool in "affine sbtmvp ciip smvd bcw weighted".split()))
    if read("bdof_enabled_flag:1"):
        if read("bdof_min_area:1:64:64 bdof_window:1:4:2 bdof_solver:3 bdof_exit_rule:2") < 2:
            read("bdof_exit_threshold:ue bdof_upper_threshold:ue")
    if read("deblocking_enabled_flag:1"):
        read("deblocking_offset:se")
    read("wiener_enabled_flag:1")


def filters(kind):
    in_force = [(0, 0)] * 15
    if (filter_set := read("filter_set:2:1" if kind == 1 else "filter_set:1:2")) != 3:
        read("filter_coeffs_flag:1")
        for p in range(15):
            if v["filter_reuse_enabled_flag"] and read(f"filter_reuse_flag[{p}]:1"):
                memory[p] = (0, 0) if SLIP == ["reuse"] else memory[p]
            elif filter_set == 1 and p not in (0, 1, 2, 3, 7, 11) and SLIP != ["idx"]:
                memory[p] = (read(f"filter_idx_v[{p}]:2"), read(f"filter_idx_h[{p}]:2"))[::-1]
            else:
                memory[p] = (read(f"filter_idx[{p}]:2"),) * 2
        in_force = memory
    for p, (h, vertical) in enumerate(in_force):
        print(f"filter_in_force_h[{p}] = {h}\nfilter_in_force_v[{p}] = {vertical}")


def picture_header():
    v["kind"] = kind = 0 if read("key_picture_flag:1") else read("picture_type:2")
    if v["key_picture_flag"]:
        memory[:] = [(0, 0)] * 15
    else:
        read("display_order:ue:1")
    if read("reference_flag:1"):
        read("keep_for:ue")
    if v["scaled_references_enabled_flag"]:
        if read("size_override_flag:1"):
            read("picture_width:16:1 picture_height:16:1")
        if read("window_flag:1"):
            read(*(f"window_{side}:ue:0:2" for side in ("left", "right", "top", "bottom")))
    for i in (i for _ in range(kind) for i in range(read("ref_count:2:1"))):
        read(f"ref_delta[{i}]:se", f"ref_scaled_flag[{i}]:1" * v["scaled_references_enabled_flag"])
        if v["weighted_enabled_flag"] and read(f"ref_weighted_flag[{i}]:1"):
            read(f"ref_weight_delta[{i}]:se ref_offset[{i}]:se")
    read("collocated_list:1" * (kind == 2 and v["temporal_mv_enabled_flag"]), "lossless_flag:1 qp:6")
    read("qp_delta_enabled_flag:1" * (not v["lossless_flag"]), "mpm_count:2:2")
    v["picture intra"] = intra_flags(v["sequence intra"])
    if kind:
        filters(kind)
    read("wiener_count:ue " * 3 * (v["wiener_enabled_flag"] and not v["lossless_flag"]),
         "slice_columns:ue:1 slice_rows:ue:1")


def slice_unit():
    count, qp, flags = v["slice_columns"] * v["slice_rows"], v["qp"], v["picture intra"]
    if read("picture_tag:6", f"slice_index:{(count - 1).bit_length()}" * (count > 1), "slice_header_type:1"):
        qp, flags = read("slice_qp:6"), intra_flags(flags)
    print(f"constrained_intra_in_force = {flags[0]}\nselective_dc_in_force = {flags[1]}")
    shape = [v[name] for name in ("kind", "log2_ctu_size", "log2_min_unit_size", "log2_max_transform_size",
                                  "max_transform_depth", "cfl_enabled_flag", "wiener_enabled_flag")]
    if count > 1 or shape != [0, 4, 4, 5, 0, 0, 0] or (v["width"] | v["height"]) % 16:
        return
    coder = ArithmeticDecoder(r.align(), initial_contexts(0, qp, False))
    for _ in range(v["width"] * v["height"] // 256):
        coder.unary(7, "Partition", 35)
        if put("mpm_flag", int(coder.bin("MpmFlag"))):
            put("mpm_idx", coder.unary(v["mpm_count"] - 1, "MpmIdx"))
        else:
            coder.truncated_binary(34 if v["mpm_miss_rule"] else 34 - v["mpm_count"])
        coder.unary(4, "ChromaMode")
        for context in (5, 8, 10):
            coder.bin("CodedFlag", context)


stream, memory = Path(sys.argv[1]).read_bytes(), []
while stream:
    at = next(i for i in range(2, 8) if stream[i] < 128) + 1
    put("unit_type", stream[1] & 15)
    end = at + put("unit_length", sum((byte & 127) << 7 * i for i, byte in enumerate(stream[2:at])))
    if zlib.crc32(stream[:end]) != int.from_bytes(stream[end:end + 4], "big") and SLIP != ["crc"]:
        sys.exit("wrong CRC")
    r, stream = BitReader(stream[at:end]), stream[end + 4:]
    {1: sequence_header, 2: picture_header, 3: slice_unit}.get(v["unit_type"], int)()
