// Numbers, sizes and ratios as command lines and Y4M headers spell them.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "syntax/geometry.hpp"
#include "tinydec/decoder.hpp"

namespace tiny {

/// The whole text as a decimal number from `least` to `most`.
std::optional<std::int64_t> parse_integer(std::string_view text, std::int64_t least, std::int64_t most);
/// "352x288". Both sides are positive.
std::optional<Size> parse_size(std::string_view text);
/// "25", "29.97", "30000/1001" or "30000:1001". Either term may be 0.
std::optional<tinydec::Ratio> parse_ratio(std::string_view text);

/// The ratio of two positive terms, or a close one if a signed 32-bit number, as in ffmpeg, cannot hold them.
tinydec::Ratio within_31_bits(tinydec::Ratio ratio);

/// The pieces between separators, without the empty ones.
std::vector<std::string_view> split(std::string_view text, std::string_view separators);
std::string lower_case(std::string_view text);

}  // namespace tiny
