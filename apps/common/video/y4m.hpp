// The header line of a Y4M file, read and written.
#pragma once

#include <string>
#include <string_view>

#include "apps/common/video/sample_layout.hpp"
#include "tinydec/decoder.hpp"

namespace tiny {

inline constexpr std::string_view kY4mSignature = "YUV4MPEG2";
inline constexpr std::string_view kY4mPictureMark = "FRAME";

struct Y4mHeader {
  tinydec::VideoFormat format;
  SampleLayout layout;
  std::string layout_name = "C420";  ///< For messages.
  bool interlaced = false;
};

/// `line` follows the signature. Throws std::invalid_argument with the cause.
Y4mHeader parse_y4m_header(std::string_view line);

/// The whole line, with its newline.
std::string y4m_header_line(const tinydec::VideoFormat& format);

}  // namespace tiny
