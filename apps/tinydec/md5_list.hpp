// Reads what --verify expects: one MD5, or a list as md5sum, BSD md5, ffmpeg or --frame-md5 write it.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "apps/common/files/byte_source.hpp"

namespace tiny {

/// MD5s are in lower-case hex. At least one of the two members is filled.
struct ExpectedMd5s {
  std::string video;
  std::map<std::int64_t, std::string> pictures;
};

/// A list that covers several files yields the line for the first of `files` that it names, with or without folder
/// and extension. Throws std::invalid_argument with the cause.
ExpectedMd5s read_md5_list(ByteSource& list, const std::vector<std::string>& files);

/// `argument` is an MD5 or the name of a list. Throws `Failure`.
ExpectedMd5s expected_md5s(const std::string& argument, const std::vector<std::string>& files);

}  // namespace tiny
