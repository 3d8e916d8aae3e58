// Guesses what a file is from its first bytes, so that an error can say what was given by mistake.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

namespace tiny {

enum class FileKind {
  Unknown,
  Empty,
  TinyStream,
  Y4m,
  Media,  ///< Video or a picture that ffmpeg can convert.
  Text,
  Other,
};

struct FileType {
  FileKind kind = FileKind::Unknown;
  std::string_view description;  ///< Follows "looks like": "an MP4 or MOV file".
  bool certain = false;          ///< Raw video would not start like this by chance.
};

inline constexpr std::size_t kSniffSize = 512;  ///< How many bytes `sniff` should be given.

FileType sniff(std::span<const std::uint8_t> start);

}  // namespace tiny
