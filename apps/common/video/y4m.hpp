// The header line of a Y4M file, read and written.
#pragma once

#include <string>
#include <string_view>

#include "tinydec/decoder.hpp"

namespace tiny {

inline constexpr std::string_view kY4mSignature = "YUV4MPEG2";
inline constexpr std::string_view kY4mPictureMark = "FRAME";

/// How a file stores the samples of a picture. The default is the codec's own: 8-bit 4:2:0.
struct SampleLayout {
  int depth = 8;   ///< Above 8, a sample takes two bytes, the low one first.
  int planes = 3;  ///< 1 is grey; the fourth is alpha.
  int chroma_shift_x = 1;
  int chroma_shift_y = 1;
  bool operator==(const SampleLayout&) const = default;
};

struct Y4mHeader {
  tinydec::VideoFormat format;
  SampleLayout layout;
  std::string colour_space = "420";  ///< The C tag.
  bool interlaced = false;
};

/// `line` follows the signature. Throws std::invalid_argument with the cause.
Y4mHeader parse_y4m_header(std::string_view line);

/// The whole line, with its newline.
std::string y4m_header_line(const tinydec::VideoFormat& format);

}  // namespace tiny
