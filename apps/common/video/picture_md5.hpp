// The MD5 of pictures as raw video.
#pragma once

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <md5.h>

#include <string>

#include "apps/common/video/video_writer.hpp"

namespace tiny {

class Md5 {
 public:
  using Digest = std::array<std::uint8_t, MD5_DIGEST_LENGTH>;

  Md5() { MD5Init(&context_); }

  Md5& add(const tinydec::Picture& picture) {
    for (const tinydec::Plane& plane : planes_in_bytes(picture)) {
      for (int y = 0; y < plane.height; ++y) MD5Update(&context_, plane.data + y * plane.stride, plane.width);
    }
    return *this;
  }

  /// The digest of all pictures added so far.
  [[nodiscard]] Digest digest() const {
    MD5_CTX copy = context_;
    Digest result;
    MD5Final(result.data(), &copy);
    return result;
  }
  [[nodiscard]] std::string hex() const { return hex(digest()); }
  static std::string hex(const Digest& digest) { return fmt::format("{:02x}", fmt::join(digest, "")); }

 private:
  MD5_CTX context_{};
};

}  // namespace tiny
