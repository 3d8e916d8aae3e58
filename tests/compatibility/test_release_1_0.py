"""Command lines of release 1.0 give what they gave then: statuses, bytes, and every JSON key with its value.

results_1_0.json was written by the programs of that release, and never changes:
    cd tests && TINY_BUILD_DIR=BUILD_OF_1_0 python3 -m compatibility.test_release_1_0
"""

from pathlib import Path

from compatibility.recorded import ReleaseTest, record, run_lines
from support import pictures, y4m

RESULTS = Path(__file__).with_name("results_1_0.json")
TEXT = """tinyasm version=1
sequence width=32 height=16 bdof_enabled_flag=1 affine_enabled_flag=1 merge_count=2
picture slice level[1,0]=30
picture display_order=2 slice mvd_x=-6 coding_unit(16,0) skip_flag=1
picture picture_type=B slice direction=bi mvd_y[1]=2 coding_unit(16,0) affine_flag=1 corner_mvd_x=9
"""
ENCODE = "tinyenc in.y4m -o e.bin {} && tinydec e.bin --info --json | jq -c '{{format_version, width, fps, pictures}}'"
EXACT = [
    "tinyasm a.txt -o -", "tinyasm --random 7 -o -", "tinyasm --random 1234 -o - | tinydec - --md5",
    "tinyasm -d a.bin | tinyasm - -o -", "echo 'sequence picture qp=60' | tinyasm - --unchecked -o -",
    "tinydec a.bin -o -", "tinydec a.bin --format y4m -o -", "tinydec a.bin --md5 --frame-md5 --threads 2 --cpu scalar",
    "tinydec a.bin --skip 1 --frames 1 --md5 -q", "tinydec a.bin --stage residual --md5 -v",
    "tinydec a.bin --stage prediction --md5", "tinydec a.bin --stage unfiltered --md5 --ignore-crc",
    "tinydec a.bin -o x.y4m.gz && zcat x.y4m.gz", "gzip <a.bin | tinydec - --md5",
    "tinydec $STREAMS/resize-windows.bin --output-size sequence --md5",
    "tinydec a.bin --frame-md5 >list && tinydec a.bin --verify list", "tinydec a.bin --verify " + "0" * 32,
    "head -c -1 a.bin | tinydec - --md5", "head -c -1 a.bin | tinydec - --conceal --md5",
    "tinydec a.bin --max-pixels 9", "tinydec missing.bin", "tinydec a.bin --no-such-option", "tinydec a.bin -o a.bin",
    "tinydec a.bin --report a.html && head -c 15 a.html", "tinyenc in.y4m -o - --lossless | tinydec - -o -",
    "tinyenc in.y4m -o e.bin --recon r.y4m && tinydec e.bin -o d.y4m && cmp r.y4m d.y4m",
    "tinyenc in.y4m -o e.bin --qp 52", "tinyenc a.bin -o e.bin",
    "tinyenc --list-settings | grep -cE '^(mpm_rule|bdof_window|wiener_count|slice_qp) '",
    "$SCRIPTS/regress --list --step 30 | grep -o '^Step.*'",
]
JSON = [
    "tinydec a.bin --info --json", "tinydec a.bin --stats --json", "tinydec a.bin --blocks",
    "tinydec a.bin --trace=bins --json --skip 2 | grep -E 'mvd_y|direction|unit_type'",
    "head -c -1 a.bin | tinydec - --trace=headers --json | tail -n 1 | jq -c 'del(.value)'",
    *map(ENCODE.format, [
        "", "--qp 20 --preset slow --fps 30000/1001", "--gop low-delay --keyint 2 --slices 2x1 --preset fast",
        "--gop intra --skip 1 --frames 2", "--intra-refresh 2 --threads 1 --cpu scalar", "--resize-at 1:12x8",
        "--set mpm_rule=history --set bdof_solver=full --set scaled_filter_rule=second_set --set log2_ctu_size=6"]),
    "deep() { printf 'YUV4MPEG2 W2 H2 C444p10\\nFRAME\\n'; head -c 24 /dev/zero; }; "
    "deep | tinyenc - -o - | tinydec - --info --json | jq -c '{format_version}'",
]


def results(folder):
    (folder / "a.txt").write_text(TEXT)
    (folder / "in.y4m").write_bytes(y4m("W24 H16", pictures(24, 16, 3)))
    return run_lines(folder, ["tinyasm a.txt -o a.bin", *EXACT], JSON)


class Release(ReleaseTest):
    def test_every_recorded_line(self):
        self.assert_as_recorded(RESULTS, results(self.folder))


if __name__ == "__main__":
    record(RESULTS, results)
