// The MD5s of the raw YUV: printed for --md5 and --frame-md5, and compared for --verify.
#pragma once

#include <md5.h>

#include <optional>
#include <string>

#include "apps/tinydec/md5_list.hpp"
#include "apps/tinydec/options.hpp"

namespace tiny {

class Md5 {
 public:
  Md5() { MD5Init(&context_); }
  void add(const tinydec::Picture& picture);
  /// Of all that has been added so far.
  [[nodiscard]] std::string hex() const;

 private:
  MD5_CTX context_{};
};

class Md5Check {
 public:
  explicit Md5Check(const DecodeOptions& options);

  void add(const tinydec::Picture& picture);
  /// Prints the whole video's MD5, if that was asked for.
  void finish() const;
  /// The first difference from what --verify expects, in words; or empty.
  [[nodiscard]] std::string mismatch() const;

 private:
  void compare_picture(std::int64_t number, const std::string& md5);
  void print_line(const std::string& md5, const std::string& name) const;

  const DecodeOptions& options_;
  bool video_on_standard_output_;
  ExpectedMd5s expected_;
  std::int64_t next_picture_;
  Md5 video_;
  std::string picture_mismatch_;
};

}  // namespace tiny
