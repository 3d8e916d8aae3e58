// Writes pictures as raw YUV or as Y4M.
#pragma once

#include <optional>
#include <string>

#include "apps/common/files/output_file.hpp"
#include "libdec/stream/public_types.hpp"
#include "tinydec/decoder.hpp"

namespace tiny {

enum class VideoFileFormat { Yuv, Y4m };

/// Whether the name ends in one of these, in either case, and perhaps .gz. They are set apart by spaces.
bool has_extension(const std::string& path, std::string_view extensions);
/// Y4M for a name that ends in .y4m or .y4m.gz, in either case; raw for any other.
VideoFileFormat format_for_name(const std::string& path);

/// A name such as out.mp4 or out.png promises what we do not write. These say so, and show the way through ffmpeg.
/// `y4m_command` writes the same video to standard output.
void notice_misleading_video_name(const std::string& path, std::string_view y4m_command);
void notice_misleading_stream_name(const std::string& path);

/// With their widths in bytes, as raw video has them.
std::array<tinydec::Plane, 3> planes_in_bytes(const tinydec::Picture& picture);

/// The picture itself if it has this size, or else a resampled copy.
tinydec::Picture at_size(const tinydec::Picture& picture, Size size);

class VideoWriter {
 public:
  VideoWriter(OutputFile& file, VideoFileFormat format) : file_(file), format_(format) {}

  /// The first picture gives the Y4M header. Y4M cannot change size or samples, so a picture of others throws
  /// `Failure`. Other changes that the file cannot record get a notice. The picture is passed on whole, at once.
  void write(const tinydec::Picture& picture);

 private:
  void check_for_change(const tinydec::Picture& picture, const std::string& header);

  OutputFile& file_;
  VideoFileFormat format_;
  Size first_size_;
  SampleFormat first_samples_;
  std::string first_header_;
  bool change_noticed_ = false;
  bool samples_noticed_ = false;
};

}  // namespace tiny
