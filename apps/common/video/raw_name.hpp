// Raw video has no header, so people put its format into its name: foreman_352x288_30_10bit.yuv.
#pragma once

#include <optional>
#include <string>

#include "syntax/geometry.hpp"
#include "tinydec/decoder.hpp"

namespace tiny {

struct RawName {
  std::optional<Size> size;
  std::optional<tinydec::Ratio> frame_rate;
  std::string pixel_format;  ///< As ffmpeg spells it, even if we cannot read it. Empty if the name gives none.
};

/// Looks only at the file's own name, not at its folders.
RawName read_raw_name(const std::string& path);

}  // namespace tiny
