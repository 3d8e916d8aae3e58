// Reads pictures from Y4M or raw YUV. The content decides which it is, never the name.
#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "apps/common/files/byte_source.hpp"
#include "apps/common/video/y4m.hpp"
#include "libdec/picture/frame.hpp"

namespace tiny {

/// What is known about the video apart from its content.
struct VideoHints {
  std::string name = "input";  ///< For messages; raw video may have its format in it.
  std::optional<std::uint64_t> length = {};
  std::optional<Size> size = {};
  std::optional<tinydec::Ratio> frame_rate = {};  ///< Overrides a Y4M header's.
  bool lossless = false;                          ///< Keep the video's own samples, or refuse it.
  std::optional<PixelFormat> pixel_format = {};
  std::optional<int> depth = {};  ///< These two say what to convert to. By default that is 8-bit 4:2:0.
  std::optional<ChromaFormat> chroma = {};
};

/// The reader prints nothing itself. Bad input throws `Failure`.
class VideoReader {
 public:
  explicit VideoReader(ByteSource& source, VideoHints hints = {});

  /// The format of the latest picture. Where Y4M files have been joined, all of it but the size can change.
  [[nodiscard]] const tinydec::VideoFormat& format() const { return header_.format; }
  /// The notices about how the input is interpreted that have come up since the last call.
  std::vector<std::string> take_notices() { return std::exchange(notices_, {}); }
  /// Whether pictures change their depth or chroma on their way in.
  [[nodiscard]] bool converts() const { return converts_; }
  /// How many pictures there seem to be, if the length is known.
  [[nodiscard]] std::optional<std::int64_t> expected_pictures() const { return expected_pictures_; }
  /// How many pictures have been read or skipped.
  [[nodiscard]] std::int64_t pictures_passed() const { return pictures_passed_; }

  /// The next picture, with the samples of `format`, or nothing at the end.
  std::optional<Frame> read();
  /// Passes over the next picture. False at the end.
  bool skip();

 private:
  void start_y4m();
  void start_raw();
  void take_y4m_header(std::string_view line, std::uint64_t offset);
  void check_size() const;
  void choose_samples(bool with_notice);
  void check_samples();
  std::optional<std::string> take_line();
  bool start_picture();
  [[noreturn]] void refuse_short_picture(std::uint64_t start) const;
  [[noreturn]] void refuse(const std::string& cause) const;
  [[nodiscard]] Size size() const { return {header_.format.width, header_.format.height}; }
  [[nodiscard]] std::uint64_t picture_bytes() const;

  ByteSource& source_;
  VideoHints hints_;
  bool is_y4m_ = false;
  bool converts_ = false;
  Y4mHeader header_;
  std::vector<std::uint8_t> stored_;
  std::vector<std::string> notices_;
  std::optional<std::int64_t> expected_pictures_;
  std::int64_t pictures_passed_ = 0;
  bool depth_judged_ = false;
};

}  // namespace tiny
