// tinyenc's command line.
#pragma once

#include <optional>
#include <string>

#include "apps/common/command_line/picture_range.hpp"
#include "apps/common/video/sample_layout.hpp"
#include "libenc/encoder.hpp"

namespace tiny {

struct EncodeOptions {
  std::string input;
  std::string output;
  std::string reconstruction;  ///< Empty if it is not to be written.
  std::optional<Size> size;
  std::optional<tinydec::Ratio> frame_rate;
  std::optional<PixelFormat> pixel_format;
  std::optional<int> depth;
  std::optional<ChromaFormat> chroma;
  bool hash = false;
  bool transport = false;  ///< Write an MPEG-2 transport stream.
  int pass = 0;            ///< 1 or 2 in a two-pass encoding.
  std::string stats = "tinyenc_2pass.log";
  PictureRange range;
  EncoderSettings settings;
};

/// Nothing if --help, --version or --list-settings has been answered. Throws `Failure` on wrong usage.
std::optional<EncodeOptions> parse_encode_options(int argc, const char* const* argv);

}  // namespace tiny
