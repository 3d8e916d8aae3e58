// Reads pictures from Y4M or raw YUV. The content decides which it is, never the name.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "apps/common/files/byte_source.hpp"
#include "apps/common/video/y4m.hpp"
#include "libdec/picture/frame.hpp"

namespace tiny {

/// What is known about the video apart from its content.
struct VideoHints {
  std::string name = "input";  ///< For messages; raw video may have its size in it.
  std::optional<std::uint64_t> length = {};
  std::optional<Size> size = {};
  std::optional<tinydec::Ratio> frame_rate = {};  ///< Overrides a Y4M header's.
  bool lossless = false;                          ///< Refuse video that would have to be converted.
};

/// It prints nothing. Bad input throws `Failure`.
class VideoReader {
 public:
  explicit VideoReader(ByteSource& source, VideoHints hints = {});

  [[nodiscard]] const tinydec::VideoFormat& format() const { return header_.format; }
  /// What the user should know about how the video is taken.
  [[nodiscard]] const std::vector<std::string>& notices() const { return notices_; }
  /// How many pictures there seem to be, if the length is known.
  [[nodiscard]] std::optional<std::int64_t> expected_pictures() const { return expected_pictures_; }
  /// How many have been read or skipped.
  [[nodiscard]] std::int64_t pictures_passed() const { return pictures_passed_; }

  /// The next picture as 8-bit 4:2:0, or nothing at the end.
  std::optional<Frame> read();
  /// Passes over the next picture. False at the end.
  bool skip();

 private:
  void start_y4m();
  void start_raw();
  void check_size() const;
  std::optional<std::string> take_line();
  bool start_picture();
  void check_repeated_header(const std::string& line, std::uint64_t offset) const;
  [[noreturn]] void refuse_short_picture(std::uint64_t start) const;
  [[noreturn]] void refuse(const std::string& cause) const;
  [[nodiscard]] Size size() const { return {header_.format.width, header_.format.height}; }
  [[nodiscard]] std::uint64_t picture_bytes() const;

  ByteSource& source_;
  VideoHints hints_;
  bool is_y4m_ = false;
  Y4mHeader header_;
  std::vector<std::string> notices_;
  std::optional<std::int64_t> expected_pictures_;
  std::int64_t pictures_passed_ = 0;
};

}  // namespace tiny
