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
  std::string pixel_format;  ///< Spelt as by ffmpeg, and perhaps one that we cannot read. Empty if the name is silent.
};

/// Folders do not count.
RawName read_raw_name(const std::string& path);

}  // namespace tiny
